#pragma once

#include <string>
#include <string_view>

#include "training/api/compare/comparison.h"

namespace rondo::comparing {

/// Every page of a comparison holds this, and no other page does.
constexpr std::string_view kPageMark = "<div id='variants'>";

std::string comparison_page(const api::Comparison& comparison);

}  // namespace rondo::comparing
