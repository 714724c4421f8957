#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "core/io/json.h"

namespace rondo {

/// A table on its way to a spreadsheet. Numbers stay numbers, and text stays text.
class Sheet {
 public:
  explicit Sheet(const std::vector<std::string>& headers) : headers_(headers), own_(headers) {}

  /// Adds a row: cells by header, and then a user's own columns, which get headers as they come.
  void add(const Json& cells, const Json& notes = Json::object());
  [[nodiscard]] std::string csv() const;

 private:
  std::vector<std::string> headers_;
  std::vector<std::string> own_;
  std::vector<Json> rows_;
};

}  // namespace rondo
