#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rondo {

/// The seconds between two visits in "twice a week", "3/month", "2x weekly" or "every other day".
std::optional<double> parse_frequency(std::string_view text);

/// The days between two visits where the text counts them, as "twice a week" and "12/year" do. A
/// month is here a twelfth of a year, and a quarter is three of those.
std::optional<double> parse_visit_count(std::string_view text);

/// The seconds between two visits, written as a frequency or as a time.
std::optional<double> parse_interval(std::string_view text);

/// For a word such as "biweekly", says what it may mean and what to write instead.
std::optional<std::string> ambiguity_of_interval(std::string_view text);

}  // namespace rondo
