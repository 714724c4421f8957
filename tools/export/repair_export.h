#pragma once

#include <string>

#include "core/io/json.h"

namespace rondo {

/// A repair result for the terminal.
std::string repair_text(const Json& result);

/// What `fit` found, for the terminal.
std::string fit_text(const Json& result);

/// A repair result's "groups" or its "survival" curves as CSV; or, if `table` is empty, one after
/// the other.
std::string repair_csv(const Json& result, const std::string& table);

/// A sentence, if the agent is just the rule that it starts from.
std::string untrained_remark(const Json& result);

}  // namespace rondo
