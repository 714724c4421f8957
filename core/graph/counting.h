#pragma once

#include <numeric>
#include <vector>

namespace rondo {

/// Returns 0, 1, 2, ... up to one less than `count`.
template <typename Number>
std::vector<Number> numbers_below(Number count) {
  std::vector<Number> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

}  // namespace rondo
