#pragma once

#include <optional>
#include <vector>

#include "core/io/table/table.h"

namespace rondo {

struct NumberColumn {
  size_t column = 0;
  bool below_thousand = false;  ///< Degrees, say: "48,857" can only be a decimal.
  bool whole = false;           ///< "1,343" can only be a thousand and more.
};

/// Rewrites these columns with decimal points and no thousands marks. Each column's decimal mark
/// is `declared`, or else found from its own cells; "1,200" with nothing to go by is an error.
void normalise_decimals(Table& table, const std::vector<NumberColumn>& columns,
                        std::optional<char> declared);

}  // namespace rondo
