#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/search/patience.h"
#include "core/service/cycle/earlier_plan.h"
#include "core/service/cycle/search/search.h"
#include "training/tasks/cycle/bound_stage.h"
#include "training/tasks/cycle/gradient_stage.h"
#include "training/tasks/cycle/lap_stage.h"

namespace rondo::service {

/// How a region's time is divided. docs/benchmarks.md measures what each stage adds.
struct RegionRunParams {
  /// By the clock, the gradient gets this share of the time spent so far. Its first restarts may
  /// also take `gradient_head_start` of the whole time before the search begins.
  double gradient_share = 0.05;
  double gradient_head_start = 0.03;
  /// Lap strategies come first. By the clock, they take so many batches before the search begins,
  /// unless this share of the whole time is up sooner. After that they get this share of the rest.
  int first_lap_batches = 3;
  double lap_head_start = 0.08;
  double lap_share = 0.03;
  /// With fewer seconds for each site in the whole run, their first batch costs the search more
  /// than it gives.
  double least_seconds_for_laps = 0.004;
  /// Without a search, the kind of strategy that has given the better cycle gets this share.
  double leaders_share = 0.8;
  /// A gradient step that takes more than this share of the time left is abandoned for the search.
  double longest_step_share = 0.15;
  /// The last epoch is planned to end within this share of the search's time.
  double search_share = 0.98;
  /// This applies once a run by the clock has met its bound.
  PatienceParams patience{.epochs = 3, .time_factor = 2, .extra_seconds = 0.5};

  /// In a counted run, each restart earns every annealer these nominal seconds for each site, but
  /// no fewer and no more in all than the next two.
  double seconds_per_site = 0.015;
  double least_seconds_per_restart = 0.05;
  double most_seconds_per_restart = 6;
  /// The progress bar of a counted run takes the search to be this many times the gradient's work.
  double search_weight = 3;

  /// Before the first search, the exact solver may take this share of the time left. It gives up
  /// past so many states, or after looking at so many arcs.
  double exact_share = 0.25;
  int most_exact_states = 300'000;
  double most_exact_work = 3e8;

  CycleSearchParams search;
};

struct TrainedStrategy {
  const Strategy& strategy;    ///< It has no moves before the first step.
  double value;                ///< It is the one that training sees.
  double exact_value_seconds;  ///< This is an estimate of what the exact value takes on one core.
};

/// Does all the work on one region. Gradient steps and slices of search take turns, and each feeds
/// the other.
class RegionRun {
 public:
  RegionRun(Region region, const ServiceSettings& settings, at::Device device, int number,
            RegionRunParams params = {});
  RegionRun(const RegionRun&) = delete;
  RegionRun& operator=(const RegionRun&) = delete;
  ~RegionRun() = default;

  /// Call this before any work. The best schedule is then never worse than the plan's.
  void start_from(const EarlierPlan& plan);

  /// `by_clock` is for a run that ends at its time limit, and not on a count of steps. A slice of
  /// search that neither gained nor ended an epoch has no metrics.
  std::optional<StepMetrics> advance(StepContext& context, bool by_clock);
  /// Takes a turn of each stage that runs on the device. See `Task::rehearse`.
  void rehearse(StepContext& context);
  [[nodiscard]] bool finished(bool by_clock) const;
  [[nodiscard]] double fraction_done() const;
  /// Forgets that the search had stalled.
  void extend() { state_.patience.make_endless(); }

  [[nodiscard]] const Region& region() const { return region_; }
  [[nodiscard]] const GradientStage& gradient() const { return gradient_; }
  [[nodiscard]] const CycleIncumbent& best() const;
  /// The best cycle that was cut from a strategy of either kind.
  [[nodiscard]] const CycleIncumbent& sampled() const;
  /// The best strategy of either kind.
  [[nodiscard]] TrainedStrategy trained() const;
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] std::int64_t units() const { return state_.units; }

  void save(Checkpoint& checkpoint) const;
  void load(const Checkpoint& checkpoint);
  void add_learned(Learned& learned) const;
  /// The part of what is saved that other islands can use.
  void offer(Checkpoint& finds) const;
  void take(const Checkpoint& finds);

 private:
  static constexpr std::uint32_t kFirstFormatWithLaps = 3;

  struct State {
    std::int64_t units = 0;
    bool tried_exact = false;
    double gradient_seconds = 0;  ///< These are counted only in a run by the clock.
    double search_seconds = 0;
    double lap_seconds = 0;
    /// A run whose checkpoint is older than lap strategies goes on without them.
    bool has_laps = true;
    Patience patience;

    void lay_out(StateArchive& archive) {
      archive.array<std::int64_t>(".counts", units, tried_exact, patience.until_epoch);
      archive.array<double>(".seconds", gradient_seconds, search_seconds, patience.until_seconds);
      if (archive.format() < kFirstFormatWithLaps) {
        has_laps = false;
        return;
      }
      archive.array<double>(".lap_turns", has_laps, lap_seconds);
    }
  };

  [[nodiscard]] std::string incumbent_name() const;
  [[nodiscard]] bool first_restarts_done() const;
  [[nodiscard]] bool search_settled() const;
  [[nodiscard]] double search_owed() const;
  [[nodiscard]] bool gradients_turn(const StepContext& context, bool by_clock) const;
  [[nodiscard]] double lap_batches_wanted() const;
  [[nodiscard]] double seconds_spent() const;
  [[nodiscard]] bool laps_help_the_search(const StepContext& context) const;
  [[nodiscard]] bool laps_turn(const StepContext& context, bool by_clock) const;
  [[nodiscard]] bool short_of_bound() const;
  [[nodiscard]] bool bound_may_fall() const;
  [[nodiscard]] RunTime run_time(const StepContext& context, bool by_clock) const;
  void renew_patience();
  LapStep train_laps(StepContext& context, bool by_clock);
  StepMetrics::Step take_gradient_step(StepContext& context, bool by_clock);
  SearchStep search(const StepContext& context, bool by_clock);
  void try_exact(const StepContext& context, bool by_clock);

  Region region_;
  const ServiceSettings& settings_;
  RegionRunParams params_;
  std::string name_;
  CycleSearchData data_;
  GradientStage gradient_;
  LapStage laps_;
  CycleSearch search_;
  BoundStage bounding_;
  CycleIncumbent incumbent_;
  bool has_earlier_schedule_ = false;
  double bound_;
  State state_;
};

}  // namespace rondo::service
