#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace rondo {

/// A value from YAML, JSON, a table or the command line, and where it was written.
struct Node {
  enum class Kind : std::uint8_t { kNull, kScalar, kList, kMap };

  Kind kind = Kind::kNull;
  int line = 0;
  std::shared_ptr<const std::string> file;
  std::string key;    ///< Its key in the map that holds it.
  std::string label;  ///< What messages call it, where that is not its dotted key.
  std::string text;
  std::vector<Node> children;
  bool inherited = false;  ///< Whether it came from a table's defaults.

  [[nodiscard]] const Node* find(std::string_view child_key) const;
  /// Adds a child to a map, in place of any that has the same key.
  Node& put(Node child);
  /// Returns "file:line", or the file alone if the line is unknown.
  [[nodiscard]] std::string location() const;
  /// Throws an InputError that starts with the location.
  [[noreturn]] void fail(std::string_view message) const;
  /// Drops the line numbers, which would mislead for text that is not a file of its own.
  void forget_lines();
};

}  // namespace rondo
