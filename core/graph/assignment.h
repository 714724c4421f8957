#pragma once

#include <vector>

namespace rondo {

/// The linear sum assignment: for each row of a square matrix, its column in the matching of least
/// total cost. `costs` holds `size` rows one after another.
std::vector<int> cheapest_assignment(const std::vector<double>& costs, int size);

}  // namespace rondo
