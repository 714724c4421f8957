#include "training/tasks/patrol/patrol_task.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/patrol/bound.h"
#include "core/patrol/report.h"
#include "core/patrol/rounds.h"
#include "core/service/cycle/candidates.h"
#include "core/service/cycle/sure_strategy.h"

namespace rondo::patrol {
namespace {

/// An estimate of how long the exact value of a strategy with so many moves takes.
double scoring_seconds(const PatrolProblem& problem, double moves) {
  constexpr double kSecondsPerTerm = 5e-10;
  const Time ticks = problem.longest_attack() / problem.tick();
  return kSecondsPerTerm * moves * static_cast<double>(ticks * std::ssize(problem.targets));
}

}  // namespace

PatrolTask::PatrolTask(PatrolProblem problem, PatrolSettings settings, c10::Device device)
    : Task(settings.loop.counted),
      whole_(std::move(problem)),
      settings_(settings),
      defence_(Defence::of(whole_)),
      batch_(defence_.problem, settings_, device),
      state_{.least_take = plain_least_take(defence_.problem)},
      // However soon the run is stopped, it has a strategy.
      best_{random_walk(batch_.layout().candidates)} {}

double PatrolTask::value_of(double take) const {
  return std::max(0.0, whole_.greatest_worth() - std::max(take, defence_.lost_worth));
}

bool PatrolTask::meets_bound() const {
  constexpr double kRounding = 1e-12;
  return best_.take <= state_.least_take + kRounding * whole_.greatest_worth();
}

/// It makes every move, unless scoring that would take long.
Strategy PatrolTask::unguided_walk() const {
  constexpr double kLongestSeconds = 0.5;
  const service::ServiceProblem& map = defence_.problem.map;
  const bool quick =
      scoring_seconds(defence_.problem, map.move_graph().arc_count()) <= kLongestSeconds;
  return random_walk(quick ? service::candidate_moves(map, map.size())
                           : batch_.layout().candidates);
}

void PatrolTask::consider(const ScoredStrategy& found) {
  if (service::sure_schedule_of(found.strategy)) round_.challenge(found);
  const std::vector<int> memory = service::memory_of(found.strategy, defence_.problem.map.size());
  if (!settings_.memory || std::ranges::max(memory) <= *settings_.memory) best_.challenge(found);
}

void PatrolTask::begin(const Cutoff& cutoff) {
  if (std::isfinite(state_.walk_take)) return;
  const PatrolProblem& problem = defence_.problem;
  finishes_before(cutoff, [&] {
    const service::Schedule tour =
        draw_tour(problem, service::ShortestPaths(problem.map), 0, Random(settings_.loop.seed));
    consider(ScoredStrategy::of(problem, service::strategy_that_follows(tour)));
    const ScoredStrategy walk = ScoredStrategy::of(problem, unguided_walk());
    consider(walk);
    state_.walk_take = walk.take;
  });
}

void PatrolTask::search_rounds(Random random) {
  const PatrolProblem& problem = defence_.problem;
  const service::Schedule round = better_fixed_round(problem, round_.take, random);
  if (!round.empty()) consider(ScoredStrategy::of(problem, service::strategy_that_follows(round)));
  state_.searched_rounds = true;
}

Json PatrolTask::train(StepContext& context) {
  if (!batch_.under_way()) {
    const int left = by_clock() ? settings_.batch : settings_.restarts - batch_.restarts_begun();
    batch_.restart(std::clamp(left, 1, settings_.batch), {best_, round_}, context);
  }
  std::vector<double> values;
  for (const ScoredStrategy& found : batch_.advance(context, by_clock())) {
    consider(found);
    values.push_back(value_of(found.take));
  }
  if (values.empty()) return {};
  return {{"stage", "gradient"},
          {"first_restart", batch_.restarts_begun() - std::ssize(values)},
          {"step", batch_.steps_done()},
          {"strategy_values", values}};
}

Json PatrolTask::advance(StepContext& context) {
  Json metrics;
  if (!state_.searched_rounds) {
    search_rounds(context.random);
    metrics = {{"stage", "rounds"}, {"fixed_round", value_of(round_.take)}};
  } else if (!state_.sought_bound && batch_.restarts_begun() > 0 && !batch_.under_way()) {
    state_.least_take = std::max(state_.least_take, least_take(defence_.problem, best_.take));
    state_.sought_bound = true;
    metrics = {{"stage", "bound"}, {"bound", value_of(state_.least_take)}};
  } else {
    metrics = train(context);
  }
  if (!metrics.is_null())
    metrics.update(
        {{"best_value", value_of(best_.take)}, {"states", best_.strategy.states.size()}});
  return metrics;
}

void PatrolTask::rehearse(StepContext& context) {
  if (!batch_.under_way()) batch_.restart(settings_.batch, {best_, round_}, context);
  batch_.rehearse(context.optimiser);
}

bool PatrolTask::finished() const {
  if (state_.searched_rounds && meets_bound()) return true;
  return !by_clock() && state_.sought_bound && batch_.restarts_done() >= settings_.restarts;
}

double PatrolTask::fraction_done() const {
  return by_clock() ? 0 : std::min(1.0, batch_.restarts_done() / settings_.restarts);
}

std::string PatrolTask::status() const {
  return fmt::format("protection {:.6g}, bound {:.6g}, restart {}", value_of(best_.take),
                     value_of(state_.least_take), batch_.restarts_begun());
}

std::optional<double> PatrolTask::best_value() const { return value_of(best_.take); }

void PatrolTask::offer(Checkpoint& finds) const {
  best_.save(finds, "patrol.best");
  round_.save(finds, "patrol.round");
  finds.put_number("patrol.least_take", state_.least_take);
}

void PatrolTask::take(const Checkpoint& finds) {
  best_.challenge(ScoredStrategy::load(finds, "patrol.best"));
  round_.challenge(ScoredStrategy::load(finds, "patrol.round"));
  state_.least_take = std::max(state_.least_take, finds.number<double>("patrol.least_take"));
}

void PatrolTask::save(Checkpoint& checkpoint) const {
  best_.save(checkpoint, "patrol.best");
  round_.save(checkpoint, "patrol.round");
  put_state(checkpoint, "patrol", state_);
  checkpoint.put_number("patrol.extended", extended_ ? 1 : 0);
  batch_.save(checkpoint);
}

void PatrolTask::load(const Checkpoint& checkpoint) {
  batch_.load(checkpoint);
  best_ = ScoredStrategy::load(checkpoint, "patrol.best");
  round_ = ScoredStrategy::load(checkpoint, "patrol.round");
  state_ = get_state<State>(checkpoint, "patrol");
  extended_ = checkpoint.number<int>("patrol.extended") != 0;
}

Learned PatrolTask::learned() const {
  Learned learned;
  batch_.add_learned(learned);
  return learned;
}

double PatrolTask::seconds_to_report(double /*time_limit*/) const {
  return scoring_seconds(whole_, static_cast<double>(best_.strategy.moves.size()));
}

Result PatrolTask::result(double /*seconds*/, Progress& /*progress*/) const {
  Strategy strategy = best_.strategy;
  for (Strategy::State& state : strategy.states) state.site = defence_.whole_site[state.site];
  PatrolResult result = patrol_report(whole_, ready_to_deploy(whole_.map, std::move(strategy)));
  result.bound = meets_bound() ? result.value : std::max(result.value, value_of(state_.least_take));
  const std::optional<service::Schedule> round = service::sure_schedule_of(round_.strategy);
  if (round && std::isfinite(state_.walk_take)) {
    result.baselines = {value_of(round_.take), value_of(state_.walk_take), {}};
    for (const service::Stop& stop : *round)
      result.baselines->round.push_back(defence_.problem.map.sites[stop.site].id);
  }
  return result;
}

}  // namespace rondo::patrol
