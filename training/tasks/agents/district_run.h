#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "core/service/agents/districts.h"
#include "core/service/agents/splitter.h"
#include "training/tasks/agents/territory_run.h"

namespace rondo::service {

/// How a district's time is divided into turns.
struct DistrictRunParams {
  /// By the clock, a trial takes these seconds for each site, but at most this share of the whole
  /// time. Trials grow by their first length with every so many turns.
  double seconds_per_site = 0.01;
  double trial_share = 0.1;
  double turns_to_grow = 8;
  /// Where the sites have one pace, the convoy's first turn is this many times as long.
  double head_start = 4;
  /// After the first three, trials go on for this share of the whole time, or for as long as one
  /// takes less than this share of the time left. Then each turn takes this share of the whole.
  double trials_share = 0.4;
  double cheap_share = 0.05;
  double leaders_share = 0.25;
  /// A counted run has this many turns more than restarts, and gives this many of the last to the
  /// leader.
  int extra_turns = 2;
  int leaders_turns = 3;
  /// What trails the best by more than this share of the stakes gets no second turn.
  double hopeless_share = 0.05;
  double trading_share = 0.1;  ///< Trading takes at most this share of a turn.
  /// Later divisions keep their convoys with this chance, and put any number of agents to work
  /// with this one.
  double convoys_chance = 0.5;
  double any_number_chance = 0.2;
};

/// Does all the work on one district, in turns. A turn goes either to the convoy of all its agents,
/// or to each territory of a division, one after the other.
class DistrictRun {
 public:
  DistrictRun(const ServiceProblem& whole, const District& district,
              const ServiceSettings& settings, at::Device device, int number,
              const EarlierPlan& earlier);
  DistrictRun(const DistrictRun&) = delete;
  DistrictRun& operator=(const DistrictRun&) = delete;
  ~DistrictRun() = default;

  /// The metrics tell of the territory that was worked on.
  std::optional<StepMetrics> advance(StepContext& context, bool by_clock);
  void rehearse(StepContext& context) { convoy_->run().rehearse(context); }
  [[nodiscard]] bool finished(bool by_clock) const;
  [[nodiscard]] double fraction_done() const;
  /// Forgets that the search had stalled.
  void extend();

  [[nodiscard]] const Region& region() const { return region_; }
  [[nodiscard]] const JointIncumbent& best() const { return best_; }
  /// That, or what the turn under way has found, with fewer waits until the deadline.
  [[nodiscard]] JointSchedule final_schedule(const Deadline& deadline) const;
  /// The time that it has had, which is nominal in a counted run.
  [[nodiscard]] double seconds() const { return state_.seconds; }

  void save(Checkpoint& checkpoint) const;
  void load(const Checkpoint& checkpoint);
  void add_learned(Learned& learned) const;
  void offer(Checkpoint& finds) const;
  void take(const Checkpoint& finds);

 private:
  enum class Turn : std::uint8_t { kNone, kConvoy, kNewDivision, kLastDivision, kBestDivision };

  struct State {
    Turn turn = Turn::kNone;
    int turns_done = 0;
    int convoy_turns = 0;
    int territory = 0;  ///< The one of the division that is worked on.
    bool began_at_bound = false;
    bool settled = false;
    bool endless = false;
    double seconds = 0;
    /// By the clock, the turn and the work on the territory end when `seconds` reaches these.
    double turn_ends = 0;
    double territory_ends = 0;

    void lay_out(StateArchive& archive) {
      archive.array<int>(".counts", turn, turns_done, convoy_turns, territory, began_at_bound,
                         settled, endless);
      archive.array<double>(".seconds", seconds, turn_ends, territory_ends);
    }
  };

  struct ScoredDivision {
    Division division;
    JointScore score;
  };

  [[nodiscard]] const ServiceProblem& problem() const { return region_.problem; }
  [[nodiscard]] const Splitter& splitter();
  [[nodiscard]] int counted_turns() const;
  [[nodiscard]] bool meets_bound() const;
  [[nodiscard]] bool has_hope(const JointScore& score) const;
  [[nodiscard]] double trial_seconds() const;
  [[nodiscard]] bool has_time_for_trials(double seconds_left, bool by_clock) const;
  [[nodiscard]] Turn next_turn(bool trial, bool by_clock) const;
  [[nodiscard]] double turn_seconds(bool trial, double seconds_left);
  [[nodiscard]] Division new_division(Random& random);
  [[nodiscard]] std::unique_ptr<TerritoryRun> territory_run() const;
  JointScore challenge_with(const Division& division);
  void begin_turn(StepContext& context, bool by_clock);
  void begin_territory();
  void end_territory(bool by_clock);
  void end_turn(bool by_clock);

  Region region_;
  const ServiceSettings& settings_;
  DistrictRunParams params_;
  at::Device device_;
  int number_;
  std::string name_;
  int convoy_agents_;
  ShortestPaths paths_;
  double bound_;
  std::optional<Splitter> splitter_;

  std::unique_ptr<TerritoryRun> convoy_;
  JointScore convoy_score_;
  ScoredDivision last_;  ///< The division of this turn, or of the last one that had any.
  ScoredDivision leading_;
  std::unique_ptr<TerritoryRun> territory_;  ///< It is null between territories.
  JointIncumbent best_;
  State state_;
};

}  // namespace rondo::service
