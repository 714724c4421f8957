#include "core/io/table/number_format.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/io/time/dates.h"
#include "core/io/time/duration.h"

namespace rondo {
namespace {

/// Returns a code of the same kind as a format that is built in. Those from 27 to 36 and from 50 on
/// depend on the language, and some are a date in one language and a time in another.
std::string_view built_in_code(int id) {
  const auto within = [id](int first, int last) { return id >= first && id <= last; };
  if (within(9, 10) || within(67, 68)) return "0%";
  if (within(18, 21) || within(32, 33) || within(45, 47) || within(75, 76) || within(78, 80))
    return "h:mm";
  if (id == 22 || id == 77) return "yy-mm-dd h:mm";
  if (within(14, 17) || within(27, 36) || within(50, 58) || within(71, 81)) return "yy-mm-dd";
  return "";
}

/// The first section of a code, which is that for positive numbers, in lower case.
struct FormatCode {
  std::string symbols;   ///< What stands for a part of the value.
  std::string literals;  ///< What is shown as it is.

  explicit FormatCode(std::string_view written) {
    const std::string code = lower_case(written);
    for (size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
      if (code[at] == '"' || code[at] == '[') {
        const bool quoted = code[at] == '"';
        const size_t end = std::min(code.find(quoted ? '"' : ']', at + 1), code.size());
        const std::string inside = code.substr(at + 1, end - at - 1);
        // Brackets hold elapsed time, or else a colour, a condition or a language.
        if (quoted) literals += inside;
        if (!quoted && !inside.empty() && inside.find_first_not_of("hms") == std::string::npos)
          symbols += 's';
        at = end;
      } else if (code[at] == '\\') {
        literals += code.substr(++at, 1);
      } else if (code[at] == '_' || code[at] == '*') {
        ++at;
      } else if (code[at] != ' ') {
        symbols += code[at];
      }
    }
    replace_all(symbols, "general", "#");
    for (const char* half_of_day : {"am/pm", "a/p"}) replace_all(symbols, half_of_day, "h");
  }

  [[nodiscard]] bool has(std::string_view any) const {
    return symbols.find_first_of(any) != std::string::npos;
  }

  /// The zeros in "ss.00" are only the fraction of a second.
  [[nodiscard]] bool is_of_a_number() const {
    const size_t digit = symbols.find_first_of("0#?@");
    return digit != std::string::npos && symbols.find('s') > digit;
  }
};

}  // namespace

NumberFormat::NumberFormat(int id, std::string_view code) {
  constexpr size_t kMostDigits = 32;
  const FormatCode parts(code.empty() ? built_in_code(id) : code);
  const std::string_view shown = trim(parts.literals);
  if (parts.is_of_a_number()) {
    if (parts.has("%")) kind_ = Kind::kPercentage;
    if (shown == ":" && parts.symbols.ends_with("00") && !parts.has("."))
      kind_ = Kind::kClockDigits;
    if (shown != "m" && seconds_in_unit(shown)) unit_ = shown;
    if (code.size() < kMostDigits && code.find_first_not_of('0') == std::string::npos)
      digits_ = code.size();
    return;
  }
  shows_time_ = parts.has("hs:");
  // An "m" is a minute beside hours or seconds, and else a month.
  if (parts.has("yeb") || (parts.has("m") && !shows_time_)) {
    kind_ = Kind::kDate;
  } else if (parts.has("d")) {
    kind_ = Kind::kDays;
  } else if (shows_time_) {
    kind_ = Kind::kTime;
  }
}

std::string NumberFormat::text(double number, bool from_1904) const {
  constexpr std::int64_t kSecondsInDay = 86400;
  constexpr double kLastDay = 3e6;
  // Nobody writes a duration of more days than this, nor a date that is earlier.
  constexpr double kLongestDays = 10'000;
  // A spreadsheet shows 15 digits, and what lies beyond is noise that would round a time up.
  if (kind_ == Kind::kPercentage) return fmt::format("{:.15g}%", 100 * number);
  if (kind_ == Kind::kNumber || number < 0 || number > kLastDay) {
    std::string text = fmt::format("{:.15g}", number);
    if (number >= 0 && text.size() < digits_) text.insert(0, digits_ - text.size(), '0');
    return text;
  }
  if (kind_ == Kind::kClockDigits)
    return fmt::format("{:02}:{:02}", std::lround(number) / 100, std::lround(number) % 100);
  const std::int64_t seconds = std::llround(number * kSecondsInDay);
  if (number < (kind_ == Kind::kDate ? 1 : kLongestDays)) return time_of_day_text(seconds);
  std::string time = time_of_day_text(seconds % kSecondsInDay);
  if (kind_ == Kind::kTime) return time;
  // The count from 1900 has a 29 February in that year, as its day 60.
  const Date epoch = from_1904 ? std::chrono::year(1904) / 1 / 1
                               : std::chrono::year(1899) / 12 / (number < 60 ? 31 : 30);
  const std::string date = iso_date(epoch + std::chrono::days(seconds / kSecondsInDay));
  return shows_time_ && seconds % kSecondsInDay != 0 ? date + ' ' + time : date;
}

}  // namespace rondo
