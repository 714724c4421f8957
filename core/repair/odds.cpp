#include "core/repair/odds.h"

#include <Eigen/Core>
#include <tuple>

namespace rondo::repair {

void put_in_order(std::span<const float> logits, float floor, std::vector<Offer>& offers) {
  std::erase_if(offers, [&](const Offer& offer) { return logits[offer.output] <= floor; });
  std::ranges::sort(offers, {}, [&](const Offer& offer) {
    return std::tuple(offer.joins, -logits[offer.output], offer.output);
  });
}

// Whole vectors leave no scalar remainder, which would round otherwise and depend on the address.
void find_chances(std::span<const float> logits, std::vector<float>& chances) {
  using Eight = Eigen::Array<float, 8, 1>;
  constexpr float kSurest = 50;
  chances.assign(logits.begin(), logits.end());
  chances.resize(chances.size() + Eight::SizeAtCompileTime);
  for (size_t first = 0; first < logits.size(); first += Eight::SizeAtCompileTime) {
    const Eight against = (-Eight::Map(&chances[first])).max(-kSurest).min(kSurest);
    const Eight found = 1 / (1 + against.exp());
    std::ranges::copy(found, &chances[first]);
  }
  chances.resize(logits.size());
}

}  // namespace rondo::repair
