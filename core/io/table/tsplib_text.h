#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/config/setting.h"

namespace rondo {

/// The keys and sections of a file in the format of TSPLIB 95, which VRPLIB extends. Their names
/// and values are in lower case.
class TsplibText {
 public:
  struct Section {
    int line = 0;
    std::vector<double> numbers;
  };

  explicit TsplibText(const InputFile& file);

  [[nodiscard]] Setting keys() const { return Setting(keys_); }
  [[nodiscard]] size_t dimension() const;
  /// Returns null for a section that the file lacks.
  [[nodiscard]] const Section* find(const std::string& name) const;
  /// Throws unless the section is there, and has so many numbers.
  [[nodiscard]] const Section& section(const std::string& name, size_t count) const;

  /// The keys and sections that set a rule, such as CAPACITY, but for those that were `read`.
  [[nodiscard]] std::vector<std::string> rules_besides(const std::vector<std::string>& read) const;

  /// A node that only says where something is in the file. The line may be 0.
  [[nodiscard]] Node place(int line) const { return {.line = line, .file = keys_.file}; }

 private:
  /// Returns false at the end of the data.
  bool take_line(std::string_view text, int line);

  Node keys_;
  std::map<std::string, Section> sections_;
  Section* open_ = nullptr;
};

}  // namespace rondo
