#include "core/service/agents/districts.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <ranges>

#include "core/graph/counting.h"
#include "core/io/errors.h"
#include "core/run/cutoff.h"
#include "core/service/agents/joint_schedule.h"
#include "core/service/agents/workload.h"

namespace rondo::service {
namespace {

struct DistrictParams {
  /// Towns may part at a link of the spanning tree that is this many times the median. Only the
  /// longest are tried, so many for each agent.
  double long_link = 3;
  int links_per_agent = 3;
  /// Two towns get agents of their own only if that gains this share. The estimate is rough, and
  /// agents who stay together can still be given territories.
  double least_gain = 0.01;
  /// A town's tour is shortened anew once it has at most this share of the last one's sites.
  double new_tour_share = 0.8;
};
constexpr DistrictParams kDistricts;

constexpr double kUnthinkable = -std::numeric_limits<double>::infinity();

bool has_required(const ServiceProblem& problem, const std::vector<int>& sites) {
  return std::ranges::any_of(sites, [&](int site) { return problem.sites[site].required; });
}

/// Some agents, as they are best placed among some sites.
struct Allotment {
  struct Share {
    std::shared_ptr<const std::vector<int>> sites;
    int agents = 0;
    int convoy = 0;
  };

  double gain = 0;
  std::vector<Share> shares;
};

/// The best allotment of 0, 1, 2, ... agents.
using Allotments = std::vector<Allotment>;

/// The best ways to divide the agents between two sets of sites. Where both get some, the gain is
/// lowered by the share `toll`.
Allotments merged(const Allotments& left, const Allotments& right, double toll) {
  Allotments both(left.size(), {kUnthinkable});
  for (size_t agents = 0; agents < both.size(); ++agents) {
    for (size_t on_left = 0; on_left <= agents; ++on_left) {
      const Allotment& one = left[on_left];
      const Allotment& other = right[agents - on_left];
      double gain = one.gain + other.gain;
      if (gain == kUnthinkable) continue;
      if (!one.shares.empty() && !other.shares.empty()) gain -= toll * std::abs(gain);
      if (gain <= both[agents].gain) continue;
      both[agents] = {gain, one.shares};
      std::ranges::copy(other.shares, std::back_inserter(both[agents].shares));
    }
  }
  return both;
}

/// Finds the towns of one region by single linkage. In the order in which Prim's algorithm takes
/// the sites, each cluster is a run, and it parts at the site whose link is the longest.
class TownFinder {
 public:
  TownFinder(const ServiceProblem& whole, const std::vector<int>& sites)
      : region_(cut_region(whole, sites)), problem_(region_.problem), paths_(problem_) {
    grow_tree();
  }

  /// The sites are numbered as in the whole problem.
  [[nodiscard]] Allotments allotments() const {
    const std::vector<int> tour =
        quickly_shortened(problem_, paths_, nearest_first_order(paths_, order_));
    Allotments all = allotments_in(0, order_.size(), tour, tour.size());
    for (Allotment& allotment : all) complete(allotment);
    return all;
  }

 private:
  void grow_tree() {
    order_ = numbers_below(problem_.size());
    links_.assign(order_.size(), std::numeric_limits<Time>::max());
    linked_to_.assign(order_.size(), 0);
    links_[0] = 0;
    for (auto taken = order_.begin(); taken + 1 != order_.end(); ++taken) {
      check_cutoff();
      for (auto other = taken + 1; other != order_.end(); ++other) {
        const Time there = paths_.leg(*taken, *other);
        const Time trip = there + (paths_.symmetric() ? there : paths_.leg(*other, *taken));
        if (trip >= links_[*other]) continue;
        links_[*other] = trip;
        linked_to_[*other] = *taken;
      }
      std::iter_swap(taken + 1, std::ranges::min_element(taken + 1, order_.end(), {},
                                                         [&](int site) { return links_[site]; }));
    }
    std::vector<Time> falling = links_;
    std::ranges::sort(falling, std::greater());
    const size_t tried = std::min<size_t>(falling.size() - 1,
                                          size_t{1} * kDistricts.links_per_agent * problem_.agents);
    short_link_ = std::max(static_cast<double>(falling[tried]),
                           kDistricts.long_link * static_cast<double>(falling[falling.size() / 2]));
    if (!docks_of(problem_).empty()) short_link_ = std::numeric_limits<double>::infinity();
  }

  /// With all of its agents in one district.
  [[nodiscard]] Allotments undivided(const std::vector<int>& tour) const {
    Allotments all(problem_.agents + 1);
    // No agent can stay at such a site, so it will join a neighbour.
    if (tour.size() == 1 && !problem_.has_move(tour[0], tour[0])) return all;
    if (has_required(problem_, tour)) all[0].gain = kUnthinkable;
    const auto sites = std::make_shared<const std::vector<int>>(tour);
    const std::vector<Prospect> prospects = prospects_on(problem_, paths_, tour, problem_.agents);
    for (int agents = 1; agents <= problem_.agents; ++agents) {
      all[agents] = all[agents - 1];
      if (const double gain = prospects[agents - 1].gain; gain > all[agents].gain || agents == 1)
        all[agents] = {gain, {{sites, agents, agents}}};
      all[agents].shares.front().agents = agents;
    }
    return all;
  }

  /// `tour` goes through the sites from `begin` to `end` in the order, and perhaps through others.
  [[nodiscard]] Allotments allotments_in(size_t begin, size_t end, std::vector<int> tour,
                                         size_t size_when_shortened) const {
    std::vector<bool> inside(order_.size());
    for (size_t at = begin; at < end; ++at) inside[order_[at]] = true;
    std::erase_if(tour, [&](int site) { return !inside[site]; });
    if (static_cast<double>(tour.size()) <=
        kDistricts.new_tour_share * static_cast<double>(size_when_shortened)) {
      tour = quickly_shortened(problem_, paths_, std::move(tour));
      size_when_shortened = tour.size();
    }
    Allotments best = undivided(tour);
    size_t cut = begin + 1;
    for (size_t at = cut; at < end; ++at) {
      if (links_[order_[at]] > links_[order_[cut]]) cut = at;
    }
    if (cut == end || static_cast<double>(links_[order_[cut]]) <= short_link_) return best;
    const Allotments divided =
        merged(allotments_in(begin, cut, tour, size_when_shortened),
               allotments_in(cut, end, tour, size_when_shortened), kDistricts.least_gain);
    for (size_t agents = 1; agents < best.size(); ++agents) {
      if (!divided[agents].shares.empty() && divided[agents].gain > best[agents].gain)
        best[agents] = divided[agents];
    }
    return best;
  }

  /// Gives each site that has no agents to the district that the tree links it to, so that the
  /// search has the last word on it.
  void complete(Allotment& allotment) const {
    if (allotment.shares.empty()) return;
    std::vector<int> owners(order_.size(), -1);
    for (int share = 0; share < std::ssize(allotment.shares); ++share) {
      for (const int site : *allotment.shares[share].sites) owners[site] = share;
    }
    // Each site comes after the one that it is linked to. So a pass back reaches the first site,
    // and a pass forward all others.
    for (const int site : std::views::reverse(order_)) {
      if (owners[linked_to_[site]] < 0) owners[linked_to_[site]] = owners[site];
    }
    for (const int site : order_) {
      if (owners[site] < 0) owners[site] = owners[linked_to_[site]];
    }
    std::vector<std::vector<int>> sites(allotment.shares.size());
    for (int site = 0; site < problem_.size(); ++site)
      sites[owners[site]].push_back(region_.whole_site[site]);
    for (size_t share = 0; share < sites.size(); ++share)
      allotment.shares[share].sites = std::make_shared<std::vector<int>>(std::move(sites[share]));
  }

  Region region_;
  const ServiceProblem& problem_;
  ShortestPaths paths_;
  std::vector<int> order_;
  std::vector<Time> links_;  ///< For each site, the round trip by which it joined the tree.
  std::vector<int> linked_to_;
  double short_link_ = 0;  ///< No town parts at a link up to this length.
};

/// One-way moves may leave a town with no way round of its own. Its region then stays whole.
std::vector<District> districts_in(const ServiceProblem& problem, const std::vector<int>& region,
                                   const Allotment& allotment) {
  std::vector<District> districts;
  District whole{region, 0, 0};
  for (const auto& [sites, agents, convoy] : allotment.shares) {
    if (!std::ranges::binary_search(region, sites->front())) continue;
    districts.push_back({*sites, agents, convoy});
    whole.agents += agents;
    whole.convoy += convoy;
  }
  const auto stands_alone = [&](const District& district) {
    return is_one_region(cut_region(problem, district.sites).problem);
  };
  if (districts.size() > 1 && !std::ranges::all_of(districts, stands_alone)) return {whole};
  return districts;
}

/// The sites of each region that an agent could work in.
std::vector<std::vector<int>> open_regions(const ServiceProblem& problem) {
  if (is_one_region(problem)) return {numbers_below(problem.size())};
  std::vector<std::vector<int>> regions;
  std::vector<Component> components = cyclic_components(problem.move_graph());
  // Every agent comes to a dock, so they all keep to one region, as a single agent does.
  if (components.empty() || !docks_of(problem).empty())
    return {viable_regions(problem).front().whole_site};
  std::vector<bool> on_a_cycle(problem.size());
  std::vector<std::string> apart;
  for (Component& component : components) {
    const auto required = std::ranges::find_if(
        component.nodes, [&](int site) { return problem.sites[site].required; });
    if (required != component.nodes.end()) apart.push_back(problem.sites[*required].id);
    for (const int site : component.nodes) on_a_cycle[site] = true;
    regions.push_back(std::move(component.nodes));
  }
  for (int site = 0; site < problem.size(); ++site) {
    if (!problem.sites[site].required || on_a_cycle[site]) continue;
    throw Infeasible(
        fmt::format("no schedule exists: \"{}\" is required, but no route leads from it back to "
                    "itself; add the missing moves, or drop \"required\"",
                    problem.sites[site].id));
  }
  if (std::ssize(apart) > problem.agents) {
    apart.resize(problem.agents + 1);
    throw Infeasible(fmt::format(
        "no schedule exists: \"{}\" are required, but no round trip passes two of them, "
        "and there are only {} agents; add the missing moves, or an agent",
        fmt::join(apart, "\", \""), problem.agents));
  }
  return regions;
}

}  // namespace

ServiceProblem open_part(const ServiceProblem& problem) {
  std::vector<int> sites;
  for (const std::vector<int>& region : open_regions(problem))
    sites.insert(sites.end(), region.begin(), region.end());
  std::ranges::sort(sites);
  return cut_region(problem, sites).problem;
}

std::vector<District> find_districts(const ServiceProblem& problem) {
  const std::vector<std::vector<int>> regions = open_regions(problem);
  Allotments all(problem.agents + 1);
  Allotment best_alone{kUnthinkable};
  for (const std::vector<int>& region : regions) {
    const Allotments own = TownFinder(problem, region).allotments();
    if (own[1].gain > best_alone.gain) best_alone = own[1];
    all = merged(all, own, 0);
  }
  // One agent must work, even at a loss.
  if (all.back().shares.empty()) {
    all.back() = best_alone;
    all.back().shares.front().agents = problem.agents;
  }
  std::vector<District> districts;
  for (const std::vector<int>& region : regions)
    std::ranges::move(districts_in(problem, region, all.back()), std::back_inserter(districts));
  return districts;
}

void put_districts(Checkpoint& checkpoint, const std::vector<District>& districts) {
  std::vector<std::vector<int>> sites;
  std::vector<int> counts;
  for (const District& district : districts) {
    sites.push_back(district.sites);
    counts.insert(counts.end(), {district.agents, district.convoy});
  }
  checkpoint.put_lists("districts.sites", sites);
  checkpoint.put("districts.agents", counts);
}

std::vector<District> get_districts(const Checkpoint& checkpoint) {
  const std::vector<int> counts = checkpoint.array<int>("districts.agents");
  std::vector<District> districts;
  for (std::vector<int>& sites : checkpoint.lists("districts.sites")) {
    const size_t first = 2 * districts.size();
    districts.push_back({std::move(sites), counts.at(first), counts.at(first + 1)});
  }
  return districts;
}

}  // namespace rondo::service
