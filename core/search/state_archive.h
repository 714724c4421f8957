#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "core/run/checkpoint.h"

namespace rondo {

/// Carries named fields to or from a checkpoint's arrays. A state struct lists its fields once, in
/// a member `lay_out(StateArchive&)`, so that saving and loading cannot disagree on their order.
class StateArchive {
 public:
  /// The name of each array is `prefix` followed by the suffix that the state gives it.
  static StateArchive writing(Checkpoint& checkpoint, std::string prefix) {
    return {checkpoint, &checkpoint, std::move(prefix)};
  }
  static StateArchive reading(const Checkpoint& checkpoint, std::string prefix) {
    return {checkpoint, nullptr, std::move(prefix)};
  }

  [[nodiscard]] std::uint32_t format() const { return source_.format(); }

  /// Keeps these fields, in this order, as one array of `Number`.
  template <typename Number, typename... Fields>
  void array(const std::string& suffix, Fields&... fields) {
    if (target_ != nullptr) {
      target_->put(prefix_ + suffix, std::vector<Number>{static_cast<Number>(fields)...});
      return;
    }
    const std::vector<Number> numbers = source_.array<Number>(prefix_ + suffix);
    size_t next = 0;
    ((fields = static_cast<Fields>(numbers.at(next++))), ...);
  }

 private:
  StateArchive(const Checkpoint& source, Checkpoint* target, std::string prefix)
      : source_(source), target_(target), prefix_(std::move(prefix)) {}

  const Checkpoint& source_;
  Checkpoint* target_;  ///< This is null while reading.
  std::string prefix_;
};

template <typename State>
void put_state(Checkpoint& checkpoint, const std::string& name, State state) {
  StateArchive archive = StateArchive::writing(checkpoint, name);
  state.lay_out(archive);
}

template <typename State>
State get_state(const Checkpoint& checkpoint, const std::string& name) {
  StateArchive archive = StateArchive::reading(checkpoint, name);
  State state;
  state.lay_out(archive);
  return state;
}

}  // namespace rondo
