#include "core/rota/search/first_rota.h"

#include <cmath>

#include "core/rota/rules/frequency_rule.h"
#include "core/rota/search/incumbent.h"
#include "core/rota/search/inserter.h"
#include "core/rota/search/trim.h"
#include "core/service/cycle/schedule.h"

namespace rondo::rota {
namespace {

double first_work_price(const RotaSearchData& data) {
  const FirstRotaParams& params = data.params.first_rota;
  const double habit = data.problem.weekday_price() + data.problem.prefer.same_crew;
  return std::max({params.natural_price_share * data.natural_work_price(),
                   params.bound_price_share * data.bound.time_price,
                   std::min(habit / (params.short_moves_for_a_habit * data.short_move),
                            params.most_habit_price_share * data.natural_work_price())});
}

/// The share of all working hours in which a crew that may serve the site finds it open.
double freedom_of(const RotaProblem& problem, int site) {
  double open = 0;
  double all = 0;
  for (int slot = 0; slot < std::min(problem.slots(), problem.slot(kDaysInWeek, 0)); ++slot) {
    if (!problem.is_workday(slot)) continue;
    const Hours shift = problem.crew_of(slot).shift;
    all += static_cast<double>(shift.to - shift.from + 1);
    if (!problem.may_serve(site, slot)) continue;
    for (const Hours& window : problem.starts(site, problem.day_of(slot)))
      open += static_cast<double>(
          std::max<Time>(0, std::min(window.to, shift.to) - std::max(window.from, shift.from) + 1));
  }
  return (open + 1) / (all + 1);
}

/// How a first rota is put together. The required sites always come before the others.
enum class Recipe : std::uint8_t {
  /// Each site takes its ideal days wherever they fall, with no look at the others.
  kHasty,
  /// The far sites go first, so that the long trips can pick up the rest on their way.
  kFarthestFirst,
  /// The sites that need room on many days, or have little choice of it, go first, since it may run
  /// out.
  kMostFrequentFirst,
  /// The order is the same, but each required site gets its fewest visits until all have some.
  kSparing,
  /// Each site is charged only a small share of its costs at first, so that groups can form.
  kGenerous,
  /// A site may have its visits of one day in a row at first, so that later sites can part them.
  kRepeating,
  /// Time costs more the fuller a shift is, so that the last sites still find room on every day.
  kSpreading,
  /// Every site first gets the few visits of gaps that are stretched far, and then ever more.
  kStretching,
};

class Builder {
 public:
  Builder(const RotaSearchData& data, const Rota& start, Random random, Recipe recipe)
      : data_(data),
        recipe_(recipe),
        random_(random),
        working_(data, start),
        prices_(Prices::for_work(data, first_work_price(data))),
        inserter_(working_, prices_, random_),
        order_(data.customers) {
    for (int slot = 0; slot < data.problem.slots(); ++slot) trim_route(working_, slot, prices_);
    const int* from_depot = data.from(data.problem.crews.front().depot);
    random_.shuffle(order_);
    std::vector<double> urgency(data.problem.size());
    for (const int site : order_) {
      if (recipe != Recipe::kFarthestFirst)
        urgency[site] = static_cast<double>(data.ideal_days[site].size()) /
                        std::pow(freedom_of(data.problem, site), 2);
    }
    std::ranges::stable_sort(order_, std::greater(), [&](int site) {
      return std::tuple(is_required(site), urgency[site], from_depot[site]);
    });
  }

  void place_required_sparingly() {
    prices_.visit = data_.outweighing_price;
    for (const int site : order_) {
      if (is_required(site) && !is_served(site)) inserter_.place(site);
    }
    prices_.visit = 0;
  }

  void place_stretched() {
    for (const double factor : data_.params.first_rota.stretch_factors) {
      for (const int site : order_) {
        prices_.visit = data_.worth_at_stretch(site, factor * data_.stretch);
        inserter_.place(site);
      }
    }
    prices_.visit = 0;
  }

  void place_all(const std::vector<Days>& proposed) {
    if (recipe_ == Recipe::kRepeating)
      prices_.missing_move = data_.params.first_rota.missing_move_price * data_.short_move *
                             (prices_.work + data_.travel_price);
    if (recipe_ == Recipe::kSpreading)
      prices_.fullness = data_.params.first_rota.spreading_price *
                         (prices_.work + data_.travel_price) * data_.visit_time;
    if (recipe_ == Recipe::kStretching) place_stretched();
    if (recipe_ == Recipe::kSparing) place_required_sparingly();
    for (const int site : order_) {
      if (is_served(site)) continue;
      if (recipe_ == Recipe::kGenerous) {
        inserter_.place(site, {.cost_share = data_.params.first_rota.generous_cost_share});
      } else if (recipe_ == Recipe::kHasty) {
        inserter_.place_on(site, data_.ideal_days_at_random(site, random_));
      } else {
        inserter_.place_on(site, proposed.empty() ? Days() : proposed[site]);
      }
    }
    if (recipe_ != Recipe::kSparing && recipe_ != Recipe::kGenerous &&
        recipe_ != Recipe::kStretching)
      return;
    for (const int site : order_) inserter_.place(site);
  }

  /// Where travel has short cuts, a site that left a day may have spoilt that tour for the others.
  Rota finish() {
    prices_.missing_move = Prices::kForbidden;
    trim_to_rules(working_, prices_, [&](int site) { return is_served(site); });
    Rota rota;
    working_.copy_to(rota);
    return rota;
  }

 private:
  [[nodiscard]] bool is_required(int site) const { return data_.problem.base.sites[site].required; }
  [[nodiscard]] bool is_served(int site) const {
    return FrequencyRule::is_served(data_.problem, site, working_.slots_of(site));
  }

  const RotaSearchData& data_;
  Recipe recipe_;
  Random random_;
  WorkingRota working_;
  Prices prices_;
  Inserter inserter_;
  std::vector<int> order_;
};

}  // namespace

FirstRota build_rota(const RotaSearchData& data, const Rota& start,
                     const std::vector<Days>& proposed, Random random, const Cutoff& cutoff) {
  RotaIncumbent best;
  bool cut_short = false;
  const auto follow = [&](Recipe recipe) {
    if (cut_short) return;
    Builder builder(data, start, random, recipe);
    cut_short = !finishes_before(cutoff, [&] { builder.place_all(proposed); });
    best.challenge(data.problem, builder.finish());
  };
  const auto falls_short = [&] { return !service::meets(best.score.value, data.bound.value); };
  const FirstRotaParams& params = data.params.first_rota;
  if (proposed.empty() && 1.0 * data.problem.size() * data.problem.slots() > params.hasty_above)
    follow(Recipe::kHasty);
  follow(Recipe::kFarthestFirst);
  if (data.problem.contracts == Contracts::kStretch && falls_short()) follow(Recipe::kStretching);
  if (best.score.tally.unmet > 0 || falls_short()) follow(Recipe::kMostFrequentFirst);
  if (data.problem.has_repeats && (best.score.tally.unmet > 0 || falls_short()))
    follow(Recipe::kRepeating);
  if (best.score.tally.unmet > 0 || (data.problem.contracts != Contracts::kPriced && falls_short()))
    follow(Recipe::kSpreading);
  if (best.score.tally.unmet > 0) follow(Recipe::kSparing);
  if (data.some_optional && falls_short() &&
      best.score.tally.mean_fill() < params.generous_below_fill && proposed.empty())
    follow(Recipe::kGenerous);
  return {std::move(best.solution), cut_short};
}

Rota mend_rota(const RotaSearchData& data, const Rota& start, const std::vector<Days>& proposed,
               Random random) {
  Builder builder(data, start, random, Recipe::kMostFrequentFirst);
  builder.place_all(proposed);
  return builder.finish();
}

double share_with_room(const RotaSearchData& data) {
  const RotaProblem& problem = data.problem;
  Builder builder(data, Rota(problem.slots()), Random(0), Recipe::kSparing);
  builder.place_required_sparingly();
  const std::vector<std::vector<int>> slots = slots_by_site(problem, builder.finish());
  double required = 0;
  double served = 0;
  for (int site = 0; site < problem.size(); ++site) {
    if (!problem.base.sites[site].required) continue;
    ++required;
    served += slots[site].empty() ? 0 : 1;
  }
  return required == 0 ? 1 : served / required;
}

double share_of_visits_with_room(const RotaSearchData& data) {
  Builder builder(data, Rota(data.problem.slots()), Random(0), Recipe::kFarthestFirst);
  builder.place_all({});
  double visits = 0;
  for (const std::vector<int>& slots : slots_by_site(data.problem, builder.finish()))
    visits += static_cast<double>(slots.size());
  return std::min(1.0, visits / data.visits);
}

}  // namespace rondo::rota
