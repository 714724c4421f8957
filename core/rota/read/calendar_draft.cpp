#include "core/rota/read/calendar_draft.h"

#include <fmt/ranges.h>

#include "core/rota/model/cycle.h"
#include "core/rota/read/read_crews.h"
#include "core/rota/search/first_rota.h"
#include "core/rota/search/search.h"
#include "core/service/read/table_draft.h"

namespace rondo::rota {
namespace {

template <typename Read>
std::vector<std::string> names_in(const std::vector<std::string>& cells, Read read) {
  std::vector<std::string> names;
  for (const std::string& cell : cells) {
    Node node;
    node.kind = Node::Kind::kScalar;
    node.text = cell;
    for (std::string& name : read(Setting(node))) {
      if (std::ranges::count(names, name) == 0) names.push_back(std::move(name));
    }
  }
  return names;
}

/// A first rota may lack room that a little search would make.
int left_out_by_quick_rota(const RotaSearchData& data) {
  // It goes on for so many nominal seconds after its last gain, and for so many in all.
  constexpr double kPatience = 1;
  constexpr double kLongest = 2;
  constexpr double kHopelessShare = 0.2;
  RotaIncumbent best;
  best.challenge(data.problem, build_rota(data, Rota(data.problem.slots()), {}, Random(0)).rota);
  const int& unmet = best.score.tally.unmet;
  if (unmet > kHopelessShare * data.problem.size()) return unmet;
  RotaSearch search(data);
  double seconds = 0;
  for (double until = kPatience; seconds < until && unmet > 0;) {
    const int before = unmet;
    seconds +=
        search.advance({.annealers = 2}, Random(search.position().slices_done), best).seconds;
    if (unmet < before) until = std::min(kLongest, seconds + kPatience);
  }
  return unmet;
}

std::string yaml_list(std::vector<std::string> names) {
  for (std::string& name : names) name = service::yaml_text(name);
  return fmt::format("[{}]", fmt::join(names, ", "));
}

}  // namespace

void CalendarDraft::name_crews(const std::vector<std::string>& cells) {
  crews = names_in(cells, [](const Setting& cell) {
    std::vector<std::string> names;
    Node list = cell.as_list(kMarksBetweenNames);
    names.reserve(list.children.size());
    for (Node& name : list.children) names.push_back(std::move(name.text));
    return names;
  });
}

void CalendarDraft::name_skills(const std::vector<std::string>& cells) {
  skills = names_in(cells, read_skills);
}

std::string CalendarDraft::yaml() const {
  std::string text = fmt::format("calendar:\n  depot: {}\n  crews: {}\n", service::yaml_text(depot),
                                 crews.empty() ? "1" : yaml_list(crews));
  if (!skills.empty()) {
    text += fmt::format(
        "  skills: {}  # a guess: all have all; or crews: [{{name: north, skills: [...]}}, ...]\n",
        yaml_list(skills));
  }
  return text +
         fmt::format(
             "  cycle: auto\n  workdays: {}\n  shift: \"{}\"\n  cost_per_hour: {}  # a guess\n"
             "  contracts: {}\n  # start: 2027-01-04  # the first date\n",
             at_night ? "mon-sun" : "mon-fri", at_night ? "22:00-06:00" : "08:00-16:00",
             kCostPerHour,
             stretches
                 ? "stretch  # the work does not fit; or drop, by priority; or hard, with more "
                   "crews"
                 : "hard  # no site is late; stretch or drop give way where the work does not fit");
}

std::optional<std::string> why_contracts_do_not_fit(RotaProblem problem) {
  choose_cycle(problem);
  std::vector<SiteFeasibility> feasibility = site_feasibility(problem);
  for (int site = 0; site < problem.size(); ++site) {
    if (problem.base.sites[site].required && !feasibility[site].obstacle.empty())
      return fmt::format("{} cannot be served as it asks", problem.quoted_id(site));
  }
  if (const Demand demand = demand_of(problem, feasibility); demand.time > 1)
    return fmt::format("the work would take at least {:.0f}% of the crews' time",
                       100 * demand.time);
  const int left_out = left_out_by_quick_rota(RotaSearchData(problem, std::move(feasibility)));
  if (left_out == 0) return std::nullopt;
  return fmt::format("a quick rota had no room for {} of the sites", left_out);
}

}  // namespace rondo::rota
