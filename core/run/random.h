#pragma once

#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <utility>

namespace rondo {

/// SplitMix64. Its draws are the same with every standard library, and its state is one number.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  /// An independent stream for one piece of work, such as {restart, step}. Streams that are named
  /// and not shared make a run independent of threads and of interruptions.
  [[nodiscard]] Random fork(std::initializer_list<std::int64_t> name) const {
    Random child = *this;
    for (const std::int64_t part : name) child.state_ = child.next() ^ Random(part).next();
    return child;
  }

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31);
  }

  /// Strictly between 0 and 1.
  double uniform() { return (static_cast<double>(next() >> 12) + 0.5) * 0x1p-52; }

  /// From 0 to `count` - 1.
  template <typename Count>
  int below(Count count) {
    return static_cast<int>(((next() >> 32) * static_cast<std::uint64_t>(count)) >> 32);
  }

  /// From `middle` over `factor` to `middle` times `factor`, evenly in the logarithm.
  double around(double middle, double factor) {
    return middle * std::pow(factor, 2 * uniform() - 1);
  }

  bool chance(double probability) { return uniform() < probability; }

  template <typename Items>
  auto pick(const Items& items) {
    return items[below(items.size())];
  }

  template <typename Items>
  void shuffle(Items& items) {
    for (auto left = items.size(); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace rondo
