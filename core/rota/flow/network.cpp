#include "core/rota/flow/network.h"

#include <cmath>

#include "core/rota/model/prepare.h"
#include "core/rota/model/rota.h"

namespace rondo::rota {
namespace {

using Point = CycleNetwork::Point;

std::vector<Point> upper_hull(std::vector<Point> points) {
  std::ranges::sort(points, {},
                    [](const Point& point) { return std::pair(point.days, -point.earns); });
  std::vector<Point> hull;
  for (const Point& point : points) {
    if (!hull.empty() && hull.back().days == point.days) continue;
    for (; hull.size() > 1; hull.pop_back()) {
      const Point& first = hull[hull.size() - 2];
      if ((hull.back().earns - first.earns) * (point.days - first.days) >
          (point.earns - first.earns) * (hull.back().days - first.days))
        break;
    }
    hull.push_back(point);
  }
  return hull;
}

/// Keeps the part of a curve from `fewest` days to `most`, or its nearest end.
std::vector<Point> clipped(const std::vector<Point>& curve, double fewest, double most) {
  const auto point_at = [&](double days) -> Point {
    const auto next = std::ranges::lower_bound(curve, days, {}, &Point::days);
    if (next == curve.begin() || next == curve.end())
      return next == curve.end() ? curve.back() : *next;
    const Point& last = *std::prev(next);
    return {days,
            std::lerp(last.earns, next->earns, (days - last.days) / (next->days - last.days))};
  };
  std::vector<Point> points{point_at(fewest), point_at(most)};
  std::ranges::copy_if(curve, std::back_inserter(points), [&](const Point& point) {
    return fewest < point.days && point.days < most;
  });
  return upper_hull(std::move(points));
}

/// Whatever gaps a site has, they earn a mixture of what each would earn if it were kept up.
std::vector<Point> curve_of(const RotaProblem& problem, int site, bool is_whole) {
  const service::Site& base_site = problem.base.sites[site];
  const VisitRules& rules = problem.rules[site];
  const double cycle = problem.days;
  std::vector<Point> points;
  points.reserve(rules.patterns.size() + problem.days + 1);
  for (const Days& pattern : rules.patterns)
    points.push_back(
        {static_cast<double>(pattern.size()), days_tally(problem, site, pattern).earned});
  const int longest = std::min(rules.longest_gap(), is_whole ? problem.days : kLongestCycle);
  for (int gap = rules.shortest_gap(); gap <= longest && rules.patterns.empty(); ++gap)
    points.push_back(
        {cycle / gap,
         (base_site.payoff(gap * problem.day_length) - problem.day_cost(site)) * cycle / gap});
  const bool must_come = base_site.required && !points.empty();
  if (!must_come) points.push_back({0, site_tally(problem, site, {}).earned});
  const double most = rules.limits.quota.value_or(problem.days);
  double fewest = 0;
  if (must_come && is_whole && rules.patterns.empty())
    fewest = rules.limits.whole_quota ? most : std::min(most, std::ceil(cycle / longest));
  return clipped(upper_hull(std::move(points)), fewest, most);
}

}  // namespace

CycleNetwork::CycleNetwork(const RotaSearchData& data) : data_(data) {
  const RotaProblem& problem = data.problem;
  // Patterns and quotas are written for one cycle.
  is_whole =
      !problem.chose_cycle || std::ranges::any_of(problem.rules, [](const VisitRules& rules) {
        return !rules.patterns.empty() || rules.limits.quota;
      });
  const double wage = problem.least_wage();
  time_cost_ = problem.base.cost_per_time + wage;
  double shift_cost = std::numeric_limits<double>::infinity();
  for (int index = 0; index < problem.crew_count(); ++index) {
    const Crew& crew = problem.crews[index];
    capacity = std::max(capacity, crew.capacity);
    // A trip from one reload to the next opens no shift.
    shift_cost = std::min(
        shift_cost,
        data.has_reloads ? 0 : crew.shift_cost + problem.base.sites[crew.end()].visit_cost);
    const auto workdays =
        static_cast<double>(weekdays_among(problem.eligibility.workdays(index)).count());
    working_time +=
        workdays / kDaysInWeek * problem.days * static_cast<double>(crew.working_time());
  }
  const std::vector<int> depots = depots_of(problem.crews);
  for (int site = 0; site < problem.size(); ++site) {
    const VisitRules& rules = problem.rules[site];
    if (rules.is_depot || (is_whole && data.feasibility[site].days.none())) {
      neglect += site_tally(problem, site, {}).earned;
      continue;
    }
    Customer customer{site, rules.times, rules.times * rules.load,
                      1.0 * rules.times * data.service[site], curve_of(problem, site, is_whole)};
    for (Point& point : customer.curve) point.earns -= wage * customer.service * point.days;
    customers.push_back(std::move(customer));
    Link nearest = between(site, depots.front());
    for (const int depot : depots) {
      const Link way = between(site, depot);
      nearest = {std::min(nearest.cost, way.cost), std::min(nearest.time, way.time)};
    }
    to_base_.push_back({nearest.cost + shift_cost / 2, nearest.time});
  }
}

CycleNetwork::Link CycleNetwork::between(int one, int other) const {
  // Read as an unsigned number, a missing move is longer than any other.
  const int there = data_.from(one)[other];
  const int back = data_.to(one)[other];
  const auto time = static_cast<int>(std::min<unsigned>(there, back));
  if (time == RotaSearchData::kNoMove)
    return {data_.outweighing_price, static_cast<double>(data_.problem.day_length)};
  double cost = time_cost_ * time;
  if (data_.cost_per_metre > 0)
    cost +=
        data_.cost_per_metre * std::min(data_.metres_from(one)[other], data_.metres_to(one)[other]);
  return {cost, static_cast<double>(time)};
}

}  // namespace rondo::rota
