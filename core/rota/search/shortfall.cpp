#include "core/rota/search/shortfall.h"

#include <fmt/format.h>

#include "core/rota/rules/capacity_rule.h"
#include "core/rota/rules/frequency_rule.h"
#include "core/rota/rules/hours_rule.h"
#include "core/rota/rules/skills_rule.h"
#include "core/rota/rules/spacing_rule.h"
#include "core/rota/rules/travel_rule.h"
#include "core/rota/search/inserter.h"

namespace rondo::rota {

namespace {

/// By how much the longest gap between these days is over what the site asks for.
Time lateness(const RotaProblem& problem, int site, const Days& days) {
  const std::optional<Time> due = problem.base.sites[site].payoff.latest;
  if (!due || days.empty()) return 0;
  return std::max<Time>(
      0, std::ranges::max(gaps_between(days, problem.days)) * problem.day_length - *due);
}

/// Finds the rule that keeps a site out of a rota, or makes it late. That is the one without which
/// it would fit.
class BlameFinder {
 public:
  BlameFinder(const RotaSearchData& data, const Rota& rota)
      : data_(data), working_(data, rota), inserter_(working_, prices_, random_) {}

  [[nodiscard]] bool is_unmet(int site) const { return working_.tally_of(site).unmet > 0; }
  [[nodiscard]] Days days_of(int site) const {
    return rota::days_of(data_.problem, working_.slots_of(site));
  }

  Blame blame(int site, const Deadline& deadline) {
    const RotaProblem& problem = data_.problem;
    const VisitRules& rules = problem.rules[site];
    if (deadline.passed() || fits_with(site, {})) return blame_with_room(site, deadline);
    for (const TourRule* rule : problem.tour_rules) {
      if (fits_with(site, {.waived = rule})) return rule->blame();
    }
    if (rules.load > 0 && fits_with(site, {.overload = 0})) return CapacityRule::blame();
    if ((!rules.needs.empty() || !rules.crews.empty()) && fits_with(site, {.waives_skills = true}))
      return SkillsRule::blame(problem, site);
    if (data_.has_short_cuts && fits_with(site, {.missing_move = 0})) return TravelRule::blame();
    if (rules.times > 1) return SpacingRule::blame();
    return HoursRule::blame(
        problem, rules.open != problem.whole_day() && fits_with(site, {.waives_open = true}));
  }

  /// Gives the reason that would hold even if the site had the crews to itself, if there is one.
  [[nodiscard]] std::optional<Blame> blame_alone(int site) const {
    const Days& ideal = data_.ideal_days[site];
    if (const std::string& obstacle = data_.feasibility[site].obstacle; !obstacle.empty())
      return Blame{"impossible", obstacle};
    if (ideal.empty())
      return Blame{"pays", "no visit to it would gain anything; give it an every, or raise pays"};
    if (lateness(data_.problem, site, ideal) == 0) return std::nullopt;
    return Blame{
        "days",
        "its best days would leave it late even if it had the crews to itself; widen its days, "
        "the workdays or its every, or lower its visit_cost"};
  }

 private:
  static constexpr double kNextToNothing = 1e-9;

  Blame blame_with_room(int site, const Deadline& deadline) {
    if (!is_unmet(site) && deadline.passed())
      return {"search", "the run ended before the reason was found; give it more time"};
    if (is_unmet(site) || fits_with(site, {}, 1))
      return {"search", "the search ended before it had found a place for it; give it more time"};
    return {"cost",
            "there is room for it, but that would cost more than it gains; raise its pays or its "
            "priority"};
  }

  /// A site that is left out fits with any days. One that is late must come to be on time.
  bool fits_with(int site, const Prices& prices, double cost_share = kNextToNothing) {
    prices_ = prices;
    const bool is_late = !working_.slots_of(site).empty();
    // The inserter overlooks a position now and then, so one try is not enough.
    constexpr int kTries = 3;
    bool fits = false;
    for (int tries = 0; tries < kTries && !fits; ++tries) {
      inserter_.place(site, {.cost_share = cost_share});
      const Days days = days_of(site);
      fits = !days.empty() && (!is_late || lateness(data_.problem, site, days) == 0);
    }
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

std::vector<UnmetSite> reasons_report(const RotaSearchData& data, const Rota& rota,
                                      const Deadline& deadline) {
  const RotaProblem& problem = data.problem;
  BlameFinder finder(data, rota);
  std::vector<UnmetSite> reasons;
  for (int site = 0; site < problem.size(); ++site) {
    const Days days = finder.days_of(site);
    const Time late_by = lateness(problem, site, days);
    if (problem.rules[site].is_depot || finder.is_unmet(site) || (!days.empty() && late_by == 0))
      continue;
    const std::optional<Blame> alone = finder.blame_alone(site);
    const Blame blame = alone ? *alone : finder.blame(site, deadline);
    reasons.push_back(
        {problem.base.sites[site].id, blame.rule,
         fmt::format("{} is {}: {}", problem.quoted_id(site),
                     days.empty() ? "left out" : "late by " + problem.base.clock.format(late_by),
                     blame.reason)});
  }
  return reasons;
}

}  // namespace rondo::rota
