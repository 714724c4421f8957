#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/collection/read_collection.h"
#include "core/collection/report.h"
#include "core/collection/solve.h"
#include "core/io/errors.h"
#include "core/io/text/encoding.h"
#include "training/api/planner.h"
#include "training/tasks/cycle/service_task.h"

namespace rondo {
namespace {

using namespace collection;
using namespace service;

class CollectionTask : public ServiceTask {
 public:
  CollectionTask(CollectionProblem problem, ServiceSettings settings, c10::Device device)
      : ServiceTask(problem.as_service(), std::move(settings), device),
        problem_(std::move(problem)) {}

  [[nodiscard]] Json result(double seconds, Progress& progress) const override {
    return with_lasso(problem_, ServiceTask::result(seconds, progress));
  }

 private:
  CollectionProblem problem_;
};

class CollectionPlanner : public Planner {
 public:
  explicit CollectionPlanner(Config its_config) : Planner(std::move(its_config)) {
    Faults faults;
    faults.attempt([&] { problem_ = read_collection(config_to_read()); });
    faults.attempt([&] { settings_ = ServiceSettings::read(config().root()); });
    faults.attempt([&] { bytes_ = SolverLimits::read_bytes(config().root()); });
    faults.raise();
    places_.sites.assign(problem_.nodes.begin(), problem_.nodes.end());
  }

  Json size() override {
    if (CollectionAnswer first; problem_.horizon) tighten_over_horizon(problem_, 1, {}, first);
    const Digraph edges = problem_.horizon ? problem_.edges : problem_.without_dead_ends().edges;
    return {{"nodes", problem_.size()},
            {"edges", problem_.edges.arc_count()},
            {"nodes_within_reach",
             problem_.size() - std::ranges::count(steps_from(edges, problem_.start), -1)},
            {"adversary_nodes", std::ranges::count(problem_.nodes, true, &RewardNode::adversary)}};
  }

  [[nodiscard]] const ServiceProblem* places() const override { return &places_; }
  [[nodiscard]] ServiceProblem as_service() const override {
    return why_no_service().empty() ? problem_.as_service() : Planner::as_service();
  }
  [[nodiscard]] const LoopSettings& loop() const override { return settings_.loop; }
  [[nodiscard]] std::vector<std::string> shaping_keys() const override {
    return ServiceSettings::shaping_keys();
  }

  std::unique_ptr<Task> task(std::optional<c10::Device> device) override {
    if (const std::string_view obstacle = why_no_service(); !obstacle.empty())
      point_to_solve(fmt::format("a collection problem with {}", obstacle));
    return std::make_unique<CollectionTask>(problem_, settings_.for_use(device.has_value()),
                                            device.value_or(c10::kCPU));
  }

  Json solve(const Deadline& deadline, Progress& progress) override {
    CollectionAnswer answer;
    about_this_file([&] { answer = solve_collection(problem_, {deadline, bytes_}, progress); });
    if (answer.stopped != "finished") {
      progress.note(fmt::format(
          "these are the bounds so far ({}); {}", answer.stopped,
          why_no_service().empty() ? fmt::format("\"rondo train {}\" finds good routes at any size",
                                                 config().file().name)
                                   : "raise memory_limit_gb or --time-limit to bring them closer"));
    } else if (answer.value() - answer.lower > problem_.tolerance + answer.rounding()) {
      progress.note(
          "the route falls short of the value, which routes only approach by fetching the rewards "
          "that never fade ever more rarely");
    }
    if (problem_.is_game() && (answer.collector.states.empty() || answer.adversary.states.empty()))
      progress.note(
          fmt::format("a strategy with over {} states is left out", Machine::kMostStates));
    return collection_report(problem_, answer);
  }

  Json evaluate(const InputFile& plan) override {
    const std::string name = lower_case(plan.name);
    if (!name.ends_with(".csv") && !name.ends_with(".xlsx")) {
      const Node document = parse_document(plan);
      if (!why_no_service().empty() || document.find("cycle") != nullptr)
        return evaluate_route(problem_, Setting(document));
    } else if (!why_no_service().empty()) {
      throw InputError(fmt::format(
          "{}: give this problem's route as JSON or YAML, as solve writes it", plan.name));
    }
    Json result = evaluate_plan(problem_.as_service(), plan);
    result["problem"] = "collection";
    return result;
  }

  Decider decider(RunFolder& run, Progress& progress) override {
    if (!problem_.is_game()) return Planner::decider(run, progress);
    return [this, result = solved_result(run), folder = run.path().string()](const Setting& line) {
      try {
        return next_move(problem_, result, line);
      } catch (const Json::exception&) {
        throw InputError(folder + ": its result is damaged; solve it again");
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

  CollectionProblem problem_;
  ServiceProblem places_;
  ServiceSettings settings_;
  double bytes_ = 0;
};

}  // namespace

std::unique_ptr<Planner> collection_planner(Config config, Progress& /*progress*/) {
  return std::make_unique<CollectionPlanner>(std::move(config));
}

}  // namespace rondo
