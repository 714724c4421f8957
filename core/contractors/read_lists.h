#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/contractors/network.h"
#include "core/io/config/setting.h"

namespace rondo::contractors {

std::vector<Setting> optional_items(const Setting& list);

/// Reads the numbers that are given for each period or level, in a config's list or a table's cell.
class ListReader {
 public:
  /// Checks one number and gives it.
  using ReadNumber = std::function<double(const Setting&)>;

  /// `decimal_mark` is the one that the config states for the table.
  explicit ListReader(int horizon, std::optional<char> decimal_mark = {})
      : horizon_(horizon), decimal_mark_(decimal_mark) {}

  [[nodiscard]] int horizon() const { return horizon_; }
  [[nodiscard]] std::vector<double> numbers(const Setting& list, const ReadNumber& read) const;
  /// Reads whichever of `key`, `key`_by_period and `key`_by_level is given. With none, it is 0.
  [[nodiscard]] Profile profile(const Setting& keys, const std::string& key, int levels,
                                const ReadNumber& read) const;

 private:
  [[nodiscard]] Node spelt_out(const Setting& cell) const;
  [[nodiscard]] std::vector<double> by_period(const Setting& list, const std::string& plural,
                                              const ReadNumber& read) const;
  [[nodiscard]] Profile by_level(const Setting& list, int levels, const ReadNumber& read) const;

  int horizon_;
  std::optional<char> decimal_mark_;
};

}  // namespace rondo::contractors
