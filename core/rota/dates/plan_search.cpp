#include "core/rota/dates/plan_search.h"

#include <cmath>

#include "core/rota/search/reloads.h"
#include "core/rota/search/trim.h"
#include "core/search/driver.h"
#include "core/search/patience.h"

namespace rondo::rota {
namespace {

/// See SearchMethod for what each member does.
class PlanMethod {
 public:
  using Ranking = PlanRanking;
  using Annealer = PlanAnnealer;

  PlanMethod(const PlanProblem& problem, double first_epoch)
      : problem_(problem), first_epoch_(first_epoch) {}

  [[nodiscard]] const PlanProblem& problem() const { return problem_; }
  [[nodiscard]] const DriverParams& driver_params() const { return driver_; }
  [[nodiscard]] double length_of(int epoch) const { return std::ldexp(first_epoch_, epoch); }

  [[nodiscard]] Epoch plan_epoch(const Slice& slice, const Incumbent<Ranking>& /*best*/) const {
    return {.length = length_of(slice.epoch)};
  }
  [[nodiscard]] std::vector<PlanAnnealer> start_annealers(const Slice& slice,
                                                          const Epoch& /*epoch*/,
                                                          const Incumbent<Ranking>& best) const {
    std::vector annealers(slice.terms.annealers, PlanAnnealer(problem_, best.solution));
    return annealers;
  }
  static void anneal(PlanAnnealer& annealer, double progress, WorkBudget& budget, Random& random) {
    annealer.anneal(progress, budget, random);
  }

 private:
  const PlanProblem& problem_;
  double first_epoch_;
  DriverParams driver_{.annealing = {.fewest_slices = 10}, .cooling = Cooling::kAtSliceEnd};
};

/// Gives what can stay of the booked tours.
Rota trimmed(const PlanProblem& problem) {
  const RotaProblem& dated = problem.data.problem;
  WorkingRota working(problem.data, problem.booked.rota);
  trim_to_rules(working, problem.prices, [&](int site) {
    const std::vector<int>& slots = working.slots_of(site);
    return std::ranges::all_of(slots, [&](int slot) {
      return std::ssize(working.slots_on(site, dated.day_of(slot))) == dated.rules[site].times;
    });
  });
  Rota rota;
  working.copy_to(rota);
  return rota;
}

/// Takes out of `stops` those that `others` has, each as often as it has it, and returns them.
Tour take_common(Tour& stops, const Tour& others) {
  Tour common;
  for (const int site : others) {
    const auto found = std::ranges::find(stops, site);
    if (found == stops.end()) continue;
    common.push_back(site);
    stops.erase(found);
  }
  return common;
}

/// The search may have reordered a shift to save a little travel, which would change the times of
/// visits that need not change. This puts them back in order wherever the newcomers then fit.
void restore_order(const PlanProblem& problem, Rota& rota, Random random) {
  const RotaProblem& dated = problem.data.problem;
  WorkingRota working(problem.data, rota);
  const DayPrice no_day_price;
  for (int slot = 0; slot < dated.slots(); ++slot) {
    Tour newcomers = rota[slot];
    const Tour stayers = take_common(newcomers, problem.booked.rota[slot]);
    if (Tour same = stayers; take_common(same, rota[slot]) == stayers) continue;
    std::erase_if(newcomers, [&](int site) { return dated.rules[site].is_depot; });
    working.assign(slot, stayers);
    const bool all_fit = std::ranges::all_of(newcomers, [&](int site) {
      Insertion best;
      working.route(slot).find_insertion({site, problem.prices, random, no_day_price}, 0, best);
      if (best.cost < Prices::kDear) working.insert(site, best);
      return best.cost < Prices::kDear;
    });
    if (!newcomers.empty()) place_reloads(working, slot, problem.prices);
    if (all_fit && working.settle().keep_all_rules()) {
      working.commit();
    } else {
      working.undo();
    }
  }
  working.copy_to(rota);
}

StopReason improve(const PlanProblem& problem, size_t unsettled, const Deadline& deadline,
                   Random random, const PlanSearchParams& params, Incumbent<PlanRanking>& best) {
  constexpr double kRealGain = 0.5;
  AnnealingDriver<PlanMethod> driver(
      {problem, std::clamp(params.seconds_for_a_site * static_cast<double>(unsettled),
                           params.shortest_epoch, params.longest_first_epoch)});
  const PatienceParams wait{.epochs =
                                deadline.limit ? params.patience_with_a_limit : params.patience};
  Patience patience;
  patience.renew(wait, -1);
  double seconds = 0;
  double before = best.score.price;
  for (std::int64_t slice = 0; !stop_requested(); ++slice) {
    if (deadline.passed()) return StopReason::kTimeLimit;
    const SliceOutcome outcome =
        driver.advance({.annealers = params.annealers}, random.fork({slice}), best);
    seconds += outcome.seconds;
    if (!outcome.ended_epoch) continue;
    const int epochs = driver.epochs_done();
    if (std::exchange(before, best.score.price) - best.score.price >= kRealGain)
      patience.renew(wait, epochs - 1);
    const bool is_out_of_work =
        !deadline.limit && seconds + driver.method().length_of(epochs) > params.most_seconds;
    if (!best.score.falls_short || patience.has_run_out(epochs) || is_out_of_work)
      return StopReason::kFinished;
  }
  return StopReason::kInterrupted;
}

}  // namespace

FoundPlan search_plan(const RotaSearchData& data, const Agenda& agenda, const WrittenRota& booked,
                      const Deadline& deadline, Random random, const PlanSearchParams& params) {
  const PlanProblem problem(data, agenda, booked, params.annealer);
  PlanAnnealer first(problem, trimmed(problem));
  first.place_unsettled(random);
  Incumbent<PlanRanking> best = first.best();
  const StopReason stopped =
      improve(problem, first.unsettled().size(), deadline, random, params, best);
  restore_order(problem, best.solution, random);
  return {std::move(best.solution), stopped};
}

}  // namespace rondo::rota
