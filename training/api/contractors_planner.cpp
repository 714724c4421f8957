#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/contractors/read_network.h"
#include "core/contractors/report.h"
#include "core/io/errors.h"
#include "training/api/planner.h"
#include "training/api/set_up.h"

namespace rondo {
namespace {

using namespace contractors;

class ContractorsPlanner : public Planner {
 public:
  explicit ContractorsPlanner(Config its_config) : Planner(std::move(its_config)) {
    const Setting root = config().root();
    Faults faults;
    faults.attempt([&] { network_ = read_road_network(config_to_read()); });
    faults.attempt([&] { loop_ = LoopSettings::read(root["training"], {}); });
    faults.attempt([&] { bytes_ = SolverLimits::read_bytes(root); });
    faults.attempt([&] { settings_.rounds = root["rounds"].count_or(settings_.rounds, 0, 1000); });
    if (root["method"].given())
      faults.attempt(
          [&] { settings_.try_exact = root["method"].choice({"auto", "best-response"}) == 0; });
    faults.raise();
    settings_.seed = loop_.seed;
  }

  Json size() override {
    about_this_file([&] { contractor_models(network_, network_.start()); });
    size_t largest = 0;
    for (const auto& group : network_.groups(network_.everyone()))
      largest = std::max(largest, group.size());
    return {{"contractors", network_.size()},
            {"activities", network_.activities.size()},
            {"periods", network_.horizon},
            {"largest_interfering_group", largest}};
  }

  [[nodiscard]] const LoopSettings& loop() const override { return loop_; }

  std::unique_ptr<Task> task(std::optional<c10::Device> /*device*/) override {
    point_to_solve("a contractors problem");
  }

  Json solve(const Deadline& deadline, Progress& progress) override {
    set_up_in_time(config().file().name, deadline, [&] {
      about_this_file([&] {
        plan_ = std::make_unique<Coordination>(network_, network_.start(), settings_,
                                               SolverLimits{deadline, bytes_}, progress);
      });
    });
    if (!plan_->is_exact()) {
      progress.note(fmt::format(
          "this is the best-response plan{}, with an upper bound; its payments carry no guarantee "
          "that the truth pays best",
          settings_.try_exact
              ? fmt::format(", since the exact solver stopped ({})", plan_->stopped())
              : ""));
    }
    return contractors_report(*plan_);
  }

  void keep(RunFolder& run) const override { run.save_checkpoint(plan_->saved()); }

  Json evaluate(const InputFile& /*plan*/) override {
    refuse(
        "contractors have a policy, and no schedule to score; \"rondo solve\" gives its welfare");
  }

  Decider decider(RunFolder& run, Progress& progress) override {
    plan_ = std::make_unique<Coordination>(network_, network_.start(), settings_,
                                           SolverLimits{.bytes = bytes_}, progress,
                                           run.load_checkpoint(progress).value_or(Checkpoint()));
    return [this](const Setting& line) {
      const Situation now = read_situation(line, network_);
      std::optional<Decision> decision = plan_->decide(now);
      if (!decision && replan_) decision = replan_->decide(now);
      if (!decision) {
        // The roads have done what the model held impossible, so it plans again from there.
        Progress quiet;
        replan_.reset();
        replan_ = std::make_unique<Coordination>(
            network_, now, settings_, SolverLimits{{{}, loop_.time_limit}, bytes_}, quiet);
        decision = replan_->decide(now);
      }
      return decision_report(network_, now, decision.value_or(Decision()));
    };
  }

 private:
  RoadNetwork network_;
  CoordinationSettings settings_;
  LoopSettings loop_;
  double bytes_ = 0;
  std::unique_ptr<Coordination> plan_, replan_;
};

}  // namespace

std::unique_ptr<Planner> contractors_planner(Config config, Progress& /*progress*/) {
  return std::make_unique<ContractorsPlanner>(std::move(config));
}

}  // namespace rondo
