#include "training/tasks/cycle/service_task.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/run/parallel.h"
#include "core/service/cycle/search/laps.h"
#include "core/service/model/max_gap.h"
#include "core/service/report.h"
#include "training/tasks/cycle/region_run.h"

namespace rondo::service {
namespace {

/// The strategy's exact value may take this share of a time limit, and never more than these
/// seconds of one core.
constexpr double kReportShare = 0.1;
constexpr double kLongestReport = 30;
constexpr double kSecondsAfterAStop = 0.7;
/// The last unit of work may run into the time that was kept for that value.
constexpr double kGraceForTheValue = 0.4;
/// The time that is kept for it is this multiple of the estimate.
constexpr double kReportMargin = 1.3;

double expected_seconds(const TrainedStrategy& trained) {
  constexpr int kUsefulThreads = 2;
  return trained.exact_value_seconds / std::min(thread_count(), kUsefulThreads);
}

}  // namespace

ServiceTask::ServiceTask(ServiceProblem problem, ServiceSettings settings, c10::Device device,
                         const EarlierPlan& earlier)
    : Task(settings.loop.counted), settings_(std::move(settings)) {
  const auto add_run = [&](Region region) {
    runs_.push_back(
        std::make_unique<RegionRun>(std::move(region), settings_, device, runs_.size()));
    runs_.back()->start_from(earlier);
  };
  if (is_one_region(problem) && !has_max_gaps(problem)) {
    add_run(as_one_region(std::move(problem)));
    return;
  }
  for (Region& region : viable_regions(problem)) {
    check_cutoff();
    region.problem = with_breach_penalties(std::move(region.problem));
    add_run(std::move(region));
  }
  whole_ = std::move(problem);
}

const ServiceProblem& ServiceTask::problem() const {
  return whole_ ? *whole_ : runs_.front()->region().problem;
}

ServiceTask::~ServiceTask() = default;

const RegionRun& ServiceTask::leader() const {
  return **std::ranges::min_element(
      runs_, [](const auto& a, const auto& b) { return a->best().score.beats(b->best().score); });
}

const RegionRun& ServiceTask::best_trained() const {
  return **std::ranges::max_element(runs_, {},
                                    [](const auto& run) { return run->trained().value; });
}

double ServiceTask::bound() const {
  return (*std::ranges::max_element(runs_, {}, &RegionRun::bound))->bound();
}

std::vector<RegionRun*> ServiceTask::contenders() const {
  const RegionRun& first = leader();
  std::vector<RegionRun*> contenders;
  for (const auto& run : runs_) {
    if ((run.get() == &first || meets(run->bound(), first.best().score.value)) &&
        !run->finished(by_clock()))
      contenders.push_back(run.get());
  }
  return contenders;
}

Json ServiceTask::advance(StepContext& context) {
  const std::vector<RegionRun*> open = contenders();
  context.seconds_left /= static_cast<double>(open.size());
  RegionRun& next = **std::ranges::min_element(open, {}, &RegionRun::units);
  return metrics_line(next.advance(context, by_clock()));
}

void ServiceTask::rehearse(StepContext& context) {
  const auto size = [](const auto& run) { return run->region().problem.size(); };
  (*std::ranges::max_element(runs_, {}, size))->rehearse(context);
}

void ServiceTask::extend() {
  Task::extend();
  for (const auto& run : runs_) run->extend();
}

double ServiceTask::fraction_done() const {
  if (by_clock()) return 0;
  double least = 1;
  for (const RegionRun* run : contenders()) least = std::min(least, run->fraction_done());
  return least;
}

std::string ServiceTask::status() const {
  const Score& best = leader().best().score;
  return fmt::format("best {:.6g}  bound {:.6g}  work {:.1f}%", best.value, bound(),
                     100 * best.work());
}

void ServiceTask::save(Checkpoint& checkpoint) const {
  checkpoint.put_number("service.extended", extended_ ? 1 : 0);
  for (const auto& run : runs_) run->save(checkpoint);
}

void ServiceTask::load(const Checkpoint& checkpoint) {
  extended_ = checkpoint.number<int>("service.extended") != 0;
  for (const auto& run : runs_) run->load(checkpoint);
}

Learned ServiceTask::learned() const {
  Learned learned;
  for (const auto& run : runs_) run->add_learned(learned);
  return learned;
}

void ServiceTask::offer(Checkpoint& finds) const {
  for (const auto& run : runs_) run->offer(finds);
}

void ServiceTask::take(const Checkpoint& finds) {
  for (const auto& run : runs_) run->take(finds);
}

double ServiceTask::seconds_to_report(double time_limit) const {
  const TrainedStrategy trained = best_trained().trained();
  const double seconds = expected_seconds(trained);
  return seconds <= kReportShare * time_limit && trained.exact_value_seconds <= kLongestReport
             ? kReportMargin * seconds
             : 0;
}

std::optional<double> ServiceTask::best_value() const { return leader().best().score.value; }

Result ServiceTask::result(double seconds, Progress& progress) const {
  constexpr double kLeastSecondsToTidy = 0.1;
  const Deadline deadline{{}, seconds + kGraceForTheValue};
  const RegionRun& first = leader();
  Schedule best = in_whole_problem(first.region(), first.best().solution);
  if (settings_.search.enabled)
    best =
        with_fewer_waits(problem(), std::move(best), {{}, std::max(seconds, kLeastSecondsToTidy)});
  std::vector<std::string> breaches;
  for (const Breach& breach : breaches_in(problem(), best))
    breaches.push_back(describe_breach(problem(), breach));
  refuse_breaches(breaches);
  CycleResult result = schedule_report(problem(), tidy(std::move(best)));
  result.set_bound(bound());

  CycleIncumbent sampled;
  for (const auto& run : runs_) {
    sampled.challenge(problem(), tidy(in_whole_problem(run->region(), run->sampled().solution)));
  }
  if (!sampled.solution.empty() && !sampled.score.breaches)
    result.sampled_value = sampled.score.value;

  const TrainedStrategy trained = best_trained().trained();
  if (trained.strategy.moves.empty()) return result;
  const bool fits = expected_seconds(trained) <= deadline.seconds_left() &&
                    trained.exact_value_seconds <= kLongestReport;
  const auto find_value = [&] {
    result.strategy_value =
        strategy_value(problem(), in_whole_problem(best_trained().region(), trained.strategy));
  };
  if (!fits || !finishes_before({deadline, kSecondsAfterAStop}, find_value)) {
    progress.note(
        "strategy_value is left out, since its exact value would take too long; to get it, export "
        "the strategy and evaluate it");
  }
  return result;
}

std::optional<StrategyTable> ServiceTask::strategy() const {
  const RegionRun& run = best_trained();
  if (run.trained().strategy.moves.empty()) return std::nullopt;
  return strategy_report(run.region().problem, run.trained().strategy);
}

}  // namespace rondo::service
