#pragma once

#include <string>

#include "core/io/config/node.h"

namespace rondo {

/// A file as the user saved it. `name` is how messages refer to it.
struct InputFile {
  std::string name;
  std::string bytes;
};

/// Reads YAML or JSON. A repeated key is an error.
Node parse_document(const InputFile& file);

/// Reads one JSON object. The file's name alone is the place of everything in it.
Node parse_json_line(const InputFile& line);

}  // namespace rondo
