#pragma once

#include <cstdint>
#include <cstring>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace rondo {

/// Refuses what a later Rondo has stored.
void expect_known_format(std::string_view what, std::int64_t format, std::int64_t latest);

/// A run's state as named arrays of plain numbers, the same on every device.
class Checkpoint {
 public:
  static constexpr std::uint32_t kFormat = 3;

  /// That of the bytes that it was read from. docs/run-folder.md says how the formats differ.
  [[nodiscard]] std::uint32_t format() const { return format_; }

  template <typename Number>
  void put(const std::string& name, const std::vector<Number>& values) {
    arrays_[name] = {
        type_name<Number>(),
        {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Number)}};
  }

  template <typename Number>
  [[nodiscard]] std::vector<Number> array(const std::string& name) const {
    const std::string& bytes = find(name, type_name<Number>());
    std::vector<Number> values(bytes.size() / sizeof(Number));
    if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(Number));
    return values;
  }

  template <typename Number>
  void put_number(const std::string& name, Number value) {
    put(name, std::vector{value});
  }

  template <typename Number>
  [[nodiscard]] Number number(const std::string& name) const {
    return array<Number>(name).at(0);
  }

  void put_lists(const std::string& name, const std::vector<std::vector<int>>& lists);
  [[nodiscard]] std::vector<std::vector<int>> lists(const std::string& name) const;

  [[nodiscard]] bool has(const std::string& name) const { return arrays_.contains(name); }

  /// The rest of each name that starts with `prefix`.
  [[nodiscard]] std::vector<std::string> names_after(std::string_view prefix) const;

  [[nodiscard]] std::string serialise() const;
  /// Nothing for damaged bytes. A later format is an error that names `file`.
  static std::optional<Checkpoint> parse(std::string_view bytes, std::string_view file);

 private:
  struct Array {
    std::string type;
    std::string bytes;
  };

  template <typename Number>
  static std::string type_name() {
    static_assert(std::is_arithmetic_v<Number>);
    return (std::is_integral_v<Number> ? "int" : "float") + std::to_string(8 * sizeof(Number));
  }

  [[nodiscard]] const std::string& find(const std::string& name, const std::string& type) const;

  std::uint32_t format_ = kFormat;
  std::map<std::string, Array> arrays_;
};

}  // namespace rondo
