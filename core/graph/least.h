#pragma once

#include <algorithm>
#include <type_traits>
#include <utility>
#include <vector>

namespace rondo {

/// The `count` numbers below `size` with the least `key`, in rising order of it. Ties go to the
/// lower number.
template <typename Key>
std::vector<int> least_by(int size, int count, Key key) {
  std::vector<std::pair<std::invoke_result_t<Key, int>, int>> heap;
  heap.reserve(std::min(size, count));
  for (int at = 0; at < std::min(size, count); ++at) heap.emplace_back(key(at), at);
  std::ranges::make_heap(heap);
  for (int at = count; at < size && count > 0; ++at) {
    if (key(at) >= heap.front().first) continue;
    std::ranges::pop_heap(heap);
    heap.back() = {key(at), at};
    std::ranges::push_heap(heap);
  }
  std::ranges::sort_heap(heap);
  std::vector<int> least(heap.size());
  std::ranges::transform(heap, least.begin(), [](const auto& entry) { return entry.second; });
  return least;
}

}  // namespace rondo
