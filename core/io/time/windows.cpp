#include "core/io/time/windows.h"

#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/io/text/words.h"
#include "core/io/time/dates.h"

namespace rondo {
namespace {

/// One end of a window.
class WindowEnd {
 public:
  explicit WindowEnd(std::string_view written) : text_(lower_case(trim(written))) {
    if (text_ == "noon" || text_ == "12 noon") text_ = "12pm";
    if (text_ == "midnight") text_ = "12am";
    if (text_.ends_with("m.")) text_.pop_back();
    if (text_.ends_with(".m")) text_.erase(text_.size() - 2, 1);
    // Three digits are refused, since 600 may as well be minutes since midnight.
    const bool compact =
        text_.size() == 4 && text_.find_first_not_of("0123456789") == std::string::npos;
    if (compact) text_.insert(2, ":");
    if (text_.ends_with("am") || text_.ends_with("pm")) half_ = text_.substr(text_.size() - 2);
    open_to_doubt_ = half_.empty() && !compact && !text_.starts_with('0');
  }

  [[nodiscard]] std::optional<int> seconds() const { return parse_time_of_day(text_); }
  /// "am", "pm" or nothing.
  [[nodiscard]] const std::string& half() const { return half_; }
  /// The time in that half of the day, if the text leaves the half open.
  [[nodiscard]] std::optional<int> seconds_in(const std::string& half) const {
    return open_to_doubt_ && !half.empty() ? parse_time_of_day(text_ + half) : std::nullopt;
  }

 private:
  std::string text_, half_;
  bool open_to_doubt_ = false;
};

}  // namespace

std::pair<std::string, std::string> ends_of_range(std::string_view text) {
  const std::string plain = plain_blanks(text);
  for (const std::string_view dash : {"-", "\u2011", "\u2013", "\u2014", "\u2212", " to "}) {
    if (const size_t at = plain.find(dash); at != std::string::npos)
      return {plain.substr(0, at), plain.substr(at + dash.size())};
  }
  return {plain, plain};
}

std::optional<std::bitset<7>> parse_weekday_range(std::string_view text) {
  const auto [first_text, last_text] = ends_of_range(text);
  const std::optional<int> first = parse_weekday(first_text);
  const std::optional<int> last = parse_weekday(last_text);
  if (!first || !last) return std::nullopt;
  std::bitset<7> days;
  for (int day = *first; days.set(day), day != *last;) day = (day + 1) % 7;
  return days;
}

std::optional<DayWindow> parse_window(std::string_view text) {
  constexpr int kMidnight = 24 * 3600;
  const auto [first_text, last_text] = ends_of_range(text);
  const WindowEnd first(first_text);
  const WindowEnd last(last_text);
  const std::optional<int> from = first.seconds();
  const std::optional<int> to = last.seconds();
  if (!from || !to || first_text == plain_blanks(text)) return std::nullopt;
  DayWindow window{*from, *to};
  // One "pm" covers both ends, unless that would put them out of order, as in 9-5pm.
  if (const auto alike = first.seconds_in(last.half()); alike && *alike < window.to)
    window.from = *alike;
  if (const auto later = last.seconds_in("pm");
      later && !first.half().empty() && window.to <= window.from && *later > window.from)
    window.to = *later;
  if (window.to == 0 && window.from > 0) window.to = kMidnight;
  return window;
}

}  // namespace rondo
