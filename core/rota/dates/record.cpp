#include "core/rota/dates/record.h"

#include <fmt/format.h>

#include <ranges>
#include <set>
#include <span>

#include "core/io/config/names.h"
#include "core/io/text/words.h"
#include "core/rota/dates/cycle_update.h"
#include "core/rota/dates/dated_problem.h"

namespace rondo::rota {
namespace {

/// A call that nobody planned stands for the next visit if it is at most so many days ahead of it,
/// or this share of the gap. It must also be nearer to that visit than to the one before.
constexpr int kDaysAhead = 4;
constexpr double kShareOfGapAhead = 0.25;

class Record {
 public:
  Record(const RotaProblem& problem, const RotaResult& earlier, const PlanRequest& request,
         Ledger& ledger)
      : problem_(problem),
        request_(request),
        ledger_(ledger),
        follows_a_plan_(earlier.plan),
        begins_(earlier.schedule.start.value_or(request.start)),
        dates_(problem.size()) {
    if (request.done) {
      for (const auto& [site, date] : *request.done) dates_[site].insert(date);
      covers_from_ = first_covered_date(*request.done);
    }
    if (!earlier.plan) return;
    const Names sites(problem.base.sites, "site");
    for (const auto& [id, date] : earlier.plan->last_visits) {
      if (sites.knows(id)) ledger.sites[sites.find(id)].last_visit = date;
    }
  }

  /// A whole day without a visit more often means that the record is not up to date.
  void warn_of_blank_days(Progress& progress) const {
    std::set<Date> blank;
    for (int site = 0; site < problem_.size(); ++site) {
      for (const DueVisit& visit : ledger_.sites[site].open) {
        if (is_covered(visit) && !visit.booked.empty() && !is_barred(site, visit))
          blank.insert(visit.expected());
      }
    }
    for (const std::set<Date>& dates : dates_) {
      for (const Date date : dates) blank.erase(date);
    }
    if (blank.empty()) return;
    std::vector<std::string> dates;
    for (const Date date : blank | std::views::reverse) dates.push_back(iso_date(date));
    progress.warn(fmt::format(
        "the visits done have none on {}, so all of those count as missed; if they were made, add "
        "them and plan again",
        some_names(dates)));
  }

  void tick_off(int site) {
    SiteLedger& own = ledger_.sites[site];
    const std::optional<Date> known = own.last_visit;
    const std::optional<Date> assumed = assume_made(site);
    for (const Date date : dates_[site]) {
      // Before the cycle began, a visit tells only when the site was last seen.
      if (date > known && (follows_a_plan_ || date >= covers_from_)) serve(site, date);
      own.last_visit = std::max<std::optional<Date>>(own.last_visit, date);
    }
    if (const std::optional<Date> stated = problem_.rules[site].last_visit; stated < request_.start)
      own.last_visit = std::max(own.last_visit, stated);
    if (assumed >= begins_ || !own.last_visit) own.last_visit = std::max(own.last_visit, assumed);
    close_the_past(own.open);
  }

 private:
  /// From this date on, a visit that the record lacks was missed.
  [[nodiscard]] Date first_covered_date(std::span<const DoneVisit> done) const {
    if (follows_a_plan_ || done.empty()) return begins_;
    const Date first = std::ranges::min(done, {}, &DoneVisit::date).date;
    // The dates before the calendar's start count only if the rota was being followed by then.
    int lead = 0;
    for (int site = 0; site < problem_.size(); ++site) {
      const std::vector<DueVisit>& visits = ledger_.sites[site].open;
      for (const Date date : dates_[site]) {
        if (date < begins_ && !visits.empty() && date >= visits.front().expected())
          lead += std::ranges::count(visits, date, &DueVisit::expected) > 0 ? 1 : -1;
      }
    }
    return lead > 0 ? first : std::max(first, begins_);
  }

  [[nodiscard]] bool is_covered(const DueVisit& visit) const {
    return covers_from_ && visit.expected() >= covers_from_ && visit.expected() < request_.start;
  }

  /// Whether a day off bars its crew from making it, on its own date or on a later one.
  [[nodiscard]] bool is_barred(int site, const DueVisit& visit,
                               std::optional<Date> date = {}) const {
    const std::optional<int> crew =
        visit.booked.empty() ? std::nullopt : crew_named(problem_, visit.booked.front().crew);
    return crew && !may_serve_on(problem_, site, *crew, date.value_or(visit.expected()));
  }

  /// With no record to go by, a visit was made unless a day off barred it. A bare rota knows of no
  /// catching up, so there that holds only while its crew has had no chance since.
  [[nodiscard]] bool was_made(int site, const DueVisit& visit) const {
    if (visit.booked.empty()) return false;
    if (follows_a_plan_) return !is_barred(site, visit);
    for (Date date = visit.expected(); date < request_.start; date += std::chrono::days(1)) {
      if (date < begins_ || !is_barred(site, visit, date)) return true;
    }
    return false;
  }

  /// Marks the past visits that the record does not cover, and returns the date of the last.
  std::optional<Date> assume_made(int site) {
    std::optional<Date> last;
    for (DueVisit& visit : ledger_.sites[site].open) {
      if (visit.expected() >= request_.start) break;
      if (!is_covered(visit) && was_made(site, visit)) visit.made_on = last = visit.expected();
    }
    return last;
  }

  /// Finds the visit that a call on this date stands for, if any.
  void serve(int site, Date date) {
    std::vector<DueVisit>& visits = ledger_.sites[site].open;
    const auto is_made = [](const DueVisit& visit) { return visit.made_on.has_value(); };
    const auto next = std::find_if(visits.rbegin(), visits.rend(), is_made).base();
    auto served = std::ranges::find(next, visits.end(), date, &DueVisit::expected);
    for (auto due = next; served == visits.end() && due != visits.end(); ++due) {
      const auto is_due = [&](auto visit) {
        return visit != visits.end() && std::min(visit->id.due, visit->expected()) <= date;
      };
      if (is_due(due) && !is_due(std::next(due))) served = due;
    }
    if (served == visits.end() && next != visits.end()) {
      const std::optional<Date> before =
          next == visits.begin() ? ledger_.sites[site].last_visit : std::prev(next)->made_on;
      if (is_barred(site, *next) ? date > before : is_just_ahead(before, date, next->expected()))
        served = next;
    }
    if (served != visits.end()) served->made_on = date;
  }

  static bool is_just_ahead(std::optional<Date> before, Date date, Date next) {
    const auto ahead = static_cast<double>((next - date).count());
    if (!before) return ahead <= kDaysAhead;
    const auto gap = static_cast<double>((next - *before).count());
    return ahead < gap / 2 && ahead <= std::max<double>(kDaysAhead, kShareOfGapAhead * gap);
  }

  void close_the_past(std::vector<DueVisit>& visits) {
    std::vector<DueVisit> missed;
    std::vector<DueVisit> to_come;
    for (DueVisit& visit : visits) {
      const bool is_past = visit.expected() < request_.start;
      if (visit.made_on) missed.clear();
      // A visit that was brought forward and made must not come again on its due date.
      if (visit.made_on && is_past && visit.id.due < request_.start) continue;
      (is_past && !visit.made_on ? missed : to_come).push_back(std::move(visit));
    }
    visits = std::move(to_come);
    if (missed.empty()) return;
    // An extra visit was there only for the gaps, and so gives way to a regular one.
    const auto owed = std::ranges::max_element(missed, {}, [](const DueVisit& visit) {
      return std::pair(!visit.id.extra, visit.expected());
    });
    visits.insert(visits.begin(), std::move(*owed));
    missed.erase(owed);
    for (DueVisit& lapsed : missed) {
      // One that is due later was only brought forward, and can still be made.
      const bool is_due_later = lapsed.id.due >= request_.start && !lapsed.id.extra;
      (is_due_later ? visits : ledger_.closed).push_back(std::move(lapsed));
    }
  }

  const RotaProblem& problem_;
  const PlanRequest& request_;
  Ledger& ledger_;
  bool follows_a_plan_;
  Date begins_;  ///< This is the first date of the earlier plan, or of the rota.
  std::vector<std::set<Date>> dates_;
  std::optional<Date> covers_from_;
};

}  // namespace

void tick_off(const RotaProblem& problem, const RotaResult& earlier, const PlanRequest& request,
              Ledger& ledger, Progress& progress) {
  Record record(problem, earlier, request, ledger);
  record.warn_of_blank_days(progress);
  for (int site = 0; site < problem.size(); ++site) record.tick_off(site);
}

}  // namespace rondo::rota
