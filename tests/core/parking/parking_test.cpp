#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "core/parking/audition.h"
#include "core/parking/changes.h"
#include "core/parking/generate.h"
#include "core/parking/read_town.h"
#include "core/parking/report.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace parking;

using Method = GuideSettings::Method;
using Table = std::vector<std::vector<double>>;

Town town_from(const std::string& yaml, std::vector<std::string> overrides = {}) {
  Config config({"plan.yaml", yaml}, {}, std::move(overrides));
  return TownReader(config).town();
}

/// It has dead ends, and spots that can be passed only once. It is not surveyed.
Town random_town(Random& random, int spots) {
  Town town;
  const int streets = 2 + random.below(7);
  town.streets.resize(streets);
  town.exits.resize(streets);
  for (std::vector<Exit>& exits : town.exits) {
    for (int next = 0; next < streets; ++next) {
      if (random.chance(1.7 / streets)) exits.push_back({next, 10.0 * (1 + random.below(6))});
    }
  }
  for (int spot = 0; spot < spots; ++spot) {
    town.spots.push_back({std::to_string(spot), random.below(streets), random.chance(0.3),
                          random.around(150, 3), random.around(200, 3), 400 * random.uniform()});
  }
  return town;
}

double plain_chance(const Town& town, FreeSet now, FreeSet later, double time) {
  double chance = 1;
  for (size_t at = 0; at < town.spots.size(); ++at) {
    const double lambda = 1 / town.spots[at].free_for;
    const double mu = 1 / town.spots[at].taken_for;
    const double share = mu / (lambda + mu);
    const double free =
        share + (static_cast<double>((now >> at) & 1) - share) * std::exp(-(lambda + mu) * time);
    chance *= ((later >> at) & 1) != 0 ? free : 1 - free;
  }
  return chance;
}

/// Value iteration over every pair of states, from a time so long that it stands for never.
Table plain_values(const Town& town) {
  constexpr double kAges = 1e30;
  const FreeSet sets = FreeSet{1} << town.spots.size();
  Table values(town.size(), std::vector<double>(sets, kAges));
  for (double change = 1; change > 1e-9;) {
    change = 0;
    for (int street = 0; street < town.size(); ++street) {
      for (FreeSet now = 0; now < sets; ++now) {
        double best = values[street][now];
        for (size_t at = 0; at < town.spots.size(); ++at) {
          if (town.spots[at].street == street && ((now >> at) & 1) != 0)
            best = std::min(best, town.spots[at].walk);
        }
        for (const Exit& exit : town.exits[street]) {
          double time = exit.time;
          for (FreeSet later = 0; later < sets; ++later)
            time += plain_chance(town, now, later, exit.time) * values[exit.street][later];
          best = std::min(best, time);
        }
        change = std::max(change, 1 - best / values[street][now]);
        values[street][now] = best;
      }
    }
  }
  for (auto& row : values)
    std::ranges::replace_if(row, [](double time) { return time > 1e12; }, kNever);
  return values;
}

Sight sight_of(const Town& town, int street, FreeSet free) {
  Sight sight{street};
  for (size_t at = 0; at < town.spots.size(); ++at) sight.free.push_back(((free >> at) & 1) != 0);
  return sight;
}

void expect_around(const Guidance& advice, double exact) {
  EXPECT_LE(advice.lower, exact + 1e-4);
  EXPECT_GE(advice.upper, exact - 1e-4);
}

TEST(Parking, EveryBoundEnclosesTheExactValue) {
  Random random(1);
  int hopeless = 0;
  for (int round = 0; round < 60; ++round) {
    SCOPED_TRACE(round);
    Town town = random_town(random, 1 + random.below(3));
    const Table exact = plain_values(town);
    town.prepare();
    const std::vector<double> shortest = shortest_path_bound(town);
    const std::vector<double> swept = ds_mpi_bound(town);
    const WaitBound waits(town, 0);
    const std::array guides{Guide::make(town, {}, 1e9),
                            Guide::make(town, {.method = Method::kBrtdp}, 1e9),
                            Guide::make(town, {.method = Method::kBrtdp, .ds_mpi = true}, 1e9)};
    const auto cramped = Guide::make(town, {}, 32.0 * town.size());
    for (int street = 0; street < town.size(); ++street) {
      for (FreeSet free = 0; free < exact[street].size(); ++free) {
        const double value = exact[street][free];
        const Sight sight = sight_of(town, street, free);
        expect_around({.lower = shortest[street], .upper = waits(street, free)}, value);
        EXPECT_GE(swept[street * exact[street].size() + free], value - 1e-4);
        cramped->study(sight, {});
        expect_around(cramped->advise(sight), value);
        for (const auto& guide : guides) {
          expect_around(guide->advise(sight), value);
          EXPECT_EQ(guide->study(sight, {}), StopReason::kFinished);
          const Guidance advice = guide->advise(sight);
          expect_around(advice, value);
          EXPECT_LE(advice.upper, advice.lower + 0.01);
          if (value == kNever) {
            EXPECT_THROW(action_report(town, sight, advice), Infeasible);
            ++hopeless;
          }
        }
      }
    }
  }
  EXPECT_GT(hopeless, 10);
}

TEST(Parking, PruningKeepsTheLikeliestChanges) {
  Random random(2);
  for (int round = 0; round < 30; ++round) {
    const Town town = random_town(random, 6);
    const FreeSet now = random.below(64);
    const double time = random.around(40, 8);
    const double prune = random.around(0.01, 10);
    std::vector<double> all(64);
    for (FreeSet later = 0; later < 64; ++later) all[later] = plain_chance(town, now, later, time);
    std::ranges::sort(all, std::greater());
    double kept = 0;
    size_t count = 0;
    while (kept <= 1 - prune) kept += all[count++];
    const std::vector<Change> changes = likely_changes(town.spots, now, time, prune);
    ASSERT_EQ(changes.size(), count);
    for (size_t at = 0; at < count; ++at) {
      EXPECT_NEAR(changes[at].chance * kept, all[at], 1e-12);
      EXPECT_NEAR(plain_chance(town, now, changes[at].free, time), all[at], 1e-12);
    }
  }
}

Json solved(const Town& town, const GuideSettings& settings, const Deadline& deadline = {}) {
  const auto guide = Guide::make(town, settings, 1e9);
  return to_json(
      parking_report(town, settings, *guide, guide->study(town.first_sight(), deadline)));
}

TEST(Parking, SaysWhenItIsApproximateOrUnfinished) {
  Town town = town_from(town_config(9, 16, 4, 1));
  town.spots[1].street = town.spots[0].street;
  town.spots[1].walk = town.spots[0].walk;
  town.prepare();
  const Json exact = solved(town, {});
  EXPECT_EQ(exact["approximate"], false);
  for (const GuideSettings& settings :
       {GuideSettings{.method = Method::kBrtdp, .prune = 0.005}, {.merge = true}}) {
    const Json result = solved(town, settings);
    EXPECT_EQ(result["approximated_by"], Json({settings.merge ? "merging" : "pruning"}));
    EXPECT_NEAR(result["value"], exact["value"],
                (settings.merge ? 0.1 : 0.01) * exact.value("value", 0.0));
  }
  const Json late = solved(town, {}, {Stopwatch::showing(2), 1});
  EXPECT_EQ(late["stopped"], "time limit");
  EXPECT_LT(late["lower"], exact["lower"]);
  EXPECT_GT(late["upper"], exact["upper"]);
}

TEST(Parking, SimulatedSearchesTakeTheExpectedTime) {
  const Town town = town_from(town_config(25, 44, 5, 2));
  const auto guide = Guide::make(town, {}, 1e9);
  guide->study(town.first_sight(), {});
  const Json trial = to_json(simulation_report(town, *guide, 4000, 1, {}));
  EXPECT_NEAR(trial["policy"]["seconds"], guide->advise(town.first_sight()).upper,
              4 * trial["policy"].value("standard_error", 0.0));
  EXPECT_GT(trial["saved"]["seconds"], 0);
  // Common random numbers make the difference surer than it would be between separate trials.
  EXPECT_LT(trial["saved"]["standard_error"],
            std::hypot(trial["policy"].value("standard_error", 0.0),
                       trial["nearest_free"].value("standard_error", 0.0)) *
                0.9);
}

TEST(Parking, IsNoWorseThanThePlainRuleWhenMostBaysAreNotTracked) {
  for (int seed = 0; seed < 3; ++seed) {
    Town town = town_from(town_config(49, 90, 10, seed));
    Random random(seed);
    for (const Spot& kerb : std::exchange(town.spots, {})) {
      for (int bay = 0; bay < 5; ++bay)
        town.spots.push_back({"", kerb.street, random.chance(0.1), 180, 2700, kerb.walk + bay});
    }
    town.prepare();
    auto guide = Guide::make(town, {}, 16.0 * 64 * town.size());
    guide->study(town.first_sight(), {});
    ASSERT_LE(guide->spots_tracked(), 6);
    if (const auto rule = audition(town, *guide, Random(9), {}))
      guide = acting_by(*rule, town, std::move(guide));
    const Json trial = to_json(simulation_report(town, *guide, 600, 1, {}));
    // The audition may pick the plain rule itself, which saves exactly nothing.
    EXPECT_GE(trial["saved"]["seconds"], -2 * trial["saved"].value("standard_error", 0.0)) << seed;
    EXPECT_LT(trial["policy"]["seconds"], guide->advise(town.first_sight()).upper +
                                              3 * trial["policy"].value("standard_error", 0.0));
  }
}

TEST(Parking, NamesWhatIsWrong) {
  const std::string yaml = town_config(4, 8, 1, 1);
  const std::map<std::string, std::vector<std::string>> faults{
      {"start=nowhere", {"start", "no street has this id"}},
      {"spots.0.street=nowhere", {"spots", "no street has this id"}},
      {"streets.1.time=0", {"time", "positive"}},
      {"spots.0.taken_for=-3", {"taken_for", "positive"}},
      {"turns.0=[e0, e0, 5]", {"turns", "does not leave from its end"}}};
  for (const auto& fault : faults)
    EXPECT_TRUE(refuses([&] { town_from(yaml, {fault.first}); }, fault.second));
  const Town crowded = town_from(town_config(4, 8, 70, 1));
  for (const Method method : {Method::kValueIteration, Method::kBrtdp})
    EXPECT_TRUE(refuses([&] { solved(crowded, {.method = method}); }, {"at most", "70"}));
}

}  // namespace
}  // namespace rondo::test
