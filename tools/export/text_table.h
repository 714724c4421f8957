#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/run/result_base.h"

namespace rondo {

using TextRow = std::vector<std::string>;

/// An id may hold line breaks or escape codes, which must not reach a terminal.
std::string printable(std::string text);

/// A field's name with blanks for its underscores.
std::string spoken(std::string name);

/// The first rows in columns, under their header, and a line that says where any others are.
std::string aligned(std::vector<TextRow> rows, std::string_view where_the_rest_is);

/// "Label (3): a, b, c" on a line, cut short if it is long. Nothing for an empty list.
std::string listed(std::string_view label, const std::vector<std::string>& ids);

/// What the bounds say of a result's optimum, and why they are no closer.
std::string bounds_line(const ResultBase& result, double lower, double upper);

/// Where the result's run was saved, if it was. A {} in `next_step` stands for the folder.
std::string saved_line(const ResultBase& result, std::string_view next_step);

}  // namespace rondo
