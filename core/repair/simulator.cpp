#include "core/repair/simulator.h"

#include <cmath>
#include <numeric>

#include "core/repair/redundancy.h"
#include "core/run/parallel.h"
#include "core/run/statistics.h"

namespace rondo::repair {
namespace {

/// The wear of so many assets stays in the second cache, where prefetching only costs time.
constexpr size_t kAssetsInTheCache = 256;

/// Takes trials through their steps.
class Stepper {
 public:
  explicit Stepper(const Fleet& fleet)
      : fleet_(fleet),
        banks_(banks_of_assets(fleet)),
        in_repair_(fleet.size()),
        spares_(fleet.banks.size()) {}

  void take_step(Trial& trial) {
    FleetState& state = trial.state;
    pay_for_repairs(trial);
    const bool goes_on = count_spares(state);
    const Random luck = trial.luck.fork({state.step++});
    trial.alive = wear_out(state.conditions, luck, goes_on ? trial.alive : 0);
    trial.survival.push_back(trial.alive);
    for (const int asset : trial.repair) {
      state.conditions[asset] = kNew;
      in_repair_[asset] = 0;
    }
    trial.repair.clear();
  }

 private:
  /// Returns what is left of `alive`. Assets in repair wear too, to save a branch that would be
  /// mispredicted, but they cannot fail.
  double wear_out(std::span<std::uint8_t> conditions, Random luck, double alive) {
    // A write to a byte might change any member, so the compiler would read each of them again.
    const std::span<const Asset> assets = fleet_.assets;
    const std::span<const char> in_repair = in_repair_;
    const bool has_banks = !fleet_.banks.empty();
    const size_t prefetched = assets.size() > kAssetsInTheCache ? assets.size() : 0;
    for (size_t asset = 0; asset < assets.size(); ++asset) {
      if (const size_t ahead = asset + kAssetsPrefetched; ahead < prefetched)
        assets[ahead].wear.prefetch(conditions[ahead]);
      const double draw = luck.uniform();
      std::uint8_t& condition = conditions[asset];
      const Wear& wear = assets[asset].wear;
      if (const int bank = has_banks && in_repair[asset] == 0 ? banks_[asset] : kNoBank;
          bank != kNoBank && (condition == 0 || spares_[bank] > 0)) {
        wear_with_a_spare(wear, draw, condition, spares_[bank]);
      } else {
        alive *= 1 - wear.hazard(condition) * (1 - in_repair[asset]);
        condition = wear.worn(condition, draw);
      }
    }
    return alive;
  }

  void pay_for_repairs(Trial& trial) {
    const auto pay = [&](double cost) {
      trial.state.budget -= cost;
      trial.spent += trial.alive * cost;
    };
    if (!trial.repair.empty()) pay(fleet_.setup_cost);
    for (const int asset : trial.repair) {
      in_repair_[asset] = 1;
      pay(fleet_.assets[asset].cost);
      trial.repairs += trial.alive;
    }
    trial.state.budget = std::max(0.0, trial.state.budget);
  }

  /// Returns false if some bank has too many assets that stay down.
  bool count_spares(const FleetState& state) {
    const auto stays_down = [&](int asset) {
      return state.conditions[asset] == 0 && in_repair_[asset] == 0;
    };
    for (size_t bank = 0; bank < spares_.size(); ++bank) {
      const Bank& its = fleet_.banks[bank];
      spares_[bank] =
          its.spares() - static_cast<int>(std::ranges::count_if(its.assets, stays_down));
    }
    return std::ranges::all_of(spares_, [](int spares) { return spares >= 0; });
  }

  /// The fleet outlives this failure, so it is really drawn.
  static void wear_with_a_spare(const Wear& wear, double draw, std::uint8_t& condition,
                                int& spares) {
    const double hazard = wear.hazard(condition);
    if (draw < hazard && condition > 0) --spares;
    condition = draw < hazard ? 0 : wear.worn(condition, (draw - hazard) / (1 - hazard));
  }

  const Fleet& fleet_;
  std::vector<int> banks_;
  std::vector<char> in_repair_;
  std::vector<int> spares_;
};

/// Drops the abandoned trials that had not begun, and cuts the rest to one length. Returns that
/// length.
int keep_common_steps(std::vector<Trial>& trials) {
  const auto steps = [](const Trial& trial) { return trial.state.step; };
  if (steps(*std::ranges::max_element(trials, {}, steps)) > 0)
    std::erase_if(trials, [&](const Trial& trial) { return steps(trial) == 0; });
  const int common = steps(*std::ranges::min_element(trials, {}, steps));
  for (Trial& trial : trials) trial.survival.resize(common);
  return common;
}

void add(const std::vector<Trial>& trials, Survival& total) {
  for (const Trial& trial : trials) {
    total.lives.push_back(std::accumulate(trial.survival.begin(), trial.survival.end(), 0.0));
    for (size_t step = 0; step < trial.survival.size(); ++step)
      total.curve[step] += trial.survival[step];
    total.repairs += trial.repairs;
    total.spent += trial.spent;
  }
}

}  // namespace

void simulate(const Fleet& fleet, const RepairPolicy& policy, std::span<Trial> trials,
              double negligible) {
  std::vector<Trial*> running;
  for (Trial& trial : trials) running.push_back(&trial);
  Stepper stepper(fleet);
  while (!running.empty()) {
    check_cutoff();
    policy(running);
    for (Trial* trial : running) stepper.take_step(*trial);
    std::erase_if(running, [&](const Trial* trial) {
      return trial->state.step >= fleet.horizon || trial->alive <= negligible;
    });
  }
}

double Survival::mean() const { return mean_of(lives); }

double Survival::standard_error() const { return standard_error_of(lives); }

double Survival::standard_error_against(const Survival& other) const {
  std::vector<double> differences(lives.size());
  std::ranges::transform(lives, other.lives, differences.begin(), std::minus());
  return standard_error_of(differences);
}

double Survival::spread() const {
  double square = 0;
  for (size_t step = 0; step < curve.size(); ++step)
    square += static_cast<double>(2 * step + 1) * curve[step];
  return std::sqrt(std::max(0.0, square - mean() * mean()));
}

double Survival::merit(double risk_aversion) const {
  return mean() - risk_aversion * spread() - 1e-3 * std::log1p(repairs);
}

Survival over_fleets(const std::vector<Survival>& parts) {
  if (parts.size() == 1) return parts.front();
  const auto count = static_cast<double>(parts.size());
  Survival total{{}, std::vector<double>(parts.front().curve.size())};
  for (const Survival& part : parts) {
    total.lives.push_back(part.mean());
    for (size_t step = 0; step < total.curve.size(); ++step)
      total.curve[step] += part.curve[step] / count;
    total.repairs += part.repairs / count;
    total.spent += part.spent / count;
  }
  return total;
}

std::vector<Survival> measure(const Fleet& fleet, const std::vector<RepairPolicy>& policies,
                              int count, Random luck, const Cutoff& cutoff) {
  constexpr double kAssetStepsInABatch = 1e5;
  constexpr int kLargestBatch = 128;
  // The batches follow from the fleet alone, so the result does not depend on the threads.
  const int batch = std::min(trials_within(fleet, kAssetStepsInABatch, 1), kLargestBatch);
  const int wave = batch * std::max(2, thread_count());
  const FleetState start = fleet.start();
  std::vector<Survival> totals(policies.size(), {{}, std::vector<double>(fleet.horizon)});
  const auto deal = [&](int first) {
    std::vector<Trial> trials;
    for (int number = first; number < std::min(first + wave, count); ++number)
      trials.emplace_back(start, luck.fork({number}));
    return trials;
  };
  const auto play_out = [&](size_t policy, std::span<Trial> trials) {
    parallel_for((std::ssize(trials) - 1) / batch + 1, [&](std::int64_t job) {
      const std::span<Trial> rest = trials.subspan(job * batch);
      simulate(fleet, policies[policy], rest.first(std::min<size_t>(batch, rest.size())));
    });
  };
  const auto play = [&](size_t policy, int first) {
    std::vector<Trial> trials = deal(first);
    play_out(policy, trials);
    return trials;
  };
  std::vector<Trial> opening = deal(0);
  if (!finishes_before(cutoff, [&] { play_out(0, opening); }))
    totals[0].cut_at = keep_common_steps(opening);
  add(opening, totals[0]);
  size_t played_once = 1;
  finishes_before(cutoff, [&] {
    for (; played_once < policies.size(); ++played_once)
      add(play(played_once, 0), totals[played_once]);
  });
  totals.resize(played_once);
  for (int first = wave; first < count && !cutoff.reached(); first += wave) {
    std::vector<std::vector<Trial>> trials;
    const auto play_all = [&] {
      for (size_t policy = 0; policy < totals.size(); ++policy)
        trials.push_back(play(policy, first));
    };
    // Policies are compared in the same trials, so a wave counts only if all have finished it.
    if (!finishes_before(cutoff, play_all)) break;
    for (size_t policy = 0; policy < totals.size(); ++policy) add(trials[policy], totals[policy]);
  }
  for (Survival& total : totals) {
    const auto played = static_cast<double>(total.lives.size());
    for (double& chance : total.curve) chance /= played;
    total.repairs /= played;
    total.spent /= played;
  }
  return totals;
}

int trials_within(const Fleet& fleet, double asset_steps, int least) {
  constexpr double kAssetsOfOverhead = 15;
  constexpr double kMostTrials = 100'000;
  const double trials = asset_steps / ((fleet.size() + kAssetsOfOverhead) * fleet.horizon);
  return std::max(least, static_cast<int>(std::min(trials, kMostTrials)));
}

}  // namespace rondo::repair
