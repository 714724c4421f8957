#include "core/io/time/opening_hours.h"

#include <fmt/format.h>

#include <algorithm>
#include <bitset>

#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/io/text/words.h"
#include "core/io/time/dates.h"

namespace rondo {
namespace {

constexpr int kWholeDay = 24 * 3600;
constexpr std::string_view kDigits = "0123456789";
using WeekdaySet = std::bitset<7>;

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) > 0;
}

/// Whether the rule holds only on some dates, as "Apr-Oct", "week 1-20" or "Sa[1]" do.
bool is_dated(std::string_view rule) {
  const bool has_year = rule.starts_with("20") && rule.find_first_not_of(kDigits) == 4 &&
                        rule[4] == ' ' && rule.find_first_not_of(" -", 4) == 5;
  const bool says_when = rule.find_first_of("0123456789-") != std::string_view::npos ||
                         rule.ends_with(" off") || rule.ends_with(" closed");
  return has_year || rule.find('[') != std::string_view::npos ||
         (says_when && std::ranges::any_of(words_of(rule), [](const std::string& word) {
            return is_one_of(word, {"jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep",
                                    "oct", "nov", "dec", "week", "easter", "summer", "winter"});
          }));
}

/// Gives what follows the dates of such a rule.
std::string_view after_dates(std::string_view rule) {
  for (size_t at = 1; at + 2 < rule.size(); ++at) {
    const bool is_time = rule[at + 2] == ':' && kDigits.find(rule[at]) != std::string_view::npos &&
                         rule.find_first_of(kDigits, at + 3) == at + 3;
    if (rule[at - 1] == ' ' && (is_time || parse_weekday(rule.substr(at, 2))))
      return rule.substr(at);
  }
  return {};
}

std::optional<WeekdaySet> parse_weekdays(std::string_view text) {
  if (is_one_of(text, {"daily", "every day", "everyday"})) return WeekdaySet().set();
  if (text == "weekdays") return parse_weekdays("mo-fr");
  if (text == "weekends") return parse_weekdays("sa-su");
  return parse_weekday_range(text);
}

/// Reads the rules one by one. Each replaces what the earlier ones said of its days.
class WeekReader {
 public:
  /// Returns false if the rule is not understood.
  bool read(std::string rule) {
    // These are the times that OpenStreetMap's own tools assume where the place is unknown.
    for (const auto& [event, time] : {std::pair{"dawn", "05:30"},
                                      {"sunrise", "06:00"},
                                      {"sunset", "18:00"},
                                      {"dusk", "18:30"}}) {
      is_weekly = is_weekly && rule.find(event) == std::string::npos;
      replace_all(rule, event, time);
    }
    replace_all(rule, "24/7", "00:00-24:00");
    replace_all(rule, " and ", ",");
    days_.reset();
    names_days_ = has_times_ = adds_ = false;
    return std::ranges::all_of(split_at(rule, ",/&"),
                               [&](const std::string& part) { return read_part(part); }) &&
           (has_times_ || read_times("00:00-24:00"));
  }

  OpeningHours hours;
  bool opens = false;     ///< Whether some rule has given hours.
  bool is_weekly = true;  ///< It is cleared by a part that is not.
  WeekdaySet closed;

 private:
  /// A part has days, or times, or both.
  bool read_part(std::string_view part) {
    size_t times = std::min(part.find_first_of(kDigits), part.size());
    for (const std::string_view word : {"noon", "midnight", "off", "closed", "unknown", "open"})
      times = std::min(times, part.find(word));
    std::string_view selector = trim(part.substr(0, times));
    if (selector.ends_with(':')) selector.remove_suffix(1);
    if (!selector.empty() && !read_days(selector)) return false;
    return times == part.size() || read_times(part.substr(times));
  }

  bool read_days(std::string_view selector) {
    // Days that follow times begin a rule that adds to the one before.
    if (has_times_) days_.reset();
    adds_ = adds_ || has_times_;
    has_times_ = false;
    names_days_ = true;
    if (is_one_of(selector.substr(0, selector.find(' ')), {"ph", "sh"})) {
      is_weekly = false;
      return true;
    }
    const std::optional<WeekdaySet> days = parse_weekdays(selector);
    days_ |= days.value_or(WeekdaySet());
    return days.has_value();
  }

  std::optional<DayWindow> window_in(std::string_view text) {
    if (is_one_of(text, {"open", "unknown", "24h", "24 hours", "open 24 hours"}))
      return DayWindow{0, kWholeDay};
    if (text.ends_with(" open")) text.remove_suffix(5);
    if (text.ends_with('+')) {
      is_weekly = false;
      text.remove_suffix(1);
      if (const std::optional<int> from = parse_time_of_day(text))
        return DayWindow{*from, kWholeDay};
    }
    std::optional<DayWindow> window = parse_night_or_day(text);
    if (window && names_days_ && window->from == window->to && window->from % kWholeDay == 0)
      window->to += kWholeDay;
    return window;
  }

  bool read_times(std::string_view text) {
    const bool closes = is_one_of(text, {"off", "closed"});
    // Hours that are struck out of earlier ones are too rare to follow.
    if (!closes && (text.ends_with(" off") || text.ends_with(" closed"))) {
      is_weekly = false;
      return has_times_ = true;
    }
    const std::optional<DayWindow> window = closes ? std::nullopt : window_in(text);
    if (!closes && !window) return false;
    // People also put a semicolon between two windows of every day, and mean both.
    const bool replaces = closes || (!has_times_ && !adds_ && (names_days_ || named_before_));
    for (int day = 0; day < 7; ++day) {
      if (names_days_ && !days_[day]) continue;
      if (replaces) hours.week[day].clear();
      if (window) hours.week[day].push_back(*window);
      closed[day] = closes;
      opens = opens || !closes;
    }
    named_before_ = named_before_ || names_days_;
    return has_times_ = true;
  }

  WeekdaySet days_;
  bool names_days_ = false;
  bool named_before_ = false;
  bool has_times_ = false;
  bool adds_ = false;
};

/// Takes the comments in quotes out of the text, and adds them to the list.
void take_comments(std::string& text, std::vector<std::string>& comments) {
  for (size_t first = 0; (first = text.find('"', first)) != std::string::npos;) {
    const size_t last = text.find('"', first + 1);
    if (last == std::string::npos) return;
    comments.push_back(text.substr(first + 1, last - first - 1));
    text.erase(first, last + 1 - first);
  }
}

}  // namespace

std::optional<DayWindow> parse_night_or_day(std::string_view text) {
  constexpr int kFirstSureAfternoon = 13 * 3600;
  const auto [first, last] = ends_of_range(text);
  const std::string end = lower_case(trim(last));
  // OpenStreetMap and some timetables write two in the morning as 26:00.
  if (const double hour =
          end.size() == 5 && end[2] == ':' ? parse_number(end.substr(0, 2)).value_or(0) : 0;
      hour >= 24 && hour < 48 && end != "24:00")
    return parse_night_or_day(
        fmt::format("{}-{:02}{}", first, static_cast<int>(hour) - 24, end.substr(2)));
  std::optional<DayWindow> window = parse_window(text);
  if (!window || window->to >= window->from) return window;
  if (window->from < kFirstSureAfternoon && !end.starts_with('0') &&
      end.find('a') == std::string::npos)
    return std::nullopt;
  window->to += kWholeDay;
  return window;
}

std::optional<OpeningHours> parse_opening_hours(std::string_view written) {
  std::string text = plain_blanks(written);
  std::vector<std::string> not_weekly;
  take_comments(text, not_weekly);
  WeekReader reader;
  std::string season;
  for (const std::string& rule : split_at(text, ";|\n")) {
    const std::string lower = lower_case(rule);
    reader.is_weekly = !is_dated(lower);
    if (reader.is_weekly && !reader.read(lower)) return std::nullopt;
    if (reader.is_weekly) continue;
    not_weekly.push_back(rule);
    if (season.empty() && is_dated(lower) && lower.find('[') == std::string::npos)
      season = after_dates(lower);
  }
  if (!reader.opens && !season.empty() && !reader.read(season)) return std::nullopt;
  if (!reader.opens && reader.closed.none() && not_weekly.empty()) return std::nullopt;
  for (int day = 0; day < 7 && !reader.opens; ++day) {
    if (!reader.closed[day]) reader.hours.week[day] = {{0, kWholeDay}};
  }
  reader.hours.not_weekly = std::move(not_weekly);
  return reader.hours;
}

}  // namespace rondo
