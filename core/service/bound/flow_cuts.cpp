#include "core/service/bound/flow_cuts.h"

#include <algorithm>
#include <queue>
#include <set>
#include <utility>

#include "core/run/parallel.h"
#include "core/service/bound/flow_matrix.h"

namespace rondo::service {
namespace {

/// A cut, and what it lets its site earn from the present flow.
struct RatedCut {
  FlowCut cut;
  double limit = 0;
};

RatedCut tightest_cut(const FlowNetwork& network, int site, int set, const SetUse& use) {
  const FlowCut cut{site, set, network.envelope(site).tightest(use.entries, 1 - use.inside)};
  return {cut, cut.limit(network.best_rate(site), use)};
}

/// Grows sets along the flow: the next site is the one that is most strongly tied to the set.
class SetGrower {
 public:
  SetGrower(const FlowNetwork& network, const FlowBoundParams& params,
            const FlowProgramme& programme)
      : network_(network),
        ties_(network.size()),
        alone_(network.size()),
        strength_(network.size()) {
    for (const auto& [arc, rate, idle_rounds] : programme.columns) {
      if (arc.from == arc.to) {
        alone_[arc.from].inside += rate * arc.time;
        continue;
      }
      const double strength = rate + params.creep * network.typical_rate();
      for (const auto& [end, other] : {std::pair(arc.from, arc.to), std::pair(arc.to, arc.from)}) {
        ties_[end].push_back({other, strength, {rate, rate * arc.time}});
        alone_[end].entries += rate / 2;
        strength_[end] += strength / 2;
      }
    }
  }

  /// Of the sets on the way from `seed` to `size` sites, the one that lets the seed earn least, if
  /// that is under `limit`. With a `thrift` of 1, each step adds the fewest entries; with 0, it
  /// follows the strongest ties.
  [[nodiscard]] std::vector<int> grow(int seed, int size, double thrift, double limit) const {
    std::vector<Tie> to_set(network_.size());
    std::vector<bool> inside(network_.size());
    std::priority_queue<std::pair<double, int>> frontier;
    frontier.emplace(0, seed);
    std::vector<int> members;
    size_t best_size = 0;
    SetUse use;
    while (!frontier.empty() && std::ssize(members) < size) {
      const int site = frontier.top().second;
      frontier.pop();
      if (inside[site]) continue;
      inside[site] = true;
      members.push_back(site);
      use.entries += alone_[site].entries - to_set[site].use.entries;
      use.inside += alone_[site].inside + to_set[site].use.inside;
      if (network_.best_rate(seed) * use.inside >= limit) break;
      if (const double earned = tightest_cut(network_, seed, 0, use).limit; earned < limit) {
        limit = earned;
        best_size = members.size();
      }
      for (const Tie& tie : ties_[site]) {
        if (inside[tie.site]) continue;
        Tie& sum = to_set[tie.site];
        sum.strength += tie.strength;
        sum.use.entries += tie.use.entries;
        sum.use.inside += tie.use.inside;
        frontier.emplace(sum.strength - thrift * strength_[tie.site], tie.site);
      }
    }
    members.resize(best_size);
    std::ranges::sort(members);
    return members;
  }

 private:
  /// The flow between a site and another, or a set.
  struct Tie {
    int site = 0;
    double strength = 0;
    SetUse use;
  };

  const FlowNetwork& network_;
  std::vector<std::vector<Tie>> ties_;
  std::vector<SetUse> alone_;  ///< The use of the set that holds just this site.
  std::vector<double> strength_;
};

/// What each site may earn under its present cuts.
std::vector<double> earnings(const FlowNetwork& network, const FlowProgramme& programme,
                             const std::vector<SetUse>& uses) {
  std::vector<double> earned(network.size());
  for (int site = 0; site < network.size(); ++site) earned[site] = network.best_rate(site);
  for (const FlowCut& cut : programme.cuts)
    earned[cut.site] =
        std::min(earned[cut.site], cut.limit(network.best_rate(cut.site), uses[cut.set]));
  return earned;
}

/// Adds a set that was grown from each site, where that takes its earnings under `limits`. Returns
/// how many steps of growth were allowed.
double add_grown_sets(const FlowNetwork& network, const FlowBoundParams& params,
                      const Random& random, const std::vector<double>& limits,
                      FlowProgramme& programme) {
  const SetGrower grower(network, params, programme);
  std::vector<std::vector<int>> grown(network.size());
  std::vector<int> sizes(network.size());
  parallel_for(network.size(), [&](std::int64_t seed) {
    if (limits[seed] <= 0) return;
    Random own = random.fork({seed});
    int size = params.least_growth;
    while (size < network.size() && own.chance(0.5)) size *= 2;
    sizes[seed] = std::min(size, network.size());
    grown[seed] = grower.grow(static_cast<int>(seed), size, own.uniform(), limits[seed]);
  });
  std::set<std::vector<int>> known(programme.sets.begin(), programme.sets.end());
  double steps = 0;
  for (int seed = 0; seed < network.size(); ++seed) {
    steps += sizes[seed];
    if (known.insert(grown[seed]).second) programme.sets.push_back(std::move(grown[seed]));
  }
  return steps;
}

}  // namespace

Separation add_violated_cuts(const FlowNetwork& network, const FlowBoundParams& params,
                             const Random& random, FlowProgramme& programme) {
  const std::vector<double> rates = programme.rates();
  std::vector<double> earned = earnings(network, programme, FlowMatrix(programme).set_uses(rates));
  std::vector<double> limits = earned;
  for (int site = 0; site < network.size(); ++site)
    limits[site] -= params.least_violation * network.best_rate(site);
  const double steps = add_grown_sets(network, params, random, limits, programme);

  // A set that was found for one of its sites often serves the others too.
  const FlowMatrix matrix(programme);
  const std::vector<SetUse> uses = matrix.set_uses(rates);
  std::vector<std::vector<RatedCut>> found(network.size());
  parallel_for(network.size(), [&](std::int64_t job) {
    const auto site = static_cast<int>(job);
    const auto consider = [&](int set) {
      const RatedCut rated = tightest_cut(network, site, set, uses[set]);
      earned[site] = std::min(earned[site], rated.limit);
      if (rated.limit < limits[site] && rated.cut.line.intercept > 0) found[site].push_back(rated);
    };
    for (const int set : matrix.sets_holding(site)) consider(set);
    std::ranges::stable_sort(found[site], {}, &RatedCut::limit);
    found[site].resize(std::min<size_t>(found[site].size(), params.new_cuts));
    consider(site);
  });

  Separation separation{network.problem().neglect_value()};
  for (int site = 0; site < network.size(); ++site) {
    separation.flow_value += earned[site];
    for (const RatedCut& rated : found[site]) programme.cuts.push_back(rated.cut);
  }
  std::ranges::stable_sort(programme.cuts, {}, &FlowCut::site);
  double overtime = -network.problem().agents;
  for (const FlowColumn& column : programme.columns) {
    separation.flow_value -= column.rate * programme.toll(column.arc);
    overtime += column.rate * column.arc.time;
  }
  separation.flow_value -= programme.time_price * overtime;
  constexpr double kNanosecondsPerStep = 200;
  constexpr double kNanosecondsPerNonzero = 40;
  separation.nanoseconds =
      kNanosecondsPerStep * steps + kNanosecondsPerNonzero * static_cast<double>(matrix.nonzeros());
  return separation;
}

}  // namespace rondo::service
