#pragma once

#include <limits>
#include <string>
#include <vector>

#include "core/rota/search/annealer.h"
#include "core/search/driver.h"

namespace rondo::rota {

/// How the lengths of the epochs grow in one kind of run, in seconds.
struct EpochGrowth {
  double factor = 2;  ///< Each epoch is this many times as long as the one before.
  double shortest = 0;
  double longest_first = std::numeric_limits<double>::infinity();
};

struct RotaEpochParams {
  /// The first epoch and the longest take these seconds for each visit of the rota.
  double first_seconds_per_visit = 0.001;
  double longest_seconds_per_visit = 0.06;
  /// After this many epochs, the longest grows in proportion to the number of epochs.
  double epochs_at_longest = 8;
  EpochGrowth by_clock{.factor = 4, .shortest = 0.05};
  EpochGrowth counted{.factor = 2, .shortest = 0.2, .longest_first = 1.5};
  /// One long epoch does better than two short ones. So by the clock, an epoch takes all the time
  /// that is left if that is less than this multiple of its length.
  double last_while_growing = 8;
  double last_once_longest = 2;
  double shortest_last_seconds = 0.005;
  /// From this epoch on, the best rota is worth refining. An annealer's first temperature is then
  /// drawn from this share of the usual one up to all of it.
  int refining_from = 4;
  double coolest_share = 0.1;
  /// Habits that heat has broken are slow to come back. So with habits, the last price of work is
  /// only this share of the usual one, and breaking a habit grows dear well before the end.
  double last_price_with_habits = 0.1;
  /// Annealing seldom undoes the large choices of a rota, such as which crew takes which part of
  /// town. So in a problem with up to so many visits, every other annealer starts from a new first
  /// rota.
  double most_visits_for_fresh_starts = 400;
};

/// Annealers share one rota in teams if each gets a district with at least this much. A small
/// problem does better with annealers that each try their own.
struct DistrictParams {
  double least_visits = 125;
  int least_shifts = 10;
};

struct RotaSearchParams {
  RotaEpochParams epochs;
  DistrictParams districts;
  RotaAnnealerParams annealer;
  DriverParams driver{.annealing = {.longest_seconds = 0.025, .fewest_slices = 30},
                      .cooling = Cooling::kAtSliceEnd,
                      .shrink_down_to_seconds = 0.005};
};

/// The rota's part of the search. Its epochs grow longer, and in each of them the annealers start
/// from the best rota so far, or afresh. See SearchMethod for what each member does.
class RotaMethod {
 public:
  using Ranking = RotaRanking;
  using Annealer = RotaAnnealer;

  RotaMethod(const RotaSearchData& data, const RotaSearchParams& params)
      : data_(data), params_(params) {}

  [[nodiscard]] const RotaProblem& problem() const { return data_.problem; }
  [[nodiscard]] const DriverParams& driver_params() const { return params_.driver; }

  [[nodiscard]] Epoch plan_epoch(const Slice& slice, const RotaIncumbent& best) const;
  std::vector<RotaAnnealer> start_annealers(Slice& slice, const Epoch& epoch,
                                            const RotaIncumbent& best) const;
  static void anneal(RotaAnnealer& annealer, double progress, WorkBudget& budget, Random& random) {
    annealer.anneal(progress, budget, random);
  }

  void divide_work(std::span<RotaAnnealer> annealers, Random& random);
  void merge_work(std::span<RotaAnnealer> annealers) const;

  static void save(Checkpoint& checkpoint, const std::string& name, const SearchPosition& position);
  static SearchPosition load(const Checkpoint& checkpoint, const std::string& name);
  [[nodiscard]] RotaAnnealer load_annealer(const Checkpoint& checkpoint,
                                           const std::string& name) const {
    return {data_, params_.annealer, checkpoint, name};
  }

  /// The share of its work that a counted run of so many epochs has done at this position.
  [[nodiscard]] double share_done(const SearchPosition& position, int epochs) const;

 private:
  [[nodiscard]] size_t team_size(const Rota& rota, size_t annealers) const;
  [[nodiscard]] double usual_seconds(int epoch, const EpochGrowth& growth) const;
  [[nodiscard]] double longest_seconds(int epoch) const;

  const RotaSearchData& data_;
  RotaSearchParams params_;
  size_t team_size_ = 1;  ///< It holds for the slice under way.
};

/// The search for a rota, a slice at a time.
class RotaSearch : public AnnealingDriver<RotaMethod> {
 public:
  explicit RotaSearch(const RotaSearchData& data, const RotaSearchParams& params = {})
      : AnnealingDriver({data, params}) {}

  [[nodiscard]] double share_done(int epochs) const {
    return method().share_done(position(), epochs);
  }
};

}  // namespace rondo::rota
