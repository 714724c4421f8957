#include "core/io/text/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/io/text/text.h"
#include "core/io/text/unicode.h"

namespace rondo {
namespace {

bool is_capital(char letter) { return letter >= 'A' && letter <= 'Z'; }
bool is_small(char letter) { return letter >= 'a' && letter <= 'z'; }
bool is_beyond_ascii(char letter) { return static_cast<unsigned char>(letter) > 127; }

}  // namespace

std::string plain_blanks(std::string_view text) {
  std::string plain(text);
  if (std::ranges::none_of(text, is_beyond_ascii)) return plain;
  for (const std::string_view blank : {"\u00A0", "\u2007", "\u2009", "\u202F"})
    replace_all(plain, blank, " ");
  replace_all(plain, "\u200B", "");
  return plain;
}

std::vector<std::string> words_of(std::string_view header) {
  const std::string text = normalised(plain_blanks(header)) + ' ';
  std::vector<std::string> words;
  std::string word;
  for (size_t at = 0; at < text.size(); ++at) {
    const bool letter = is_capital(text[at]) || is_small(text[at]) || is_beyond_ascii(text[at]);
    const bool hump =
        is_capital(text[at]) && !word.empty() &&
        (is_small(word.back()) || (is_capital(word.back()) && is_small(text[at + 1])));
    if ((!letter || hump) && !word.empty()) {
      words.push_back(lower_case(word));
      word.clear();
    }
    if (letter) word += text[at];
  }
  return words;
}

size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<size_t> above = row;
  std::vector<size_t> two_above = row;
  for (size_t down = 1; down <= from.size(); ++down) {
    two_above.swap(above);
    above.swap(row);
    row[0] = down;
    for (size_t at = 1; at <= to.size(); ++at) {
      const size_t replaced = above[at - 1] + (from[down - 1] == to[at - 1] ? 0 : 1);
      row[at] = std::min({replaced, above[at] + 1, row[at - 1] + 1});
      if (down > 1 && at > 1 && from[down - 1] == to[at - 2] && from[down - 2] == to[at - 1])
        row[at] = std::min(row[at], two_above[at - 2] + 1);
    }
  }
  return row.back();
}

std::string some_names(const std::vector<std::string>& names) {
  constexpr size_t kMostNames = 8;
  const size_t shown = std::min(names.size(), kMostNames);
  std::string text;
  for (size_t at = 0; at < shown; ++at) {
    if (at > 0) text += at + 1 == names.size() ? " and " : ", ";
    text += fmt::format("\"{}\"", names[at]);
  }
  return shown == names.size() ? text : fmt::format("{} and {} more", text, names.size() - shown);
}

}  // namespace rondo
