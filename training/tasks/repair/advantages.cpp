#include "training/tasks/repair/advantages.h"

namespace rondo::repair {

std::vector<float> estimate_advantages(std::span<const float> values,
                                       std::span<const float> survived, double lambda,
                                       std::span<const float> bonuses) {
  std::vector<float> advantages(values.size());
  double next_value = 0;
  double advantage = 0;
  for (size_t step = values.size(); step-- > 0;) {
    advantage = survived[step] * (1 + next_value + lambda * advantage) - values[step];
    if (!bonuses.empty()) advantage += bonuses[step];
    advantages[step] = static_cast<float>(advantage);
    next_value = values[step];
  }
  return advantages;
}

}  // namespace rondo::repair
