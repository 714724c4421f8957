#include "training/api/planner.h"

#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>

#include "core/io/errors.h"

namespace rondo {

std::unique_ptr<Planner> Planner::read(Config config, Progress& progress) {
  const Setting root = config.root();
  const std::array readers{root["calendar"].given() ? rota_planner : service_planner,
                           repair_planner, collection_planner, contractors_planner,
                           parking_planner};
  const size_t kind =
      root["problem"].choice({"service", "repair", "collection", "contractors", "parking"});
  return readers.at(kind)(std::move(config), progress);
}

service::ServiceProblem Planner::as_service() const {
  refuse("only a single agent's round has strategies with a mean payoff");
}

Decider Planner::decider(RunFolder& run, Progress& /*progress*/) {
  throw InputError(
      fmt::format("{0}: this run holds a fixed plan, so there is nothing to decide; get it with "
                  "\"rondo export {0}\"",
                  run.path().string()));
}

std::unique_ptr<Task> Planner::stored_task(RunFolder& run, Progress& progress) {
  const Checkpoint checkpoint = last_checkpoint(run, progress);
  keep_choices_of(checkpoint);
  std::unique_ptr<Task> stored = task(std::nullopt);
  stored->load(checkpoint);
  return stored;
}

void Planner::refuse(std::string_view reason) const {
  throw InputError(fmt::format("{}: {}", config_.file().name, reason));
}

void Planner::about_this_file(const std::function<void()>& step) const {
  try {
    step();
  } catch (const InputError& error) {
    refuse(error.what());
  } catch (const Infeasible& error) {
    throw Infeasible(fmt::format("{}: {}", config_.file().name, error.what()));
  }
}

void Planner::point_to_solve(std::string_view what) const {
  refuse(fmt::format("{} is solved, not trained; run: rondo solve {}", what, config_.file().name));
}

Json solved_result(const RunFolder& run) {
  std::optional<Json> result = run.load_result();
  if (!result) {
    throw InputError(
        fmt::format("{}: its result is missing or damaged; solve it again", run.path().string()));
  }
  return *std::move(result);
}

Checkpoint last_checkpoint(RunFolder& run, Progress& progress) {
  std::optional<Checkpoint> checkpoint = run.load_checkpoint(progress);
  if (!checkpoint) {
    throw InputError(
        fmt::format("{0}: this run has no checkpoint yet; go on with \"rondo resume {0}\"",
                    run.path().string()));
  }
  return *std::move(checkpoint);
}

}  // namespace rondo
