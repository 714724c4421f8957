#include "core/io/config/setting.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/io/errors.h"
#include "core/io/text/text.h"
#include "core/io/text/unicode.h"
#include "core/io/text/words.h"

namespace rondo {
namespace {

/// Products of two such numbers, summed over a schedule, stay finite in single precision.
constexpr double kLargestNumber = 1e18;

}  // namespace

Setting::Setting(const Node& root, std::string name) : Setting(&root, &root, std::move(name)) {}

Setting::Setting(const Node* node, const Node* parent, std::string name)
    : node_(node), parent_(parent), name_(std::move(name)) {
  if (node != nullptr && !node->label.empty()) name_ = node->label;
}

Setting Setting::operator[](std::string_view key) const {
  if (given() && !is_map()) reject(fmt::format("it must be a map of keys, such as {}: ...", key));
  return {node_ != nullptr ? node_->find(key) : nullptr, &node(),
          name_.empty() ? std::string(key) : fmt::format("{}.{}", name_, key)};
}

std::vector<Setting> Setting::items() const {
  if (!is_list()) reject("it must be a list, such as [a, b]");
  std::vector<Setting> items;
  items.reserve(node_->children.size());
  for (const Node& child : node_->children) {
    items.push_back({&child, node_, fmt::format("{}[{}]", name_, items.size())});
  }
  return items;
}

std::vector<Setting> Setting::items(size_t count, std::string_view shape) const {
  if (!is_list() || node_->children.size() != count) reject(fmt::format("write it as {}", shape));
  return items();
}

Node Setting::as_list(std::string_view marks) const {
  if (is_list()) return *node_;
  // A no-break space parts the items wherever a blank does.
  const std::string cell =
      marks.find(' ') == std::string_view::npos ? text() : plain_blanks(text());
  std::string_view rest = trim(cell);
  if (rest.starts_with('[') && rest.ends_with(']')) rest = rest.substr(1, rest.size() - 2);
  Node list = *node_;
  list.kind = Node::Kind::kList;
  for (std::string& item : split_at(rest, marks))
    list.children.emplace_back(*node_).text = std::move(item);
  return list;
}

void Setting::allow(const std::vector<std::string>& keys) const {
  if (!given()) return;
  if (!is_map()) reject(fmt::format("it must be a map of keys, such as {}: ...", keys.front()));
  Faults faults;
  for (const Node& child : node_->children) {
    if (std::ranges::find(keys, child.key) == keys.end()) {
      faults.attempt(
          [&] { (*this)[child.key].fail("is not a known key; " + suggest(child.key, keys)); });
    }
  }
  faults.raise();
}

const std::string& Setting::text() const {
  if (!is(Node::Kind::kScalar)) reject("it needs a single value");
  return node_->text;
}

double Setting::number() const {
  const auto number = is(Node::Kind::kScalar) ? parse_number(trim(text())) : std::nullopt;
  if (!number) reject("it must be a finite number, such as 12 or 0.5");
  if (std::abs(*number) > kLargestNumber) reject("it is too large; use a larger unit");
  return *number;
}

double Setting::number(double least, double most) const {
  const double value = number();
  if (value < least || value > most) reject(fmt::format("it must be from {} to {}", least, most));
  return value;
}

double Setting::positive() const {
  const double value = number();
  if (value <= 0) reject("it must be positive");
  return value;
}

double Setting::not_negative() const {
  const double value = number();
  if (value < 0) reject("it must be 0 or more");
  return value;
}

std::int64_t Setting::whole(std::int64_t least, std::int64_t most) const {
  const double value = number();
  if (value != std::floor(value) || value < static_cast<double>(least) ||
      value > static_cast<double>(most)) {
    reject(fmt::format("it must be a whole number from {} to {}", least, most));
  }
  return static_cast<std::int64_t>(value);
}

bool Setting::flag() const {
  const std::string word = lower_case(text());
  if (word == "true" || word == "yes" || word == "y" || word == "x" || word == "1") return true;
  if (word == "false" || word == "no" || word == "n" || word == "0") return false;
  reject("it must be true or false");
}

size_t Setting::choice(const std::vector<std::string>& words) const {
  const std::string word = is(Node::Kind::kScalar) ? text() : "";
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) reject(suggest(word, words));
  return found - words.begin();
}

void Setting::fail(std::string_view complaint) const {
  throw InputError(
      fmt::format("{}: {} {}", node().location(), name_.empty() ? "the file" : name_, complaint));
}

void Setting::reject(std::string_view advice) const {
  std::string found = node_ == nullptr ? "missing" : "empty";
  if (is_list()) found = fmt::format("a list of {}", node_->children.size());
  if (is_map()) found = "a map";
  if (is(Node::Kind::kScalar) && !node_->text.empty()) {
    found = parse_number(node_->text) ? node_->text : fmt::format("\"{:.80}\"", node_->text);
  }
  fail(fmt::format("is {}; {}", found, advice));
}

}  // namespace rondo
