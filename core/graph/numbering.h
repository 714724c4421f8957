#pragma once

#include <cstdint>
#include <vector>

namespace rondo {

/// Numbers keys of a fixed length from 0, in the order in which they are first seen. It holds tens
/// of millions of states, so a key takes only its own words and about two slots.
class Numbering {
 public:
  using Word = std::uint64_t;

  explicit Numbering(int words = 1) : words_(words), slots_(1024, kNone) {}

  static constexpr int kNone = -1;

  [[nodiscard]] int size() const { return size_; }
  /// The pointer is valid until the next key is added.
  [[nodiscard]] const Word* key(int number) const { return &keys_[number * words_]; }
  [[nodiscard]] int find(const Word* wanted) const { return slots_[slot_of(wanted)]; }
  void prefetch(const Word* wanted) const { __builtin_prefetch(&slots_[home_of(wanted)]); }

  int number(const Word* wanted) {
    const size_t slot = slot_of(wanted);
    if (slots_[slot] != kNone) return slots_[slot];
    keys_.insert(keys_.end(), wanted, wanted + words_);
    slots_[slot] = size_++;
    if (2 * static_cast<size_t>(size_) > slots_.size()) grow();
    return size_ - 1;
  }

 private:
  [[nodiscard]] size_t home_of(const Word* wanted) const {
    Word hash = 0;
    for (size_t at = 0; at < words_; ++at) {
      hash = (hash ^ wanted[at]) * 0x9E3779B97F4A7C15;
      hash = (hash ^ (hash >> 32)) * 0xBF58476D1CE4E5B9;
      hash ^= hash >> 29;
    }
    return hash & (slots_.size() - 1);
  }

  [[nodiscard]] bool holds(int number, const Word* wanted) const {
    const Word* held = key(number);
    Word difference = 0;
    for (size_t at = 0; at < words_; ++at) difference |= held[at] ^ wanted[at];
    return difference == 0;
  }

  [[nodiscard]] size_t slot_of(const Word* wanted) const {
    size_t slot = home_of(wanted);
    while (slots_[slot] != kNone && !holds(slots_[slot], wanted))
      slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  void grow() {
    constexpr int kAhead = 16;
    slots_.assign(2 * slots_.size(), kNone);
    for (int number = 0; number < size_; ++number) {
      if (number + kAhead < size_) prefetch(key(number + kAhead));
      size_t slot = home_of(key(number));
      while (slots_[slot] != kNone) slot = (slot + 1) & (slots_.size() - 1);
      slots_[slot] = number;
    }
  }

  size_t words_;
  std::vector<int> slots_;
  std::vector<Word> keys_;
  int size_ = 0;
};

}  // namespace rondo
