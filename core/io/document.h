#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace rondo {

/// A file as the user saved it. `name` is how messages refer to it.
struct InputFile {
  std::string name;
  std::string bytes;
};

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

  [[nodiscard]] const Node* find(std::string_view child_key) const;
  /// Adds a child to a map, in place of any that has the same key.
  Node& put(Node child);
  /// "file:line", or the file alone.
  [[nodiscard]] std::string place() const;
};

/// Reads YAML or JSON. A repeated key is an error.
Node parse_document(const InputFile& file);

/// Reads one JSON object. The file's name alone is the place of everything in it.
Node parse_json_line(const InputFile& line);

/// Applies "dotted.key=value", where a number picks an item of a list and the value is YAML.
void apply_override(Node& root, std::string_view assignment);

}  // namespace rondo
