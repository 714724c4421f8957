#include "core/travel/map/tag_values.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/text/text.h"
#include "core/io/time/duration.h"

namespace rondo {
namespace {

/// Whether `holds` is true of some value in a list.
template <typename Test>
bool some_value(std::string_view values, Test holds) {
  for (size_t start = 0; start < values.size();) {
    const size_t end = std::min(values.find(';', start), values.size());
    if (holds(trim(values.substr(start, end - start)))) return true;
    start = end + 1;
  }
  return false;
}

std::optional<double> leading_number(std::string_view value) {
  std::string digits(value.substr(0, value.find_first_not_of("0123456789.,")));
  std::ranges::replace(digits, ',', '.');
  return parse_number(digits);
}

bool mentions(std::string_view value, std::string_view unit) {
  return value.find(unit) != std::string_view::npos;
}

}  // namespace

bool is_any(std::string_view values, TagWords wanted) {
  return some_value(values,
                    [&](std::string_view value) { return std::ranges::count(wanted, value) > 0; });
}

bool is_only(std::string_view values, TagWords wanted) {
  return !values.empty() && !some_value(values, [&](std::string_view value) {
    return std::ranges::count(wanted, value) == 0;
  });
}

std::optional<double> number_for(const ByTagValue& numbers, std::string_view value) {
  const auto found = numbers.find(value);
  return found == numbers.end() ? std::nullopt : std::optional(found->second);
}

std::string first_value(const Tags& tags, TagWords keys) {
  for (const std::string_view key : keys) {
    if (std::string value = tags[key]; !value.empty()) return value;
  }
  return "";
}

std::string first_value(const Tags& way, TagWords keys, bool forward) {
  for (const std::string_view key : keys) {
    const std::string directed = std::string(key) + (forward ? ":forward" : ":backward");
    if (std::string value = first_value(way, {directed, key}); !value.empty()) return value;
  }
  return "";
}

std::optional<bool> oneway_allows(std::string_view oneway, bool forward) {
  if (is_any(oneway, {"yes", "true", "1"})) return forward;
  if (is_any(oneway, {"-1", "reverse"})) return !forward;
  // Such a road changes its direction with the hour, so neither direction can be relied on.
  if (oneway == "reversible") return false;
  if (is_any(oneway, {"no", "false", "0"})) return true;
  return std::nullopt;
}

bool is_roundabout(const Tags& way) { return is_any(way["junction"], {"roundabout", "circular"}); }

bool implies_oneway(const Tags& way) { return is_roundabout(way) || way["highway"] == "motorway"; }

bool is_impassable(const Tags& way) {
  return way["impassable"] == "yes" || way["status"] == "impassable" ||
         way["highway"] == "proposed";
}

bool is_being_built(const Tags& way) {
  const std::string works = way["construction"];
  return way["highway"] == "construction" || way["railway"] == "construction" ||
         (!works.empty() && !is_any(works, {"no", "widening", "minor"}));
}

bool faces(const Tags& node, bool forward) {
  return first_value(node, {"traffic_signals:direction", "direction"}) !=
         (forward ? "backward" : "forward");
}

bool is_virtual_fence(const Tags& node) {
  return node["barrier"] == "fence" && is_any(node["sensory"], {"audible", "audio"});
}

std::optional<double> kilometres_an_hour_in(std::string_view value) {
  const std::optional<double> number = leading_number(value);
  if (!number || *number <= 0) return std::nullopt;
  return *number * (mentions(value, "mph") ? kKilometresInAMile : 1);
}

std::optional<double> metres_in(std::string_view value) {
  constexpr double kInchesInAFoot = 12;
  constexpr double kMetresInAnInch = 0.0254;
  const std::optional<double> number = leading_number(value);
  if (!number || (!mentions(value, "'") && !mentions(value, "ft"))) return number;
  const double inches = mentions(value, "'")
                            ? leading_number(trim(value.substr(value.find('\'') + 1))).value_or(0)
                            : 0;
  return (*number * kInchesInAFoot + inches) * kMetresInAnInch;
}

std::optional<double> tonnes_in(std::string_view value) {
  constexpr double kTonnesInAKilogram = 1e-3;
  constexpr double kTonnesInAPound = 4.5359237e-4;
  const std::optional<double> number = leading_number(value);
  if (!number) return std::nullopt;
  if (mentions(value, "lbs")) return *number * kTonnesInAPound;
  return *number * (mentions(value, "kg") ? kTonnesInAKilogram : 1);
}

std::optional<double> crossing_seconds(const Tags& way) {
  const std::string duration = way["duration"];
  const std::optional<double> minutes = parse_number(duration);
  const std::optional<double> seconds = minutes ? 60 * *minutes : parse_seconds(duration);
  return seconds && *seconds > 0 ? seconds : std::nullopt;
}

std::string restriction_for(const Tags& relation, TagWords modes) {
  if (is_any(relation["except"], modes)) return "";
  std::string rule;
  bool general = relation["type"] == "restriction";
  for (const std::string_view mode : modes) {
    const std::string key = fmt::format("restriction:{}", mode);
    if (rule.empty()) rule = relation[key];
    general = general || relation["type"] == key;
  }
  if (rule.empty() && general) rule = relation["restriction"];
  // A ban on turning at a red light only delays the turn.
  return rule.ends_with("_on_red") ? "" : rule;
}

}  // namespace rondo
