#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "core/run/checkpoint.h"

namespace rondo {

/// Stores plain structs as they lie in memory, so their layout is part of the stored format.
template <typename Record>
void put_records(Checkpoint& arrays, const std::string& name, const std::vector<Record>& records) {
  static_assert(std::is_trivially_copyable_v<Record>);
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(records.data());
  arrays.put(name, std::vector(bytes, bytes + records.size() * sizeof(Record)));
}

template <typename Record>
std::vector<Record> get_records(const Checkpoint& arrays, const std::string& name) {
  const std::vector<std::uint8_t> bytes = arrays.array<std::uint8_t>(name);
  std::vector<Record> records(bytes.size() / sizeof(Record));
  std::copy_n(bytes.data(), records.size() * sizeof(Record),
              reinterpret_cast<std::uint8_t*>(records.data()));
  return records;
}

/// Lists of any lengths, one after the other in memory.
template <typename Item>
class Ragged {
 public:
  /// Adds an item to the list that is being built.
  void add(const Item& item) { items_.push_back(item); }
  /// Ends that list, and starts the next.
  void end_list() { starts_.push_back(static_cast<int>(items_.size())); }
  void add_list(std::span<const Item> items) {
    items_.insert(items_.end(), items.begin(), items.end());
    end_list();
  }

  [[nodiscard]] int size() const { return static_cast<int>(starts_.size()) - 1; }
  std::span<const Item> operator[](int list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }

  void save(Checkpoint& arrays, const std::string& name) const {
    put_records(arrays, name + ".items", items_);
    arrays.put(name + ".starts", starts_);
  }
  void load(const Checkpoint& arrays, const std::string& name) {
    items_ = get_records<Item>(arrays, name + ".items");
    starts_ = arrays.array<int>(name + ".starts");
  }

 private:
  std::vector<Item> items_;
  std::vector<int> starts_{0};
};

}  // namespace rondo
