#include "core/service/model/problem.h"

#include <fmt/format.h>

#include "core/graph/counting.h"
#include "core/graph/digraph.h"
#include "core/io/errors.h"

namespace rondo::service {
namespace {

/// This quick test settles most problems without building a graph of all their moves.
bool first_site_links_all(const ServiceProblem& problem) {
  for (int site = 1; site < problem.size(); ++site) {
    if (!problem.has_move(0, site) || !problem.has_move(site, 0)) return false;
  }
  return problem.size() > 1;
}

}  // namespace

double ServiceProblem::neglect_value() const {
  double value = outside_value;
  for (const Site& site : sites) value += site.payoff.final_slope();
  return value;
}

Region cut_region(const ServiceProblem& whole, const std::vector<int>& sites) {
  Region region{{whole.clock, {}, {}, {}, whole.cost_per_time, whole.wait_cost, 0}, sites};
  ServiceProblem& part = region.problem;
  part.travel_times.reserve(sites.size() * sites.size());
  part.outside_value = whole.outside_value;
  part.agents = whole.agents;
  for (int from = 0; from < whole.size(); ++from) {
    if (!std::ranges::binary_search(sites, from)) {
      part.outside_value += whole.sites[from].payoff.final_slope();
      continue;
    }
    part.sites.push_back(whole.sites[from]);
    for (const int to : sites) {
      part.travel_times.push_back(whole.travel(from, to));
      part.waits.push_back(whole.may_wait(from, to));
    }
  }
  return region;
}

bool is_one_region(const ServiceProblem& problem) {
  if (first_site_links_all(problem)) return true;
  const std::vector<Component> components = cyclic_components(problem.move_graph());
  return components.size() == 1 && components.front().nodes.size() == problem.sites.size();
}

Region as_one_region(ServiceProblem problem) {
  std::vector<int> sites = numbers_below(problem.size());
  return {std::move(problem), std::move(sites)};
}

std::vector<Region> viable_regions(const ServiceProblem& problem) {
  if (first_site_links_all(problem)) return {as_one_region(problem)};
  std::vector<Component> components = cyclic_components(problem.move_graph());
  if (components.empty()) {
    throw Infeasible(fmt::format(
        "no schedule exists: no route leads from \"{}\", or from any other site, back to itself; "
        "add a site or a return move",
        problem.sites.front().id));
  }
  const Site* first_required = nullptr;
  for (int site = 0; site < problem.size(); ++site) {
    if (!problem.sites[site].required) continue;
    std::erase_if(components, [site](const Component& component) {
      return !std::ranges::binary_search(component.nodes, site);
    });
    if (components.empty()) {
      throw Infeasible(fmt::format(
          "no schedule exists: \"{}\" is required, but no route leads from it {}; add the missing "
          "moves, or drop \"required\"",
          problem.sites[site].id,
          first_required == nullptr
              ? "back to itself"
              : fmt::format("to the required \"{}\" and back", first_required->id)));
    }
    if (first_required == nullptr) first_required = &problem.sites[site];
  }
  std::vector<Region> regions;
  regions.reserve(components.size());
  for (const Component& component : components) {
    regions.push_back(cut_region(problem, component.nodes));
  }
  return regions;
}

}  // namespace rondo::service
