#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/contractors/read_network.h"
#include "core/contractors/report.h"
#include "core/io/errors.h"
#include "training/api/kinds/kinds.h"
#include "training/api/set_up.h"

namespace rondo::contractors {
namespace {

class RoadWorks : public Problem, public Solvable, public Acting {
 public:
  explicit RoadWorks(Config& config) : Problem(config.file().name) {
    const Setting root = config.root();
    Faults faults;
    faults.attempt([&] { network_ = read_road_network(config); });
    faults.attempt([&] { loop_ = LoopSettings::read(root["training"], {}); });
    faults.attempt([&] { bytes_ = SolverLimits::read_bytes(root); });
    faults.attempt([&] { settings_.rounds = root["rounds"].count_or(settings_.rounds, 0, 1000); });
    faults.attempt([&] {
      if (!root["method"].given()) return;
      const size_t method = root["method"].choice({"auto", "best-response", "search"});
      settings_.try_exact = method != 1;
      settings_.try_tables = method != 2;
    });
    faults.raise();
    settings_.seed = loop_.seed;
  }

  [[nodiscard]] api::ProblemSize size() const override {
    naming_errors([&] { contractor_models(network_, network_.start()); });
    std::int64_t largest = 0;
    for (const auto& group : network_.groups(network_.everyone()))
      largest = std::max<std::int64_t>(largest, std::ssize(group));
    return {{"contractors", network_.size()},
            {"activities", std::ssize(network_.activities)},
            {"periods", network_.horizon},
            {"largest_interfering_group", largest}};
  }

  [[nodiscard]] Solution solve(const Deadline& deadline, Progress& progress) const override {
    std::shared_ptr<Coordination> plan;
    set_up_in_time(name(), deadline, [&] {
      naming_errors([&] {
        plan = std::make_shared<Coordination>(network_, network_.start(), settings_,
                                              SolverLimits{deadline, bytes_}, progress);
      });
    });
    if (!plan->is_exact()) {
      progress.note(fmt::format(
          "this is the best-response plan{}, with an upper bound; its payments carry no guarantee "
          "that the truth pays best",
          settings_.try_exact
              ? fmt::format(", since the exact solver stopped ({})", name_of(plan->stopped()))
              : ""));
    }
    return {contractors_report(*plan), [plan] { return plan->saved(); }};
  }

  [[nodiscard]] Policy policy(RunFolder& run, Progress& progress) const override {
    const auto plan = std::make_shared<Coordination>(
        network_, network_.start(), settings_, SolverLimits{.bytes = bytes_}, progress,
        run.load_checkpoint(progress).value_or(Checkpoint()));
    return [this, plan, replan = std::shared_ptr<Coordination>()](const Setting& line) mutable {
      const Situation now = read_situation(line, network_);
      std::optional<Decision> decision = plan->decide(now);
      if (!decision && replan) decision = replan->decide(now);
      if (!decision) {
        // The roads have done what the plan did not provide for, so it plans again from there.
        Progress quiet;
        replan.reset();
        replan = std::make_shared<Coordination>(
            network_, now, settings_, SolverLimits{{{}, loop_.time_limit}, bytes_}, quiet);
        decision = replan->decide(now);
      }
      return to_json(decision_report(network_, now, decision.value_or(Decision())));
    };
  }

 private:
  RoadNetwork network_;
  CoordinationSettings settings_;
  LoopSettings loop_;
  double bytes_ = 0;
};

}  // namespace

std::unique_ptr<Problem> read_problem(Config& config, const Purpose& /*purpose*/,
                                      Progress& /*progress*/) {
  return std::make_unique<RoadWorks>(config);
}

}  // namespace rondo::contractors
