#include "core/service/agents/splitter.h"

#include <algorithm>
#include <limits>

#include "core/graph/counting.h"
#include "core/run/cutoff.h"
#include "core/service/agents/workload.h"

namespace rondo::service {
namespace {

struct SplitParams {
  int cuts_tried = 16;
  /// With this chance a cut takes a stretch of the tour. Otherwise it takes the sites that lie
  /// nearer to one outlying site than to another.
  double stretch_chance = 0.25;
  double one_pace_ratio = 1.25;  ///< Rates within this factor count as one pace.
  /// Each site adds this to a load, so that sites which need no time are divided too.
  double least_load = 1e-9;
};
constexpr SplitParams kSplit;

}  // namespace

Splitter::Splitter(const ServiceProblem& district, const ShortestPaths& paths)
    : district_(district),
      paths_(paths),
      docks_(docks_of(district)),
      tour_(quickly_shortened(district, paths,
                              nearest_first_order(paths, numbers_below(district.size())))),
      rates_(prospects_on(district, paths, tour_, district.agents).back().rates),
      fewest_sites_(docks_.empty() && !district.has_move(0, 0) ? 2 : 1) {}

std::vector<int> Splitter::without_docks(std::vector<int> sites) const {
  std::erase_if(sites, [&](int site) { return district_.sites[site].each_agent; });
  return sites;
}

bool Splitter::has_one_pace(const std::vector<int>& sites) const {
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const int site : without_docks(sites)) {
    if (rates_[site] > 0) least = std::min(least, rates_[site]);
    most = std::max(most, rates_[site]);
  }
  return most <= kSplit.one_pace_ratio * least;
}

std::vector<int> Splitter::draw_ranking(std::vector<int> sites, Random& random) const {
  if (random.chance(kSplit.stretch_chance)) {
    std::ranges::rotate(sites, sites.begin() + random.below(sites.size()));
    return sites;
  }
  const int one = random.pick(sites);
  const int other = std::ranges::max(sites, {}, [&](int site) { return paths_.leg(one, site); });
  std::ranges::stable_sort(
      sites, {}, [&](int site) { return paths_.leg(one, site) - paths_.leg(other, site); });
  return sites;
}

Splitter::Cut Splitter::cut_at(const Part& part, const std::vector<int>& ranking, size_t near_sites,
                               int near_agents) const {
  std::vector<bool> is_near(district_.size());
  for (size_t rank = 0; rank < near_sites; ++rank) is_near[ranking[rank]] = true;
  Cut cut{{.agents = near_agents}, {.agents = part.agents - near_agents}};
  std::vector<double> rates = rates_;
  for (Part* side : {&cut.near, &cut.far}) {
    std::ranges::copy_if(part.sites, std::back_inserter(side->sites), [&](int site) {
      return is_near[site] == (side == &cut.near) || district_.sites[site].each_agent;
    });
    for (const int dock : docks_)
      rates[dock] = side->agents / static_cast<double>(district_.sites[dock].max_gap.value_or(1));
    side->load = (agents_needed(paths_, side->sites, rates) +
                  kSplit.least_load * static_cast<double>(side->sites.size())) /
                 side->agents;
  }
  return cut;
}

Splitter::Cut Splitter::best_cut(const Part& part, Random& random) const {
  std::vector<Cut> cuts;
  for (int tried = 0; tried < kSplit.cuts_tried; ++tried) {
    check_cutoff();
    const std::vector<int> ranking = draw_ranking(without_docks(part.sites), random);
    // Neither side gets less than a third of the agents.
    const int fewest = (part.agents + 2) / 3;
    const int agents = fewest + random.below(part.agents - 2 * fewest + 1);
    size_t low = fewest_sites_;
    size_t high = ranking.size() - fewest_sites_;
    while (high - low > 1) {
      const size_t middle = (low + high) / 2;
      const Cut cut = cut_at(part, ranking, middle, agents);
      (cut.near.load < cut.far.load ? low : high) = middle;
    }
    for (const size_t sites : {low, high}) cuts.push_back(cut_at(part, ranking, sites, agents));
  }
  return std::ranges::min(cuts, {}, &Cut::strain);
}

Division Splitter::split(int agents, bool keeps_convoys, Random& random) const {
  Division division;
  for (std::vector<Part> parts{{tour_, agents}}; !parts.empty();) {
    const Part part = std::move(parts.back());
    parts.pop_back();
    const bool stays_a_convoy = keeps_convoys && part.agents < agents && has_one_pace(part.sites);
    if (part.agents == 1 || stays_a_convoy ||
        part.sites.size() < docks_.size() + 2 * fewest_sites_) {
      // What the docks pay is the first territory's concern.
      division.push_back({division.empty() ? part.sites : without_docks(part.sites), part.agents});
      continue;
    }
    Cut cut = best_cut(part, random);
    parts.push_back(std::move(cut.far));
    parts.push_back(std::move(cut.near));
  }
  return division;
}

}  // namespace rondo::service
