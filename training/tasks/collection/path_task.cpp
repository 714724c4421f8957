#include "training/tasks/collection/path_task.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/collection/report.h"
#include "core/collection/solve.h"
#include "core/search/state_archive.h"
#include "training/tasks/step_metrics.h"

namespace rondo::collection {

PathTask::PathTask(CollectionProblem problem, service::ServiceSettings settings)
    : Task(settings.loop.counted),
      settings_(std::move(settings)),
      data_(std::move(problem)),
      bound_(data_),
      search_(PathMethod(data_)),
      upper_(bound_.value()) {}

void PathTask::begin(const Cutoff& /*cutoff*/) {
  if (best_.solution.empty()) best_.challenge(problem(), first_path(data_));
}

bool PathTask::wants_exact() const {
  return settings_.try_exact && !state_.tried_exact &&
         1.0 * problem().edges.arc_count() * data_.horizon() <= params_.most_exact_edge_steps;
}

void PathTask::try_exact(double seconds_left) {
  SolverLimits limits{.bytes = params_.exact_bytes, .stoppable = by_clock()};
  if (by_clock()) limits.deadline.limit = params_.exact_share * seconds_left;
  Progress quiet;
  const CollectionAnswer answer = solve_collection(problem(), limits, quiet);
  best_.challenge(problem(), answer.route);
  upper_ = std::min(upper_, answer.upper);
  state_.tried_exact = true;
}

bool PathTask::wants_bound(double seconds_left) const {
  const double allowed =
      by_clock()
          ? params_.bound_share * (state_.bound_seconds + state_.search_seconds + seconds_left)
          : params_.counted_bound_seconds * settings_.search.effort;
  return settings_.seeks_flow_bound && !bound_.has_settled() && search_.between_epochs() &&
         state_.bound_seconds + bound_.nominal_seconds_a_round() <= allowed;
}

void PathTask::tighten_bound() {
  const Stopwatch watch;
  bound_.tighten(best_.score.total);
  upper_ = std::min(upper_, bound_.value());
  state_.bound_seconds += by_clock() ? watch.seconds() : bound_.nominal_seconds_a_round();
}

bool PathTask::search(const StepContext& context) {
  const SearchTerms terms{.annealers = settings_.search.annealers(by_clock()),
                          .by_clock = by_clock(),
                          .seconds_left = context.seconds_left,
                          .effort = settings_.search.effort,
                          .island = context.team.rank()};
  const SliceOutcome outcome = search_.advance(terms, context.random, best_);
  state_.search_seconds += outcome.seconds;
  return outcome.improved || outcome.ended_epoch;
}

Json PathTask::advance(StepContext& context) {
  std::optional<StepMetrics> metrics;
  if (wants_exact()) {
    try_exact(context.seconds_left);
  } else if (wants_bound(context.seconds_left)) {
    tighten_bound();
  } else if (search(context)) {
    // The robot never waits, so all its time is work.
    metrics = {
        .step = SearchStep{search_.epochs_done()}, .best_value = best_.score.total, .best_work = 1};
  }
  return metrics_line(metrics);
}

bool PathTask::finished() const {
  return !settings_.search.enabled || bounds().within(problem().tolerance) ||
         (!by_clock() && search_.epochs_done() >= settings_.restarts);
}

double PathTask::fraction_done() const {
  if (by_clock()) return 0;
  // The loop takes 0 to mean that a task runs until its time limit.
  constexpr double kSliver = 1e-3;
  const double of_this_epoch =
      search_.between_epochs() ? 0 : search_.position().epoch.progress_after(0);
  return std::clamp((search_.epochs_done() + of_this_epoch) / settings_.restarts, kSliver, 1.0);
}

std::string PathTask::status() const {
  return fmt::format("best {:.7g}  bound {:.7g}", best_.score.total, upper_);
}

std::optional<double> PathTask::best_value() const {
  if (best_.solution.empty()) return std::nullopt;
  return best_.score.total;
}

void PathTask::save(Checkpoint& checkpoint) const {
  offer(checkpoint);
  State state = state_;
  state.extended = extended_;
  put_state(checkpoint, "path", state);
  bound_.save(checkpoint, "path.bound");
  search_.save(checkpoint, "path.search");
}

void PathTask::load(const Checkpoint& checkpoint) {
  best_ = {};
  upper_ = CollectionAnswer::kInfinity;
  take(checkpoint);
  state_ = get_state<State>(checkpoint, "path");
  extended_ = state_.extended;
  bound_.load(checkpoint, "path.bound");
  search_.load(checkpoint, "path.search");
}

void PathTask::offer(Checkpoint& finds) const {
  finds.put("path.best", best_.solution);
  finds.put_number("path.upper", upper_);
}

void PathTask::take(const Checkpoint& finds) {
  best_.challenge(problem(), finds.array<int>("path.best"));
  upper_ = std::min(upper_, finds.number<double>("path.upper"));
}

double PathTask::seconds_to_report(double /*time_limit*/) const {
  return params_.report_seconds_a_visit * static_cast<double>(best_.solution.size());
}

Result PathTask::result(double /*seconds*/, Progress& /*progress*/) const {
  CollectionAnswer answer = bounds();
  answer.route = best_.solution;
  return trained_path_report(problem(), answer);
}

}  // namespace rondo::collection
