#include "core/repair/tuning.h"

#include <cmath>

namespace rondo::repair {
namespace {

constexpr int kMiddle = 16;

}  // namespace

std::vector<int> Tuner::next() const {
  std::vector<int> point = best_;
  if (std::isinf(merit_)) return point;
  int& moved = point[direction_ / 2];
  moved = std::clamp(moved + (direction_ % 2 == 0 ? stride_ : -stride_), 0, most_);
  return point;
}

void Tuner::report(double merit) {
  if (merit > merit_) {
    best_ = next();
    merit_ = merit;
    misses_ = 0;
    return;
  }
  const int directions = 2 * static_cast<int>(best_.size());
  direction_ = (direction_ + 1) % directions;
  if (++misses_ < directions) return;
  misses_ = 0;
  stride_ /= 2;
}

void Tuner::save(Checkpoint& checkpoint, const std::string& name) const {
  checkpoint.put(name + ".best", best_);
  checkpoint.put(name + ".walk", std::vector{stride_, direction_, misses_});
  checkpoint.put_number(name + ".merit", merit_);
}

void Tuner::load(const Checkpoint& checkpoint, const std::string& name) {
  best_ = checkpoint.array<int>(name + ".best");
  const std::vector<int> walk = checkpoint.array<int>(name + ".walk");
  stride_ = walk.at(0);
  direction_ = walk.at(1);
  misses_ = walk.at(2);
  merit_ = checkpoint.number<double>(name + ".merit");
}

Tuner threshold_tuner() { return {{32}, 16, kNew}; }

Tuner risk_tuner() { return {{kMiddle, kMiddle, kMiddle}, 4, 2 * kMiddle}; }

RiskTuning risk_tuning(const std::vector<int>& point) {
  return {.caution = 0.4 * (point.at(0) - kMiddle),
          .delay = 1 / (1 + 50 * std::exp(0.5 * (kMiddle - point.at(1)))),
          .generosity = 15 * std::exp(0.25 * (point.at(2) - kMiddle))};
}

}  // namespace rondo::repair
