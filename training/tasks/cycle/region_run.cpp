#include "training/tasks/cycle/region_run.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/service/cycle/exact.h"
#include "core/service/cycle/mending.h"

namespace rondo::service {

RegionRun::RegionRun(Region region, const ServiceSettings& settings, at::Device device, int number,
                     RegionRunParams params)
    : region_(std::move(region)),
      settings_(settings),
      params_(std::move(params)),
      name_("region" + std::to_string(number)),
      data_(region_.problem, upper_bound(region_.problem)),
      gradient_(region_.problem, settings, device, name_ + ".gradient"),
      laps_(data_, settings, device, name_ + ".laps"),
      search_(data_, Random(settings.loop.seed).fork({-1, number}),
              {.strategy = &gradient_.strategy(),
               .sampled = &gradient_.sampled().solution,
               .laps = &laps_.plan()},
              params_.search),
      bounding_(region_.problem, name_ + ".flow"),
      bound_(data_.bound.value),
      state_{.has_laps = !settings.memory} {
  // However soon the run is stopped, it has a schedule.
  const Schedule tour = data_.paths.connect(nearest_first_order(data_.paths, data_.wanted));
  incumbent_.challenge(region_.problem, with_max_gaps_mended(region_.problem, data_.paths, tour));
}

void RegionRun::start_from(const EarlierPlan& plan) {
  const CycleIncumbent earlier = schedule_in(region_, data_.paths, data_.wanted, plan);
  has_earlier_schedule_ = !earlier.solution.empty();
  incumbent_.challenge(region_.problem, earlier);
  gradient_.start_from(strategy_in(region_, plan));
}

const CycleIncumbent& RegionRun::best() const {
  if (has_earlier_schedule_) return incumbent_;
  const bool sampling_alone = !settings_.search.enabled && state_.search_seconds == 0;
  const bool sampled_is_valid = !sampled().solution.empty() && !sampled().score.breaches;
  return sampling_alone && sampled_is_valid ? sampled() : incumbent_;
}

const CycleIncumbent& RegionRun::sampled() const {
  return laps_.sampled().score.beats(gradient_.sampled().score) ? laps_.sampled()
                                                                : gradient_.sampled();
}

TrainedStrategy RegionRun::trained() const {
  if (laps_.strategy_value() > gradient_.training_value())
    return {laps_.strategy(), laps_.strategy_value(), 0};
  return {gradient_.strategy(), gradient_.training_value(), gradient_.exact_value_seconds()};
}

bool RegionRun::first_restarts_done() const { return gradient_.restarts_done() >= settings_.batch; }

bool RegionRun::search_settled() const {
  return !short_of_bound() && search_.between_epochs() &&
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
  return laps_.batches_done() >= lap_batches_wanted() &&
         gradient_.restarts_done() >= settings_.restarts && search_owed() <= 0 &&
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

// A counted run trains as many batches of lap strategies as of the others.
double RegionRun::lap_batches_wanted() const {
  return state_.has_laps ? std::ceil(static_cast<double>(settings_.restarts) / settings_.batch) : 0;
}

double RegionRun::seconds_spent() const {
  return state_.lap_seconds + state_.gradient_seconds + state_.search_seconds;
}

bool RegionRun::laps_help_the_search(const StepContext& context) const {
  const double least = params_.least_seconds_for_laps * static_cast<double>(data_.wanted.size());
  return state_.has_laps && short_of_bound() && seconds_spent() + context.seconds_left >= least;
}

bool RegionRun::laps_turn(const StepContext& context, bool by_clock) const {
  if (!state_.has_laps) return false;
  if (!by_clock) {
    // Many restarts must not keep the other stages waiting for all of these batches.
    const double ahead = params_.first_lap_batches + gradient_.restarts_done() / settings_.batch;
    return laps_.under_way() || laps_.batches_done() < std::min(ahead, lap_batches_wanted());
  }
  const double spent = seconds_spent();
  const bool first = laps_.batches_done() < params_.first_lap_batches;
  if (!settings_.search.enabled) {
    const double share =
        &sampled() == &laps_.sampled() ? params_.leaders_share : 1 - params_.leaders_share;
    return laps_.batches_done() < 1 || state_.lap_seconds < share * spent;
  }
  if (!laps_help_the_search(context)) return false;
  const double head_start = first ? params_.lap_head_start * (spent + context.seconds_left) : 0;
  return state_.lap_seconds < std::max(head_start, params_.lap_share * spent);
}

LapStep RegionRun::train_laps(StepContext& context, bool by_clock) {
  const Stopwatch watch;
  // The search's best laps are turned back into a strategy, and trained again.
  LapStep step = laps_.advance(search_.best_laps().solution, context);
  incumbent_.challenge(region_.problem, laps_.sampled());
  if (by_clock) state_.lap_seconds += watch.seconds() - context.overlap.seconds();
  return step;
}

bool RegionRun::short_of_bound() const { return !meets(incumbent_.score.value, bound_); }

bool RegionRun::bound_may_fall() const { return settings_.seeks_flow_bound && short_of_bound(); }

RunTime RegionRun::run_time(const StepContext& context, bool by_clock) const {
  return {by_clock, state_.search_seconds, state_.lap_seconds + state_.gradient_seconds,
          context.seconds_left};
}

void RegionRun::renew_patience() {
  state_.patience.renew(params_.patience, search_.epochs_done(), state_.search_seconds);
}

std::optional<StepMetrics> RegionRun::advance(StepContext& context, bool by_clock) {
  if (const RunTime time = run_time(context, by_clock);
      bound_may_fall() && bounding_.wants_turn(time)) {
    bound_ = bounding_.advance(time, bound_);
    ++state_.units;
    return std::nullopt;
  }
  const Score before = incumbent_.score;
  // How long a GPU takes is a matter of the clock, so a counted run cannot search meanwhile.
  const bool overlaps = by_clock && settings_.search.enabled && !search_settled();
  context.overlap = overlaps ? Overlap([&] { search(context, true); }) : Overlap();
  StepMetrics::Step step;
  if (laps_turn(context, by_clock)) {
    step = train_laps(context, by_clock);
  } else if (gradients_turn(context, by_clock)) {
    step = take_gradient_step(context, by_clock);
  } else {
    step = search(context, by_clock);
  }
  const bool searches = std::holds_alternative<SearchStep>(step);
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
    gradient_.restart(
        std::min(settings_.batch, left),
        state_.search_seconds > 0 || has_earlier_schedule_ ? incumbent_.solution : Schedule(),
        context);
  }
  StepMetrics::Step metrics = AbandonedStep{};
  const auto step = [&] { metrics = gradient_.step(context); };
  if (by_clock && settings_.search.enabled && !search_settled()) {
    finishes_before(Cutoff::after(params_.longest_step_share * context.seconds_left), step);
  } else {
    step();
  }
  incumbent_.challenge(region_.problem, gradient_.sampled());
  if (by_clock) state_.gradient_seconds += watch.seconds() - context.overlap.seconds();
  return metrics;
}

void RegionRun::rehearse(StepContext& context) {
  if (state_.has_laps) laps_.advance({}, context);
  if (!gradient_.under_way()) gradient_.restart(settings_.batch_size(), {}, context);
  gradient_.step(context);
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
  const double lap_share = laps_help_the_search(context) ? params_.lap_share : 0;
  const double share = params_.search_share * (1 - params_.gradient_share - lap_share);
  const double seconds_left =
      context.seconds_left -
      (bound_may_fall() ? bounding_.seconds_owed(run_time(context, by_clock)) : 0);
  // `search.effort` scales the seconds that the search is owed, and not the length of its epochs.
  const SearchTerms terms{.annealers = settings_.search.annealers(by_clock),
                          .by_clock = by_clock,
                          .seconds_left = by_clock ? share * seconds_left : search_owed(),
                          .island = context.team.rank()};
  state_.search_seconds += search_.advance(terms, incumbent_).seconds;
  return {search_.epochs_done()};
}

// Checkpoints know the incumbent by this name.
std::string RegionRun::incumbent_name() const { return name_ + ".champion"; }

void RegionRun::save(Checkpoint& checkpoint) const {
  offer(checkpoint);
  gradient_.save(checkpoint);
  laps_.save(checkpoint);
  search_.save(checkpoint, name_ + ".search");
  bounding_.save(checkpoint);
  put_state(checkpoint, name_, state_);
}

void RegionRun::add_learned(Learned& learned) const {
  gradient_.add_learned(learned);
  laps_.add_learned(learned);
}

void RegionRun::offer(Checkpoint& finds) const {
  gradient_.offer(finds);
  laps_.offer(finds);
  put_schedule(finds, incumbent_name(), incumbent_.solution);
  finds.put_number(name_ + ".bound", bound_);
}

void RegionRun::take(const Checkpoint& finds) {
  gradient_.take(finds);
  laps_.take(finds);
  if (incumbent_.challenge(region_.problem, get_schedule(finds, incumbent_name())))
    renew_patience();
  bound_ = std::min(bound_, finds.number<double>(name_ + ".bound"));
}

void RegionRun::load(const Checkpoint& checkpoint) {
  gradient_.load(checkpoint);
  if (checkpoint.format() >= kFirstFormatWithLaps) laps_.load(checkpoint);
  search_.load(checkpoint, name_ + ".search");
  bounding_.load(checkpoint);
  incumbent_ = get_incumbent(checkpoint, incumbent_name(), region_.problem);
  bound_ = checkpoint.number<double>(name_ + ".bound");
  state_ = get_state<State>(checkpoint, name_);
}

}  // namespace rondo::service
