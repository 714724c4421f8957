#include "core/rota/read/calendar_draft.h"

#include <fmt/ranges.h>

#include <cmath>

#include "core/rota/model/cycle.h"
#include "core/rota/read/read_crews.h"
#include "core/rota/search/first_rota.h"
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

std::string yaml_list(std::vector<std::string> names) {
  for (std::string& name : names) name = service::yaml_text(name);
  return fmt::format("[{}]", fmt::join(names, ", "));
}

}  // namespace

void CalendarDraft::name_crews(const std::vector<std::string>& cells) {
  crews = names_in(cells, [](const Setting& cell) {
    std::vector<std::string> names;
    Node list = cell.as_list(kMarksBetweenNames);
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
  const double share = share_with_room(RotaSearchData(problem, std::move(feasibility)));
  if (share == 1) return std::nullopt;
  return fmt::format("a quick rota had room for only {:.0f}% of the sites",
                     std::floor(100 * share));
}

}  // namespace rondo::rota
