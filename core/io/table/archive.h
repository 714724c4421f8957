#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/io/input_file.h"

struct zip;

namespace rondo {

/// A ZIP archive, such as a workbook or a KMZ file. The file must outlive it.
class Archive {
 public:
  explicit Archive(const InputFile& file);

  /// Unpacks the entry with this name, in any case, if there is one.
  std::optional<std::string> read(const std::string& entry);
  [[nodiscard]] std::optional<std::string> first_entry_ending(std::string_view ending) const;

  /// A small file can unpack to any size, so whatever is made of it counts against the limit.
  void count(size_t bytes);
  [[noreturn]] void refuse_as_damaged() const;

 private:
  std::string name_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  size_t unpacked_ = 0;
};

/// Packs these entries, each a name and its bytes. The same entries always give the same archive.
std::string zipped(const std::vector<std::pair<std::string, std::string>>& entries);

}  // namespace rondo
