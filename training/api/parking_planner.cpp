#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/parking/audition.h"
#include "core/parking/read_town.h"
#include "core/parking/report.h"
#include "training/api/planner.h"

namespace rondo {
namespace {

using namespace parking;

/// The shares of a time limit by which each part of the work has ended.
constexpr double kShareBeforeSimulating = 0.7;
constexpr double kShareForStudy = 0.7;
constexpr double kShareForAudition = 0.95;

class ParkingPlanner : public Planner {
 public:
  explicit ParkingPlanner(Config its_config) : Planner(std::move(its_config)) {
    const Setting root = config().root();
    Faults faults;
    faults.attempt([&] { reader_ = std::make_unique<TownReader>(config_to_read()); });
    faults.attempt([&] { settings_ = GuideSettings::read(root); });
    faults.attempt([&] { loop_ = LoopSettings::read(root["training"], {}); });
    faults.attempt([&] { bytes_ = SolverLimits::read_bytes(root); });
    faults.attempt([&] { searches_ = root["simulate"].count_or(0, 2, 10'000'000); });
    faults.raise();
    settings_.seed = loop_.seed;
  }

  std::vector<std::string> warnings() override {
    std::vector<std::string> warnings = Planner::warnings();
    for (const Spot& spot : town().spots) {
      if (spot.street != town().start && town().entries[spot.street].empty())
        warnings.push_back(fmt::format(
            "the spot \"{}\" is never tried: its street is a dead end, or has no way in", spot.id));
    }
    return warnings;
  }

  Json size() override {
    about_this_file([&] {
      const Sight sight = town().first_sight();
      action_report(town(), sight, Guide::make(town(), {}, bytes_)->advise(sight));
    });
    return {{"streets", town().size()}, {"spots", town().spots.size()}};
  }

  [[nodiscard]] const LoopSettings& loop() const override { return loop_; }

  std::unique_ptr<Task> task(std::optional<c10::Device> /*device*/) override {
    point_to_solve("a parking problem");
  }

  Json solve(const Deadline& deadline, Progress& progress) override {
    const auto share_of_limit = [&](double share) {
      Deadline part = deadline;
      if (part.limit) *part.limit *= searches_ > 0 ? kShareBeforeSimulating * share : share;
      return part;
    };
    Json result;
    about_this_file([&] {
      guide_ = Guide::make(town(), settings_, bytes_);
      const bool may_leave_spots_out = guide_->method() == "best-spots";
      const std::string stopped = guide_->study(
          town().first_sight(), share_of_limit(may_leave_spots_out ? kShareForStudy : 1));
      std::optional<RuleOfThumb> rule;
      if (may_leave_spots_out && stopped != "finished")
        rule = audition(town(), *guide_, Random(loop_.seed).fork({-1}),
                        share_of_limit(kShareForAudition));
      if (rule) guide_ = acting_by(*rule, town(), std::move(guide_));
      result = parking_report(town(), settings_, *guide_, stopped);
      result["policy"] = rule ? "rule" : "table";
      if (rule && rule->miss_penalty) result["miss_penalty"] = *rule->miss_penalty;
    });
    if (result["stopped"] != "finished") {
      progress.note(
          fmt::format("these are the action and the bounds so far ({}); {} brings them closer",
                      result.value("stopped", ""),
                      result["stopped"] == "memory limit" ? "a higher memory_limit_gb"
                                                          : "a longer --time-limit"));
    }
    if (result["approximate"])
      progress.note(
          "with pruning or merging, the bounds are those of a simpler town, and only approximate");
    if (searches_ == 0) return result;
    constexpr double kGrace = 0.5;
    const auto simulate = [&] {
      const Json simulation = simulation_report(town(), *guide_, searches_, loop_.seed, deadline);
      result["simulation"] = simulation;
    };
    if (!finishes_before({{{}, std::max(0.0, deadline.seconds_left()) + kGrace}, kGrace}, simulate))
      progress.note("the simulation is left out, since there was no time for it");
    return result;
  }

  Json evaluate(const InputFile& /*plan*/) override {
    refuse(
        "a search for a spot has a policy, and no schedule to score; \"--set simulate=1000\" makes "
        "solve try it out");
  }

  Decider decider(RunFolder& run, Progress& /*progress*/) override {
    // The tables may take gigabytes, so they are worked out again and not stored.
    const Json solved = solved_result(run);
    const bool by_rule = solved.value("policy", "table") == "rule";
    settings_.least_spots = by_rule ? 0 : solved.value("spots_tracked", 0);
    guide_ = Guide::make(town(), settings_, bytes_);
    if (by_rule) {
      RuleOfThumb rule;
      if (solved.contains("miss_penalty")) rule.miss_penalty = solved.value("miss_penalty", 0.0);
      guide_ = acting_by(rule, town(), std::move(guide_));
    }
    return [this](const Setting& line) {
      // Value iteration soon has every answer, but BRTDP would keep the driver waiting at each
      // turn.
      const bool by_trails = settings_.method == GuideSettings::Method::kBrtdp;
      const Sight sight = reader_->read_sight(line);
      guide_->study(sight,
                    {{}, by_trails ? std::optional(loop_.time_limit.value_or(1)) : std::nullopt});
      try {
        return action_report(town(), sight, guide_->advise(sight));
      } catch (const Infeasible& dead_end) {
        throw InputError(fmt::format("{}: {}", line.node().place(), dead_end.what()));
      }
    };
  }

 private:
  [[nodiscard]] const Town& town() const { return reader_->town(); }

  std::unique_ptr<TownReader> reader_;
  GuideSettings settings_;
  LoopSettings loop_;
  double bytes_ = 0;
  int searches_ = 0;
  std::unique_ptr<Guide> guide_;
};

}  // namespace

std::unique_ptr<Planner> parking_planner(Config config, Progress& /*progress*/) {
  return std::make_unique<ParkingPlanner>(std::move(config));
}

}  // namespace rondo
