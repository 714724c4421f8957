#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace rondo::contractors {

/// A hash table from keys of 62 bits to a number and a flag. The search's reach is set by its
/// memory, so an entry is two words, and the table grows in small steps.
class KeyTable {
 public:
  static constexpr int kKeyBits = 62;

  struct Entry {
    std::uint64_t key : kKeyBits = 0;
    std::uint64_t used : 1 = 0;
    std::uint64_t flag : 1 = 0;
    double number = 0;
  };

  /// Tables that are filled from each other need different seeds, or their entries would pile up.
  explicit KeyTable(std::uint64_t seed = 0) : seed_(seed) {}

  [[nodiscard]] const std::vector<Entry>& slots() const { return slots_; }
  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] double bytes() const { return static_cast<double>(slots_.size() * sizeof(Entry)); }
  /// What the next new entry would make it allocate.
  [[nodiscard]] double bytes_to_grow() const {
    return is_full() ? static_cast<double>(next_capacity() * sizeof(Entry)) : 0;
  }

  void prefetch(std::uint64_t key) const { __builtin_prefetch(slots_.data() + home_of(key)); }
  [[nodiscard]] const Entry* find(std::uint64_t key) const {
    if (slots_.empty()) return nullptr;
    const Entry& entry = slots_[slot_of(key)];
    return entry.used != 0 ? &entry : nullptr;
  }

  /// A new entry holds 0.
  Entry& operator[](std::uint64_t key) {
    if (is_full()) {
      for (const Entry& entry : std::exchange(slots_, std::vector<Entry>(next_capacity()))) {
        if (entry.used != 0) slots_[slot_of(entry.key)] = entry;
      }
    }
    Entry& entry = slots_[slot_of(key)];
    if (entry.used == 0) {
      entry = {.key = key, .used = 1};
      ++size_;
    }
    return entry;
  }

 private:
  [[nodiscard]] bool is_full() const { return 5 * size_ >= 4 * slots_.size(); }
  [[nodiscard]] size_t next_capacity() const { return slots_.size() + slots_.size() / 3 + 8; }

  [[nodiscard]] size_t home_of(std::uint64_t key) const {
    std::uint64_t hash = key * 0x9E3779B97F4A7C15 + seed_ * 0x94D049BB133111EB;
    hash = (hash ^ (hash >> 32)) * 0xBF58476D1CE4E5B9;
    return (hash >> 32) * slots_.size() >> 32;
  }

  [[nodiscard]] size_t slot_of(std::uint64_t key) const {
    size_t slot = home_of(key);
    while (slots_[slot].used != 0 && slots_[slot].key != key) {
      if (++slot == slots_.size()) slot = 0;
    }
    return slot;
  }

  std::uint64_t seed_;
  std::vector<Entry> slots_;
  size_t size_ = 0;
};

}  // namespace rondo::contractors
