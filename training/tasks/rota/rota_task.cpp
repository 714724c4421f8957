#include "training/tasks/rota/rota_task.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/text/text.h"
#include "core/rota/flow/flow_bound.h"
#include "core/rota/report.h"
#include "core/rota/search/first_rota.h"
#include "core/rota/search/shortfall.h"
#include "core/service/report.h"
#include "training/loop/adam.h"

namespace rondo::rota {

struct RotaTask::StoredState {
  State state;
  bool extended = false;
  int last_gain_in_epoch = 0;

  void lay_out(StateArchive& archive) {
    if (archive.format() == 1) {
      archive.array<int>(".counts", state.proposing, extended, state.steps_done,
                         last_gain_in_epoch);
    } else {
      archive.array<int>(".counts", state.proposing, extended, state.steps_done, last_gain_in_epoch,
                         state.begun);
    }
    archive.array<double>(".gradient_seconds", state.gradient_seconds);
  }
};

RotaTask::RotaTask(RotaProblem problem, std::vector<SiteFeasibility> feasibility,
                   std::optional<EarlierRota> earlier, RotaSettings settings, at::Device device)
    : Task(settings.loop.counted),
      problem_(std::move(problem)),
      earlier_(std::move(earlier)),
      settings_(settings),
      device_(device),
      data_(problem_, std::move(feasibility)),
      search_(data_),
      state_{.proposing = has_gradient_stage()} {
  patience_.renew(params_.patience, 0);
}

bool RotaTask::has_gradient_stage() const {
  return settings_.gradient && !earlier_ && PatternStage::suits(data_);
}

void RotaTask::begin(const Cutoff& cutoff) {
  if (state_.begun) return;
  FirstRota first = build_rota(data_, earlier_ ? earlier_->rota : Rota(problem_.slots()), {},
                               Random(settings_.loop.seed).fork({-1}), cutoff);
  // A rota that was cut short depends on the clock, so it is no part of a run that has not begun.
  if (!first.cut_short && state_.steps_done == 0 && search_.share_done(1) == 0) best_ = {};
  best_.challenge(problem_, first.rota);
  state_.begun = !first.cut_short;
}

void RotaTask::end_on_count() {
  Task::end_on_count();
  state_.proposing = has_gradient_stage() && state_.steps_done < settings_.steps;
}

PatternStage& RotaTask::stage() {
  if (!stage_) stage_.emplace(data_, Random(settings_.loop.first_seed).fork({-2}), device_);
  return *stage_;
}

PatternStep RotaTask::propose(StepContext& context) {
  const Stopwatch watch;
  const double by_time =
      by_clock() ? state_.gradient_seconds /
                       (params_.gradient_share * (state_.gradient_seconds + context.seconds_left))
                 : 0;
  const double progress = std::max(by_time, (state_.steps_done + 1.0) / settings_.steps);
  PatternStep metrics{.step = state_.steps_done + 1};
  const auto step = [&] {
    if (!stage_) context.optimiser.forget(PatternStage::kName);
    metrics.estimate = stage().step(context.optimiser, progress);
    ++state_.steps_done;
    if (progress < 1) return;
    const Rota empty(problem_.slots());
    proposed_.challenge(problem_,
                        build_rota(data_, empty, stage().proposal(), context.random).rota);
    best_.challenge(problem_, proposed_);
  };
  const bool search_waits = by_clock() && settings_.search.enabled;
  const bool in_time = finishes_before(
      search_waits ? Cutoff::after(params_.longest_step_share * context.seconds_left)
                   : Cutoff::never(),
      step);
  metrics.abandoned = !in_time;
  if (by_clock()) state_.gradient_seconds += watch.seconds();
  state_.proposing = in_time && progress < 1;
  return metrics;
}

bool RotaTask::wants_flow_bound() const {
  const bool is_priced = data_.travel_price > 0 || data_.bound.time_price > 0;
  return !flow_bound_ && settings_.search.enabled && search_.between_epochs() &&
         (is_priced || search_.epochs_done() > 0) &&
         !service::meets(best_.score.value, data_.bound.value);
}

void RotaTask::prove_flow_bound(const StepContext& context) {
  const double seconds = by_clock() ? params_.bound_share * context.seconds_left
                                    : params_.bound_seconds_per_visit * data_.visits;
  flow_bound_ =
      std::min(data_.bound.value,
               flow_bound(data_, {std::min(seconds, params_.most_bound_seconds), by_clock()}));
}

std::optional<SearchStep> RotaTask::search(const StepContext& context) {
  const int epoch = search_.epochs_done();
  const SearchTerms terms{.annealers = settings_.search.annealers(by_clock()),
                          .by_clock = by_clock(),
                          .seconds_left = params_.search_share * context.seconds_left,
                          .effort = settings_.search.effort};
  const SliceOutcome outcome = search_.advance(terms, context.random, best_);
  if (outcome.improved) patience_.renew(params_.patience, epoch);
  if (!outcome.improved && !outcome.ended_epoch) return std::nullopt;
  return SearchStep{search_.epochs_done()};
}

StepMetrics RotaTask::metrics_of(StepMetrics::Step step) const {
  const Tally& tally = best_.score.tally;
  return {.step = std::move(step),
          .best_value = best_.score.value,
          .best_work = static_cast<double>(tally.busy) / static_cast<double>(problem_.period()),
          .unmet = tally.unmet};
}

Json RotaTask::advance(StepContext& context) {
  std::optional<StepMetrics> metrics;
  if (state_.proposing) {
    metrics = metrics_of(propose(context));
  } else if (wants_flow_bound()) {
    prove_flow_bound(context);
  } else if (const std::optional<SearchStep> step = search(context)) {
    metrics = metrics_of(*step);
  }
  return metrics_line(metrics);
}

bool RotaTask::finished() const {
  if (state_.proposing) return false;
  if (!settings_.search.enabled || data_.customers.empty()) return true;
  if (!by_clock()) return search_.epochs_done() >= settings_.restarts;
  return !extended_ && best_.score.tally.unmet == 0 && service::meets(best_.score.value, bound()) &&
         patience_.has_run_out(search_.epochs_done());
}

double RotaTask::fraction_done() const {
  if (by_clock()) return 0;
  // The loop takes 0 to mean that a task runs until its time limit.
  constexpr double kSliver = 1e-3;
  if (!settings_.search.enabled)
    return std::clamp(1.0 * state_.steps_done / settings_.steps, kSliver, 1.0);
  return std::clamp(search_.share_done(settings_.restarts), kSliver, 1.0);
}

std::string RotaTask::status() const {
  const Tally& tally = best_.score.tally;
  if (tally.unmet > 0) return fmt::format("{} required sites still left out", tally.unmet);
  return fmt::format("best {:.6g}  bound {:.6g}  shifts {:.1f}% full", best_.score.value, bound(),
                     100 * tally.mean_fill());
}

void RotaTask::save(Checkpoint& checkpoint) const {
  if (stage_) stage_->save(checkpoint);
  search_.save(checkpoint, "rota.search");
  offer(checkpoint);
  checkpoint.put_lists("rota.proposed", proposed_.solution);
  put_state(checkpoint, "rota",
            StoredState{.state = state_,
                        .extended = extended_,
                        .last_gain_in_epoch = patience_.until_epoch - params_.patience.epochs});
}

void RotaTask::load(const Checkpoint& checkpoint) {
  search_.load(checkpoint, "rota.search");
  best_ = proposed_ = {};
  best_.challenge(problem_, checkpoint.lists("rota.best"));
  if (const Rota rota = checkpoint.lists("rota.proposed"); !rota.empty())
    proposed_.challenge(problem_, rota);
  const auto stored = get_state<StoredState>(checkpoint, "rota");
  state_ = stored.state;
  extended_ = stored.extended;
  patience_.renew(params_.patience, stored.last_gain_in_epoch);
  stage_.reset();
  flow_bound_.reset();
  if (checkpoint.has("rota.flow_bound")) flow_bound_ = checkpoint.number<double>("rota.flow_bound");
  if (checkpoint.format() == 1) {
    migrate_from_format_1();
    return;
  }
  if (PatternStage::is_in(checkpoint)) stage_.emplace(data_, checkpoint, device_);
}

Learned RotaTask::learned() const {
  Learned learned;
  if (stage_) stage_->add_learned(learned);
  return learned;
}

void RotaTask::migrate_from_format_1() {
  state_.begun = true;
  // Its logits are for patterns that it did not store, so a gradient under way starts again.
  if (state_.proposing) state_.steps_done = 0;
  // Its search did not know a depot's hours and days.
  if (std::ranges::all_of(problem_.crews, [&](const Crew& crew) {
        const VisitRules& depot = problem_.rules[crew.depot];
        return depot.weekdays.all() && depot.open == Hours{0, problem_.day_length};
      }))
    return;
  search_.abandon_epoch();
  proposed_ = {};
  const Rota mended = build_rota(data_, std::exchange(best_, {}).solution, {}, Random(0)).rota;
  best_.challenge(problem_, mended);
}

void RotaTask::offer(Checkpoint& finds) const {
  finds.put_lists("rota.best", best_.solution);
  if (flow_bound_) finds.put_number("rota.flow_bound", *flow_bound_);
}

void RotaTask::take(const Checkpoint& finds) {
  if (best_.challenge(problem_, finds.lists("rota.best")))
    patience_.renew(params_.patience, search_.epochs_done());
  // An island that is given a flow bound before its own turn spends that time on the search.
  if (finds.has("rota.flow_bound"))
    flow_bound_ = std::min(bound(), finds.number<double>("rota.flow_bound"));
}

double RotaTask::seconds_to_report(double time_limit) const {
  const bool needs_reasons = data_.bound.time_price > 0 ||
                             problem_.contracts == Contracts::kStretch ||
                             problem_.contracts == Contracts::kDrop;
  return params_.report_seconds_per_visit * data_.visits +
         (needs_reasons ? std::min(params_.reasons_share * time_limit,
                                   params_.reason_seconds_per_visit * data_.visits)
                        : 0);
}

std::optional<double> RotaTask::best_value() const {
  if (best_.solution.empty()) return std::nullopt;
  return best_.score.value;
}

Result RotaTask::result(double seconds, Progress& /*progress*/) const {
  constexpr double kLeastSecondsForReasons = 0.3;
  const WrittenRota written{best_.solution};
  // A rota that follows on must keep its dates.
  const int start_day = earlier_ ? problem_.start_day : best_start_day(problem_, best_.solution);
  RotaResult result = start_day == problem_.start_day
                          ? rota_report(problem_, written)
                          : rota_report(problem_.starting_on(start_day), written);
  const Deadline deadline{{}, std::max(seconds, kLeastSecondsForReasons)};
  result.unmet = unmet_report(data_, best_.solution, deadline);
  result.reasons = reasons_report(data_, best_.solution, deadline);
  if (broken_rules(problem_, written).size() != result.unmet.size())
    throw std::logic_error("the search broke a rule" + as_lines(broken_rules(problem_, written)));
  if (!result.partial()) result.set_bound(bound());
  if (!proposed_.solution.empty() && proposed_.score.tally.unmet == 0)
    result.sampled_value = proposed_.score.value;
  if (earlier_) result.changes = changes_report(problem_, best_.solution, *earlier_);
  return result;
}

}  // namespace rondo::rota
