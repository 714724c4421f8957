#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace rondo {

using Json = nlohmann::ordered_json;

/// JSON as Rondo writes it to files.
std::string json_text(const Json& json);
/// JSON with no line break in it or after it.
std::string json_line(const Json& json);

}  // namespace rondo
