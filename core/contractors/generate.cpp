#include "core/contractors/generate.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/contractors/network.h"
#include "core/io/options.h"
#include "core/run/random.h"

namespace rondo::contractors {
namespace {

std::string activity_line(const WorksFamily& family, const std::string& id, int gain,
                          Random& random) {
  std::vector<int> costs(family.horizon);
  for (int& cost : costs) cost = 1 + random.below(3 * gain);
  const double chance = family.chance.value_or((1 + random.below(5)) / 5.0);
  std::string risk = fmt::format("success: {}", chance);
  if (family.portfolio) {
    const int duration = 1 + random.below(3);
    const int delay = 1 + random.below(2);
    risk = fmt::format("duration: {}, revenue: {}, delay: {{periods: {}, chance: {}}}", duration,
                       3 * gain * duration + random.below(5), delay, chance);
  }
  return fmt::format("          - {{id: {}, gain: {}, {}, cost: [{}]}}\n", id, gain, risk,
                     fmt::join(costs, ", "));
}

std::string road_lines(const WorksFamily& family, const std::string& id, Random& random) {
  // The paper's factor from 1 to 3, scaled so that work is worth more than it costs.
  const int step = 4 * (1 + random.below(3));
  const int quality = 1 + random.below(4);
  return fmt::format(
      "      - id: {}\n        quality: {}\n        degrade: {}\n        quality_cost: [{}, {}, "
      "{}, "
      "{}, {}, 0]\n        once: {}\n        activities:\n",
      id, quality, (1 + random.below(4)) / 10.0, 5 * step, 4 * step, 3 * step, 2 * step, step,
      family.portfolio);
}

}  // namespace

std::string contractors_config(const WorksFamily& family, std::uint64_t seed) {
  expect_option_within("contractors", family.contractors, 1, kMostContractors);
  // More would make the list of pairs longer than a config may be.
  constexpr int kMostInterfering = 1000;
  expect_option_within("roads", family.roads, 1, kMostInterfering / family.contractors);
  expect_option_within("activities", family.activities, 1,
                       kMostInterfering / family.contractors / family.roads);
  expect_option_within("horizon", family.horizon, 1, kMostPeriods);
  expect_option_within("chance", family.chance.value_or(0), 0.0, 1.0);
  Random random(seed);
  std::string yaml =
      fmt::format("problem: contractors\nhorizon: {}\ncontractors:\n", family.horizon);
  std::string pairs;
  std::vector<std::string> activities;
  for (int contractor = 1; contractor <= family.contractors; ++contractor) {
    yaml += fmt::format("  - id: c{}\n    roads:\n", contractor);
    const size_t others = activities.size();
    for (int road = 1; road <= family.roads; ++road) {
      const std::string road_id = fmt::format("c{}r{}", contractor, road);
      yaml += road_lines(family, road_id, random);
      for (int activity = 0; activity < family.activities; ++activity) {
        activities.push_back(fmt::format("{}a{}", road_id, activity + 1));
        yaml += activity_line(family, activities.back(), 1 + activity % 3, random);
        for (size_t other = 0; other < others; ++other) {
          pairs += fmt::format("  - {{between: [{}, {}], cost: {}}}\n", activities[other],
                               activities.back(), 1 + random.below(10));
        }
      }
    }
  }
  return pairs.empty() ? yaml : yaml + "interference:\n" + pairs;
}

}  // namespace rondo::contractors
