#include "core/io/text/text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <memory>

#include "core/io/text/unicode.h"
#include "core/io/text/words.h"

namespace rondo {

std::string_view trim(std::string_view text) {
  for (size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : {" ", "\t", "\n", "\u00A0"}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::vector<std::string> split_at(std::string_view text, std::string_view marks) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    const size_t end = std::min(text.find_first_of(marks), text.size());
    if (const std::string_view part = trim(text.substr(0, end)); !part.empty())
      parts.emplace_back(part);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return parts;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string changed;
  size_t done = 0;
  for (size_t at = 0; (at = text.find(from, done)) != std::string::npos; done = at + from.size())
    changed.append(text, done, at - done).append(to);
  if (done > 0) text = changed.append(text, done);
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const char* begin = std::to_address(text.begin());
  const char* end = begin + text.size();
  const auto [stop, error] = std::from_chars(begin, end, number);
  if (error != std::errc() || stop != end || !std::isfinite(number)) return std::nullopt;
  return number;
}

std::string as_lines(const std::vector<std::string>& items) {
  constexpr std::ptrdiff_t kMostLines = 200;
  if (items.size() == 1) return ": " + items.front();
  const auto shown = std::min(std::ssize(items), kMostLines);
  return fmt::format(
      ":\n  {}{}", fmt::join(items.begin(), items.begin() + shown, "\n  "),
      shown < std::ssize(items) ? fmt::format("\n  ... and {} more", items.size() - shown) : "");
}

std::string suggest(std::string_view word, const std::vector<std::string>& known) {
  constexpr size_t kLongestCompared = 80;
  const std::string wanted = lower_case(word.substr(0, kLongestCompared));
  const std::string* nearest = nullptr;
  size_t least = std::min(wanted.size(), 2 + (wanted.size() + 1) / 4);
  for (const std::string& candidate : known) {
    const size_t distance =
        edit_distance(wanted, lower_case(candidate.substr(0, kLongestCompared)));
    if (distance < least) {
      least = distance;
      nearest = &candidate;
    }
  }
  if (nearest != nullptr) return fmt::format("did you mean \"{}\"?", *nearest);
  const auto shown = std::min<std::ptrdiff_t>(std::ssize(known), 16);
  return fmt::format("choose from {}{}", fmt::join(known.begin(), known.begin() + shown, ", "),
                     shown < std::ssize(known) ? ", ..." : "");
}

}  // namespace rondo
