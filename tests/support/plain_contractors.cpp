#include "tests/support/plain_contractors.h"

#include <array>
#include <functional>
#include <map>
#include <utility>

namespace rondo::test {

using namespace contractors;

namespace {

double looked_up(const Profile& profile, double constant, int period, int level) {
  if (profile.rows.empty()) return constant;
  const std::vector<double>& row = profile.rows[level % profile.rows.size()];
  return row[period % row.size()];
}

/// The rules as they are written, with nothing left out of the state.
struct World {
  struct Part {
    std::vector<int> levels, started;
    int activity = kIdle, worked = 0;
    auto operator<=>(const Part&) const = default;
  };
  int period = 0;
  std::vector<Part> parts;
  auto operator<=>(const World&) const = default;

  explicit World(const RoadNetwork& network) {
    for (const Standing& standing : network.start().standings)
      parts.push_back({standing.levels, std::vector<int>(standing.levels.size())});
  }

  [[nodiscard]] Situation situation(const RoadNetwork& network) const {
    Situation now{period};
    for (const Part& part : parts) {
      Standing& standing =
          now.standings.emplace_back(Standing{part.levels, part.activity, part.worked});
      for (int road = 0; road < std::ssize(part.levels); ++road) {
        const bool in_hand =
            part.activity != kIdle && network.activities[part.activity].road == road;
        if (part.started[road] != 0 && !in_hand) standing.levels[road] = Standing::kSettled;
      }
    }
    return now;
  }
};

struct Future {
  World world;
  double chance = 1;
  std::vector<double> profits;
};

void fork(std::vector<Future>& futures, double chance, const std::function<void(Future&)>& change) {
  std::vector<Future> both;
  for (const Future& future : futures) {
    if (chance < 1) both.emplace_back(future).chance *= 1 - chance;
    if (chance == 0) continue;
    change(both.emplace_back(future));
    both.back().chance *= chance;
  }
  futures = std::move(both);
}

void work_a_period(const RoadNetwork& network, int number, std::vector<Future>& futures) {
  const Activity& work = network.activities[number];
  const int who = work.contractor;
  const Road& road = network.contractors[who].roads[work.road];
  fork(futures, 1, [&](Future& future) {
    World::Part& part = future.world.parts[who];
    part.activity = number;
    ++part.worked;
    part.started[work.road] = road.once ? 1 : 0;
    future.profits[who] -= work.cost[future.world.period];
  });
  const int worked = futures.front().world.parts[who].worked;
  if (worked < work.duration) return;
  fork(futures, worked == work.duration ? 1 - work.delay_chance : 1, [&](Future& future) {
    future.world.parts[who].activity = kIdle;
    future.world.parts[who].worked = 0;
  });
  fork(futures, work.success, [&](Future& future) {
    World::Part& part = future.world.parts[who];
    if (part.activity != kIdle) return;
    int& level = part.levels[work.road];
    level += static_cast<int>(looked_up(work.varying_gain, work.gain, future.world.period, level));
    level = std::min(road.top(), level);
    future.profits[who] += work.revenue;
  });
}

std::vector<Future> futures_of(const RoadNetwork& network, const World& world,
                               const std::vector<int>& work) {
  std::vector<Future> futures{{world, 1, std::vector<double>(network.size())}};
  for (int who = 0; who < network.size(); ++who) {
    if (work[who] != kIdle) work_a_period(network, work[who], futures);
    const std::vector<Road>& roads = network.contractors[who].roads;
    for (int road = 0; road < std::ssize(roads); ++road) {
      if (work[who] == kIdle || network.activities[work[who]].road != road) {
        const double degrade = looked_up(roads[road].varying_degrade, roads[road].degrade,
                                         world.period, world.parts[who].levels[road]);
        fork(futures, degrade, [&](Future& future) {
          int& level = future.world.parts[who].levels[road];
          level = std::max(0, level - 1);
        });
      }
      for (Future& future : futures) {
        if (world.period + 1 == network.horizon)
          future.profits[who] -= roads[road].quality_cost[future.world.parts[who].levels[road]];
      }
    }
  }
  for (Future& future : futures) ++future.world.period;
  return futures;
}

double nuisance_of(const RoadNetwork& network, const std::vector<int>& work) {
  double sum = 0;
  for (const int one : work) {
    sum += network.disruption(one);
    for (const int other : work) sum += network.clash(one, other) / 2;
  }
  return sum;
}

double welfare_from(const RoadNetwork& network, const World& world, int absent,
                    std::map<World, double>& known) {
  if (world.period == network.horizon) return 0;
  if (known.contains(world)) return known[world];
  std::vector<std::vector<int>> choices{{}};
  for (int who = 0; who < network.size(); ++who) {
    const World::Part& part = world.parts[who];
    std::vector<int> own{part.activity};
    for (const int number : network.contractors[who].activities) {
      if (who != absent && part.activity == kIdle &&
          part.started[network.activities[number].road] == 0)
        own.push_back(number);
    }
    for (const std::vector<int>& sofar : std::exchange(choices, {})) {
      for (const int number : own) choices.emplace_back(sofar).push_back(number);
    }
  }
  double best = -1e18;
  for (const std::vector<int>& work : choices) {
    double worth = -nuisance_of(network, work);
    for (const Future& future : futures_of(network, world, work)) {
      worth += future.chance * welfare_from(network, future.world, absent, known);
      for (int who = 0; who < network.size(); ++who)
        worth += who == absent ? 0 : future.chance * future.profits[who];
    }
    best = std::max(best, worth);
  }
  return known[world] = best;
}

}  // namespace

RoadNetwork random_network(Random& random, int contractors) {
  RoadNetwork network{.horizon = 1 + random.below(4)};
  const auto chance = [&] { return random.pick(std::array{0.0, 0.3, 0.6, 1.0}); };
  for (int owner = 0; owner < contractors; ++owner) {
    Contractor& contractor = network.contractors.emplace_back(Contractor{std::to_string(owner)});
    for (int road = 0, roads = owner == 0 ? 2 : 1; road < roads; ++road) {
      contractor.roads.push_back({"",
                                  random.below(3),
                                  chance(),
                                  {20.0 + random.below(9), 1.0 * random.below(15), 0},
                                  random.chance(0.5)});
      for (int count = random.below(2) + (road == 0 ? 1 : 0); count > 0; --count) {
        contractor.activities.push_back(static_cast<int>(network.activities.size()));
        network.activities.push_back({"",
                                      owner,
                                      road,
                                      1 + random.below(2),
                                      {},
                                      8 * random.uniform(),
                                      1 - chance() / 2,
                                      1 + random.below(2),
                                      1,
                                      chance(),
                                      1.0 * random.below(2)});
        for (int period = 0; period < network.horizon; ++period)
          network.activities.back().cost.push_back(3 * random.uniform());
      }
    }
  }
  const size_t count = network.activities.size();
  network.interference.resize(count * count);
  for (size_t one = 0; one < count; ++one) {
    for (size_t other = 0; other < one; ++other) {
      if (network.activities[one].contractor != network.activities[other].contractor &&
          random.chance(0.6))
        network.interference[one * count + other] = network.interference[other * count + one] =
            6 * random.uniform();
    }
  }
  return network;
}

RoadNetwork in_general_form(RoadNetwork network, Random& random) {
  const auto vary = [&](Profile& profile, const std::array<double, 4>& numbers) {
    if (random.chance(0.3)) return;
    profile.rows.assign(random.chance(0.7) ? 3 : 1,
                        std::vector<double>(random.chance(0.7) ? network.horizon : 1));
    for (std::vector<double>& row : profile.rows) {
      for (double& number : row) number = random.pick(numbers);
    }
  };
  for (Contractor& contractor : network.contractors) {
    for (Road& road : contractor.roads) vary(road.varying_degrade, {0, 0.2, 0.7, 1});
  }
  for (Activity& activity : network.activities) vary(activity.varying_gain, {0, 1, 1, 2});
  const size_t count = network.activities.size();
  for (size_t one = 0; one < count; ++one) {
    for (size_t other = 0; other < one; ++other) {
      if (random.chance(0.4))
        network.interference[other * count + one] = network.interference[one * count + other] *= -2;
    }
  }
  return network;
}

double best_welfare(const RoadNetwork& network, int absent) {
  std::map<World, double> known;
  return welfare_from(network, World(network), absent, known);
}

Takings play(const RoadNetwork& truth, const Coordination& plan) {
  Takings takings{0, std::vector<double>(truth.size()), std::vector<double>(truth.size())};
  std::map<World, double> chances{{World(truth), 1}};
  for (int period = 0; period < truth.horizon; ++period) {
    for (const auto& [world, chance] : std::exchange(chances, {})) {
      const Decision decision = plan.decide(world.situation(truth)).value_or(Decision());
      takings.welfare -= chance * nuisance_of(truth, decision.activities);
      for (int who = 0; who < truth.size(); ++who)
        takings.transfers[who] += chance * decision.payments.at(who);
      for (const Future& future : futures_of(truth, world, decision.activities)) {
        chances[future.world] += chance * future.chance;
        for (int who = 0; who < truth.size(); ++who) {
          takings.profits[who] += chance * future.chance * future.profits[who];
          takings.welfare += chance * future.chance * future.profits[who];
        }
      }
    }
  }
  return takings;
}

}  // namespace rondo::test
