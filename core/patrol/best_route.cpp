#include "core/patrol/best_route.h"

#include <algorithm>
#include <bit>

#include "core/graph/least.h"
#include "core/run/cutoff.h"

namespace rondo::patrol {

BestRoutes::BestRoutes(const PatrolProblem& problem, const Reach& reach, int remembered)
    : problem_(problem),
      tick_(problem.tick()),
      last_(problem.longest_attack() / tick_),
      sets_(size_t{1} << remembered),
      target_at_(problem.map.size(), -1),
      ways_(problem.map.size()),
      earned_(cell(last_ + 1, 0)) {
  const service::ServiceProblem& map = problem.map;
  const auto targets = static_cast<int>(problem.targets.size());
  for (int target = 0; target < targets; ++target)
    target_at_[problem.targets[target].site] = target;
  std::vector<std::vector<int>> near(map.size());
  for (int site = 0; site < map.size(); ++site) {
    near[site] = least_by(targets, remembered, [&](int target) {
      return target == target_at_[site] ? 0 : reach.time(target, site);
    });
  }
  for (int from = 0; from < map.size(); ++from) {
    for (int to = 0; to < map.size(); ++to) {
      if (!map.has_move(from, to)) continue;
      Way& way = ways_[from].emplace_back(
          Way{to, map.move_time(from, to) / tick_, std::vector<Visited>(sets_)});
      for (size_t set = 1; set < sets_; ++set) {
        const auto bit =
            std::ranges::find(near[to], near[from][std::countr_zero(set)]) - near[to].begin();
        way.kept[set] = way.kept[set & (set - 1)] | (bit < remembered ? 1U << bit : 0U);
      }
    }
  }
}

bool BestRoutes::pays(Time now, int site) const {
  return now > 0 && target_at_[site] >= 0 &&
         now * tick_ <= problem_.targets[target_at_[site]].attack_time;
}

void BestRoutes::solve(const std::vector<Reward>& rewards) {
  for (Time now = last_; now >= 0; --now) {
    check_cutoff();
    for (int site = 0; site < std::ssize(ways_); ++site) {
      double* const here = &earned_[cell(now, site)];
      std::fill_n(here, sets_, 0.0);
      for (const Way& way : ways_[site]) {
        if (now + way.ticks > last_) continue;
        const double* const there = &earned_[cell(now + way.ticks, way.to)];
        for (size_t set = 0; set < sets_; ++set)
          here[set] = std::max(here[set], there[way.kept[set]]);
      }
      if (!pays(now, site)) continue;
      const Reward& reward = rewards[target_at_[site]];
      for (size_t set = 0; set < sets_; set += 2) {
        here[set] = here[set + 1] + reward.first;
        here[set + 1] += reward.again;
      }
    }
  }
}

std::vector<BestRoutes::Arrival> BestRoutes::route_from(int site) const {
  std::vector<Arrival> arrivals;
  Visited visited = 0;
  for (Time now = 0;;) {
    const auto earned_by = [&](const Way& way) {
      return now + way.ticks > last_ ? -1
                                     : earned_[cell(now + way.ticks, way.to) + way.kept[visited]];
    };
    const Way& way = *std::ranges::max_element(ways_[site], {}, earned_by);
    if (now + way.ticks > last_) return arrivals;
    now += way.ticks;
    site = way.to;
    visited = way.kept[visited];
    if (!pays(now, site)) continue;
    arrivals.push_back({target_at_[site], (visited & 1U) == 0});
    visited |= 1U;
  }
}

}  // namespace rondo::patrol
