#pragma once

#include <optional>
#include <vector>

#include "core/io/table/table.h"

namespace rondo {

struct NumberColumn {
  size_t column = 0;
  /// The values are below 1000, as degrees are, so "48,857" has a decimal mark.
  bool below_thousand = false;
  bool whole = false;  ///< The values are whole, so "1,343" has a thousands mark.
  bool may_be_money = false;
  bool out_of_100 = false;  ///< "85%" is 85, and not 0.85.
};

/// Rewrites these columns with decimal points, and no thousands marks, currencies or percent signs.
/// Each column's decimal mark is `declared`, or else found from its own cells; "1,200" with nothing
/// to go by is an error.
void normalise_decimals(Table& table, const std::vector<NumberColumn>& columns,
                        std::optional<char> declared);

}  // namespace rondo
