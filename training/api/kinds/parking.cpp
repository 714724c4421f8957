#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/io/options.h"
#include "core/parking/audition.h"
#include "core/parking/read_town.h"
#include "core/parking/report.h"
#include "training/api/kinds/kinds.h"
#include "training/api/stored_run.h"

namespace rondo::parking {
namespace {

/// The shares of a time limit by which each part of the work has ended.
constexpr double kShareBeforeSimulating = 0.7;
constexpr double kShareForStudy = 0.7;
constexpr double kShareForAudition = 0.95;

void note_shortcomings(const ParkingResult& result, Progress& progress) {
  if (result.stopped && result.stopped != StopReason::kFinished) {
    progress.note(fmt::format(
        "these are the action and the bounds so far ({}); {} brings them closer",
        name_of(*result.stopped),
        result.stopped == StopReason::kMemoryLimit ? "a higher memory_limit_gb"
                                                   : "a longer " + option_name("time_limit")));
  }
  if (result.approximate())
    progress.note(
        "with pruning or merging, the bounds are those of a simpler town, and only approximate");
}

class SpotSearch : public Problem, public Solvable, public Acting {
 public:
  explicit SpotSearch(Config& config) : Problem(config.file().name) {
    const Setting root = config.root();
    Faults faults;
    faults.attempt([&] { reader_ = std::make_unique<TownReader>(config); });
    faults.attempt([&] { settings_ = GuideSettings::read(root); });
    faults.attempt([&] { loop_ = LoopSettings::read(root["training"], {}); });
    faults.attempt([&] { bytes_ = SolverLimits::read_bytes(root); });
    faults.attempt([&] { searches_ = root["simulate"].count_or(0, 2, 10'000'000); });
    faults.raise();
    settings_.seed = loop_.seed;
  }

  [[nodiscard]] std::vector<std::string> validate() const override {
    std::vector<std::string> warnings;
    for (const Spot& spot : town().spots) {
      if (spot.street != town().start && town().entries[spot.street].empty())
        warnings.push_back(fmt::format(
            "the spot \"{}\" is never tried: its street is a dead end, or has no way in", spot.id));
    }
    return warnings;
  }

  [[nodiscard]] api::ProblemSize size() const override {
    naming_errors([&] {
      const Sight sight = town().first_sight();
      action_report(town(), sight, Guide::make(town(), {}, bytes_)->advise(sight));
    });
    return {{"streets", town().size()}, {"spots", std::ssize(town().spots)}};
  }

  [[nodiscard]] Backdrop backdrop() const override { return reader_->backdrop(); }

  [[nodiscard]] Solution solve(const Deadline& deadline, Progress& progress) const override {
    const auto share_of_limit = [&](double share) {
      Deadline part = deadline;
      if (part.limit) *part.limit *= searches_ > 0 ? kShareBeforeSimulating * share : share;
      return part;
    };
    std::unique_ptr<Guide> guide;
    ParkingResult result;
    naming_errors([&] {
      guide = Guide::make(town(), settings_, bytes_);
      const bool may_leave_spots_out = guide->method() == "best-spots";
      const StopReason stopped = guide->study(
          town().first_sight(), share_of_limit(may_leave_spots_out ? kShareForStudy : 1));
      std::optional<RuleOfThumb> rule;
      if (may_leave_spots_out && stopped != StopReason::kFinished)
        rule = audition(town(), *guide, Random(loop_.seed).fork({-1}),
                        share_of_limit(kShareForAudition));
      if (rule) guide = acting_by(*rule, town(), std::move(guide));
      result = parking_report(town(), settings_, *guide, stopped);
      result.policy = rule ? PolicySource::kRule : PolicySource::kTable;
      if (rule) result.miss_penalty = rule->miss_penalty;
    });
    note_shortcomings(result, progress);
    if (searches_ == 0) return {std::move(result)};
    constexpr double kGrace = 0.5;
    const auto simulate = [&] {
      result.simulation = simulation_report(town(), *guide, searches_, loop_.seed, deadline);
    };
    if (!finishes_before({{{}, std::max(0.0, deadline.seconds_left()) + kGrace}, kGrace}, simulate))
      progress.note("the simulation is left out, since there was no time for it");
    return {std::move(result)};
  }

  [[nodiscard]] Policy policy(RunFolder& run, Progress& /*progress*/) const override {
    const std::shared_ptr<Guide> guide = guide_of(solved_result_as<ParkingResult>(run));
    return [this, guide](const Setting& line) {
      // Value iteration soon has every answer, but BRTDP would keep the driver waiting at each
      // turn.
      const bool by_trails = settings_.method == GuideSettings::Method::kBrtdp;
      const Sight sight = reader_->read_sight(line);
      guide->study(sight,
                   {{}, by_trails ? std::optional(loop_.time_limit.value_or(1)) : std::nullopt});
      try {
        return to_json(action_report(town(), sight, guide->advise(sight)));
      } catch (const Infeasible& dead_end) {
        throw InputError(fmt::format("{}: {}", line.node().location(), dead_end.what()));
      }
    };
  }

 private:
  [[nodiscard]] const Town& town() const { return reader_->town(); }

  /// The tables may take gigabytes, so they are worked out again and not stored.
  [[nodiscard]] std::unique_ptr<Guide> guide_of(const ParkingResult& solved) const {
    const bool by_rule = solved.policy == PolicySource::kRule;
    GuideSettings settings = settings_;
    settings.least_spots = by_rule ? 0 : solved.spots_tracked;
    std::unique_ptr<Guide> guide = Guide::make(town(), settings, bytes_);
    if (!by_rule) return guide;
    return acting_by({.miss_penalty = solved.miss_penalty}, town(), std::move(guide));
  }

  std::unique_ptr<const TownReader> reader_;
  GuideSettings settings_;
  LoopSettings loop_;
  double bytes_ = 0;
  int searches_ = 0;
};

}  // namespace

std::unique_ptr<Problem> read_problem(Config& config, const Purpose& /*purpose*/,
                                      Progress& /*progress*/) {
  return std::make_unique<SpotSearch>(config);
}

}  // namespace rondo::parking
