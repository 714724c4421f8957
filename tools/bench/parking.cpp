// Measures one thing about a town: bench_parking CONFIG WHAT [KEY=VALUE...]
//   solve    the config's method: its bounds and its time
//   plain    value iteration over every pair of states: its value and its time
//   bounds   quantiles over all states of the optimum and of the two upper bounds
//   pruning  for the config's `prune`: the mean number of transitions, and the errors

#include <algorithm>
#include <iostream>
#include <map>
#include <nlohmann/json.hpp>
#include <ranges>

#include "core/io/json.h"
#include "core/parking/changes.h"
#include "core/parking/guide.h"
#include "core/parking/read_town.h"

namespace rondo {
namespace {

using namespace parking;

Sight sight_of(const Town& town, size_t state) {
  Sight sight{static_cast<int>(state >> town.spots.size())};
  for (size_t spot = 0; spot < town.spots.size(); ++spot)
    sight.free.push_back(((state >> spot) & 1) != 0);
  return sight;
}

/// In place and from the shortest-path bound, with the transitions of each duration kept.
class PlainIteration {
 public:
  PlainIteration(const Town& town, double prune)
      : town_(town), sets_(size_t{1} << town.spots.size()) {
    for (const double time : shortest_path_bound(town)) values.insert(values.end(), sets_, time);
    actions.resize(values.size());
    double pairs = 0;
    for (const std::vector<Exit>& exits : town.exits) {
      for (const Exit& exit : exits) {
        auto& rows = changes_[exit.time];
        while (rows.size() < sets_)
          rows.push_back(likely_changes(town.spots, rows.size(), exit.time, prune));
        for (const std::vector<Change>& row : rows)
          mean_transitions += (static_cast<double>(row.size()) - mean_transitions) / ++pairs;
      }
    }
    // It proves nothing, and stops as soon as it is about as near as the others must be.
    constexpr double kSmallChange = 1e-3;
    constexpr int kMostSweeps = 10'000;
    for (int sweeps = 0; sweeps < kMostSweeps && sweep() > kSmallChange;) ++sweeps;
  }

  std::vector<double> values;
  std::vector<int> actions;
  double mean_transitions = 0;

 private:
  double sweep() {
    double change = 0;
    for (size_t state = 0; state < values.size(); ++state) {
      const Guidance advice = Guidance::best(town_, sight_of(town_, state), [&](const Exit& exit) {
        double sum = 0;
        for (const Change& next : changes_[exit.time][state % sets_])
          sum += next.chance * values[exit.street * sets_ + next.free];
        return std::pair(sum, sum);
      });
      change = std::max(change, std::abs(advice.upper - values[state]));
      values[state] = advice.upper;
      actions[state] = advice.drive.street;
    }
    return change;
  }

  const Town& town_;
  size_t sets_;
  std::map<double, std::vector<std::vector<Change>>> changes_;
};

std::vector<double> quantiles(std::vector<double> values) {
  std::ranges::sort(values);
  return {values[values.size() / 10], values[values.size() / 2], values[values.size() * 9 / 10],
          values.back()};
}

Json compare_bounds(const Town& town) {
  const WaitBound waits(town, 0);
  std::vector<double> by_waiting(size_t{town.streets.size()} << town.spots.size());
  for (size_t state = 0; state < by_waiting.size(); ++state)
    by_waiting[state] = waits(static_cast<int>(state >> town.spots.size()), state);
  return {{"Optimum", quantiles(PlainIteration(town, 0).values)},
          {"MEWT", quantiles(by_waiting)},
          {"DS-MPI", quantiles(ds_mpi_bound(town))}};
}

Json pruning_errors(const Town& town, double prune) {
  const PlainIteration exact(town, 0);
  const PlainIteration pruned(town, prune);
  double seconds = 0;
  double actions = 0;
  for (size_t state = 0; state < exact.values.size(); ++state) {
    seconds += std::abs(exact.values[state] - pruned.values[state]);
    actions += exact.actions[state] == pruned.actions[state] ? 0 : 1;
  }
  const auto states = static_cast<double>(exact.values.size());
  return {{"transitions", pruned.mean_transitions},
          {"value_error", seconds / states},
          {"policy_error", actions / states}};
}

Json measure(const Town& town, const GuideSettings& settings, const std::string& what) {
  if (what == "bounds") return compare_bounds(town);
  if (what == "pruning") return pruning_errors(town, settings.prune);
  if (what == "plain") {
    size_t start = town.start;
    for (const Spot& spot : std::views::reverse(town.spots))
      start = 2 * start + (spot.free ? 1 : 0);
    return {{"value", PlainIteration(town, 0).values[start]}};
  }
  const auto guide = Guide::make(town, settings, 2e9);
  const StopReason stopped = guide->study(town.first_sight(), {});
  return {{"value", guide->advise(town.first_sight()).upper}, {"stopped", name_of(stopped)}};
}

}  // namespace
}  // namespace rondo

int main(int argc, char** argv) try {
  using namespace rondo;
  if (argc < 3) throw InputError("usage: bench_parking CONFIG WHAT [KEY=VALUE...]");
  Config config = Config::load(argv[1], {argv + 3, argv + argc});
  const TownReader reader(config);
  const Stopwatch watch;
  Json result = measure(reader.town(), GuideSettings::read(config.root()), argv[2]);
  result["seconds"] = watch.seconds();
  std::cout << json_text(result);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
