#pragma once

#include <vector>

#include "core/rota/rules/rule.h"

namespace rondo::rota {

/// The rules that every rota has, and then those that were added to this problem. They run from the
/// most general to the most particular.
std::vector<const Rule*> rules_of(const RotaProblem& problem);

}  // namespace rondo::rota
