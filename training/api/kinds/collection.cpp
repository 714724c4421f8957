#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "core/collection/read_collection.h"
#include "core/collection/report.h"
#include "core/collection/solve.h"
#include "core/io/errors.h"
#include "core/io/options.h"
#include "core/io/text/unicode.h"
#include "core/service/report.h"
#include "training/api/kinds/kinds.h"
#include "training/api/stored_run.h"
#include "training/backend/backend.h"

namespace rondo::collection {
namespace {

using service::ServiceSettings;

/// Which of its capabilities a collection problem can use depends on its keys.
class RewardCollection : public Problem,
                         public Trainable,
                         public Solvable,
                         public Evaluable,
                         public Acting,
                         public HasMeanPayoff {
 public:
  explicit RewardCollection(Config& config) : Problem(config.file().name) {
    Faults faults;
    faults.attempt([&] { problem_ = read_collection(config); });
    faults.attempt([&] { settings_ = ServiceSettings::read(config.root()); });
    faults.attempt([&] { bytes_ = SolverLimits::read_bytes(config.root()); });
    faults.raise();
  }

  [[nodiscard]] api::ProblemSize size() const override {
    if (CollectionAnswer first; problem_.horizon) tighten_over_horizon(problem_, 1, {}, first);
    const Digraph edges = problem_.horizon ? problem_.edges : problem_.without_dead_ends().edges;
    return {{"nodes", problem_.size()},
            {"edges", problem_.edges.arc_count()},
            {"nodes_within_reach",
             problem_.size() - std::ranges::count(steps_from(edges, problem_.start), -1)},
            {"adversary_nodes", std::ranges::count(problem_.nodes, true, &RewardNode::adversary)}};
  }

  [[nodiscard]] std::vector<service::SiteDescription> sites() const override {
    return service::site_descriptions({problem_.nodes.begin(), problem_.nodes.end()});
  }
  [[nodiscard]] service::ServiceProblem as_service() const override {
    if (!why_no_service().empty()) refuse(kRefusal);
    return problem_.as_service();
  }
  [[nodiscard]] const LoopSettings& loop() const override { return settings_.loop; }
  [[nodiscard]] std::vector<std::string> shaping_keys() const override {
    return ServiceSettings::shaping_keys();
  }

  [[nodiscard]] std::unique_ptr<Task> task(const c10::Device* device) const override {
    if (const std::string_view obstacle = why_not_trained(); !obstacle.empty()) {
      refuse(fmt::format("a collection problem with {} is solved, not trained; run: rondo solve {}",
                         obstacle, name()));
    }
    std::unique_ptr<Task> task;
    naming_errors(
        [&] { task = backend().task(problem_, settings_.for_use(device != nullptr), device); });
    return task;
  }

  [[nodiscard]] Solution solve(const Deadline& deadline, Progress& progress) const override {
    CollectionAnswer answer;
    naming_errors([&] { answer = solve_collection(problem_, {deadline, bytes_}, progress); });
    if (answer.stopped != StopReason::kFinished) {
      progress.note(
          fmt::format("these are the bounds so far ({}); {}", name_of(answer.stopped),
                      why_not_trained().empty()
                          ? fmt::format("\"rondo train {}\" finds good routes at any size", name())
                          : fmt::format("raise memory_limit_gb or {} to bring them closer",
                                        option_name("time_limit"))));
    } else if (answer.value() - answer.lower > problem_.tolerance + answer.rounding()) {
      progress.note(
          "the route falls short of the value, which routes only approach by fetching the rewards "
          "that never fade ever more rarely");
    }
    if (problem_.is_game() && (answer.collector.states.empty() || answer.adversary.states.empty()))
      progress.note(
          fmt::format("a strategy with over {} states is left out", Machine::kMostStates));
    return {collection_report(problem_, answer)};
  }

  [[nodiscard]] Result evaluate(const InputFile& plan) const override {
    const std::string file = lower_case(plan.name);
    if (!file.ends_with(".csv") && !file.ends_with(".xlsx")) {
      const Node document = parse_document(plan);
      if (!why_no_service().empty() || document.find("cycle") != nullptr)
        return evaluate_route(problem_, Setting(document));
    } else if (!why_no_service().empty()) {
      throw InputError(fmt::format(
          "{}: give this problem's route as JSON or YAML, as solve writes it", plan.name));
    }
    Result scored = service::evaluate_plan(problem_.as_service(), plan);
    CollectionResult result;
    result.value = base_of(scored).value;
    if (auto* cycle = std::get_if<service::CycleResult>(&scored))
      result.as_service = std::move(*cycle);
    return result;
  }

  [[nodiscard]] Policy policy(RunFolder& run, Progress& /*progress*/) const override {
    if (!problem_.is_game()) refuse_fixed_plan(run);
    auto solved = solved_result_as<CollectionResult>(run);
    if (!solved.strategy) refuse_damaged_result(run.path());
    return
        [this, strategies = *std::move(solved.strategy), folder = run.path()](const Setting& line) {
          try {
            return to_json(next_move(problem_, strategies, line));
          } catch (const std::out_of_range&) {
            refuse_damaged_result(folder);
          }
        };
  }

 private:
  /// What keeps it from being a service problem; empty if nothing does.
  [[nodiscard]] std::string_view why_no_service() const {
    if (problem_.horizon) return "a horizon";
    if (problem_.is_game()) return "an adversary";
    if (problem_.memory) return "a number of memory states";
    return problem_.has_lasting_rewards() ? "a survival of 1" : "";
  }

  /// Likewise for `train`, which also takes a horizon.
  [[nodiscard]] std::string_view why_not_trained() const {
    if (problem_.is_game()) return "an adversary";
    return problem_.horizon ? "" : why_no_service();
  }

  CollectionProblem problem_;
  ServiceSettings settings_;
  double bytes_ = 0;
};

}  // namespace

std::unique_ptr<Problem> read_problem(Config& config, const Purpose& /*purpose*/,
                                      Progress& /*progress*/) {
  return std::make_unique<RewardCollection>(config);
}

}  // namespace rondo::collection
