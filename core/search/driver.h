#pragma once

#include <algorithm>
#include <concepts>
#include <string>
#include <utility>
#include <vector>

#include "core/run/checkpoint.h"
#include "core/search/epoch.h"
#include "core/search/incumbent.h"
#include "core/search/slice.h"

namespace rondo {

/// What a search supplies to the driver: its ranking, its epoch plan, and annealers with its moves.
template <typename M>
concept SearchMethod = requires(
    M method, M::Annealer annealer, const Incumbent<typename M::Ranking> best, const Slice slice,
    const SearchPosition position, double progress, WorkBudget budget, Random random) {
  { method.problem() } -> std::same_as<const typename M::Ranking::Problem&>;
  { method.driver_params() } -> std::same_as<const DriverParams&>;
  { method.plan_epoch(slice, best) } -> std::same_as<Epoch>;
  // A method may draw from the slice's stream here, before the annealers' streams are forked.
  {
    method.start_annealers(std::declval<Slice&>(), position.epoch, best)
  } -> std::same_as<std::vector<typename M::Annealer>>;
  method.anneal(annealer, progress, budget, random);
  { annealer.best() } -> std::same_as<const Incumbent<typename M::Ranking>&>;
};

/// A method whose search can be kept in a checkpoint. It saves the position along with its own
/// state, since each has its own layout.
template <typename M>
concept Resumes = requires(M method, M::Annealer annealer, const SearchPosition position,
                           Checkpoint checkpoint, const std::string name) {
  method.save(checkpoint, name, position);
  { method.load(checkpoint, name) } -> std::same_as<SearchPosition>;
  annealer.save(checkpoint, name);
  { method.load_annealer(checkpoint, name) } -> std::same_as<typename M::Annealer>;
};

/// A method may spend the start of an epoch on something else, and offer what that finds.
template <typename M>
concept WarmsUp = requires(M method, const Slice slice, double seconds) {
  { method.warm_up(slice, seconds) } -> std::same_as<Incumbent<typename M::Ranking>>;
};

/// A method may improve each annealer's best once more at the end of an epoch.
template <typename M>
concept Polishes = requires(M method, const M::Ranking::Solution solution) {
  { method.polish(solution) } -> std::same_as<Incumbent<typename M::Ranking>>;
};

/// A method may learn from each annealer after each slice.
template <typename M>
concept Observes = requires(M method, const M::Annealer annealer) { method.observe(annealer); };

/// A method may share out the work of a slice among its annealers, and put it together afterwards.
template <typename M>
concept DividesWork =
    requires(M method, std::vector<typename M::Annealer> annealers, Random random) {
      method.divide_work(annealers, random);
      method.merge_work(annealers);
    };

struct SliceOutcome {
  double seconds = 0;  ///< What the slice counts for: real seconds by the clock, or else nominal.
  bool improved = false;
  bool ended_epoch = false;
};

/// The one driver of simulated annealing. It works in epochs. In each, several annealers cool side
/// by side from their first temperature to their last, and their finds challenge the incumbent.
/// An epoch is done one short slice at a time, so that the caller can save or stop in between.
template <SearchMethod Method>
class AnnealingDriver {
 public:
  using Best = Incumbent<typename Method::Ranking>;

  explicit AnnealingDriver(Method method) : method_(std::move(method)) {}

  /// Does one slice of work. `random` must be a new stream for each slice.
  SliceOutcome advance(const SearchTerms& terms, Random random, Best& best) {
    const Stopwatch watch;
    const DriverParams& params = method_.driver_params();
    Slice slice{terms, position_.epochs_done, random};
    Epoch& epoch = position_.epoch;
    if (!position_.in_epoch) {
      epoch = method_.plan_epoch(slice, best);
      position_.in_epoch = true;
    }
    if (terms.by_clock && params.shrink_down_to_seconds)
      epoch.shrink_to(std::max(*params.shrink_down_to_seconds, terms.seconds_left));

    SliceOutcome outcome = epoch.warming_up() ? warm_up(slice, best) : anneal(slice, best);
    if (terms.by_clock) outcome.seconds = watch.seconds();
    epoch.spent += outcome.seconds;
    ++position_.slices_done;
    if (params.cooling == Cooling::kAtSliceStart)
      outcome.ended_epoch = !annealers_.empty() && epoch.spent >= epoch.length;
    if (outcome.ended_epoch) outcome.improved |= end_epoch(best);
    return outcome;
  }

  /// Drops the annealers, so that the next slice begins this epoch again.
  void abandon_epoch() {
    annealers_.clear();
    position_.annealers = 0;
    position_.in_epoch = false;
  }

  [[nodiscard]] const Method& method() const { return method_; }
  [[nodiscard]] const SearchPosition& position() const { return position_; }
  [[nodiscard]] int epochs_done() const { return position_.epochs_done; }
  [[nodiscard]] bool between_epochs() const { return !position_.in_epoch; }

  void save(Checkpoint& checkpoint, const std::string& name) const
    requires Resumes<Method>
  {
    method_.save(checkpoint, name, position_);
    for (int index = 0; index < position_.annealers; ++index)
      annealers_[index].save(checkpoint, annealer_name(name, index));
  }

  void load(const Checkpoint& checkpoint, const std::string& name)
    requires Resumes<Method>
  {
    position_ = method_.load(checkpoint, name);
    annealers_.clear();
    for (int index = 0; index < position_.annealers; ++index)
      annealers_.push_back(method_.load_annealer(checkpoint, annealer_name(name, index)));
  }

 private:
  using Annealer = Method::Annealer;

  /// Checkpoints and configs call an annealer a walker.
  static std::string annealer_name(const std::string& search, int index) {
    return search + ".walker" + std::to_string(index);
  }

  SliceOutcome warm_up(const Slice& slice, Best& best) {
    SliceOutcome outcome{method_.driver_params().warm_up.within(position_.epoch.warm_up)};
    if constexpr (WarmsUp<Method>)
      outcome.improved = best.challenge(method_.problem(), method_.warm_up(slice, outcome.seconds));
    return outcome;
  }

  SliceOutcome anneal(Slice& slice, Best& best) {
    const DriverParams& params = method_.driver_params();
    const Epoch& epoch = position_.epoch;
    if (annealers_.empty()) {
      annealers_ = method_.start_annealers(slice, epoch, best);
      position_.annealers = static_cast<int>(annealers_.size());
    }
    SliceOutcome outcome{params.annealing.within(epoch.length)};
    const bool at_end = params.cooling == Cooling::kAtSliceEnd;
    const double progress = epoch.progress_after(at_end ? outcome.seconds : 0);
    outcome.ended_epoch = at_end && progress >= 1;
    if constexpr (DividesWork<Method>) method_.divide_work(annealers_, slice.random);
    slice.run_side_by_side(position_.annealers, outcome.seconds,
                           [&](std::int64_t index, WorkBudget& budget, Random& random) {
                             method_.anneal(annealers_[index], progress, budget, random);
                           });
    if constexpr (DividesWork<Method>) method_.merge_work(annealers_);
    for (const Annealer& annealer : annealers_) {
      check_cutoff();
      outcome.improved |= best.challenge(method_.problem(), annealer.best());
      if constexpr (Observes<Method>) method_.observe(annealer);
    }
    return outcome;
  }

  /// Returns whether polishing improved `best`.
  bool end_epoch(Best& best) {
    bool improved = false;
    if constexpr (Polishes<Method>) {
      for (const Annealer& annealer : annealers_)
        improved |= best.challenge(method_.problem(), method_.polish(annealer.best().solution));
    }
    abandon_epoch();
    ++position_.epochs_done;
    return improved;
  }

  Method method_;
  SearchPosition position_;
  std::vector<Annealer> annealers_;
};

}  // namespace rondo
