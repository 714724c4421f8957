#include "training/tasks/rota/rota_task.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/text/text.h"
#include "core/rota/report.h"
#include "core/rota/search/first_rota.h"
#include "core/rota/search/shortfall.h"
#include "core/service/report.h"

namespace rondo::rota {
namespace {

constexpr double kGradientShare = 0.05;
/// A gradient step that takes more than this share of the time left is abandoned for the search.
constexpr double kLongestProposalShare = 0.15;
/// With the bound met, a run by the clock ends after this many legs without less work.
constexpr int kPatienceInLegs = 3;

}  // namespace

RotaTask::RotaTask(RotaProblem problem, std::vector<SiteFeasibility> feasibility,
                   std::optional<EarlierRota> earlier, RotaSettings settings, at::Device device)
    : Task(settings.loop.counted),
      problem_(std::move(problem)),
      earlier_(std::move(earlier)),
      settings_(settings),
      device_(device),
      data_(problem_, std::move(feasibility)),
      search_(data_),
      proposing_(has_gradient_stage()) {}

bool RotaTask::has_gradient_stage() const {
  return settings_.gradient && !earlier_ && PatternStage::suits(data_);
}

int RotaTask::cycle_in(const Checkpoint& checkpoint, const RotaProblem& problem) {
  return checkpoint.number<int>("rota.best.count") / problem.crew_count();
}

void RotaTask::begin(const Cutoff& cutoff) {
  if (begun_) return;
  FirstRota first = build_rota(data_, earlier_ ? earlier_->rota : Rota(problem_.slots()), {},
                               Random(settings_.loop.seed).fork({-1}), cutoff);
  // A rota that was cut short depends on the clock, so it is no part of a run that has not begun.
  if (!first.cut_short && steps_done_ == 0 && search_.share_done(1) == 0) best_ = {};
  best_.challenge(problem_, first.rota);
  begun_ = !first.cut_short;
}

void RotaTask::end_on_count() {
  Task::end_on_count();
  proposing_ = has_gradient_stage() && steps_done_ < settings_.steps;
}

PatternStage& RotaTask::stage() {
  if (!stage_) stage_.emplace(data_, Random(settings_.loop.first_seed).fork({-2}), device_);
  return *stage_;
}

Json RotaTask::propose(StepContext& context) {
  const Stopwatch watch;
  const double by_time =
      by_clock() ? gradient_seconds_ / (kGradientShare * (gradient_seconds_ + context.seconds_left))
                 : 0;
  const double progress = std::max(by_time, (steps_done_ + 1.0) / settings_.steps);
  Json metrics = {{"stage", "gradient"}, {"step", steps_done_ + 1}};
  const auto step = [&] {
    if (!stage_) context.optimiser.forget(PatternStage::kName);
    const double estimate = stage().step(context.optimiser, progress);
    metrics["estimate"] = estimate;
    ++steps_done_;
    if (progress < 1) return;
    const Rota empty(problem_.slots());
    proposed_.challenge(problem_,
                        build_rota(data_, empty, stage().proposal(), context.random).rota);
    best_.challenge(problem_, proposed_.rota);
  };
  const bool search_waits = by_clock() && settings_.search.enabled;
  const bool in_time = finishes_before(
      search_waits ? Cutoff::after(kLongestProposalShare * context.seconds_left) : Cutoff::never(),
      step);
  if (!in_time) metrics["abandoned"] = true;
  if (by_clock()) gradient_seconds_ += watch.seconds();
  proposing_ = in_time && progress < 1;
  return metrics;
}

Json RotaTask::search(const StepContext& context) {
  const int leg = search_.legs_done();
  const bool gained = search_.advance({.walkers = settings_.search.walkers(by_clock()),
                                       .by_clock = by_clock(),
                                       .seconds_left = 0.99 * context.seconds_left,
                                       .effort = settings_.search.effort},
                                      context.random, best_);
  if (gained) last_gain_in_leg_ = leg;
  if (!gained && search_.legs_done() == leg) return nullptr;
  return {{"stage", "search"}, {"legs_done", search_.legs_done()}};
}

Json RotaTask::advance(StepContext& context) {
  Json metrics = proposing_ ? propose(context) : search(context);
  if (metrics.is_null()) return metrics;
  metrics["best_value"] = best_.score.value;
  metrics["best_work"] =
      static_cast<double>(best_.score.tally.busy) / static_cast<double>(problem_.period());
  metrics["unmet"] = best_.score.tally.unmet;
  return metrics;
}

bool RotaTask::finished() const {
  if (proposing_) return false;
  if (!settings_.search.enabled || data_.customers.empty()) return true;
  if (!by_clock()) return search_.legs_done() >= settings_.restarts;
  return !extended_ && best_.score.tally.unmet == 0 &&
         service::meets(best_.score.value, data_.bound.value) &&
         search_.legs_done() > last_gain_in_leg_ + kPatienceInLegs;
}

double RotaTask::fraction_done() const {
  if (by_clock()) return 0;
  constexpr double kSliver = 1e-3;
  if (!settings_.search.enabled)
    return std::clamp(1.0 * steps_done_ / settings_.steps, kSliver, 1.0);
  return std::clamp(search_.share_done(settings_.restarts), kSliver, 1.0);
}

std::string RotaTask::status() const {
  const Tally& tally = best_.score.tally;
  if (tally.unmet > 0) return fmt::format("{} required sites still left out", tally.unmet);
  return fmt::format("best {:.6g}  bound {:.6g}  shifts {:.1f}% full", best_.score.value,
                     data_.bound.value, 100 * tally.mean_fill());
}

void RotaTask::save(Checkpoint& checkpoint) const {
  if (stage_) stage_->save(checkpoint);
  search_.save(checkpoint, "rota.search");
  offer(checkpoint);
  checkpoint.put_lists("rota.proposed", proposed_.rota);
  checkpoint.put("rota.counts",
                 std::vector<int>{proposing_, extended_, steps_done_, last_gain_in_leg_, begun_});
  checkpoint.put_number("rota.gradient_seconds", gradient_seconds_);
}

void RotaTask::load(const Checkpoint& checkpoint) {
  search_.load(checkpoint, "rota.search");
  best_ = proposed_ = {};
  best_.challenge(problem_, checkpoint.lists("rota.best"));
  if (const Rota rota = checkpoint.lists("rota.proposed"); !rota.empty())
    proposed_.challenge(problem_, rota);
  const auto counts = checkpoint.array<int>("rota.counts");
  proposing_ = counts.at(0) != 0;
  extended_ = counts.at(1) != 0;
  steps_done_ = counts.at(2);
  last_gain_in_leg_ = counts.at(3);
  gradient_seconds_ = checkpoint.number<double>("rota.gradient_seconds");
  stage_.reset();
  if (checkpoint.format() == 1) {
    migrate_from_format_1();
    return;
  }
  begun_ = counts.at(4) != 0;
  if (PatternStage::is_in(checkpoint)) stage_.emplace(data_, checkpoint, device_);
}

void RotaTask::migrate_from_format_1() {
  begun_ = true;
  // Its logits are for patterns that it did not store, so a gradient under way starts again.
  if (proposing_) steps_done_ = 0;
  // Its search did not know a depot's hours and days.
  if (std::ranges::all_of(problem_.crews, [&](const Crew& crew) {
        const VisitRules& depot = problem_.rules[crew.depot];
        return depot.weekdays.all() && depot.open == Hours{0, problem_.day_length};
      }))
    return;
  search_.drop_walkers();
  proposed_ = {};
  const Rota mended = build_rota(data_, std::exchange(best_, {}).rota, {}, Random(0)).rota;
  best_.challenge(problem_, mended);
}

void RotaTask::take(const Checkpoint& finds) {
  if (best_.challenge(problem_, finds.lists("rota.best"))) last_gain_in_leg_ = search_.legs_done();
}

double RotaTask::seconds_to_report(double /*time_limit*/) const { return 3e-5 * data_.visits; }

Json RotaTask::result(double seconds, Progress& /*progress*/) const {
  constexpr double kLeastSecondsForReasons = 0.3;
  const WrittenRota written{best_.rota};
  // A rota that follows on must keep its dates.
  const int start_day = earlier_ ? problem_.start_day : best_start_day(problem_, best_.rota);
  Json result = start_day == problem_.start_day
                    ? rota_report(problem_, written)
                    : rota_report(problem_.starting_on(start_day), written);
  Json unmet = unmet_report(data_, best_.rota, {{}, std::max(seconds, kLeastSecondsForReasons)});
  if (broken_rules(problem_, written).size() != unmet.size())
    throw std::logic_error("the search broke a rule" + as_lines(broken_rules(problem_, written)));
  if (unmet.empty()) {
    service::add_bound(result, data_.bound.value);
  } else {
    result["partial"] = true;
    result["unmet"] = std::move(unmet);
  }
  if (!proposed_.rota.empty() && proposed_.score.tally.unmet == 0)
    result["sampled_value"] = proposed_.score.value;
  if (earlier_) result["changes"] = changes_report(problem_, best_.rota, *earlier_);
  return result;
}

}  // namespace rondo::rota
