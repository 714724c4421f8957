#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/contractors/coordination.h"
#include "core/graph/counting.h"

namespace rondo::contractors {
namespace {

/// The most that one contractor can save together with these others in a period.
double largest_saving_of(const RoadNetwork& network, int contractor,
                         const std::vector<int>& others) {
  double largest = 0;
  for (const int activity : network.contractors[contractor].activities)
    largest = std::max(largest, network.largest_saving(activity, others));
  return largest;
}

/// Joins the pairs that matter most, for as long as they form teams that are quick to solve.
std::vector<std::vector<int>> form_teams(const Works& works, const std::vector<int>& members,
                                         const Responses& alone, const SolverLimits& limits) {
  std::vector<std::tuple<double, size_t, size_t>> pairs;
  std::vector<std::vector<int>> teams;
  for (size_t one = 0; one < members.size(); ++one) {
    teams.push_back({members[one]});
    for (size_t other = 0; other < one && !limits.spent(); ++other) {
      const double stake = std::abs(alone.interference_between(members[one], members[other])) +
                           largest_saving_of(works.network, members[one], {members[other]});
      pairs.emplace_back(-stake, one, other);
    }
  }
  std::ranges::sort(pairs);
  std::vector<size_t> team_of = numbers_below(members.size());
  constexpr double kQuick = 2e7;
  for (const auto& [stake, one, other] : pairs) {
    const size_t kept = team_of[one];
    const size_t merged = team_of[other];
    if (stake == 0 || kept == merged || limits.spent()) continue;
    std::vector<int> both;
    std::ranges::merge(teams[kept], teams[merged], std::back_inserter(both));
    if (const JointPolicy policy(works, both);
        policy.pairs() > kQuick || policy.bytes() > limits.bytes)
      continue;
    teams[kept] = std::move(both);
    teams[merged].clear();
    std::ranges::replace(team_of, merged, kept);
  }
  return teams;
}

}  // namespace

/// Between teams, this leaves out the interference that costs. It credits each side of a pair with
/// half of what they could save, whether or not they meet. Both can only raise the welfare.
double Coordination::upper_bound(const std::vector<int>& members, const Responses& alone,
                                 const SolverLimits& limits) const {
  double bound = 0;
  for (const std::vector<int>& team : form_teams(works_, members, alone, limits)) {
    std::vector<int> outsiders;
    std::ranges::set_difference(members, team, std::back_inserter(outsiders));
    std::vector<double> credits(network().activities.size());
    for (const int member : team) {
      for (const int activity : network().contractors[member].activities)
        credits[activity] = network().largest_saving(activity, outsiders) / 2;
    }
    JointPolicy policy(works_, team);
    policy.credit(credits);
    const bool as_alone = team.size() < 2 && std::ranges::count(credits, 0) == std::ssize(credits);
    if (!as_alone && policy.solve([&](double, double) { return limits.spent(); })) {
      bound += policy.welfare();
      continue;
    }
    const int periods = network().horizon - works_.first_period;
    for (const int member : team) {
      bound += alone.welfare_without_clashes(member) +
               periods * largest_saving_of(network(), member, members) / 2;
    }
  }
  return bound;
}

}  // namespace rondo::contractors
