#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/io/table/rows.h"

namespace rondo {

/// An .xlsx workbook (ECMA-376). Numbers come as `NumberFormat` spells them, and formulas as
/// their saved results.
class Workbook {
 public:
  static bool is_one(const InputFile& file) { return file.bytes.starts_with("PK\x03\x04"); }

  /// The file must outlive the workbook.
  explicit Workbook(const InputFile& file);
  Workbook(const Workbook&) = delete;
  Workbook& operator=(const Workbook&) = delete;
  ~Workbook();

  /// Hidden sheets are left out.
  [[nodiscard]] std::vector<std::string> sheet_names() const;
  [[nodiscard]] const std::vector<std::string>& hidden_sheet_names() const;
  [[nodiscard]] Rows rows(size_t sheet) const;

 private:
  struct Parts;
  class SheetReader;

  std::unique_ptr<Parts> parts_;
};

}  // namespace rondo
