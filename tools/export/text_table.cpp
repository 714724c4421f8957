#include "tools/export/text_table.h"

#include "core/io/text/unicode.h"

#include <fmt/format.h>

#include <algorithm>

namespace rondo {
namespace {

constexpr size_t kMostRowsShown = 40;

}  // namespace

std::string printable(std::string text) {
  std::ranges::replace_if(text, [](char letter) { return letter >= 0 && letter < ' '; }, ' ');
  return text;
}

std::string spoken(std::string name) {
  std::ranges::replace(name, '_', ' ');
  return name;
}

std::string aligned(std::vector<TextRow> rows, std::string_view where_the_rest_is) {
  const size_t hidden = rows.size() > kMostRowsShown + 1 ? rows.size() - kMostRowsShown - 1 : 0;
  rows.resize(rows.size() - hidden);
  std::vector<size_t> widths(rows.front().size());
  for (const TextRow& row : rows) {
    for (size_t at = 0; at < row.size(); ++at) {
      widths[at] = std::max(widths[at], count_code_points(row[at]));
    }
  }
  std::string text;
  for (const TextRow& row : rows) {
    for (size_t at = 0; at < row.size(); ++at)
      text += fmt::format("  {:{}}", printable(row[at]), widths[at]);
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return hidden == 0 ? text
                     : text + fmt::format("  ... and {} more, in {}\n", hidden, where_the_rest_is);
}

std::string listed(std::string_view label, const std::vector<std::string>& ids) {
  if (ids.empty()) return "";
  std::string text = fmt::format("{} ({}): ", label, ids.size());
  for (size_t at = 0; at < std::min(ids.size(), kMostRowsShown); ++at)
    text += (at == 0 ? "" : ", ") + printable(ids[at]);
  return text + (ids.size() > kMostRowsShown ? ", ...\n" : "\n");
}

std::string bounds_line(const ResultBase& result, double lower, double upper) {
  if (lower == upper) return "       This is the optimum\n";
  const StopReason stopped = result.stopped.value_or(StopReason::kFinished);
  return fmt::format(
      "       The optimum lies from {:.8g} to {:.8g}{}\n", lower, upper,
      stopped == StopReason::kFinished ? "" : fmt::format(" (so far: {})", name_of(stopped)));
}

std::string saved_line(const ResultBase& result, std::string_view next_step) {
  const std::string run = result.run.string();
  if (run.empty()) return "";
  return fmt::format("Saved  {}; {}\n", run, fmt::format(fmt::runtime(next_step), run));
}

}  // namespace rondo
