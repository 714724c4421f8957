#include "core/rota/search/shortfall.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/rota/rules/broken_rules.h"
#include "core/rota/search/inserter.h"

namespace rondo::rota {

Json unmet_report(const RotaSearchData& data, const Rota& rota, const Deadline& deadline) {
  const RotaProblem& problem = data.problem;
  WorkingRota working(data, rota);
  Random random(0);
  // The rule to blame is the one without which the site would fit.
  Prices prices;
  Inserter inserter(working, prices, random);
  const auto fits_with = [&](int site, const Prices& waived) {
    prices = waived;
    // A place is now and then overlooked, so one try is not enough.
    constexpr int kTries = 3;
    for (int tries = 0; tries < kTries && working.slots_of(site).empty(); ++tries)
      inserter.place(site);
    const bool fits = !working.slots_of(site).empty();
    working.undo();
    return fits;
  };
  Json unmet = Json::array();
  for (int site = 0; site < problem.size(); ++site) {
    if (working.tally_of(site).unmet == 0) continue;
    const TimeWindows& open = problem.rules[site].open;
    std::pair<std::string, std::string> rule(
        "shift",
        "no shift that could take it has the time; add a crew or a workday, or lengthen shift");
    if (deadline.passed() || fits_with(site, {})) {
      rule = {"search", "the search ended before it had found a place for it; give it more time"};
    } else if (problem.rules[site].load > 0 && fits_with(site, {.overload = 0})) {
      rule = {"capacity",
              "no shift that could take it has the capacity; add a crew or a workday, or raise "
              "capacity"};
    } else if (data.has_short_cuts && fits_with(site, {.missing_move = 0})) {
      rule = {"travel", "no shift has moves that lead to it and on again; add moves to travel"};
    } else if (open != Hours{0, problem.day_length}) {
      rule = {"open",
              "no shift has time for it while it is open; widen open or shift, or add a crew"};
    }
    const std::string& id = problem.base.sites[site].id;
    unmet.push_back({{"site", id},
                     {"rule", rule.first},
                     {"message", fmt::format("\"{}\" {}, but {}", id,
                                             requirement_text(problem, site), rule.second)}});
  }
  return unmet;
}

}  // namespace rondo::rota
