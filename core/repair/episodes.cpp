#include "core/repair/episodes.h"

#include <algorithm>
#include <cmath>

#include "core/graph/counting.h"
#include "core/run/parallel.h"

namespace rondo::repair {
namespace {

/// A job of less work than this many assets is not worth a thread.
constexpr int kAssetsForAThread = 20'000;
/// No trial is more alive than this, so the simulator leaves each after one step.
constexpr double kAfterOneStep = 1;
/// The simulator names its streams of luck by the step alone.
constexpr std::int64_t kFailureStream = -1;

}  // namespace

Episodes::Episodes(Fleet fleet, int count)
    : fleet_(std::move(fleet)), observer_(fleet_), fresh_{Trial(fleet_.start(), Random(0))} {
  observer_.observe(fresh_.trial.state, fresh_.view);
  episodes_.assign(count, fresh_);
}

bool Episodes::has_ended(int number) const {
  return episodes_[number].failed || episodes_[number].trial.state.step >= fleet_.horizon;
}

void Episodes::restart(int number, Random luck) {
  episodes_[number] = fresh_;
  episodes_[number].trial.luck = luck;
}

void Episodes::step(std::span<const bool> wanted) {
  const int batch = std::max(1, kAssetsForAThread / fleet_.size());
  parallel_for((size() - 1) / batch + 1, [&](std::int64_t job) {
    const int first = static_cast<int>(job) * batch;
    step_batch(first, std::min(first + batch, size()), wanted);
  });
}

void Episodes::step_batch(int first, int last, std::span<const bool> wanted) {
  std::vector<Episode*> running;
  std::vector<Trial> trials;
  for (int number = first; number < last; ++number) {
    if (has_ended(number)) continue;
    Episode& episode = episodes_[number];
    const auto flags = wanted.subspan(static_cast<size_t>(number) * fleet_.size());
    episode.repaired = observer_.dispatch(episode.view, episode.trial.state,
                                          [&](const Offer& offer) { return flags[offer.asset]; });
    trials.emplace_back(episode.trial.state, episode.trial.luck).repair = episode.repaired;
    running.push_back(&episode);
  }
  simulate(fleet_, [](std::span<Trial* const> /*decided*/) {}, trials, kAfterOneStep);
  for (size_t index = 0; index < running.size(); ++index) {
    Episode& episode = *running[index];
    std::swap(episode.trial, trials[index]);
    draw_failure(episode, trials[index].state);
    observer_.observe(episode.trial.state, episode.view);
  }
}

void Episodes::draw_failure(Episode& episode, const FleetState& before) const {
  Random luck = episode.trial.luck.fork({kFailureStream, before.step});
  episode.failed = !luck.chance(episode.trial.alive);
  if (!episode.failed) return;
  // The simulator followed a fleet that survived, so one asset is chosen to show the failure. In
  // this race of exponential times, each wins in proportion to its rate of failure.
  double earliest = HUGE_VAL;
  std::uint8_t* broken = nullptr;
  for (const int asset : exposed_assets(episode)) {
    const double hazard = fleet_.assets[asset].wear.hazard(before.conditions[asset]);
    const double time = hazard > 0 ? std::log(luck.uniform()) / std::log1p(-hazard) : HUGE_VAL;
    if (time >= earliest) continue;
    earliest = time;
    broken = &episode.trial.state.conditions[asset];
  }
  if (broken != nullptr) *broken = 0;
}

std::vector<int> Episodes::exposed_assets(const Episode& episode) const {
  const auto is_down = [&](int asset) { return episode.trial.state.conditions[asset] == 0; };
  std::vector<bool> safe(fleet_.size());
  for (const int asset : episode.repaired) safe[asset] = true;
  for (const Bank& bank : fleet_.banks) {
    if (std::ranges::count_if(bank.assets, is_down) == bank.spares()) continue;
    for (const int asset : bank.assets) safe[asset] = true;
  }
  std::vector<int> assets = numbers_below(fleet_.size());
  std::erase_if(assets, [&](int asset) { return safe[asset] || is_down(asset); });
  return assets;
}

void Episodes::observe(std::span<float> observations) const {
  auto next = observations.begin();
  for (const Episode& episode : episodes_) next = std::ranges::copy(episode.view.rows, next).out;
}

}  // namespace rondo::repair
