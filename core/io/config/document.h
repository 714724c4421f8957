#pragma once

#include "core/io/config/node.h"
#include "core/io/input_file.h"

namespace rondo {

/// Reads YAML or JSON. A repeated key is an error.
Node parse_document(const InputFile& file);

/// Reads one JSON object. Messages about it give the file's name without a line number.
Node parse_json_line(const InputFile& line);

}  // namespace rondo
