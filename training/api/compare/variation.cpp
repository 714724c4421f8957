#include "training/api/compare/variation.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <optional>

#include "core/io/errors.h"
#include "core/io/options.h"
#include "core/io/text/text.h"

namespace rondo::api {
namespace {

[[noreturn]] void refuse_variation(std::string_view text, std::string_view complaint) {
  throw InputError(fmt::format("{} {}: {}", option_name("vary"), text, complaint));
}

/// Returns nothing if a bracket or a quote is left open.
std::optional<std::vector<std::string_view>> split_values(std::string_view text) {
  std::vector<std::string_view> values;
  size_t start = 0;
  int depth = 0;
  char quote = 0;
  // As in YAML, only a value's first letter opens a quote, so "St John's" needs none.
  bool value_starts = true;
  for (size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (quote != 0) {
      if (letter == '\\' && quote == '"') ++at;
      if (letter == quote) quote = 0;
    } else if (value_starts && (letter == '"' || letter == '\'')) {
      quote = letter;
    } else if (letter != ' ') {
      if (letter == '[' || letter == '{') ++depth;
      if (letter == ']' || letter == '}') --depth;
      value_starts = std::string_view(",[{:+-").find(letter) != std::string_view::npos;
      if (letter != ',' || depth != 0) continue;
      values.push_back(trim(text.substr(start, at - start)));
      start = at + 1;
    }
  }
  if (depth != 0 || quote != 0) return std::nullopt;
  values.push_back(trim(text.substr(start)));
  return values;
}

/// One end of a range, such as 3, +1 or 4w.
struct RangeEnd {
  long long number = 0;
  std::string_view unit;
  bool has_plus = false;

  static std::optional<RangeEnd> parse(std::string_view text) {
    constexpr size_t kMostDigits = 15;
    const std::string_view digits = text.substr(0, text.find_first_not_of("+-0123456789"));
    const std::string_view unit = text.substr(digits.size());
    const bool has_plus = digits.starts_with('+');
    const std::optional<double> number = parse_number(digits.substr(has_plus ? 1 : 0));
    if (!number || digits.size() > kMostDigits ||
        !std::ranges::all_of(unit, [](char letter) { return letter >= 'a' && letter <= 'z'; }))
      return std::nullopt;
    return RangeEnd{static_cast<long long>(*number), unit, has_plus};
  }
};

/// The values of a range, or else the one value that this is.
std::vector<std::string> spelled_out(std::string_view value, std::string_view whole) {
  const size_t dots = value.find("..");
  if (dots == std::string_view::npos) return {std::string(value)};
  const std::optional<RangeEnd> first = RangeEnd::parse(trim(value.substr(0, dots)));
  const std::optional<RangeEnd> last = RangeEnd::parse(trim(value.substr(dots + 2)));
  if (!first || !last) return {std::string(value)};
  if (!first->unit.empty() && first->unit != last->unit)
    refuse_variation(whole, "give both ends of a range the same unit, as in 1w..4w");
  if (std::abs(last->number - first->number) >= kMostVariants)
    refuse_variation(whole, fmt::format("the limit is {} variants; list a few", kMostVariants));
  const int step = first->number <= last->number ? 1 : -1;
  std::vector<std::string> values;
  for (long long number = first->number; number != last->number + step; number += step) {
    const bool plus = number >= 0 && (first->has_plus || last->has_plus);
    values.push_back(fmt::format("{}{}{}", plus ? "+" : "", number, last->unit));
  }
  return values;
}

}  // namespace

Variation Variation::parse(std::string_view text) {
  const size_t equals = text.find('=');
  if (equals == std::string_view::npos || equals == 0)
    refuse_variation(text, "write it as key=a,b,c, such as calendar.crews=3,4,5");
  const auto values = split_values(text.substr(equals + 1));
  if (!values) refuse_variation(text, "its brackets or quotes do not match");
  Variation variation{std::string(trim(text.substr(0, equals)))};
  for (const std::string_view value : *values) {
    if (value.empty())
      refuse_variation(text, "a value is missing; write null to leave the key out");
    for (std::string& each : spelled_out(value, text)) variation.values.push_back(std::move(each));
  }
  return variation;
}

std::vector<std::vector<std::string>> CompareSettings::combinations() const {
  expect_option_within("seeds", seeds, 1, kMostSeeds);
  if (vary.empty() && seeds == 1) {
    throw InputError(fmt::format(
        "there is nothing to compare; give {} a key with values, such as calendar.crews=3,4,5, or "
        "give {}",
        option_name("vary"), option_name("seeds")));
  }
  double count = 1;
  for (const Variation& variation : vary) count *= static_cast<double>(variation.values.size());
  if (count > kMostVariants) {
    throw InputError(fmt::format("{} gives {} variants, and the limit is {}; try fewer values",
                                 option_name("vary"), count, kMostVariants));
  }
  std::vector<std::vector<std::string>> all(1);
  for (const auto& [key, values] : vary) {
    if (std::ranges::count(vary, key, &Variation::key) > 1)
      refuse_variation(key, "this key is given twice; give all its values at once");
    if (values.empty()) refuse_variation(key, "give it some values");
    std::vector<std::vector<std::string>> longer;
    for (const std::vector<std::string>& start : all) {
      for (const std::string& value : values) {
        if (std::ranges::count(values, value) > 1)
          refuse_variation(key, fmt::format("{} is given twice; keep one", value));
        longer.emplace_back(start).push_back(value);
      }
    }
    all = std::move(longer);
  }
  return all;
}

}  // namespace rondo::api
