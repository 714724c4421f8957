#include "tools/export/schedule/headline.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>
#include <utility>

namespace rondo {
namespace {

constexpr double kSecondsInAnHour = 3600;

double day_in_units(const service::ScheduleResult& result) {
  return 24 * kSecondsInAnHour / result.clock().unit_seconds;
}

std::string with_thousands_marked(double number, int decimals) {
  std::string text = fmt::format("{:.{}f}", number, decimals);
  for (size_t at = std::min(text.find('.'), text.size());
       at > 3 && std::isdigit(text[at - 4]) != 0;)
    text.insert(at -= 3, ",");
  return text;
}

/// It is rounded down, so that it says 100% only of the whole.
std::string share_text(std::int64_t part, std::int64_t whole) {
  if (whole <= 0) return "none";
  return fmt::format(
      "{:g}%", std::floor(1000 * static_cast<double>(part) / static_cast<double>(whole)) / 10);
}

/// It goes by the sites where the late visits have not been counted.
Figure punctuality(const service::Summary& summary, std::int64_t visits,
                   std::optional<std::int64_t> late_visits) {
  const std::int64_t late_sites =
      std::ranges::count_if(summary.sites, [](const auto& site) { return site.late_by > 0; });
  const std::int64_t left_out = std::ssize(summary.left_out);
  const std::int64_t all = late_visits ? visits : std::ssize(summary.sites) + left_out;
  const std::int64_t on_time = all - late_visits.value_or(late_sites + left_out);
  return {late_visits ? "Visits on time" : "Sites on time", share_text(on_time, all),
          fmt::format("{} of {}; {} late, {} left out",
                      with_thousands_marked(static_cast<double>(on_time), 0),
                      with_thousands_marked(static_cast<double>(all), 0),
                      counted(late_sites, "site"), left_out),
          on_time < all || late_sites + left_out > 0};
}

void add_gap_to_bound(const service::ScheduleResult& result, std::vector<Figure>& figures) {
  constexpr double kLeastShown = 0.01;
  if (!result.bound) return;
  Figure& figure = figures.emplace_back(Figure{
      "Gap to the bound", "0%", "no schedule is worth more, though one might take less work"});
  if (result.gap() <= 0) return;
  const double percent =
      100 * result.gap() / std::max(std::abs(*result.bound), std::abs(result.value));
  figure.number = fmt::format("{:.{}f}%", std::max(percent, kLeastShown), percent < 1 ? 2 : 1);
  figure.remark = "no schedule is better by more than this";
}

std::int64_t late_visits_in(const service::Cycle& cycle, const service::Summary& summary) {
  std::map<std::string, std::optional<Time>> asked;
  for (const service::SiteSummary& site : summary.sites) asked[site.site] = site.asked_at_most;
  std::map<std::string, Time> last;
  for (const service::Visit& visit : cycle.visits) last[visit.site] = visit.time - cycle.period;
  std::int64_t late = 0;
  for (const service::Visit& visit : cycle.visits) {
    const Time gap = visit.time - std::exchange(last[visit.site], visit.time);
    late += gap > asked[visit.site].value_or(gap) ? 1 : 0;
  }
  return late;
}

/// Adds the distance and the hours of these cycles within a span of so many units.
void add_effort(const service::CycleResult& result, const std::vector<service::Cycle>& cycles,
                double span, const std::string& remark, std::vector<Figure>& figures) {
  double km = 0;
  for (const service::Cycle& cycle : cycles)
    km += cycle.km.value_or(0) * span / static_cast<double>(cycle.period);
  if (cycles.front().km) figures.push_back({"Distance", amount_text(km) + " km", remark});
  if (result.unit.empty()) return;
  const double seconds =
      result.work * static_cast<double>(cycles.size()) * span * result.clock().unit_seconds;
  figures.push_back(
      {"Hours", amount_text(seconds / kSecondsInAnHour), remark + ", without waiting"});
}

Headline single_agent_headline(const service::CycleResult& result) {
  const service::Cycle& cycle = result.schedule;
  const std::int64_t visits = std::ssize(cycle.visits);
  Headline headline{
      counted(visits, "visit") + ", repeated every " + result.clock().format(cycle.period),
      {punctuality(result.summary, visits, late_visits_in(cycle, result.summary))}};
  add_effort(result, {cycle}, static_cast<double>(cycle.period), "in a cycle", headline.figures);
  return headline;
}

/// The agents' periods may differ, so their sums are those of a mean day.
Headline team_headline(const service::CycleResult& result) {
  std::int64_t visits = 0;
  for (const service::Cycle& cycle : result.agents) visits += std::ssize(cycle.visits);
  const auto [quickest, slowest] = std::ranges::minmax(result.agents, {}, &service::Cycle::period);
  Headline headline{fmt::format("{} by {}, repeated every {}{}", counted(visits, "visit"),
                                counted(std::ssize(result.agents), "agent"),
                                result.clock().format(slowest.period),
                                quickest.period < slowest.period ? " or sooner" : ""),
                    {punctuality(result.summary, visits, std::nullopt)}};
  if (result.unit.empty()) {
    add_effort(result, result.agents, static_cast<double>(slowest.period), "in the longest cycle",
               headline.figures);
  } else {
    add_effort(result, result.agents, day_in_units(result), "in a mean day", headline.figures);
  }
  return headline;
}

std::string span_text(const rota::RotaResult& result) {
  const std::optional<Date> start = result.schedule.start;
  if (!result.plan || !start)
    return "repeated every " + result.clock().format(result.schedule.period);
  const Date last = *start + std::chrono::days(result.cycle_days() - 1);
  return last == *start ? "on " + iso_date(last)
                        : fmt::format("from {} to {}", iso_date(*start), iso_date(last));
}

}  // namespace

Headline headline_of(const service::CycleResult& result) {
  Headline headline = result.agents.empty() ? single_agent_headline(result) : team_headline(result);
  add_gap_to_bound(result, headline.figures);
  return headline;
}

Headline headline_of(const rota::RotaResult& result) {
  std::int64_t visits = 0;
  double seconds = 0;
  for (const rota::PlannedShift& shift : result.schedule.shifts) {
    visits += std::ranges::count(shift.visits, false, &service::Visit::reload);
    seconds += static_cast<double>(shift.returns - shift.leaves) * result.clock().unit_seconds;
  }
  const std::optional<rota::Totals>& totals = result.totals;
  const std::string when = result.plan ? "on these dates" : "in a cycle";
  std::vector<Figure> figures{punctuality(with_overdue_as_late(result).summary, visits,
                                          totals ? totals->late_visits : std::nullopt)};
  if (totals && totals->km) figures.push_back({"Distance", amount_text(*totals->km) + " km", when});
  figures.push_back({"Hours", amount_text(seconds / kSecondsInAnHour), when + ", breaks included"});
  if (totals) {
    const bool is_free = totals->cost == 0 && visits > 0;
    figures.push_back({"Cost", with_thousands_marked(totals->cost, 2),
                       is_free ? "none of this work has a price" : when});
  }
  add_gap_to_bound(result, figures);
  return {fmt::format("{} in {}, {}", counted(visits, "visit"),
                      counted(std::ssize(result.schedule.shifts), "shift"), span_text(result)),
          std::move(figures)};
}

rota::RotaResult with_overdue_as_late(rota::RotaResult result) {
  if (!result.overdue) return result;
  const double day = day_in_units(result);
  std::map<std::string, Time> overdue;
  for (const rota::OverdueSite& site : *result.overdue)
    overdue[site.site] = std::llround(static_cast<double>(site.days()) * day);
  for (service::SiteSummary& site : result.summary.sites) {
    if (const auto found = overdue.find(site.site); found != overdue.end())
      site.late_by = std::max(site.late_by.value_or(0), found->second);
  }
  return result;
}

std::string gaps_text(const service::SiteSummary& site, const Clock& clock) {
  if (site.longest_gap == 0) return "";
  return clock.format(site.shortest_gap) +
         (site.longest_gap > site.shortest_gap ? " to " + clock.format(site.longest_gap) : "");
}

std::string lateness_text(const service::SiteSummary& site, const Clock& clock, bool repeats) {
  const Time late_by = site.late_by.value_or(0);
  if (late_by <= 0) return "";
  const bool is_from_a_gap =
      site.asked_at_most && site.longest_gap - *site.asked_at_most >= late_by;
  return clock.format(late_by) + (repeats && !is_from_a_gap ? " at the first visit" : "");
}

std::string counted(std::int64_t count, std::string_view thing) {
  return fmt::format("{} {}{}", with_thousands_marked(static_cast<double>(count), 0), thing,
                     count == 1 ? "" : "s");
}

std::string amount_text(double amount) {
  return with_thousands_marked(amount, std::abs(amount) < 1000 ? 1 : 0);
}

}  // namespace rondo
