#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/repair/exact.h"
#include "core/repair/needs.h"
#include "core/repair/read_fleet.h"
#include "core/repair/report.h"
#include "training/api/planner.h"
#include "training/tasks/repair/repair_task.h"

namespace rondo {
namespace {

using namespace repair;

class RepairPlanner : public Planner {
 public:
  RepairPlanner(Config its_config, Progress& progress) : Planner(std::move(its_config)) {
    Faults faults;
    faults.attempt([&] { fleet_ = read_fleet(config_to_read()); });
    faults.attempt([&] { settings_ = RepairSettings::read(config().root()); });
    if (const Setting from = config().root()["from"]; from.given())
      faults.attempt([&] { read_earlier(from, progress); });
    faults.raise();
  }

  std::vector<std::string> warnings() override {
    std::vector<std::string> warnings = Planner::warnings();
    const double repairs_in_a_step =
        static_cast<double>(repairs_to_reach_the_horizon(fleet_)) / fleet_.horizon;
    if (repairs_in_a_step > fleet_.crews) {
      warnings.push_back(
          fmt::format("there is more work than the crews can do: wear calls for {:.1f} repairs in "
                      "a step, and they make {}",
                      repairs_in_a_step, fleet_.crews));
    }
    return warnings;
  }

  Json size() override {
    return {{"assets", fleet_.size()},
            {"crews", fleet_.crews},
            {"horizon", fleet_.horizon},
            {"repairs_to_reach_the_horizon", repairs_to_reach_the_horizon(fleet_)}};
  }

  [[nodiscard]] const LoopSettings& loop() const override { return settings_.loop; }
  /// Every exam of a run must be the same, and its length follows from the rollout's.
  [[nodiscard]] std::vector<std::string> shaping_keys() const override { return {"ppo.rollout"}; }

  void keep_choices_of(const Checkpoint& checkpoint) override {
    // Its exams were graded with the default of its day.
    constexpr double kRiskAversionInFormat1 = 0.2;
    if (!config().root()["risk_aversion"].given())
      settings_.risk_aversion = checkpoint.format() == 1 ? kRiskAversionInFormat1
                                                         : RepairTask::risk_aversion_in(checkpoint);
  }

  std::unique_ptr<Task> task(std::optional<c10::Device> device) override {
    return std::make_unique<RepairTask>(fleet_, settings_, earlier_, device.value_or(c10::kCPU));
  }

  Json solve(const Deadline& deadline, Progress& progress) override {
    const auto exact = solved(deadline, progress);
    const auto policy = [&](std::span<Trial* const> trials) {
      for (Trial* trial : trials) trial->repair = exact->best_repair(trial->state);
    };
    constexpr double kGrace = 0.4;
    Json result = repair_report(fleet_, diverse_groups(fleet_), policy,
                                {{"no_repairs", no_repairs()}}, Random(settings_.loop.seed),
                                {{{}, std::max(deadline.seconds_left(), kGrace)}, kGrace});
    result["simulated_value"] = result["value"];
    result["value"] = exact->value();
    result["standard_error"] = 0.0;
    return result;
  }

  Json evaluate(const InputFile& /*plan*/) override {
    refuse("a fleet has a policy, and no schedule to score; \"rondo train\" simulates its own");
  }

  Decider decider(RunFolder& run, Progress& progress) override {
    if (run.command() == "solve") {
      // The table of choices may take a gigabyte, so it is worked out again and not stored.
      return [this, exact = solved({}, progress)](const Setting& line) {
        return Json{{"repair", ids_of(exact->best_repair(read_fleet_state(line, fleet_)))}};
      };
    }
    const std::shared_ptr<Task> stored = stored_task(run, progress);
    const auto& trained = dynamic_cast<const RepairTask&>(*stored);
    const std::shared_ptr<const GroupObserver> observer(new GroupObserver(trained.observer()));
    return [this, stored, observer,
            policy = trained.agent().policy(*observer)](const Setting& line) {
      Trial trial(read_fleet_state(line, fleet_), Random(0));
      policy(std::array{&trial});
      return Json{{"repair", ids_of(trial.repair)}, {"crews", observer->crews_for(trial.repair)}};
    };
  }

 private:
  void read_earlier(const Setting& from, Progress& progress) {
    const InputFile& file = config_to_read().open(from, [&](const std::filesystem::path& path) {
      const auto agent = RepairTask::agent_in(
          RunFolder::open_to_read(path).load_checkpoint(progress).value_or(Checkpoint()));
      if (!agent)
        from.reject("that run holds no agent; give a folder that train wrote for a repair problem");
      return InputFile{"agent.ckpt", agent->serialise()};
    });
    earlier_ = Checkpoint::parse(file.bytes, file.name);
  }

  std::shared_ptr<const ExactRepair> solved(const Deadline& deadline, Progress& progress) const {
    const auto exact = std::make_shared<ExactRepair>(fleet_);
    const std::string advice =
        fmt::format("\"rondo train {}\" learns a policy at any size", config().file().name);
    if (const std::string obstacle = exact->why_too_large(); !obstacle.empty())
      refuse(fmt::format("this fleet is too large to solve exactly: {}; {}", obstacle, advice));
    const bool done = exact->solve([&](double fraction) {
      progress.update(fraction, "backward induction");
      return !deadline.passed() && !stop_requested();
    });
    progress.clear();
    if (!done) refuse("solve was stopped before it had the optimum; " + advice);
    return exact;
  }

  [[nodiscard]] Json ids_of(const std::vector<int>& assets) const {
    Json ids = Json::array();
    for (const int asset : assets) ids.push_back(fleet_.assets[asset].id);
    return ids;
  }

  Fleet fleet_;
  RepairSettings settings_;
  std::optional<Checkpoint> earlier_;
};

}  // namespace

std::unique_ptr<Planner> repair_planner(Config config, Progress& progress) {
  return std::make_unique<RepairPlanner>(std::move(config), progress);
}

}  // namespace rondo
