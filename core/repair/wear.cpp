#include "core/repair/wear.h"

#include <cmath>
#include <numeric>

namespace rondo::repair {

Wear::Wear(const ByCondition<double>& at_least) {
  std::ranges::copy(at_least, at_least_.begin());
  at_least_[0] = 1;
  while (at_least_[largest_drop_ + 1] > 1e-18) ++largest_drop_;
  int drop = 0;
  for (int slice = kGuides - 1; slice >= 0; --slice) {
    while (at_least_[drop + 1] * kGuides >= slice + 1) ++drop;
    guide_[slice] = drop;
  }
  lifetime_ = find_lifetime();
}

Wear Wear::weibull(double shape, double scale) {
  ByCondition<double> at_least{};
  for (int drop = 0; drop <= kNew; ++drop)
    at_least[drop] = std::exp(-std::pow(drop / scale, shape));
  return Wear(at_least);
}

Wear Wear::drops(const std::vector<double>& chances) {
  const double total = std::accumulate(chances.begin(), chances.end(), 0.0);
  ByCondition<double> at_least{};
  double tail = 0;
  for (size_t drop = chances.size(); drop-- > 0;) {
    tail += chances[drop];
    if (drop <= kNew) at_least[drop] = std::min(1.0, tail / total);
  }
  return Wear(at_least);
}

double Wear::mean() const { return std::accumulate(at_least_.begin() + 1, at_least_.end(), 0.0); }

double Wear::variance() const {
  double square = 0;
  for (int drop = 1; drop <= kNew; ++drop) square += (2 * drop - 1) * at_least_[drop];
  return square - mean() * mean();
}

double Wear::after_a_drop(const ByCondition<double>& values, int condition) const {
  double sum = 0;
  for (int drop = std::min(condition - 1, largest_drop_); drop > 0; --drop)
    sum += chance(drop) * values[condition - drop];
  return sum;
}

ByCondition<double> Wear::steps_down_to(int floor) const {
  ByCondition<double> steps{};
  for (int condition = floor + 1; condition <= kNew; ++condition)
    steps[condition] = (1 + after_a_drop(steps, condition)) / moving();
  return steps;
}

ByCondition<double> Wear::steps_spent() const {
  // Counted by the points lost, plus one, this is the same recursion as the others.
  ByCondition<double> by_loss{};
  ByCondition<double> spent{};
  for (int at = 1; at <= kNew; ++at)
    spent[kNew + 1 - at] = by_loss[at] = (at == 1 ? 1 : after_a_drop(by_loss, at)) / moving();
  return spent;
}

ByCondition<double> Wear::discounted_failure(double discount) const {
  ByCondition<double> risk{1};
  for (int condition = 1; condition <= kNew; ++condition) {
    risk[condition] =
        (hazard(condition) + discount * after_a_drop(risk, condition)) / (1 - discount * chance(0));
  }
  return risk;
}

Wear::Lifetime Wear::find_lifetime() const {
  // With T = 1 + T', the mean of T squared is 2 E[T] - 1 + E[T' squared].
  const ByCondition<double> steps = steps_down_to(0);
  ByCondition<double> square{};
  for (int condition = 1; condition <= kNew; ++condition)
    square[condition] = (2 * steps[condition] - 1 + after_a_drop(square, condition)) / moving();
  return {steps[kNew], std::max(0.0, square[kNew] - steps[kNew] * steps[kNew])};
}

}  // namespace rondo::repair
