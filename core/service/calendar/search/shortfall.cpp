#include "core/service/calendar/search/shortfall.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/service/calendar/broken_rules.h"
#include "core/service/calendar/search/placer.h"

namespace rondo {

Json unmet_report(const Ground& ground, const Rota& rota) {
  const RotaProblem& problem = ground.problem;
  Board board(ground, rota);
  Random random(0);
  // The rule to blame is the one without which the site would fit.
  const auto fits_with = [&](int site, const Prices& prices) {
    Placer(board, prices, random).place(site);
    const bool fits = !board.slots_of(site).empty();
    board.undo();
    return fits;
  };
  Json unmet = Json::array();
  for (int site = 0; site < problem.size(); ++site) {
    if (board.tally_of(site).unmet == 0) continue;
    const Hours open = problem.rules[site].open;
    std::pair<std::string, std::string> rule(
        "shift",
        "no shift that could take it has the time; add a crew or a workday, or lengthen shift");
    if (fits_with(site, {.overload = 0})) {
      rule = {"capacity",
              "no shift that could take it has the capacity; add a crew or a workday, or raise "
              "capacity"};
    } else if (fits_with(site, {.missing_move = 0})) {
      rule = {"travel", "no shift has moves that lead to it and on again; add moves to travel"};
    } else if (open != Hours{0, problem.day_length}) {
      rule = {"open",
              "no shift has time for it while it is open; widen open or shift, or add a crew"};
    }
    const std::string& id = problem.places.sites[site].id;
    unmet.push_back({{"site", id},
                     {"rule", rule.first},
                     {"message", fmt::format("\"{}\" {}, but {}", id,
                                             requirement_text(problem, site), rule.second)}});
  }
  return unmet;
}

}  // namespace rondo
