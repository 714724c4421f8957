#pragma once

#include <functional>
#include <span>
#include <string>

#include "core/repair/observer.h"
#include "core/repair/simulator.h"
#include "core/run/checkpoint.h"
#include "training/settings/repair.h"
#include "training/tasks/repair/network.h"

namespace rondo::repair {

/// An actor, which gives the log-odds of each repair on offer, and a critic, which says by what
/// share a view's `steps_left` is off.
struct Agent {
  /// Is shown each decision: the actor's logits, and a verdict for each, as in `ops::Decisions`.
  using Witness = std::function<void(const Trial&, const View&, std::span<const float> logits,
                                     std::span<const float> verdicts)>;

  Agent(Observer::Shape shape, NetworkSize size, Random random, at::Device device);

  /// Makes the repairs whose odds are better than even. The agent and the observer must outlive it.
  [[nodiscard]] RepairPolicy policy(const Observer& observer) const;
  /// Draws each repair by its odds.
  [[nodiscard]] RepairPolicy exploring(const Observer& observer, Witness witness = {}) const;

  /// The other must be of the same shape.
  void copy_weights(const Agent& other);
  void save(Checkpoint& checkpoint, const std::string& name) const;
  void load(const Checkpoint& checkpoint, const std::string& name);

  Network actor;
  Network critic;
};

}  // namespace rondo::repair
