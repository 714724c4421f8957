#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/search/driver.h"
#include "core/service/cycle/lap_plan.h"
#include "core/service/cycle/search/laps.h"
#include "core/service/cycle/search/staged_annealer.h"
#include "core/service/cycle/search/tour.h"

namespace rondo::service {

struct CycleEpochParams {
  /// Epoch k, from 0, takes `first_size` + k times these seconds for each stop of the incumbent.
  double seconds_per_stop = 0.002;
  int first_size = 2;
  /// The stops count as at least one lap of the tour, and at most this many.
  size_t most_laps = 4;
  /// An epoch takes all the time that is left if that is less than this multiple of its length.
  double last_within = 2;
  double shortest_seconds = 0.01;
};

/// The share of an epoch that goes to shortening the tour.
struct TourShareParams {
  double first_epoch = 0.15;
  double later = 0.02;
  /// Where the incumbent is one lap of a long tour, a shorter tour is the likeliest gain.
  double when_one_lap = 0.5;
  size_t long_tour_sites = 20;  ///< A tour is long if it has more sites than this.
  double one_lap_stops = 1.1;   ///< One lap may have this multiple of the tour's stops.
};

/// Where an annealer starts.
enum class CycleStart : std::uint8_t {
  kPlainLaps,  ///< It starts from laps of the tour, at the paces that the bound suggests.
  /// It starts from the best lap plan so far, from laps at the strategy's paces, or from the best
  /// sampled cycle.
  kAdvised,
  kIncumbent
};

struct CycleStartParams {
  /// The annealers of all epochs and islands take these in turn. One that would start from the
  /// incumbent in the first epoch is advised instead, and one that has no advice takes plain laps.
  std::vector<CycleStart> turns{CycleStart::kPlainLaps, CycleStart::kIncumbent,
                                CycleStart::kAdvised, CycleStart::kIncumbent};
  /// With more sites than this, a poor start wastes the epoch, so plain laps compete with advice.
  size_t most_sites_on_advice_alone = 50;
};

/// When the search takes time or money to bind. Only then does it anneal laps, and replan.
struct BindingParams {
  size_t fewest_sites = 30;  ///< With fewer wanted sites, edits alone do as well.
  /// It binds where the bound puts a price on travel. Elsewhere it binds if, after the first epoch,
  /// the incumbent misses this share of what the bound allows above neglect. Within that share,
  /// payoffs that are not concave need fine timing, which is the work of edits.
  double shortfall = 0.03;
  /// Laps are given up where the best of them miss this share of what the incumbent earns.
  double lap_shortfall = 0.15;
};

struct CycleSearchParams {
  /// Whether the incumbent has been searched for already. No epoch then counts as the first.
  bool warm_start = false;
  CycleEpochParams epochs;
  TourShareParams tour_share;
  CycleStartParams starts;
  LapParams laps;
  BindingParams binding;
  StagedAnnealerParams annealer;
  /// A slice of the tour starts with a look at every site, so it is longer than one of annealing.
  DriverParams driver{.annealing = {.longest_seconds = 0.05, .fewest_slices = 40},
                      .warm_up = {.longest_seconds = 0.2, .fewest_slices = 2},
                      .cooling = Cooling::kAtSliceStart};
};

/// Where the search finds what training has learned so far. Each may be null, or empty as yet.
struct TrainingFinds {
  const Strategy* strategy = nullptr;
  const Schedule* sampled = nullptr;
  const LapPlan* laps = nullptr;  ///< The best plan that a lap strategy has given.
};

/// The cycle's part of the search. Each epoch first shortens a tour of all wanted sites, and then
/// anneals schedules from different starts, and laps before them where time or money binds. See
/// SearchMethod for what each member does.
class CycleMethod {
 public:
  using Ranking = CycleRanking;
  using Annealer = StagedAnnealer;

  CycleMethod(const CycleSearchData& data, TrainingFinds finds, CycleSearchParams params);

  [[nodiscard]] const ServiceProblem& problem() const { return data_.problem; }
  [[nodiscard]] const DriverParams& driver_params() const { return params_.driver; }

  /// This also takes the strategy's advice, which then holds for the whole epoch.
  Epoch plan_epoch(const Slice& slice, const CycleIncumbent& best);
  /// Shortens the tour, and returns one lap of it.
  CycleIncumbent warm_up(const Slice& slice, double seconds);
  [[nodiscard]] std::vector<StagedAnnealer> start_annealers(const Slice& slice, const Epoch& epoch,
                                                            const CycleIncumbent& best) const;
  void anneal(StagedAnnealer& annealer, double progress, WorkBudget& budget, Random& random) const {
    annealer.anneal(advice_, progress, budget, random);
  }
  void observe(const StagedAnnealer& annealer);
  [[nodiscard]] const LapIncumbent& best_laps() const { return best_laps_; }
  [[nodiscard]] CycleIncumbent polish(const Schedule& schedule) const {
    return with_useful_waits(data_, schedule);
  }

  void save(Checkpoint& checkpoint, const std::string& name, const SearchPosition& position) const;
  SearchPosition load(const Checkpoint& checkpoint, const std::string& name);
  [[nodiscard]] StagedAnnealer load_annealer(const Checkpoint& checkpoint,
                                             const std::string& name) const {
    return {data_, params_.annealer, checkpoint, name};
  }

 private:
  void take_advice(Strategy strategy);
  [[nodiscard]] bool is_first(int epoch) const { return epoch == 0 && !params_.warm_start; }
  [[nodiscard]] double tour_share(int epoch, const Schedule& best) const;
  [[nodiscard]] CycleStart start_of(const Slice& slice, std::int64_t index) const;
  [[nodiscard]] Schedule build_start(CycleStart start, const Schedule& best, Random random) const;
  [[nodiscard]] bool binds(int epoch, const Score& best) const;
  [[nodiscard]] bool laps_keep_up(const Score& best) const;
  [[nodiscard]] LapPlan lap_start(CycleStart start, Random random) const;
  [[nodiscard]] StagedAnnealer start_annealer(const Slice& slice, std::int64_t index,
                                              const CycleIncumbent& best) const;

  const CycleSearchData& data_;
  TrainingFinds finds_;
  CycleSearchParams params_;
  TourShortener shortener_;
  std::vector<int> tour_;
  Strategy adviser_;  ///< This is the strategy that `advice_` was taken from.
  Advice advice_;
  LapIncumbent best_laps_;
};

/// The search for one agent's schedule, a slice at a time.
class CycleSearch : public AnnealingDriver<CycleMethod> {
 public:
  CycleSearch(const CycleSearchData& data, Random random, TrainingFinds finds = {},
              CycleSearchParams params = {})
      : AnnealingDriver({data, finds, std::move(params)}), random_(random) {}

  /// Each slice's stream is named by its number.
  SliceOutcome advance(const SearchTerms& terms, CycleIncumbent& best) {
    return AnnealingDriver::advance(terms, random_.fork({position().slices_done}), best);
  }
  /// The best plan that the annealing of laps has seen. It is empty if that stage has not run.
  [[nodiscard]] const LapIncumbent& best_laps() const { return method().best_laps(); }

 private:
  Random random_;
};

}  // namespace rondo::service
