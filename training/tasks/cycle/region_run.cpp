#include "training/tasks/cycle/region_run.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/service/cycle/exact.h"

namespace rondo::service {
namespace {

/// How a time limit is divided; docs/benchmarks.md has the measurements behind it.
constexpr double kGradientShare = 0.05;
constexpr double kGradientHeadStart = 0.03;
/// A gradient step that takes more than this share of the time left is abandoned for the search.
constexpr double kLongestStepShare = 0.15;
constexpr double kExactShare = 0.25;

constexpr int kStatesForAQuickProof = 300'000;
constexpr double kWorkForAQuickProof = 3e8;

}  // namespace

RegionRun::RegionRun(Region region, const ServiceSettings& settings, at::Device device, int number)
    : region_(std::move(region)),
      settings_(settings),
      name_("region" + std::to_string(number)),
      data_(region_.problem, upper_bound(region_.problem)),
      gradient_(region_.problem, settings, device, name_ + ".gradient"),
      search_(data_, Random(settings.loop.seed).fork({-1, number})),
      bound_(data_.bound.value) {
  // However soon the run is stopped, it has a schedule.
  champion_.challenge(region_.problem,
                      data_.paths.connect(nearest_first_order(data_.paths, data_.wanted)));
}

const Champion& RegionRun::best() const {
  const bool sampling_alone = !settings_.search.enabled && search_seconds_ == 0;
  return sampling_alone && !gradient_.sampled().schedule.empty() ? gradient_.sampled() : champion_;
}

bool RegionRun::first_restarts_done() const { return gradient_.restarts_done() >= settings_.batch; }

bool RegionRun::search_settled() const {
  return meets(champion_.score.value, bound_) && search_.between_legs() &&
         search_seconds_ > patient_until_ && search_.legs_done() > patient_until_leg_;
}

/// In a counted run, each restart earns the search some nominal seconds for every walker.
double RegionRun::search_owed() const {
  if (!settings_.search.enabled) return 0;
  const double each =
      settings_.search.effort * std::clamp(0.015 * region_.problem.size(), 0.05, 6.0);
  return each * gradient_.restarts_begun() - search_seconds_;
}

bool RegionRun::finished(bool by_clock) const {
  if (by_clock) return settings_.search.enabled && first_restarts_done() && search_settled();
  return gradient_.restarts_done() >= settings_.restarts && search_owed() <= 0 &&
         (search_.between_legs() || !settings_.search.enabled);
}

double RegionRun::fraction_done() const {
  const double trained = std::min(1.0, gradient_.restarts_done() / settings_.restarts);
  if (!settings_.search.enabled || search_seconds_ == 0)
    return settings_.search.enabled ? trained / 4 : trained;
  const double earned = search_seconds_ + std::max(0.0, search_owed());
  return trained * (1 + 3 * search_seconds_ / earned) / 4;
}

bool RegionRun::gradients_turn(const StepContext& context, bool by_clock) const {
  if (!settings_.search.enabled || gradient_.restarts_begun() == 0) return true;
  if (!by_clock) return gradient_.under_way() || (search_owed() <= 0 && search_.between_legs());
  if (search_settled()) return true;
  const double spent = gradient_seconds_ + search_seconds_;
  const double head_start =
      first_restarts_done() ? 0 : kGradientHeadStart * (spent + context.seconds_left);
  return gradient_seconds_ < std::max(head_start, kGradientShare * spent);
}

void RegionRun::renew_patience() {
  constexpr int kPatienceInLegs = 3;
  patient_until_ = std::max(patient_until_, 2 * search_seconds_ + 0.5);
  patient_until_leg_ = search_.legs_done() + kPatienceInLegs;
}

Json RegionRun::advance(StepContext& context, bool by_clock) {
  const Score before = champion_.score;
  Json metrics = gradients_turn(context, by_clock) ? take_gradient_step(context, by_clock)
                                                   : search(context, by_clock);
  ++units_;
  if (champion_.score.beats(before)) {
    renew_patience();
  } else if (metrics["stage"] == "search" && !search_.between_legs()) {
    return nullptr;
  }
  metrics["best_value"] = best().score.value;
  metrics["best_work"] = best().score.work();
  return metrics;
}

Json RegionRun::take_gradient_step(StepContext& context, bool by_clock) {
  const Stopwatch watch;
  if (!gradient_.under_way()) {
    const int left = by_clock ? settings_.batch : settings_.restarts - gradient_.restarts_begun();
    gradient_.restart(std::min(settings_.batch, left),
                      search_seconds_ > 0 ? champion_.schedule : Schedule(), context);
  }
  Json metrics = {{"stage", "gradient"}, {"abandoned", true}};
  const auto step = [&] { metrics = gradient_.step(context); };
  if (by_clock && settings_.search.enabled && !search_settled()) {
    finishes_before(Cutoff::after(kLongestStepShare * context.seconds_left), step);
  } else {
    step();
  }
  champion_.challenge(gradient_.sampled().schedule, gradient_.sampled().score);
  if (by_clock) gradient_seconds_ += watch.seconds();
  return metrics;
}

void RegionRun::try_exact(const StepContext& context, bool by_clock) {
  std::optional<Optimum> optimum;
  finishes_before(
      by_clock ? Cutoff::after(kExactShare * context.seconds_left) : Cutoff::never(), [&] {
        optimum = solve_exactly(region_.problem, kStatesForAQuickProof, kWorkForAQuickProof);
      });
  if (!optimum) return;
  champion_.challenge(region_.problem, optimum->schedule);
  bound_ = std::min(bound_, optimum->bound);
}

Json RegionRun::search(const StepContext& context, bool by_clock) {
  if (!std::exchange(tried_exact_, true) && settings_.try_exact) try_exact(context, by_clock);
  const CycleSearch::Terms terms{
      .walkers = settings_.search.annealers(by_clock),
      .by_clock = by_clock,
      .seconds_left = by_clock ? 0.98 * (1 - kGradientShare) * context.seconds_left : search_owed(),
      .strategy = &gradient_.strategy(),
      .sampled = &gradient_.sampled().schedule,
      .island = context.team.rank()};
  search_seconds_ += search_.advance(terms, champion_);
  return {{"stage", "search"}, {"legs_done", search_.legs_done()}};
}

void RegionRun::save(Checkpoint& checkpoint) const {
  offer(checkpoint);
  gradient_.save(checkpoint);
  search_.save(checkpoint, name_ + ".search");
  checkpoint.put(name_ + ".counts",
                 std::vector<std::int64_t>{units_, tried_exact_ ? 1 : 0, patient_until_leg_});
  checkpoint.put(name_ + ".seconds",
                 std::vector{gradient_seconds_, search_seconds_, patient_until_});
}

void RegionRun::offer(Checkpoint& finds) const {
  gradient_.offer(finds);
  put_schedule(finds, name_ + ".champion", champion_.schedule);
  finds.put_number(name_ + ".bound", bound_);
}

void RegionRun::take(const Checkpoint& finds) {
  gradient_.take(finds);
  if (champion_.challenge(region_.problem, get_schedule(finds, name_ + ".champion")))
    renew_patience();
  bound_ = std::min(bound_, finds.number<double>(name_ + ".bound"));
}

void RegionRun::load(const Checkpoint& checkpoint) {
  gradient_.load(checkpoint);
  search_.load(checkpoint, name_ + ".search");
  champion_ = get_champion(checkpoint, name_ + ".champion", region_.problem);
  bound_ = checkpoint.number<double>(name_ + ".bound");
  const auto counts = checkpoint.array<std::int64_t>(name_ + ".counts");
  units_ = counts.at(0);
  tried_exact_ = counts.at(1) != 0;
  patient_until_leg_ = static_cast<int>(counts.at(2));
  const auto seconds = checkpoint.array<double>(name_ + ".seconds");
  gradient_seconds_ = seconds.at(0);
  search_seconds_ = seconds.at(1);
  patient_until_ = seconds.at(2);
}

}  // namespace rondo::service
