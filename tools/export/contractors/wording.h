#pragma once

#include <string>

#include "core/contractors/result.h"

/// What the summary and the page both say in the same way.
namespace rondo::contractors {

/// A smaller chance would be shown as 0%.
constexpr double kLeastChanceShown = 0.005;

std::string amount(double number);
std::string chance_text(double chance);
std::string loss_text(const Comparison& comparison);
std::string payments_heading(const ContractorsResult& result);

}  // namespace rondo::contractors
