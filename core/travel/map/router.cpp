#include "core/travel/map/router.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <numeric>
#include <queue>

#include "core/run/parallel.h"
#include "core/travel/map/geometry.h"

namespace rondo {
namespace {

/// Streets by their weights, the least first. The bits of a positive float sort as the number
/// does, so one integer holds both.
class StreetQueue {
 public:
  void push(float weight, int street) {
    keys_.push(std::uint64_t{std::bit_cast<std::uint32_t>(weight)} << 32 |
               static_cast<std::uint32_t>(street));
  }
  std::pair<float, int> pop() {
    const std::uint64_t key = keys_.top();
    keys_.pop();
    return {std::bit_cast<float>(static_cast<std::uint32_t>(key >> 32)), static_cast<int>(key)};
  }
  [[nodiscard]] bool empty() const { return keys_.empty(); }

 private:
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> keys_;
};

}  // namespace

Router::Router(const StreetMap& map, std::span<const Kerb> kerbs) {
  // A detour of up to so many seconds is better than a short cut through a restricted area.
  constexpr float kRestrictedToll = 3000;
  for (size_t street = 0; street < map.streets().size(); ++street) {
    const StreetMap::Origin& origin = map.origins()[street];
    const double seconds = map.streets()[street].time;
    costs_.push_back({static_cast<float>(seconds * origin.passage.reluctance),
                      static_cast<float>(seconds), static_cast<float>(origin.km)});
    lines_.add_list(map.streets()[street].line);
    for (const Exit& exit : map.exits()[street]) {
      const auto turn = static_cast<float>(exit.time - map.streets()[exit.street].time);
      const bool enters =
          !origin.passage.restricted && map.origins()[exit.street].passage.restricted;
      arcs_.add({exit.street, {turn + (enters ? kRestrictedToll : 0), turn}});
    }
    arcs_.end_list();
  }
  for (const Kerb& kerb : kerbs) kerbs_.add_list(kerb.points);
}

Router::Router(const Checkpoint& arrays) : costs_(get_records<Cost>(arrays, "router.costs")) {
  arcs_.load(arrays, "router.arcs");
  lines_.load(arrays, "router.lines");
  kerbs_.load(arrays, "router.kerbs");
}

void Router::save(Checkpoint& arrays) const {
  put_records(arrays, "router.costs", costs_);
  arcs_.save(arrays, "router.arcs");
  lines_.save(arrays, "router.lines");
  kerbs_.save(arrays, "router.kerbs");
}

Router::Tree Router::search(int from, std::span<const int> targets) const {
  std::vector<bool> wanted(costs_.size());
  for (const int site : targets) {
    for (const StreetPoint& point : kerbs_[site]) wanted[point.street] = true;
  }
  auto unsettled = std::count(wanted.begin(), wanted.end(), true);
  Tree tree(costs_.size());
  StreetQueue queue;
  const auto leave = [&](int street, const Cost& at_its_end, int before) {
    for (const Arc& arc : arcs_[street]) {
      const Cost cost = at_its_end + arc.cost;
      if (cost.weight >= tree[arc.street].cost.weight) continue;
      tree[arc.street] = {cost, before};
      queue.push(cost.weight, arc.street);
    }
  };
  for (int start = 0; start < std::ssize(kerbs_[from]); ++start) {
    const auto [street, share] = kerbs_[from][start];
    leave(street, costs_[street] * (1 - share), ~start);
  }
  while (unsettled > 0 && !queue.empty()) {
    const auto [weight, street] = queue.pop();
    if (weight > tree[street].cost.weight) continue;
    if (wanted[street]) --unsettled;
    leave(street, tree[street].cost + costs_[street], street);
  }
  return tree;
}

Router::Arrival Router::arrival(const Tree& tree, int from, int to) const {
  Arrival best;
  const auto consider = [&](const Arrival& other) {
    if (other.cost.weight < best.cost.weight) best = other;
  };
  for (const StreetPoint& end : kerbs_[to]) {
    const Cost& whole = costs_[end.street];
    consider({tree[end.street].cost + whole * end.share, end});
    for (const StreetPoint& start : kerbs_[from]) {
      if (start.street == end.street && start.share <= end.share)
        consider({whole * (end.share - start.share), end, start});
    }
  }
  return best;
}

void Router::measure_and_prune(RoadTable& table) {
  std::vector<int> sites(kerbs_.size());
  std::iota(sites.begin(), sites.end(), 0);
  std::vector<std::atomic<bool>> used(costs_.size());
  parallel_for(kerbs_.size(), [&](std::int64_t job) {
    const int from = static_cast<int>(job);
    const Tree tree = search(from, sites);
    std::vector<bool> traced(tree.size());
    for (const int to : sites) {
      const Arrival best = arrival(tree, from, to);
      if (to == from || std::isinf(best.cost.weight)) continue;
      // Whatever is finer than a tenth of a second would only upset the rounding to whole units.
      table.seconds[table.pair(from, to)] = std::round(10 * best.cost.seconds) / 10;
      table.km[table.pair(from, to)] = best.cost.km;
      if (best.start) continue;
      for (int street = best.end.street; street >= 0 && !traced[street];
           street = tree[street].before) {
        traced[street] = true;
        if (!used[street]) used[street] = true;
      }
    }
  });
  std::vector<bool> kept(used.begin(), used.end());
  for (const int site : sites) {
    for (const StreetPoint& point : kerbs_[site]) kept[point.street] = true;
  }
  *this = only(kept);
}

Router Router::only(const std::vector<bool>& streets) const {
  std::vector<int> number(streets.size());
  std::exclusive_scan(streets.begin(), streets.end(), number.begin(), 0);
  Router part;
  for (int street = 0; street < std::ssize(streets); ++street) {
    if (!streets[street]) continue;
    part.costs_.push_back(costs_[street]);
    part.lines_.add_list(lines_[street]);
    for (const Arc& arc : arcs_[street]) {
      if (streets[arc.street]) part.arcs_.add({number[arc.street], arc.cost});
    }
    part.arcs_.end_list();
  }
  for (int site = 0; site < kerbs_.size(); ++site) {
    for (const StreetPoint& point : kerbs_[site])
      part.kerbs_.add({number[point.street], point.share});
    part.kerbs_.end_list();
  }
  return part;
}

Line Router::line(const Tree& tree, int from, const Arrival& best) const {
  // The line is put together from its end.
  Line backwards;
  const auto add = [&](int street, double start, double end) {
    const Line part = part_of(lines_[street], start, end);
    backwards.insert(backwards.end(), part.rbegin(), part.rend());
  };
  add(best.end.street, best.start ? best.start->share : 0, best.end.share);
  if (!best.start) {
    int street = tree[best.end.street].before;
    for (; street >= 0; street = tree[street].before) add(street, 0, 1);
    const StreetPoint& start = kerbs_[from][~street];
    add(start.street, start.share, 1);
  }
  return {backwards.rbegin(), backwards.rend()};
}

Shapes Router::shapes(int from, std::span<const int> targets) const {
  const Tree tree = search(from, targets);
  Shapes found;
  for (const int to : targets) {
    if (const Arrival best = arrival(tree, from, to); !std::isinf(best.cost.weight))
      found[{from, to}] = line(tree, from, best);
  }
  return found;
}

}  // namespace rondo
