#include "core/rota/read/calendar_draft.h"

#include <fmt/ranges.h>

#include "core/io/text/unicode.h"
#include "core/rota/model/cycle.h"
#include "core/rota/read/read_crews.h"
#include "core/rota/search/first_rota.h"
#include "core/rota/search/search.h"
#include "core/service/read/position_guesses.h"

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

std::vector<std::string> crews_in_cell(const Setting& cell) {
  std::vector<std::string> names;
  Node list = cell.as_list(kMarksBetweenNames);
  names.reserve(list.children.size());
  for (Node& name : list.children) names.push_back(std::move(name.text));
  return names;
}

/// Looks for it by its id, and then for a row that some note calls a depot.
std::optional<std::string> find_depot(const service::TableDraft& sites) {
  if (!sites.has("id")) return std::nullopt;
  const Table& table = sites.table();
  const size_t ids = sites.column("id");
  for (const std::string& id : table.cells_of(ids)) {
    const std::string lower = lower_case(id);
    if (lower.find("depot") != std::string::npos || lower == "yard" || lower == "base" ||
        lower == "warehouse")
      return id;
  }
  for (const size_t column : sites.unread()) {
    const std::vector<std::string> cells = table.cells_of(column);
    if (std::ranges::count(cells, "depot", lower_case) != 1) continue;
    const Row& row = table.rows()[std::ranges::find(cells, "depot", lower_case) - cells.begin()];
    // A row that is due every 0 days is left out.
    const bool usable = !sites.has("every") || !row.cells[sites.column("every")].starts_with('0');
    if (usable && !row.cells[ids].empty()) return row.cells[ids];
  }
  return std::nullopt;
}

std::string depot_in_the_middle(const service::TableDraft& sites) {
  const auto middle = [&](const std::string& key) {
    return fmt::format("{}: {:.7g}", key, service::middle_of(sites.table(), sites.column(key)));
  };
  const bool has_degrees = sites.has("lat") && sites.has("lon");
  return fmt::format("{{id: depot, {}, {}}}", middle(has_degrees ? "lat" : "x"),
                     middle(has_degrees ? "lon" : "y"));
}

}  // namespace

std::vector<std::string> CalendarDraft::guess_from(const service::TableDraft& sites,
                                                   bool has_kilometres) {
  const Table& table = sites.table();
  if (sites.has("crew")) crews = names_in(table.cells_of(sites.column("crew")), crews_in_cell);
  if (sites.has("needs")) skills = names_in(table.cells_of(sites.column("needs")), read_skills);
  at_night =
      sites.has("times") && lower_case(sites.header("times")).find("night") != std::string::npos;
  std::vector<std::string> guesses{fmt::format(
      "{} {}", crews.size() > 1 ? fmt::format("{} crews work", crews.size()) : "one crew works",
      at_night ? "every night from 22:00 to 06:00" : "from 08:00 to 16:00, Monday to Friday")};
  if (!skills.empty()) guesses.emplace_back("every crew has every skill");
  guesses.push_back(fmt::format(
      "an hour costs {}{}, and the rota is the cheapest that keeps the contracts", kCostPerHour,
      has_kilometres ? fmt::format(" and a kilometre {}", kCostPerKm) : ""));
  if (const std::optional<std::string> found = find_depot(sites)) {
    depot = *found;
    guesses.push_back(fmt::format("the depot is \"{}\"", depot));
  } else {
    added_depot = depot_in_the_middle(sites);
    guesses.emplace_back("the depot is in the middle of the sites");
  }
  return guesses;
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
