#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace rondo {

/// What a workbook's number format says that a number is (ECMA-376, part 1, 18.8.30 and 18.8.31).
class NumberFormat {
 public:
  NumberFormat() = default;
  /// A format that is built in has an id and no code.
  NumberFormat(int id, std::string_view code);

  /// Spells the number as a text table would: "007", "85%", "01:30" or "2026-03-31 08:30". Dates
  /// count from 1900 or from 1904.
  [[nodiscard]] std::string text(double number, bool from_1904) const;

  /// The unit of time that is shown beside a plain number, as by the code 0 "days".
  [[nodiscard]] const std::string& unit() const { return unit_; }

 private:
  enum class Kind : std::uint8_t {
    kNumber,
    kPercentage,
    kClockDigits,  ///< 930 is shown as 9:30.
    kTime,
    kDays,  ///< A day with no month, as in "d h:mm", which serves for long durations.
    kDate
  };

  Kind kind_ = Kind::kNumber;
  bool shows_time_ = false;
  size_t digits_ = 0;  ///< A code such as 0000 pads a number with zeros.
  std::string unit_;
};

}  // namespace rondo
