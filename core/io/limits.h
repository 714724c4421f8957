#pragma once

#include <cstddef>

/// Far above real use, so that a wrong or hostile file is refused before it takes the machine.
namespace rondo {

constexpr size_t kLargestFile = size_t{256} << 20;
constexpr size_t kMostRows = 1'000'000;
constexpr size_t kMostColumns = 16'384;
/// Of a table or a document. A matrix of the most sites just fits.
constexpr size_t kMostValues = 26'000'000;
constexpr size_t kDeepestNesting = 32;
constexpr size_t kMostAliasedValues = 2'000'000;
constexpr size_t kMostKeys = 1000;

}  // namespace rondo
