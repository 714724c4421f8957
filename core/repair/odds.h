#pragma once

#include <span>
#include <vector>

#include "core/repair/observer.h"

namespace rondo::repair {

/// Puts the likeliest repairs first. Those whose log-odds are `floor` or less are dropped, to save
/// sorting them.
void put_in_order(std::span<const float> logits, float floor, std::vector<Offer>& offers);

/// Gives the chance that goes with each of these log-odds.
void find_chances(std::span<const float> logits, std::vector<float>& chances);

}  // namespace rondo::repair
