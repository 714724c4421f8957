#include "core/service/report.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/options.h"
#include "core/io/text/text.h"
#include "core/service/kilometres.h"

namespace rondo::service {
namespace {

Position position_of(const Site& site) { return {site.lat, site.lon, site.x, site.y}; }

}  // namespace

SiteSummary site_summary(const Site& site, const std::vector<Time>& gaps) {
  const auto [shortest, longest] = std::ranges::minmax(gaps);
  SiteSummary summary{.site = site.id,
                      .visits = std::ssize(gaps),
                      .shortest_gap = shortest,
                      .longest_gap = longest,
                      .asked_at_least = site.payoff.earliest,
                      .asked_at_most = site.payoff.latest,
                      .position = position_of(site),
                      .notes = site.notes,
                      .max_gap = site.max_gap};
  if (site.payoff.earliest) summary.early_by = std::max<Time>(0, *site.payoff.earliest - shortest);
  if (site.payoff.latest) summary.late_by = std::max<Time>(0, longest - *site.payoff.latest);
  return summary;
}

std::string describe_breach(const ServiceProblem& problem, const Breach& breach) {
  return fmt::format("\"{}\" has a gap of {}, and its max_gap is {}", problem.sites[breach.site].id,
                     problem.clock.format(breach.gap), problem.clock.format(breach.max_gap));
}

void refuse_breaches(const std::vector<std::string>& breaches) {
  if (breaches.empty()) return;
  throw Infeasible(fmt::format(
      "no schedule was found that keeps every max_gap; in the best so far{}\nRaise a max_gap, or "
      "look for longer: resume the run with {}",
      as_lines(breaches), option_name("time_limit")));
}

std::vector<SiteDescription> site_descriptions(const std::vector<Site>& sites) {
  std::vector<SiteDescription> descriptions;
  descriptions.reserve(sites.size());
  for (const Site& site : sites)
    descriptions.push_back({site.id, site.service, site.notes, position_of(site)});
  return descriptions;
}

Summary sites_summary(const ServiceProblem& problem, const std::vector<std::vector<Time>>& gaps) {
  Summary summary;
  for (int site = 0; site < problem.size(); ++site) {
    if (gaps[site].empty()) {
      summary.left_out.push_back(problem.sites[site].id);
    } else {
      summary.sites.push_back(site_summary(problem.sites[site], gaps[site]));
    }
  }
  return summary;
}

CycleResult schedule_report(const ServiceProblem& problem, const Schedule& schedule, Time start) {
  Scorer scorer(problem);
  const Score score = scorer(schedule);
  CycleResult result;
  result.value = score.value;
  result.work = score.work();
  result.unit = problem.clock.unit;
  result.schedule.period = score.period;
  std::vector<std::vector<Time>> gaps(problem.size());
  Time serving = 0;
  for (size_t at = 0; at < schedule.size(); ++at) {
    const Site& site = problem.sites[schedule[at].site];
    result.schedule.visits.push_back({site.id, start + scorer.times()[at], schedule[at].wait});
    gaps[schedule[at].site].push_back(scorer.gaps()[at]);
    serving += site.service;
  }
  add_kilometres(problem, schedule, result.schedule);
  const auto share = [&](Time time) {
    return static_cast<double>(time) / static_cast<double>(score.period);
  };
  result.summary = sites_summary(problem, gaps);
  result.summary.time_shares = {.travelling = share(score.busy - serving),
                                .serving = share(serving),
                                .waiting = share(score.period - score.busy)};
  return result;
}

StrategyTable strategy_report(const ServiceProblem& problem, const Strategy& strategy) {
  StrategyTable table;
  for (const Strategy::Move& move : strategy.moves) {
    const Strategy::State& from = strategy.states[move.from];
    const Strategy::State& to = strategy.states[move.to];
    table.moves.push_back({problem.sites[from.site].id, problem.sites[to.site].id, move.probability,
                           move.wait, from.memory, to.memory});
  }
  return table;
}

}  // namespace rondo::service
