#pragma once

#include <string>

#include "core/rota/result.h"

/// A plan's changes, as a list to phone from. Both are empty for a rota that is no plan.
namespace rondo::rota {

std::string plan_changes_text(const RotaResult& result);
std::string plan_changes_html(const RotaResult& result);

}  // namespace rondo::rota
