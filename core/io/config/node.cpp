#include "core/io/config/node.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/errors.h"

namespace rondo {

const Node* Node::find(std::string_view child_key) const {
  if (kind != Kind::kMap) return nullptr;
  const auto found = std::ranges::find(children, child_key, &Node::key);
  return found == children.end() ? nullptr : &*found;
}

Node& Node::put(Node child) {
  kind = Kind::kMap;
  std::erase_if(children, [&](const Node& old) { return old.key == child.key; });
  return children.emplace_back(std::move(child));
}

std::string Node::location() const {
  const std::string name = file ? *file : "input";
  return line > 0 ? fmt::format("{}:{}", name, line) : name;
}

void Node::fail(std::string_view message) const {
  throw InputError(fmt::format("{}: {}", location(), message));
}

void Node::forget_lines() {
  line = 0;
  for (Node& child : children) child.forget_lines();
}

}  // namespace rondo
