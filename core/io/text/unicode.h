#pragma once

#include <string>
#include <string_view>

/// Operations on UTF-8 text. None depends on the locale.
namespace rondo {

std::string lower_case(std::string_view text);

/// Normalisation form C, which gives an accented letter one spelling. A Mac writes the accent
/// apart.
std::string normalised(std::string_view text);

size_t count_code_points(std::string_view text);

/// The nearest position at or before `byte` at which `text` can be cut between two code points.
size_t boundary_before(std::string_view text, size_t byte);

}  // namespace rondo
