#include "core/io/time/dates.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/io/text/words.h"

namespace rondo {
namespace {

namespace chrono = std::chrono;

constexpr std::array<std::string_view, 7> kWeekdays = {
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"};
constexpr std::array<std::string_view, 12> kMonths = {
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december"};

template <typename Words>
std::optional<int> begun_by(const Words& words, std::string_view start, size_t shortest) {
  const auto found =
      std::ranges::find_if(words, [&](auto word) { return word.starts_with(start); });
  if (start.size() < shortest || found == words.end()) return std::nullopt;
  return static_cast<int>(found - words.begin());
}

/// A date's numbers as they were written, and its month if that was named.
struct Pieces {
  std::vector<std::string> numbers;
  int month = 0;
  bool dotted = false;
};

std::optional<Pieces> pieces_of(std::string_view written) {
  constexpr std::string_view kDigits = "0123456789";
  std::string text = lower_case(trim(plain_blanks(written)));
  if (const size_t colon = text.find(':'); colon != std::string::npos)
    text.resize(std::min(text.find_last_of(" t", colon), text.size()));
  Pieces pieces{.dotted = text.find('.') != std::string::npos};
  for (size_t at = 0, end = 0; at < text.size(); at = end) {
    const bool digits = kDigits.find(text[at]) != std::string::npos;
    end = std::min(text.find_first_not_of(digits ? kDigits : "abcdefghijklmnopqrstuvwxyz", at),
                   text.size());
    const std::string word = text.substr(at, end - at);
    if (word.empty()) {
      if (std::string_view(" ,./-").find(text[end++]) == std::string::npos) return std::nullopt;
    } else if (digits) {
      if (word.size() > 8) return std::nullopt;
      pieces.numbers.push_back(word);
    } else if (const auto month = begun_by(kMonths, word, 3); month && pieces.month == 0) {
      pieces.month = *month + 1;
    } else if (!parse_weekday(word) && word != "st" && word != "nd" && word != "rd" &&
               word != "of") {
      return std::nullopt;
    }
  }
  return pieces;
}

std::optional<Date> date_of(const std::string& year, int month, int day) {
  constexpr int kFirstOfLastCentury = 69;
  int number = std::stoi(year);
  if (year.size() == 2) number += number < kFirstOfLastCentury ? 2000 : 1900;
  if ((year.size() != 2 && year.size() != 4) || month > 12 || day > 31) return std::nullopt;
  const chrono::year_month_day date = chrono::year(number) / month / day;
  return date.ok() ? std::optional<Date>(date) : std::nullopt;
}

std::optional<Date> from_one_number(const std::string& number) {
  if (number.size() == 8)
    return date_of(number.substr(0, 4), std::stoi(number.substr(4, 2)),
                   std::stoi(number.substr(6)));
  // Spreadsheets count days from here. These span the years 1954 to 2119.
  const int days = std::stoi(number);
  if (days < 20'000 || days > 80'000) return std::nullopt;
  return Date(chrono::year(1899) / 12 / 30) + chrono::days(days);
}

/// Returns the date with the day first and with the month first. The two differ only if the text is
/// ambiguous.
std::array<std::optional<Date>, 2> readings_of(std::string_view text) {
  const auto both = [](std::optional<Date> date) { return std::array{date, date}; };
  const std::optional<Pieces> pieces = pieces_of(text);
  if (!pieces) return {};
  const std::vector<std::string>& numbers = pieces->numbers;
  const auto number = [&](size_t at) { return std::stoi(numbers[at]); };
  if (pieces->month != 0) {
    if (numbers.size() != 2) return {};
    const size_t year = numbers[0].size() == 4 ? 0 : 1;
    return both(date_of(numbers[year], pieces->month, number(1 - year)));
  }
  if (numbers.size() == 1) return both(from_one_number(numbers[0]));
  if (numbers.size() != 3) return {};
  if (numbers[0].size() == 4) return both(date_of(numbers[0], number(1), number(2)));
  const std::optional<Date> day_first = date_of(numbers[2], number(1), number(0));
  // Nobody who writes dots puts the month first.
  if (pieces->dotted && day_first) return both(day_first);
  return {day_first, date_of(numbers[2], number(0), number(1))};
}

}  // namespace

DateOrder read_date_order(const Setting& setting) {
  if (!setting.given()) return DateOrder::kUnknown;
  return setting.choice({"day-first", "month-first"}) == 0 ? DateOrder::kDayFirst
                                                           : DateOrder::kMonthFirst;
}

DateReader::DateReader(const std::vector<std::string>& neighbours, DateOrder declared,
                       std::string remedy)
    : order_(declared), remedy_(std::move(remedy)) {
  for (size_t at = 0; at < neighbours.size() && order_ == DateOrder::kUnknown; ++at) {
    const auto [day_first, month_first] = readings_of(neighbours[at]);
    if (day_first.has_value() != month_first.has_value())
      order_ = day_first ? DateOrder::kDayFirst : DateOrder::kMonthFirst;
  }
}

Date DateReader::operator()(const Setting& setting) const {
  const auto [day_first, month_first] = readings_of(setting.given() ? setting.text() : "");
  if (!day_first && !month_first) setting.reject("it must be a date, such as 2026-03-31");
  if (order_ == DateOrder::kUnknown && day_first && month_first && day_first != month_first) {
    setting.reject(fmt::format("that may be {} or {}; write it in one of those ways{}",
                               iso_date(*day_first), iso_date(*month_first), remedy_));
  }
  const bool by_day =
      order_ == DateOrder::kUnknown ? day_first.has_value() : order_ == DateOrder::kDayFirst;
  const std::optional<Date> date = by_day ? day_first : month_first;
  if (!date) {
    setting.reject(fmt::format("the other dates put the {} first; write them all as 2026-03-31",
                               by_day ? "day" : "month"));
  }
  return *date;
}

bool is_date(std::string_view text) {
  const auto [day_first, month_first] = readings_of(text);
  return day_first || month_first;
}

std::optional<Date> parse_date(std::string_view text) {
  const auto [day_first, month_first] = readings_of(text);
  if (day_first && month_first && day_first != month_first) return std::nullopt;
  return day_first ? day_first : month_first;
}

std::string iso_date(Date date) {
  const chrono::year_month_day parts(date);
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(parts.year()),
                     static_cast<unsigned>(parts.month()), static_cast<unsigned>(parts.day()));
}

int weekday_of(Date date) { return static_cast<int>(chrono::weekday(date).iso_encoding()) - 1; }

std::string_view weekday_name(int weekday) { return kWeekdays.at(weekday).substr(0, 3); }

std::optional<int> parse_weekday(std::string_view text) {
  text = trim(text);
  return begun_by(kWeekdays,
                  lower_case(text.ends_with('.') ? text.substr(0, text.size() - 1) : text), 2);
}

std::optional<int> parse_time_of_day(std::string_view text) {
  std::string rest = lower_case(plain_blanks(text));
  std::erase(rest, ' ');
  const bool afternoon = rest.ends_with("pm");
  const bool twelve_hours = afternoon || rest.ends_with("am");
  if (twelve_hours) rest.resize(rest.size() - 2);
  if (rest.ends_with('h')) rest.pop_back();
  std::array<int, 3> parts{};
  for (size_t part = 0, at = 0; at <= rest.size(); ++part) {
    const size_t end = std::min(rest.find_first_not_of("0123456789", at), rest.size());
    const bool sound = end - at == 2 || (part == 0 && end - at == 1);
    const bool closed = end == rest.size() || rest.find_first_of(":.h", end) == end;
    if (part == parts.size() || !sound || !closed) return std::nullopt;
    parts[part] = std::stoi(rest.substr(at, end - at));
    at = end + 1;
  }
  auto [hours, minutes, seconds] = parts;
  if (minutes > 59 || seconds > 59 || (twelve_hours && hours > 12)) return std::nullopt;
  if (twelve_hours) hours = hours % 12 + (afternoon ? 12 : 0);
  const int total = (hours * 60 + minutes) * 60 + seconds;
  return total <= 24 * 3600 ? std::optional(total) : std::nullopt;
}

std::string time_of_day_text(std::int64_t seconds) {
  const std::string text = fmt::format("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
  return seconds % 60 == 0 ? text : fmt::format("{}:{:02}", text, seconds % 60);
}

}  // namespace rondo
