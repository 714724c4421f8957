#include "core/rota/search/search_data.h"

#include <ranges>

#include "core/graph/least.h"
#include "core/graph/square_matrix.h"
#include "core/rota/model/prepare.h"
#include "core/rota/model/rota.h"
#include "core/rota/rules/frequency_rule.h"
#include "core/run/parallel.h"
#include "core/travel/roads.h"

namespace rondo::rota {
namespace {

void copy_travel(const RotaProblem& problem, RotaSearchData& data) {
  data.outward.resize(problem.base.travel_times.size());
  parallel_for(problem.size(), [&](std::int64_t site) {
    std::ranges::transform(
        problem.base.travel_from(static_cast<int>(site)), &data.outward[site * problem.size()],
        [&](Time time) { return static_cast<int>(std::min(time, problem.day_length + 1)); });
  });
  data.inward = transposed_unless_symmetric(data.outward, problem.size());
}

void copy_distances(const RotaProblem& problem, RotaSearchData& data) {
  constexpr double kMetresInKm = 1000;
  data.cost_per_metre = problem.cost_per_km / kMetresInKm;
  data.outward_metres.resize(data.outward.size());
  parallel_for(problem.size(), [&](std::int64_t job) {
    for (int from = static_cast<int>(job), to = 0; to < problem.size(); ++to) {
      if (!problem.base.has_move(from, to)) continue;
      data.outward_metres[problem.base.pair(from, to)] = static_cast<int>(std::min<double>(
          std::round(kMetresInKm * problem.base.roads->km(from, to)), kAfterAllHours));
    }
  });
  data.inward_metres = transposed_unless_symmetric(data.outward_metres, problem.size());
}

std::vector<int> crew_classes_of(const RotaSearchData& data) {
  const RotaProblem& problem = data.problem;
  std::vector<int> classes;
  for (int crew = 0; crew < problem.crew_count(); ++crew) {
    const auto is_alike = [&](int other) {
      return problem.crews[crew].works_like(problem.crews[other]) &&
             std::ranges::all_of(data.customers, [&](int site) {
               return problem.eligibility.admits(site, crew) ==
                      problem.eligibility.admits(site, other);
             });
    };
    // A tour rule may tell any two crews apart.
    int first = problem.tour_rules.empty() ? 0 : crew;
    while (first < crew && (classes[first] != first || !is_alike(first))) ++first;
    classes.push_back(first);
  }
  return classes;
}

std::vector<int> neighbours_of(int site, const RotaSearchData& data) {
  const std::vector<int>& customers = data.customers;
  const int* outward = data.from(site);
  const int* inward = data.to(site);
  std::vector<int> nearest =
      least_by(static_cast<int>(customers.size()), data.params.scale.neighbours + 1, [&](int at) {
        const int other = customers[at];
        // Read as an unsigned number, a missing move is longer than any other.
        return other == site ? -1 : std::int64_t{std::min<unsigned>(outward[other], inward[other])};
      });
  for (int& at : nearest) at = customers[at];
  return nearest;
}

/// Whether the way from `from` to some site is better through `via`.
bool is_short_cut(const RotaSearchData& data, int from, int via) {
  const int first = data.from(from)[via];
  if (from == via) return false;
  if (first == RotaSearchData::kNoMove || data.to(from)[via] == RotaSearchData::kNoMove)
    return true;
  // Where travel costs, a way may be cheaper even if the service makes it slower. Rounding alone
  // can make it look so by one unit.
  const int stay = data.travel_price > 0 ? std::min(1, data.service[via]) : data.service[via];
  const int* direct = data.from(from);
  const int* onward = data.from(via);
  int better = 0;
  for (int to = 0; to < data.problem.size(); ++to)
    better +=
        static_cast<int>(to != via) & static_cast<int>(first + stay + onward[to] < direct[to]);
  return better > 0;
}

/// In a large problem, it looks only from each site's nearest neighbours and from the depots.
bool has_short_cuts(const RotaSearchData& data) {
  const ScaleParams& params = data.params.scale;
  const size_t sites = data.problem.size();
  const size_t near =
      std::max(params.least_short_cut_neighbours, params.most_short_cut_triples / (sites * sites));
  const std::vector<int> depots = depots_of(data.problem.crews);
  // A site's visits on one day need others between them, since there is no move to the same site.
  return data.problem.has_repeats || std::ranges::any_of(data.customers, [&](int via) {
           const auto leads_through = [&](int from) { return is_short_cut(data, from, via); };
           return std::ranges::any_of(data.neighbours[via] | std::views::take(near),
                                      leads_through) ||
                  std::ranges::any_of(depots | std::views::take(near), leads_through);
         });
}

void find_fixed_costs(RotaSearchData& data) {
  const RotaProblem& problem = data.problem;
  double shift = 0;
  for (const Crew& crew : problem.crews)
    shift = std::max(shift, crew.shift_cost + problem.base.sites[crew.end()].visit_cost);
  data.has_shared_costs = shift > 0 || data.some_optional || !problem.tour_rules.empty();
  double site_stake = 0;
  for (const int site : data.customers) {
    site_stake = std::max(
        site_stake, std::abs(data.ideal_earnings[site] - site_tally(problem, site, {}).earned) +
                        problem.day_cost(site));
  }
  data.outweighing_price =
      site_stake + shift +
      (data.travel_price + data.natural_work_price()) * static_cast<double>(problem.day_length);
}

double travel_price_of(const RotaSearchData& data) {
  const RotaProblem& problem = data.problem;
  double wages = 0;
  for (const Crew& crew : problem.crews)
    wages += problem.wages(crew, crew.working_time()) /
             static_cast<double>(crew.working_time() * problem.crew_count());
  double distance_cost = 0;
  double time = 1;
  for (const int site : data.customers) {
    for (const int other :
         data.neighbours[site] | std::views::take(data.params.scale.priced_neighbours)) {
      distance_cost += data.distance_cost(site, other);
      time += std::max(0, data.from(site)[other]);
    }
  }
  return problem.base.cost_per_time + wages + distance_cost / time;
}

/// Neglect is dear beyond all measure where gaps stretch. So a visit is there worth what one more
/// would gain, with the gaps stretched until the work fits.
double stretched_worth(RotaSearchData& data) {
  const Demand demand = demand_of(data.problem, data.feasibility);
  data.stretch = data.params.scale.least_stretch * std::max({1.0, demand.time, demand.capacity});
  double worth = 0;
  for (const int site : data.customers)
    worth += static_cast<double>(data.ideal_days[site].size()) * data.params.scale.worth_share *
             data.worth_at_stretch(site, data.stretch);
  return worth;
}

void find_scales(RotaSearchData& data) {
  const RotaProblem& problem = data.problem;
  const ScaleParams& params = data.params.scale;
  double worth = 0;
  double service = 0;
  for (const int site : data.customers) {
    const auto count =
        static_cast<double>(data.ideal_days[site].size()) * problem.rules[site].times;
    data.visits += count;
    data.some_optional = data.some_optional || !problem.base.sites[site].required;
    worth += std::abs(data.ideal_earnings[site] - site_tally(problem, site, {}).earned) *
             params.worth_share;
    service += count * static_cast<double>(problem.base.sites[site].service);
  }
  data.visits = std::max(1.0, data.visits);
  if (problem.contracts == Contracts::kStretch) worth = stretched_worth(data);
  const auto rank =
      static_cast<size_t>(1 + params.short_move_rank * problem.days * problem.size() / data.visits);
  double travel = 0;
  for (const int site : data.customers) {
    const std::vector<int>& near = data.neighbours[site];
    const int far =
        near.size() > 1 ? near[std::min(rank, near.size() / 2)] : problem.crews.front().depot;
    travel += std::max(
        {1, data.from(site)[far], data.from(site)[near[std::min<size_t>(1, near.size() - 1)]]});
  }
  data.short_move =
      std::max({1.0, travel / std::max(1.0, static_cast<double>(data.customers.size())),
                params.least_short_move * service / data.visits});
  data.visit_time = data.short_move + service / data.visits;
  const Crew& crew = problem.crews.front();
  const Preferences& prefer = problem.prefer;
  data.visit_worth = worth / data.visits +
                     crew.shift_cost * data.visit_time / static_cast<double>(crew.working_time());
  // A heavy preference must not make work look so dear that visits are dropped to save it.
  if (data.visit_worth == 0)
    data.visit_worth =
        problem.weekday_price() + prefer.same_crew + prefer.even_workload + prefer.prompt_start;
  if (data.visit_worth == 0)
    data.visit_worth =
        data.travel_price > 0 ? params.unpaid_worth * data.travel_price * data.short_move : 1;
}

}  // namespace

double RotaSearchData::worth_at_stretch(int site, double its_stretch) const {
  const service::Payoff& payoff = problem.base.sites[site].payoff;
  const auto due = static_cast<double>(payoff.latest.value_or(payoff.horizon()));
  const Time gap = std::min(problem.period(), static_cast<Time>(its_stretch * due)) + 1;
  return std::abs(payoff(gap) - static_cast<double>(gap) * payoff.slope_before(gap));
}

Days RotaSearchData::ideal_days_at_random(int site, Random& random) const {
  const std::vector<Days>& patterns = problem.rules[site].patterns;
  const auto is_open = [&](int day) { return feasibility[site].days[day]; };
  for (int tries = 0; tries < params.ruin.ideal_day_draws; ++tries) {
    Days days = patterns.empty() ? ideal_days[site] : random.pick(patterns);
    const int shift = patterns.empty() ? random.below(problem.days) : 0;
    for (int& day : days) day = (day + shift) % problem.days;
    std::ranges::sort(days);
    if (std::ranges::all_of(days, is_open) && FrequencyRule::allows(problem, site, days))
      return days;
  }
  return ideal_days[site];
}

RotaSearchData::RotaSearchData(const RotaProblem& its_problem,
                               std::vector<SiteFeasibility> its_feasibility, MoveParams its_params)
    : problem(its_problem),
      params(std::move(its_params)),
      feasibility(std::move(its_feasibility)),
      needs(visit_needs_of(problem)),
      bound(upper_bound(problem, feasibility, needs)),
      neighbours(problem.size()),
      ideal_days(ideal_days_of(problem, feasibility)),
      ideal_earnings(problem.size()),
      mean_hours(mean_shift_hours(problem)) {
  copy_travel(problem, *this);
  if (problem.cost_per_km > 0) copy_distances(problem, *this);
  const std::vector always_open{problem.working_hours()};
  has_windows =
      std::ranges::count(problem.start_times, always_open) < std::ssize(problem.start_times);
  has_reloads =
      std::ranges::any_of(problem.crews, [](const Crew& crew) { return !crew.reload.at.empty(); });
  for (int site = 0; site < problem.size(); ++site) {
    service.push_back(
        static_cast<int>(std::min(problem.base.sites[site].service, problem.day_length + 1)));
    loads.push_back(problem.rules[site].load);
    if (feasibility[site].days.any()) customers.push_back(site);
  }
  parallel_for(std::ssize(customers), [&](std::int64_t at) {
    const int site = customers[at];
    neighbours[site] = neighbours_of(site, *this);
    ideal_earnings[site] = days_tally(problem, site, ideal_days[site]).earned;
  });
  crew_classes = crew_classes_of(*this);
  travel_price = travel_price_of(*this);
  find_scales(*this);
  find_fixed_costs(*this);
  has_short_cuts = rota::has_short_cuts(*this);
}

}  // namespace rondo::rota
