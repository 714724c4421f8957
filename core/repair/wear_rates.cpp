#include "core/repair/wear_rates.h"

#include <cmath>
#include <limits>

#include "core/repair/wear.h"

namespace rondo::repair {
namespace {

/// Finds where a monotone test turns true, between two positive numbers.
template <typename Test>
double turning_point(double low, double high, Test is_past) {
  while (high > low * (1 + 1e-6)) {
    const double middle = std::sqrt(low * high);
    (is_past(middle) ? high : low) = middle;
  }
  return high;
}

double squared(double value) { return value * value; }

}  // namespace

WearRates estimate_rates(std::span<const Spell> spells, int assets, double half_life_days) {
  struct Record {
    double steps = 0, fall = 0, spells = 0, squared_steps = 0;

    [[nodiscard]] double rate() const { return fall / steps; }
    /// Estimating the rate uses up these degrees of freedom. It is 1 if every spell has its full
    /// weight.
    [[nodiscard]] double used() const { return squared_steps / steps; }
  };
  const auto weight_of = [&](const Spell& spell) {
    return std::exp2((spell.end_day - spells.back().end_day) / half_life_days);
  };
  std::vector<Record> records(assets);
  Record all;
  for (const Spell& spell : spells) {
    const double weight = weight_of(spell);
    for (Record* record : {&records[spell.asset], &all}) {
      *record = {record->steps + weight * spell.steps, record->fall + weight * spell.fall,
                 record->spells + weight, record->squared_steps + weight * weight * spell.steps};
    }
  }
  double within = 0;
  for (const Spell& spell : spells) {
    within += weight_of(spell) * spell.steps *
              squared(spell.fall / spell.steps - records[spell.asset].rate());
  }
  double between = 0;
  double used = 0;
  double exposure = all.steps;
  for (const Record& record : records) {
    if (record.steps == 0) continue;
    between += record.steps * squared(record.rate() - all.rate());
    used += record.used();
    exposure -= squared(record.steps) / all.steps;
  }
  WearRates rates{.pooled = std::max(0.0, all.rate())};
  // With one spell for each asset, its own rate cannot be told from chance.
  const bool repeats = all.spells > used * (1 + 1e-9);
  rates.variance =
      repeats ? within / (all.spells - used) : between / std::max(1e-9, used - all.used());
  const double spread = (between - (used - all.used()) * rates.variance) / std::max(exposure, 1e-9);
  for (const Record& record : records) {
    double rate = all.rate();
    if (record.steps > 0 && spread > 0)
      rate =
          std::lerp(rate, record.rate(), record.steps / (record.steps + rates.variance / spread));
    rates.own.push_back(std::max(0.0, rate));
  }
  return rates;
}

size_t earlier_count(std::span<const Spell> spells) {
  const double first_day = spells[spells.size() * 3 / 4].end_day;
  return std::ranges::lower_bound(spells, first_day, {}, &Spell::end_day) - spells.begin();
}

Errors forecast_errors(std::span<const Spell> spells, const std::vector<double>& rates) {
  Errors sums;
  for (const Spell& spell : spells) {
    const double error = spell.fall - spell.steps * rates[spell.asset];
    sums = {sums.mean_absolute + std::abs(error), sums.root_mean_square + error * error};
  }
  const auto count = static_cast<double>(spells.size());
  return {sums.mean_absolute / count, std::sqrt(sums.root_mean_square / count)};
}

double choose_half_life(std::span<const Spell> spells, int assets) {
  const auto earlier = spells.first(earlier_count(spells));
  const auto later = spells.subspan(earlier.size());
  double best = std::numeric_limits<double>::infinity();
  if (earlier.empty()) return best;
  const auto error_with = [&](double half_life) {
    return forecast_errors(later, estimate_rates(earlier, assets, half_life).own).root_mean_square;
  };
  // Forgetting throws data away, so it must gain more than chance would.
  double least = error_with(best) * (1 - 1 / std::sqrt(static_cast<double>(later.size())));
  for (const double share : {2, 4, 8, 16}) {
    const double half_life = (spells.back().end_day - spells.front().end_day) / share;
    if (const double error = error_with(half_life); error < least) {
      least = error;
      best = half_life;
    }
  }
  return best;
}

double weibull_shape_for(double mean, double variance) {
  return turning_point(0.4, 30, [&](double shape) {
    return Wear::weibull(shape, weibull_scale_for(mean, shape)).variance() <= variance;
  });
}

double weibull_scale_for(double mean, double shape) {
  return turning_point(1e-3, 1e3,
                       [&](double scale) { return Wear::weibull(shape, scale).mean() >= mean; });
}

}  // namespace rondo::repair
