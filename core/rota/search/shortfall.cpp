#include "core/rota/search/shortfall.h"

#include <fmt/format.h>

#include "core/rota/rules/capacity_rule.h"
#include "core/rota/rules/frequency_rule.h"
#include "core/rota/rules/hours_rule.h"
#include "core/rota/rules/travel_rule.h"
#include "core/rota/search/inserter.h"

namespace rondo::rota {

namespace {

/// Finds the rule that keeps a site out of a rota, which is the one without which it would fit.
class BlameFinder {
 public:
  BlameFinder(const RotaSearchData& data, const Rota& rota)
      : data_(data), working_(data, rota), inserter_(working_, prices_, random_) {}

  [[nodiscard]] bool is_unmet(int site) const { return working_.tally_of(site).unmet > 0; }

  Blame blame(int site, const Deadline& deadline) {
    const RotaProblem& problem = data_.problem;
    if (deadline.passed() || fits_with(site, {}))
      return {"search", "the search ended before it had found a place for it; give it more time"};
    for (const TourRule* rule : problem.tour_rules) {
      if (fits_with(site, {.waived = rule})) return rule->blame();
    }
    if (problem.rules[site].load > 0 && fits_with(site, {.overload = 0}))
      return CapacityRule::blame();
    if (data_.has_short_cuts && fits_with(site, {.missing_move = 0})) return TravelRule::blame();
    return HoursRule::blame(problem, site);
  }

 private:
  bool fits_with(int site, const Prices& prices) {
    prices_ = prices;
    // The inserter overlooks a position now and then, so one try is not enough.
    constexpr int kTries = 3;
    for (int tries = 0; tries < kTries && working_.slots_of(site).empty(); ++tries)
      inserter_.place(site);
    const bool fits = !working_.slots_of(site).empty();
    working_.undo();
    return fits;
  }

  const RotaSearchData& data_;
  WorkingRota working_;
  Prices prices_;
  Random random_{0};
  Inserter inserter_;
};

}  // namespace

std::vector<UnmetSite> unmet_report(const RotaSearchData& data, const Rota& rota,
                                    const Deadline& deadline) {
  const RotaProblem& problem = data.problem;
  BlameFinder finder(data, rota);
  std::vector<UnmetSite> unmet;
  for (int site = 0; site < problem.size(); ++site) {
    if (!finder.is_unmet(site)) continue;
    const Blame blame = finder.blame(site, deadline);
    const std::string message =
        fmt::format("{} {}, but {}", problem.quoted_id(site),
                    FrequencyRule::requirement_text(problem, site), blame.reason);
    unmet.push_back({problem.base.sites[site].id, std::string(blame.rule), message});
  }
  return unmet;
}

}  // namespace rondo::rota
