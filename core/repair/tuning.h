#pragma once

#include <limits>
#include <string>
#include <vector>

#include "core/repair/risk_model.h"
#include "core/run/checkpoint.h"

namespace rondo::repair {

/// Climbs a function of a few whole numbers, one trial at a time. It steps along each axis while
/// that gains, and halves its stride when nothing does.
class Tuner {
 public:
  /// Every coordinate stays from 0 to `most`.
  Tuner(std::vector<int> start, int stride, int most)
      : best_(std::move(start)), most_(most), stride_(stride) {}

  [[nodiscard]] bool done() const { return stride_ == 0; }
  [[nodiscard]] std::vector<int> next() const;
  /// Receives the merit of the point that `next()` gave.
  void report(double merit);
  [[nodiscard]] const std::vector<int>& best() const { return best_; }
  [[nodiscard]] double merit() const { return merit_; }

  void save(Checkpoint& checkpoint, const std::string& name) const;
  void load(const Checkpoint& checkpoint, const std::string& name);

 private:
  std::vector<int> best_;
  int most_;
  int stride_;
  int direction_ = 0;
  int misses_ = 0;
  double merit_ = -std::numeric_limits<double>::infinity();
};

Tuner threshold_tuner();
Tuner risk_tuner();
RiskTuning risk_tuning(const std::vector<int>& point);

}  // namespace rondo::repair
