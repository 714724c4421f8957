#pragma once

#include <string_view>

namespace rondo {

/// A part of the command whose libraries are slow to load, so that it is opened only when needed.
/// It stays open until the process ends.
class Module {
 public:
  /// If it cannot be opened, this throws an InputError of `refusal`, with the reason for its {}.
  Module(const char* file, std::string_view refusal);

  template <typename Function>
  Function* function(const char* name) const {
    return reinterpret_cast<Function*>(address_of(name));
  }

 private:
  [[nodiscard]] void* address_of(const char* name) const;

  void* handle_;
};

}  // namespace rondo
