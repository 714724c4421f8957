#pragma once

#include <cstddef>

/// These limits are far above real use. They refuse a wrong file before it exhausts the machine.
namespace rondo {

constexpr size_t kLargestFile = size_t{256} << 20;
constexpr int kMostSites = 5000;
constexpr size_t kMostRows = 1'000'000;
constexpr size_t kMostColumns = 16'384;
/// This counts the values of one table or document. A matrix of `kMostSites` sites just fits.
constexpr size_t kMostValues = 26'000'000;
constexpr size_t kDeepestNesting = 32;
constexpr size_t kMostAliasedValues = 2'000'000;
constexpr size_t kMostKeys = 1000;

}  // namespace rondo
