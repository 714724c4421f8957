#include "core/io/time/recurrence.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "core/io/text/text.h"
#include "core/io/time/date_span.h"

namespace rondo {
namespace {

class Recurrence {
 public:
  Recurrence(const Setting& rule, Date first) : rule_(rule), first_(first) {
    const Node parts = rule.as_list(";");
    for (const Node& part : parts.children) read_part(part);
    if (!frequency_) rule.reject("it needs a FREQ, as in FREQ=YEARLY");
    if (!weekdays_.empty() || !month_days_.empty()) return;
    // What the rule leaves open is as on the first date.
    const std::chrono::year_month_day start(first);
    if (frequency_ == Frequency::kWeekly) weekdays_.push_back({0, weekday_of(first)});
    if (frequency_ >= Frequency::kMonthly) month_days_.push_back(number_of(start.day()));
    if (frequency_ == Frequency::kYearly && months_.empty())
      months_.push_back(number_of(start.month()));
  }

  [[nodiscard]] std::vector<Date> dates_until(Date last) const {
    std::vector<Date> dates{first_};
    for (int number = 0; period(number).first <= last; number += interval_) {
      for (const Date date : dates_in(period(number))) {
        if (date > last || std::ssize(dates) >= count_) return dates;
        if (date > first_) dates.push_back(date);
      }
    }
    return dates;
  }

 private:
  enum class Frequency : std::uint8_t { kDaily, kWeekly, kMonthly, kYearly };

  struct Weekday {
    int ordinal = 0;  ///< 1 is the first in its month or year, -1 the last, and 0 any.
    int weekday = 0;
  };

  static constexpr int kWeek = 7;

  template <typename Part>
  static int number_of(Part part) {
    return static_cast<int>(static_cast<unsigned>(part));
  }
  /// Whether an ordinal, which counts from the end if it is negative, names this one of `count`.
  static bool names(int ordinal, std::int64_t index, std::int64_t count) {
    return ordinal == index + 1 || ordinal == index - count;
  }
  static DateSpan month_of(std::chrono::year_month month) {
    return {month / 1, month / std::chrono::last};
  }
  static DateSpan year_of(std::chrono::year year) { return {year / 1 / 1, year / 12 / 31}; }

  [[nodiscard]] int whole(std::string_view text, int least = -kLargest) const {
    const double number = parse_number(text.starts_with('+') ? text.substr(1) : text).value_or(0);
    if (number == 0 || number < least || number > kLargest)
      rule_.reject(fmt::format("\"{}\" is no number that a rule can have", text));
    return static_cast<int>(number);
  }

  [[nodiscard]] Weekday weekday_in(std::string_view text) const {
    const size_t digits = text.size() - std::min<size_t>(2, text.size());
    const std::optional<int> weekday = parse_weekday(text.substr(digits));
    if (!weekday) rule_.reject(fmt::format("\"{}\" is no weekday, such as MO or 4TH", text));
    return {digits > 0 ? whole(text.substr(0, digits)) : 0, *weekday};
  }

  void read_part(Node part) {
    const std::string name = part.text.substr(0, part.text.find('='));
    part.text.erase(0, name.size() + 1);
    const Setting value(part, name);
    if (name == "FREQ") {
      frequency_ = static_cast<Frequency>(value.choice({"DAILY", "WEEKLY", "MONTHLY", "YEARLY"}));
      return;
    }
    for (const Node& item : value.as_list(",").children) {
      if (name == "INTERVAL") {
        interval_ = whole(item.text, 1);
      } else if (name == "COUNT") {
        count_ = whole(item.text, 1);
      } else if (name == "WKST") {
        week_start_ = weekday_in(item.text).weekday;
      } else if (name == "BYDAY") {
        weekdays_.push_back(weekday_in(item.text));
      } else if (name == "BYMONTH") {
        months_.push_back(whole(item.text, 1));
      } else if (name == "BYMONTHDAY") {
        month_days_.push_back(whole(item.text));
      } else if (name == "BYSETPOS") {
        positions_.push_back(whole(item.text));
      } else if (name != "UNTIL") {
        rule_.reject(fmt::format("Rondo cannot follow its {}; list these dates one by one", name));
      }
    }
  }

  /// Gives the day, week, month or year that comes so many after that of the first date.
  [[nodiscard]] DateSpan period(int number) const {
    using std::chrono::days;
    const std::chrono::year_month_day start(first_);
    if (frequency_ == Frequency::kYearly) return year_of(start.year() + std::chrono::years(number));
    if (frequency_ == Frequency::kMonthly)
      return month_of(start.year() / start.month() + std::chrono::months(number));
    if (frequency_ == Frequency::kDaily) return {first_ + days(number), first_ + days(number)};
    const Date begins =
        first_ + days(kWeek * number - day_in_cycle(weekday_of(first_) - week_start_, kWeek));
    return {begins, begins + days(kWeek - 1)};
  }

  [[nodiscard]] bool falls_on(Date date) const {
    const std::chrono::year_month_day parts(date);
    const DateSpan month = month_of(parts.year() / parts.month());
    const DateSpan frame =
        frequency_ == Frequency::kYearly && months_.empty() ? year_of(parts.year()) : month;
    const auto is_month = [&](int number) { return number == number_of(parts.month()); };
    const auto is_month_day = [&](int ordinal) {
      return names(ordinal, (date - month.first).count(), (month.last - month.first).count() + 1);
    };
    const auto is_weekday = [&](Weekday named) {
      const std::int64_t before = (date - frame.first).count() / kWeek;
      const std::int64_t after = (frame.last - date).count() / kWeek;
      return named.weekday == weekday_of(date) &&
             (named.ordinal == 0 || names(named.ordinal, before, before + 1 + after));
    };
    return (months_.empty() || std::ranges::any_of(months_, is_month)) &&
           (month_days_.empty() || std::ranges::any_of(month_days_, is_month_day)) &&
           (weekdays_.empty() || std::ranges::any_of(weekdays_, is_weekday));
  }

  [[nodiscard]] std::vector<Date> dates_in(const DateSpan& span) const {
    std::vector<Date> all;
    for (Date date = span.first; date <= span.last; date += std::chrono::days(1)) {
      if (falls_on(date)) all.push_back(date);
    }
    if (positions_.empty()) return all;
    std::vector<Date> picked;
    for (int at = 0; at < std::ssize(all); ++at) {
      if (std::ranges::any_of(positions_, [&](int one) { return names(one, at, std::ssize(all)); }))
        picked.push_back(all[at]);
    }
    return picked;
  }

  /// A larger interval would take a year past what a date can hold.
  static constexpr int kLargest = 9999;

  const Setting& rule_;
  Date first_;
  std::optional<Frequency> frequency_;
  int interval_ = 1;
  int count_ = std::numeric_limits<int>::max();
  int week_start_ = 0;
  std::vector<Weekday> weekdays_;
  std::vector<int> months_, month_days_, positions_;
};

}  // namespace

std::vector<Date> recurring_dates(const Setting& rule, Date first, std::optional<Date> until) {
  const Date last = std::chrono::year(kLastRecurringYear) / 12 / 31;
  return Recurrence(rule, first).dates_until(std::min(last, until.value_or(last)));
}

}  // namespace rondo
