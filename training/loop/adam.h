#pragma once

#include <ATen/core/Tensor.h>

#include <map>
#include <string>

#include "core/run/checkpoint.h"
#include "core/run/team.h"
#include "training/settings/loop.h"

namespace rondo {

/// Adam (Kingma and Ba, 2015) for named parameters. Its state stays on their device, and is stored
/// as plain arrays, so that a checkpoint does not depend on LibTorch's version or on the device.
class Adam {
 public:
  explicit Adam(AdamSettings settings) : settings_(settings) {}

  /// Takes one step down `loss`. `progress` says how far this parameter's training is, from 0 to 1.
  void minimise(const at::Tensor& loss, const std::string& name, at::Tensor& parameter,
                double progress);
  /// Makes every step follow the mean of the team's gradients.
  void average_over(Team& team) { team_ = &team; }
  /// For a parameter that starts afresh.
  void forget(const std::string& name) { moments_.erase(name); }

  void save(Checkpoint& checkpoint) const;
  void load(const Checkpoint& checkpoint);

 private:
  struct Moments {
    std::int64_t steps = 0;
    at::Tensor mean, square;  ///< Flat.
  };

  [[nodiscard]] double learning_rate(double progress) const;

  AdamSettings settings_;
  Team* team_ = &Team::alone();
  std::map<std::string, Moments> moments_;
};

}  // namespace rondo
