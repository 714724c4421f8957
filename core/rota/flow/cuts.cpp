#include <array>
#include <cmath>
#include <set>

#include "core/graph/counting.h"
#include "core/rota/flow/programme.h"

namespace rondo::rota {
namespace {

using Cut = CycleProgramme::Cut;

/// A set of customers that grows one at a time, and remembers where its border was crossed too
/// seldom.
class GrowingSet {
 public:
  GrowingSet(const CycleNetwork& network, const CycleProgramme& programme)
      : network_(network), days_(programme.days), links_(network.base()), degrees_(network.base()) {
    for (const CycleProgramme::Edge& edge : programme.edges) {
      if (edge.flow == 0) continue;
      degrees_[edge.from] += edge.flow;
      if (edge.to == network.base()) continue;
      degrees_[edge.to] += edge.flow;
      links_[edge.from].emplace_back(edge.to, edge.flow);
      links_[edge.to].emplace_back(edge.from, edge.flow);
    }
  }

  void clear() {
    ties_.assign(network_.base(), 0);
    inside_.assign(network_.base(), 0);
    members_.clear();
    frontier_.clear();
    crossings_ = load_ = least_load_ = 0;
    worst_ = {};
  }

  void add(int node) {
    if (members_.empty() || days_[node] > days_[leader_]) leader_ = node;
    members_.push_back(node);
    inside_[node] = 1;
    crossings_ += degrees_[node] - 2 * ties_[node];
    const CycleNetwork::Customer& customer = network_.customers[node];
    load_ += customer.load * days_[node];
    least_load_ += customer.load * customer.fewest_days();
    for (const auto& [other, flow] : links_[node]) {
      if (ties_[other] == 0 && inside_[other] == 0) frontier_.push_back(other);
      ties_[other] += flow;
    }
    judge();
  }

  /// Adds the neighbour that brings the set nearest to a violation. Returns false if it has none.
  bool grow() {
    if (frontier_.empty()) return false;
    looks += static_cast<double>(frontier_.size());
    const auto best = std::ranges::max_element(frontier_, {}, [&](int node) {
      return 2 * ties_[node] - degrees_[node] +
             trips_for(2 * network_.customers[node].load * days_[node]);
    });
    const int node = std::exchange(*best, frontier_.back());
    frontier_.pop_back();
    add(node);
    return true;
  }

  /// Gives the cut that was violated most, and the one that was violated most for its size.
  [[nodiscard]] std::vector<Cut> cuts(double least_violation) const {
    std::vector<Cut> cuts;
    for (const Violation& violation : worst_) {
      if (violation.amount < least_violation) continue;
      Cut& cut = cuts.emplace_back(violation.cut);
      cut.members.assign(members_.begin(), members_.begin() + violation.size);
      std::ranges::sort(cut.members);
    }
    return cuts;
  }

  double looks = 0;

 private:
  struct Violation {
    double amount = 0;
    int size = 1;
    Cut cut;
  };

  [[nodiscard]] double trips_for(double load) const {
    return load > 0 && network_.capacity > 0 ? load / network_.capacity : 0;
  }

  void judge() {
    // A sum of decimal loads may exceed a multiple of the capacity by rounding alone.
    constexpr double kRounding = 1e-9;
    const double fixed = network_.is_whole ? 2 * std::ceil(trips_for(least_load_) - kRounding) : 0;
    const double by_load = 2 * trips_for(load_);
    const double needed = std::max({fixed, by_load, 2 * days_[leader_]});
    const double amount = needed - crossings_;
    const int size = static_cast<int>(members_.size());
    const bool is_worst = amount > worst_[0].amount;
    const bool is_worst_for_size = amount * worst_[1].size > worst_[1].amount * size;
    if (!is_worst && !is_worst_for_size) return;
    Cut cut{.kind = Cut::Kind::kLeader, .leader = leader_};
    if (needed == by_load) cut = {.kind = Cut::Kind::kLoad};
    if (needed == fixed) cut = {.kind = Cut::Kind::kFixed, .crossings = fixed};
    if (is_worst) worst_[0] = {amount, size, cut};
    if (is_worst_for_size) worst_[1] = {amount, size, cut};
  }

  const CycleNetwork& network_;
  const std::vector<double>& days_;
  std::vector<std::vector<std::pair<int, double>>> links_;
  std::vector<double> degrees_;
  std::vector<double> ties_;  ///< The flow between each customer and the set.
  std::vector<char> inside_;
  std::vector<int> members_, frontier_;
  double crossings_ = 0, load_ = 0, least_load_ = 0;
  int leader_ = 0;
  std::array<Violation, 2> worst_;
};

}  // namespace

double add_violated_cuts(const CycleNetwork& network, const CycleFlowParams& params, Random& random,
                         CycleProgramme& programme) {
  const auto key_of = [](const Cut& cut) {
    Random hash(static_cast<std::uint64_t>(cut.kind));
    for (const int member : cut.members) hash = hash.fork({member});
    return hash.fork({cut.leader}).next();
  };
  std::set<std::uint64_t> known;
  for (const Cut& cut : programme.cuts) known.insert(key_of(cut));
  GrowingSet set(network, programme);
  const auto keep_cuts = [&] {
    for (Cut& cut : set.cuts(params.least_violation)) {
      if (known.insert(key_of(cut)).second) programme.cuts.push_back(std::move(cut));
    }
  };
  std::vector<int> nodes = numbers_below(network.base());
  random.shuffle(nodes);
  for (int seed = 0; seed < std::min(params.seeds, network.base()); ++seed) {
    set.clear();
    set.add(nodes[seed]);
    while (set.grow()) {
    }
    keep_cuts();
  }
  // All loads must pass each ring around the base, whether the flows join its two sides yet or not.
  std::ranges::stable_sort(nodes, std::greater(),
                           [&](int node) { return network.link(node, network.base()).time; });
  set.clear();
  for (const int node : nodes) set.add(node);
  keep_cuts();
  return params.look_nanoseconds * set.looks;
}

}  // namespace rondo::rota
