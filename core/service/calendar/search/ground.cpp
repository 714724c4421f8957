#include "core/service/calendar/search/ground.h"

#include "core/run/parallel.h"
#include "core/service/calendar/rota.h"

namespace rondo {
namespace {

constexpr size_t kNeighbours = 120;

void copy_travel(const RotaProblem& problem, Ground& ground) {
  ground.outward.reserve(problem.places.travel_times.size());
  for (const Time time : problem.places.travel_times)
    ground.outward.push_back(static_cast<int>(std::min(time, problem.day_length + 1)));
  std::vector<int> inward(ground.outward.size());
  parallel_for(problem.size(), [&](std::int64_t site) {
    for (int other = 0; other < problem.size(); ++other)
      inward[site * problem.size() + other] = ground.from(other)[site];
  });
  if (inward != ground.outward) ground.inward = std::move(inward);
}

std::vector<int> neighbours_of(int site, const Ground& ground) {
  std::vector<std::pair<unsigned, int>> others;
  for (const int other : ground.customers) {
    // As an unsigned number, no move is the longest of all.
    const unsigned way = std::min<unsigned>(ground.from(site)[other], ground.to(site)[other]);
    if (other != site) others.emplace_back(way, other);
  }
  const auto last = others.begin() + static_cast<long>(std::min(others.size(), kNeighbours));
  std::ranges::partial_sort(others, last);
  std::vector<int> nearest{site};
  std::transform(others.begin(), last, std::back_inserter(nearest),
                 [](auto other) { return other.second; });
  return nearest;
}

void find_scales(Ground& ground) {
  const RotaProblem& problem = ground.problem;
  double worth = 0;
  double service = 0;
  for (const int site : ground.customers) {
    const auto count = static_cast<double>(ground.ideal_days[site].size());
    ground.visits += count;
    ground.some_optional = ground.some_optional || !problem.places.sites[site].required;
    worth += std::abs(ground.ideal_earnings[site] - site_tally(problem, site, {}).earned) / 2;
    service += count * static_cast<double>(problem.places.sites[site].service);
  }
  ground.visits = std::max(1.0, ground.visits);
  // A site shares its day with only some of its neighbours.
  const auto rank = static_cast<size_t>(1 + 0.7 * problem.days * problem.size() / ground.visits);
  double travel = 0;
  for (const int site : ground.customers) {
    const std::vector<int>& near = ground.neighbours[site];
    const int far =
        near.size() > 1 ? near[std::min(rank, near.size() / 2)] : problem.crews.front().depot;
    travel += std::max(
        {1, ground.from(site)[far], ground.from(site)[near[std::min<size_t>(1, near.size() - 1)]]});
  }
  ground.short_move =
      std::max({1.0, travel / std::max(1.0, static_cast<double>(ground.customers.size())),
                0.05 * service / ground.visits});
  ground.visit_time = ground.short_move + service / ground.visits;
  const Crew& crew = problem.crews.front();
  const Preferences& prefer = problem.prefer;
  ground.visit_worth =
      worth / ground.visits +
      crew.shift_cost * ground.visit_time / static_cast<double>(crew.working_time()) +
      prefer.same_weekday + prefer.same_crew + prefer.even_workload + prefer.prompt_start;
  if (ground.visit_worth == 0)
    ground.visit_worth = problem.places.cost_per_time > 0
                             ? 1e-3 * problem.places.cost_per_time * ground.short_move
                             : 1;
}

}  // namespace

Ground::Ground(const RotaProblem& its_problem, std::vector<Prospect> its_prospects)
    : problem(its_problem),
      prospects(std::move(its_prospects)),
      needs(visit_needs(problem.places, 0.5)),
      bound(upper_bound(problem, prospects, needs)),
      neighbours(problem.size()),
      ideal_days(problem.size()),
      ideal_earnings(problem.size()),
      mean_hours(mean_shift_hours(problem)) {
  copy_travel(problem, *this);
  for (int site = 0; site < problem.size(); ++site) {
    service.push_back(
        static_cast<int>(std::min(problem.places.sites[site].service, problem.day_length + 1)));
    if (prospects[site].weekdays.any()) customers.push_back(site);
  }
  parallel_for(std::ssize(customers), [&](std::int64_t at) {
    const int site = customers[at];
    neighbours[site] = neighbours_of(site, *this);
    std::tie(ideal_days[site], ideal_earnings[site]) = ideal_visits(problem, site, prospects[site]);
  });
  find_scales(*this);
}

}  // namespace rondo
