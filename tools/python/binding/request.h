#pragma once

#include <functional>
#include <string>

#include "core/io/config/source.h"
#include "core/io/input_file.h"
#include "core/io/json.h"
#include "training/api/settings.h"

/// This folder has what the Python package calls. It is loaded as a library of torch operations, so
/// it depends on no version of Python. Requests and replies are JSON.
namespace rondo {

/// Gives the `answer` of the work, or else the `code` and the `message` of its error.
std::string reply_to(const std::function<Json()>& work);

/// A document is a `name`, with its `text` unless it is to be read from the file of that name.
InputFile file_of(const Json& document);
ConfigSource config_in(const Json& request);
api::RunSettings settings_in(const Json& request);

}  // namespace rondo
