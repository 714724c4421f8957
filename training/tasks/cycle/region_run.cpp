#include "training/tasks/cycle/region_run.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/service/cycle/exact.h"

namespace rondo::service {

RegionRun::RegionRun(Region region, const ServiceSettings& settings, at::Device device, int number)
    : region_(std::move(region)),
      settings_(settings),
      name_("region" + std::to_string(number)),
      data_(region_.problem, upper_bound(region_.problem)),
      gradient_(region_.problem, settings, device, name_ + ".gradient"),
      search_(data_, Random(settings.loop.seed).fork({-1, number}),
              {.strategy = &gradient_.strategy(), .sampled = &gradient_.sampled().solution}),
      bound_(data_.bound.value) {
  // However soon the run is stopped, it has a schedule.
  incumbent_.challenge(region_.problem,
                       data_.paths.connect(nearest_first_order(data_.paths, data_.wanted)));
}

const CycleIncumbent& RegionRun::best() const {
  const bool sampling_alone = !settings_.search.enabled && state_.search_seconds == 0;
  return sampling_alone && !gradient_.sampled().solution.empty() ? gradient_.sampled() : incumbent_;
}

bool RegionRun::first_restarts_done() const { return gradient_.restarts_done() >= settings_.batch; }

bool RegionRun::search_settled() const {
  return meets(incumbent_.score.value, bound_) && search_.between_epochs() &&
         state_.patience.has_run_out(search_.epochs_done(), state_.search_seconds);
}

// This is how many nominal seconds of search a counted run has earned and not yet spent.
double RegionRun::search_owed() const {
  if (!settings_.search.enabled) return 0;
  const double each =
      settings_.search.effort * std::clamp(params_.seconds_per_site * region_.problem.size(),
                                           params_.least_seconds_per_restart,
                                           params_.most_seconds_per_restart);
  return each * gradient_.restarts_begun() - state_.search_seconds;
}

bool RegionRun::finished(bool by_clock) const {
  if (by_clock) return settings_.search.enabled && first_restarts_done() && search_settled();
  return gradient_.restarts_done() >= settings_.restarts && search_owed() <= 0 &&
         (search_.between_epochs() || !settings_.search.enabled);
}

double RegionRun::fraction_done() const {
  const double trained = std::min(1.0, gradient_.restarts_done() / settings_.restarts);
  if (!settings_.search.enabled) return trained;
  const double weight = params_.search_weight;
  if (state_.search_seconds == 0) return trained / (1 + weight);
  const double earned = state_.search_seconds + std::max(0.0, search_owed());
  return trained * (1 + weight * state_.search_seconds / earned) / (1 + weight);
}

bool RegionRun::gradients_turn(const StepContext& context, bool by_clock) const {
  if (!settings_.search.enabled || gradient_.restarts_begun() == 0) return true;
  if (!by_clock) return gradient_.under_way() || (search_owed() <= 0 && search_.between_epochs());
  if (search_settled()) return true;
  const double spent = state_.gradient_seconds + state_.search_seconds;
  const double head_start =
      first_restarts_done() ? 0 : params_.gradient_head_start * (spent + context.seconds_left);
  return state_.gradient_seconds < std::max(head_start, params_.gradient_share * spent);
}

void RegionRun::renew_patience() {
  state_.patience.renew(params_.patience, search_.epochs_done(), state_.search_seconds);
}

std::optional<StepMetrics> RegionRun::advance(StepContext& context, bool by_clock) {
  const Score before = incumbent_.score;
  const bool searches = !gradients_turn(context, by_clock);
  StepMetrics::Step step =
      searches ? search(context, by_clock) : take_gradient_step(context, by_clock);
  ++state_.units;
  if (incumbent_.score.beats(before)) {
    renew_patience();
  } else if (searches && !search_.between_epochs()) {
    return std::nullopt;
  }
  return StepMetrics{
      .step = std::move(step), .best_value = best().score.value, .best_work = best().score.work()};
}

StepMetrics::Step RegionRun::take_gradient_step(StepContext& context, bool by_clock) {
  const Stopwatch watch;
  if (!gradient_.under_way()) {
    const int left = by_clock ? settings_.batch : settings_.restarts - gradient_.restarts_begun();
    gradient_.restart(std::min(settings_.batch, left),
                      state_.search_seconds > 0 ? incumbent_.solution : Schedule(), context);
  }
  StepMetrics::Step metrics = AbandonedStep{};
  const auto step = [&] { metrics = gradient_.step(context); };
  if (by_clock && settings_.search.enabled && !search_settled()) {
    finishes_before(Cutoff::after(params_.longest_step_share * context.seconds_left), step);
  } else {
    step();
  }
  incumbent_.challenge(region_.problem, gradient_.sampled());
  if (by_clock) state_.gradient_seconds += watch.seconds();
  return metrics;
}

void RegionRun::try_exact(const StepContext& context, bool by_clock) {
  std::optional<Optimum> optimum;
  finishes_before(
      by_clock ? Cutoff::after(params_.exact_share * context.seconds_left) : Cutoff::never(), [&] {
        optimum =
            solve_exactly(region_.problem, params_.most_exact_states, params_.most_exact_work);
      });
  if (!optimum) return;
  incumbent_.challenge(region_.problem, optimum->schedule);
  bound_ = std::min(bound_, optimum->bound);
}

SearchStep RegionRun::search(const StepContext& context, bool by_clock) {
  if (!std::exchange(state_.tried_exact, true) && settings_.try_exact) try_exact(context, by_clock);
  const double share = params_.search_share * (1 - params_.gradient_share);
  // `search.effort` scales the seconds that the search is owed, and not the length of its epochs.
  const SearchTerms terms{.annealers = settings_.search.annealers(by_clock),
                          .by_clock = by_clock,
                          .seconds_left = by_clock ? share * context.seconds_left : search_owed(),
                          .island = context.team.rank()};
  state_.search_seconds += search_.advance(terms, incumbent_).seconds;
  return {search_.epochs_done()};
}

// Checkpoints know the incumbent by this name.
std::string RegionRun::incumbent_name() const { return name_ + ".champion"; }

void RegionRun::save(Checkpoint& checkpoint) const {
  offer(checkpoint);
  gradient_.save(checkpoint);
  search_.save(checkpoint, name_ + ".search");
  put_state(checkpoint, name_, state_);
}

void RegionRun::offer(Checkpoint& finds) const {
  gradient_.offer(finds);
  put_schedule(finds, incumbent_name(), incumbent_.solution);
  finds.put_number(name_ + ".bound", bound_);
}

void RegionRun::take(const Checkpoint& finds) {
  gradient_.take(finds);
  if (incumbent_.challenge(region_.problem, get_schedule(finds, incumbent_name())))
    renew_patience();
  bound_ = std::min(bound_, finds.number<double>(name_ + ".bound"));
}

void RegionRun::load(const Checkpoint& checkpoint) {
  gradient_.load(checkpoint);
  search_.load(checkpoint, name_ + ".search");
  incumbent_ = get_incumbent(checkpoint, incumbent_name(), region_.problem);
  bound_ = checkpoint.number<double>(name_ + ".bound");
  state_ = get_state<State>(checkpoint, name_);
}

}  // namespace rondo::service
