#pragma once

#include <array>
#include <chrono>
#include <concepts>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/io/json.h"

namespace rondo {

/// Values by name, in a fixed order. In JSON they are an object.
template <typename T>
using Named = std::vector<std::pair<std::string, T>>;

/// Null if no item has this name.
template <typename T>
const T* find_named(const Named<T>& items, std::string_view name) {
  for (const auto& [its_name, item] : items) {
    if (its_name == name) return &item;
  }
  return nullptr;
}

/// JSON that lacks a field of the type it is read as, or holds something else there.
class JsonMismatch : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A position in a JSON document that is being either written or read. A type lists its fields
/// once, in an overload of `map_json(JsonMap, T&)`, so its writer and its reader cannot drift
/// apart. Writing never changes the value.
class JsonMap {
 public:
  static JsonMap writing(Json& json) { return {&json, &json}; }
  static JsonMap reading(const Json& json) { return {&json, nullptr}; }

  [[nodiscard]] bool is_reading() const { return target_ == nullptr; }
  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] JsonMap at(std::string_view key) const;
  [[nodiscard]] JsonMap at(size_t index) const;

  template <typename T>
  void field(std::string_view key, T& value) const {
    map_json(at(key), value);
  }
  /// A field that is left out when it has no value.
  template <typename T>
  void field(std::string_view key, std::optional<T>& value) const {
    if (is_reading() && has(key)) value.emplace();
    if (value) field(key, *value);
  }
  /// A field that is left out when it is zero, false or empty.
  template <typename T>
  void field_unless_blank(std::string_view key, T& value) const {
    if (is_reading() ? has(key) : !is_blank(value)) field(key, value);
  }
  /// A field that is null when it has no value.
  template <typename T>
  void field_or_null(std::string_view key, std::optional<T>& value) const {
    if (!at(key).is_null() && is_reading()) value.emplace();
    if (value) field(key, *value);
  }
  /// A field that follows from the others, and so is written but not read.
  template <typename T>
  void derived(std::string_view key, T value) const {
    if (!is_reading()) field(key, value);
  }

  /// An enum, as the name at its position in `names`.
  template <typename Enum, size_t count>
  void choice(Enum& value, const std::array<std::string_view, count>& names) const {
    std::string name(names.at(static_cast<size_t>(value)));
    scalar(name);
    for (size_t index = 0; index < count; ++index) {
      if (names[index] != name) continue;
      if (is_reading()) value = static_cast<Enum>(index);
      return;
    }
    throw JsonMismatch("an unknown name, " + name);
  }

  void scalar(bool& value) const;
  void scalar(std::int64_t& value) const;
  /// JSON has null for a number that is not finite, and that is read as NaN.
  void scalar(double& value) const;
  void scalar(std::string& value) const;
  /// Writes an array of `size` items, or reads one, and returns its size.
  [[nodiscard]] size_t array(size_t size) const;
  /// Writes an empty object, or reads one and returns its keys.
  [[nodiscard]] std::vector<std::string> object() const;

 private:
  JsonMap(const Json* source, Json* target) : source_(source), target_(target) {}

  [[nodiscard]] bool is_null() const;

  template <typename T>
  static bool is_blank(const T& value) {
    if constexpr (requires { value.empty(); }) {
      return value.empty();
    } else {
      return value == T();
    }
  }

  const Json* source_;
  Json* target_;  ///< Null while reading.
};

inline void map_json(JsonMap json, bool& value) { json.scalar(value); }
inline void map_json(JsonMap json, double& value) { json.scalar(value); }
inline void map_json(JsonMap json, std::string& value) { json.scalar(value); }
void map_json(JsonMap json, std::chrono::sys_days& date);

template <std::integral Whole>
void map_json(JsonMap json, Whole& value) {
  auto wide = static_cast<std::int64_t>(value);
  json.scalar(wide);
  if (!std::in_range<Whole>(wide)) throw JsonMismatch("a number out of range");
  if (json.is_reading()) value = static_cast<Whole>(wide);
}

template <typename T>
void map_json(JsonMap json, std::vector<T>& items) {
  if (const size_t size = json.array(items.size()); json.is_reading()) items.resize(size);
  for (size_t index = 0; index < items.size(); ++index) map_json(json.at(index), items[index]);
}

template <typename T>
void map_json(JsonMap json, Named<T>& items) {
  for (std::string& key : json.object()) items.emplace_back(std::move(key), T());
  for (auto& [key, item] : items) json.field(key, item);
}

/// The JSON of any type that has a `map_json`. The caller includes <nlohmann/json.hpp>.
template <typename T, typename Document = Json>
Document to_json(const T& value) {
  Document json;
  map_json(JsonMap::writing(json), const_cast<T&>(value));
  return json;
}

/// Throws JsonMismatch.
template <typename T>
T from_json(const Json& json) {
  T value{};
  map_json(JsonMap::reading(json), value);
  return value;
}

}  // namespace rondo
