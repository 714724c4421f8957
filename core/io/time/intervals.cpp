#include "core/io/time/intervals.h"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/io/text/words.h"
#include "core/io/time/duration.h"

namespace rondo {
namespace {

std::string plain_interval(std::string_view text) {
  return std::string(trim(normalised(lower_case(plain_blanks(text)))));
}

/// Takes the first of these openings that the text has off it.
bool take_opening(std::string_view& text, std::initializer_list<std::string_view> openings) {
  for (const std::string_view opening : openings) {
    if (!text.starts_with(opening)) continue;
    text = trim(text.substr(opening.size()));
    return true;
  }
  return false;
}

/// Reads "week", "weekly" or "2 weeks". A lone "m" may be minutes or months.
std::optional<double> parse_period(std::string_view text) {
  if (text == "m") return std::nullopt;
  if (text == "annual") return seconds_in_unit("year");
  const std::optional<double> unit = seconds_in_unit(text);
  return unit ? unit : parse_seconds(text);
}

/// So many visits in so many seconds.
struct VisitCount {
  double visits = 0;
  double seconds = 0;
};

std::optional<VisitCount> count_in(std::string_view text) {
  double visits = 0;
  if (take_opening(text, {"once "})) {
    visits = 1;
  } else if (take_opening(text, {"twice ", "semi-", "semi", "half-"})) {
    visits = 2;
  } else {
    const std::string_view count = text.substr(0, text.find_first_not_of("0123456789."));
    text = trim(text.substr(count.size()));
    const bool counted = take_opening(text, {"x", "×", "times", "time", "visits", "visit"});
    if (counted || text.starts_with('/') || text.starts_with("per ") || text.starts_with("a "))
      visits = parse_number(count).value_or(0);
  }
  take_opening(text, {"/", "per ", "a ", "an ", "each "});
  const std::optional<double> period = parse_period(text);
  return visits > 0 && period ? std::optional(VisitCount{visits, *period}) : std::nullopt;
}

}  // namespace

std::optional<double> parse_frequency(std::string_view written) {
  static const std::map<std::string, std::string> adverbs = {
      {"annual", "year"},   {"täglich", "day"}, {"wöchentlich", "week"}, {"monatlich", "month"},
      {"jährlich", "year"}, {"diario", "day"},  {"diaria", "day"},       {"semanal", "week"},
      {"mensual", "month"}, {"anual", "year"},  {"quotidien", "day"},    {"hebdomadaire", "week"},
      {"mensuel", "month"}, {"annuel", "year"}};
  const std::string plain = plain_interval(written);
  if (const auto found = adverbs.find(plain); found != adverbs.end())
    return seconds_in_unit(found->second);
  std::string_view text = plain;
  if (take_opening(text, {"every other "})) {
    const std::optional<double> period = parse_period(text);
    return period ? std::optional(2 * *period) : std::nullopt;
  }
  const std::optional<VisitCount> count = count_in(plain);
  return count ? std::optional(count->seconds / count->visits) : std::nullopt;
}

std::optional<double> parse_visit_count(std::string_view text) {
  constexpr double kSecondsInDay = 86400;
  constexpr double kDaysInMonth = 365.0 / 12;
  const std::optional<VisitCount> count = count_in(plain_interval(text));
  if (!count) return std::nullopt;
  if (count->seconds == seconds_in_unit("quarter")) return 3 * kDaysInMonth / count->visits;
  const double months = count->seconds / seconds_in_unit("month").value_or(1);
  return (months == std::floor(months) ? months * kDaysInMonth : count->seconds / kSecondsInDay) /
         count->visits;
}

std::optional<double> parse_interval(std::string_view text) {
  const std::optional<double> seconds = parse_seconds(text);
  return seconds ? seconds : parse_frequency(text);
}

std::optional<std::string> ambiguity_of_interval(std::string_view written) {
  const std::string plain = plain_interval(written);
  std::string_view text = plain;
  if (text.ends_with('m') && parse_number(trim(text.substr(0, text.size() - 1))))
    return "\"m\" may be minutes or months here; write min or months";
  if (!take_opening(text, {"bi-", "bi"})) return std::nullopt;
  for (const char* unit : {"week", "month", "year"}) {
    if (parse_period(text) == seconds_in_unit(unit))
      return fmt::format("that is ambiguous, so write \"2 {0}s\" or \"twice a {0}\"", unit);
  }
  return std::nullopt;
}

}  // namespace rondo
