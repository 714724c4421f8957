#include "core/io/table/tsplib_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/io/limits.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text.h"
#include "core/run/cutoff.h"

namespace rondo {
namespace {

/// Whether a key or a section only describes the file or the distances.
bool is_of_distances(std::string_view name) {
  static const std::set<std::string_view> names = {"name", "comment", "type", "dimension"};
  return names.contains(name) || name.starts_with("edge_weight_") ||
         name.starts_with("node_coord_") || name.starts_with("display_data_");
}

}  // namespace

TsplibText::TsplibText(const InputFile& file)
    : keys_{.kind = Node::Kind::kMap, .file = std::make_shared<std::string>(file.name)} {
  const std::string text = lower_case(decode_text(file));
  int line = 1;
  for (size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    check_cutoff();
    end = std::min(text.find('\n', at), text.size());
    if (!take_line(trim(std::string_view(text).substr(at, end - at)), line++)) break;
  }
}

bool TsplibText::take_line(std::string_view text, int line) {
  if (!text.empty() && text.front() >= 'a' && text.front() <= 'z') {
    const std::string key(text.substr(0, text.find_first_of(": \t")));
    if (key == "eof") return false;
    text = trim(text.substr(key.size()));
    const bool has_colon = text.starts_with(':');
    if (has_colon) text = trim(text.substr(1));
    if (key == "edge_data_section")
      place(line).fail("lists of edges are not read; give the moves as travel.edges");
    open_ = key.ends_with("_section") ? &(sections_[key] = {line}) : nullptr;
    if (open_ == nullptr) {
      // Other words at the start of a line go on with a comment.
      if (has_colon || is_of_distances(key) || parse_number(text))
        keys_.put({Node::Kind::kScalar, line, keys_.file, key, "", std::string(text)});
      if (keys_.children.size() > kMostKeys) place(line).fail("this file has too many keywords");
      return true;
    }
  }
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t"));
    const std::optional<double> number = parse_number(word);
    if (!number || open_ == nullptr)
      place(line).fail(fmt::format(
          "\"{:.40}\" is neither a keyword nor a number in a section; remove it", word));
    open_->numbers.push_back(*number);
    text = trim(text.substr(word.size()));
  }
  return true;
}

size_t TsplibText::dimension() const { return keys()["dimension"].whole(1, kMostSites); }

const TsplibText::Section* TsplibText::find(const std::string& name) const {
  const auto found = sections_.find(name);
  return found == sections_.end() ? nullptr : &found->second;
}

const TsplibText::Section& TsplibText::section(const std::string& name, size_t count) const {
  const Section* found = find(name);
  if (found == nullptr) place(0).fail(fmt::format("this TSPLIB file has no {}; add it", name));
  if (found->numbers.size() != count) {
    place(found->line)
        .fail(fmt::format(
            "this section has {} numbers, and its dimension and format need {}; check those",
            found->numbers.size(), count));
  }
  return *found;
}

std::vector<std::string> TsplibText::rules_besides(const std::vector<std::string>& read) const {
  std::vector<std::string> names;
  names.reserve(keys_.children.size() + sections_.size());
  for (const Node& key : keys_.children) names.push_back(key.key);
  for (const auto& [name, numbers] : sections_) names.push_back(name);
  std::erase_if(names, [&](const std::string& name) {
    return is_of_distances(name) || std::ranges::count(read, name) > 0;
  });
  for (std::string& name : names) {
    for (char& letter : name) {
      if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
    }
  }
  return names;
}

}  // namespace rondo
