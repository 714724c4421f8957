#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <vector>

#include "core/run/parallel.h"

/// A square matrix is stored as one vector, row by row.
namespace rondo {

/// Calls `action(below, above)` in parallel, with the indices of each cell below the diagonal and
/// of its mirror image. It works in tiles, since reading down a long column misses the cache.
template <typename Action>
void for_each_mirrored_pair(size_t size, Action action) {
  constexpr size_t kTile = 32;
  parallel_for(static_cast<std::int64_t>((size + kTile - 1) / kTile), [&](std::int64_t band) {
    const size_t top = band * kTile;
    for (size_t left = 0; left <= top; left += kTile) {
      for (size_t row = top; row < std::min(size, top + kTile); ++row) {
        for (size_t column = left; column < std::min(row, left + kTile); ++column)
          action(row * size + column, column * size + row);
      }
    }
  });
}

template <typename Number>
bool is_symmetric(const std::vector<Number>& matrix, size_t size) {
  std::atomic<bool> symmetric = true;
  for_each_mirrored_pair(size, [&](size_t below, size_t above) {
    if (matrix[below] != matrix[above]) symmetric.store(false, std::memory_order_relaxed);
  });
  return symmetric;
}

/// Returns an empty vector if the matrix is its own transpose.
template <typename Number>
std::vector<Number> transposed_unless_symmetric(const std::vector<Number>& matrix, size_t size) {
  if (is_symmetric(matrix, size)) return {};
  std::vector<Number> transposed = matrix;
  for_each_mirrored_pair(
      size, [&](size_t below, size_t above) { std::swap(transposed[below], transposed[above]); });
  return transposed;
}

}  // namespace rondo
