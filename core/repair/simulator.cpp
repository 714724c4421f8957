#include "core/repair/simulator.h"

#include <cmath>
#include <numeric>

#include "core/run/parallel.h"
#include "core/run/statistics.h"

namespace rondo::repair {
namespace {

void take_step(const Fleet& fleet, Trial& trial, std::vector<char>& in_repair) {
  FleetState& state = trial.state;
  for (const int asset : trial.repair) {
    in_repair[asset] = 1;
    state.budget -= fleet.assets[asset].cost;
    trial.spent += trial.alive * fleet.assets[asset].cost;
    trial.repairs += trial.alive;
  }
  state.budget = std::max(0.0, state.budget);
  Random luck = trial.luck.fork({state.step++});
  double alive = trial.alive;
  for (int asset = 0; asset < fleet.size(); ++asset) {
    if (const int ahead = asset + kAssetsPrefetched; ahead < fleet.size())
      fleet.assets[ahead].wear.prefetch(state.conditions[ahead]);
    const double draw = luck.uniform();
    std::uint8_t& condition = state.conditions[asset];
    if (std::exchange(in_repair[asset], 0) != 0) {
      condition = kNew;
      continue;
    }
    const Wear& wear = fleet.assets[asset].wear;
    alive *= 1 - wear.hazard(condition);
    condition = wear.worn(condition, draw);
  }
  trial.survival.push_back(trial.alive = alive);
  trial.repair.clear();
}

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
  std::vector<char> in_repair(fleet.size());
  while (!running.empty()) {
    check_cutoff();
    policy(running);
    for (Trial* trial : running) take_step(fleet, *trial, in_repair);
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
