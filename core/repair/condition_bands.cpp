#include "core/repair/condition_bands.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <map>
#include <utility>

#include "core/repair/banded_wear.h"

namespace rondo::repair {
namespace {

constexpr int kBandWidth = 10;
constexpr double kFewestSpellsInABand = 30;
constexpr size_t kGainsInABand = 5;
/// A longer spell is forecast in proportion to one of this length.
constexpr long kMostStepsForecast = 200;

using SpellWeight = std::function<double(const Spell&)>;
using SpellsByBand = std::vector<std::pair<int, std::vector<Spell>>>;

/// How many spells of equal weight would tell as much as these (Kish's effective sample size).
double effective_count(const std::vector<Spell>& spells, const SpellWeight& weight_of) {
  double sum = 0;
  double squares = 0;
  for (const Spell& spell : spells) {
    sum += weight_of(spell);
    squares += weight_of(spell) * weight_of(spell);
  }
  return squares > 0 ? sum * sum / squares : 0;
}

SpellsByBand in_bands(std::span<const Spell> spells, const SpellWeight& weight_of) {
  SpellsByBand bands;
  std::vector<Spell> open;
  for (int from = kNew - kBandWidth; from >= 0; from -= kBandWidth) {
    std::ranges::copy_if(spells, std::back_inserter(open), [&](const Spell& spell) {
      return std::min(static_cast<int>(spell.first_condition), kNew - 1) / kBandWidth ==
             from / kBandWidth;
    });
    if (effective_count(open, weight_of) >= kFewestSpellsInABand)
      bands.emplace_back(from, std::exchange(open, {}));
  }
  if (bands.empty()) bands.emplace_back();
  bands.back().first = 0;
  std::ranges::copy(open, std::back_inserter(bands.back().second));
  return bands;
}

struct ForecastFall {
  double median = 0;
  double mean = 0;
};

/// The fall from this condition after 0, 1, 2, ... steps.
std::vector<ForecastFall> forecast_falls(const BandedWear& wear, int first, long steps) {
  std::vector<ForecastFall> falls(1);
  ByCondition<double> chances{};
  chances[first] = 1;
  while (std::ssize(falls) <= steps) {
    chances = wear.spread(chances);
    ForecastFall& fall = falls.emplace_back();
    double above = 0;
    for (int condition = first; condition >= 0; --condition) {
      if (above < 0.5) fall.median = first - condition;
      above += chances[condition];
      fall.mean += chances[condition] * (first - condition);
    }
  }
  return falls;
}

}  // namespace

std::vector<WearBand> estimate_wear_bands(std::span<const Spell> spells, double half_life_days) {
  const SpellWeight weight_of = [&](const Spell& spell) {
    return std::exp2((spell.end_day - spells.back().end_day) / half_life_days);
  };
  std::vector<WearBand> bands;
  for (const auto& [from, its] : in_bands(spells, weight_of)) {
    double weights = 0;
    double steps = 0;
    double fall = 0;
    for (const Spell& spell : its) {
      weights += weight_of(spell);
      steps += weight_of(spell) * spell.steps;
      fall += weight_of(spell) * spell.fall;
    }
    double variance = 0;
    for (const Spell& spell : its) {
      variance += weight_of(spell) / weights * spell.steps *
                  std::pow(spell.fall / spell.steps - fall / steps, 2);
    }
    // Inspectors' noise can hide slow wear, but a band that never wears would hold assets for ever.
    const double error = std::sqrt(variance * weights / steps / effective_count(its, weight_of));
    const double rate = std::max(fall / steps, error);
    const double shape = weibull_shape_for(rate, variance);
    bands.push_back({from, rate, shape, weibull_scale_for(rate, shape)});
  }
  return bands;
}

std::vector<RepairBand> estimate_repair_bands(std::span<const Spell> spells) {
  std::vector<Spell> repairs;
  std::ranges::copy_if(spells, std::back_inserter(repairs), &Spell::repaired);
  std::vector<RepairBand> bands;
  if (repairs.empty()) return bands;
  for (auto& [from, its] : in_bands(repairs, [](const Spell& /*spell*/) { return 1.0; })) {
    RepairBand& band = bands.emplace_back(RepairBand{from, static_cast<int>(its.size())});
    for (const Spell& spell : its) {
      band.mean_before += spell.first_condition / band.repairs;
      band.mean_after += (spell.first_condition - spell.fall) / band.repairs;
    }
    // Each gain is the mean of an equal part of the repairs, from the smallest to the largest.
    std::ranges::sort(its, std::greater(), &Spell::fall);
    const size_t parts = std::min(kGainsInABand, its.size());
    std::vector<double> gains(parts);
    for (size_t piece = 0; piece < parts * its.size(); ++piece)
      gains[piece / its.size()] -= its[piece / parts].fall / band.repairs;
    for (const double gain : gains) band.gains.push_back(static_cast<int>(std::lround(gain)));
  }
  return bands;
}

BandErrors forecast_errors(std::span<const Spell> spells, const std::vector<WearBand>& bands) {
  std::vector<BandedWear::Band> laws;
  laws.reserve(bands.size());
  for (const WearBand& band : bands)
    laws.push_back({band.from, Wear::weibull(band.shape, band.scale)});
  const BandedWear wear(std::move(laws));
  std::map<int, std::vector<ForecastFall>> falls_from;
  // Each spell stands for an asset of its own, so that it has its own rate.
  std::vector<Spell> apart(spells.begin(), spells.end());
  std::vector<double> medians;
  std::vector<double> means;
  for (Spell& spell : apart) {
    const long steps = std::clamp(std::lround(spell.steps), 1L, kMostStepsForecast);
    const int first = static_cast<int>(spell.first_condition);
    std::vector<ForecastFall>& falls = falls_from[first];
    if (std::ssize(falls) <= steps) falls = forecast_falls(wear, first, steps);
    spell.asset = static_cast<int>(means.size());
    medians.push_back(falls[steps].median / static_cast<double>(steps));
    means.push_back(falls[steps].mean / static_cast<double>(steps));
  }
  return {forecast_errors(apart, medians), forecast_errors(apart, means)};
}

}  // namespace rondo::repair
