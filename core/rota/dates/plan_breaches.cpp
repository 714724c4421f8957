#include "core/rota/dates/plan_breaches.h"

#include <fmt/format.h>

#include "core/rota/dates/dated_problem.h"

namespace rondo::rota {
namespace {

constexpr std::string_view kMoreRoom = "add a crew or hours on those days, or free a frozen visit";

class BreachLister {
 public:
  BreachLister(const PlanContext& plan, int site, RotaResult& result)
      : plan_(plan), rules_(plan.problem.rules[site]), site_(site), result_(result) {}

  void check_gap(int from, int to) {
    const Horizon& horizon = plan_.horizon;
    if (to - from < plan_.agenda.shortest_gap(site_) && to < horizon.end) {
      add("min_gap",
          fmt::format("is visited on {} and again on {}, but its gaps must be at least {}d",
                      text_of(from), text_of(to), plan_.agenda.shortest_gap(site_)));
    }
    const int deadline = plan_.agenda.deadline(site_, from).value_or(to);
    if (to <= deadline || deadline >= horizon.days) return;
    const std::string why = deadline < horizon.first
                                ? "that was before the plan starts"
                                : fmt::format("no shift has room for it in time; {}", kMoreRoom);
    add(rules_.max_gap ? "max_gap" : "every",
        fmt::format(
            "must be visited by {}, by its {} of {}d from {}, but its next visit is on {}: {}",
            text_of(deadline), rules_.max_gap ? "max_gap" : "hard contract", rules_.longest_gap(),
            text_of(from), text_of(to), why),
        deadline < horizon.end);
  }

  void check_visit(const Outcome& outcome) {
    if (!outcome.is_final) return;
    const DueVisit& visit = outcome.visit;
    if (visit.pin && !keeps(*visit.pin, outcome.found)) {
      const Pin& pin = *visit.pin;
      const std::optional<int> crew =
          pin.crews.empty() ? std::nullopt : std::optional(pin.crews.front());
      const std::string off = day_off_against(plan_.problem, site_, crew, pin.date);
      add(pin.frozen ? "freeze" : "pins",
          fmt::format("is {} on {}, but {}: {}", pin.frozen ? "frozen" : "pinned",
                      iso_date(pin.date), fate_of(outcome),
                      off.empty() ? "no shift can keep that promise with the other rules" : off));
    }
    const bool is_on_its_day = !outcome.found.empty() && outcome.found.front().date == visit.id.due;
    if (!rules_.patterns.empty() && !visit.id.extra && !visit.pin && !is_on_its_day)
      add("patterns",
          fmt::format("has {} in its pattern, but {}", iso_date(visit.id.due), fate_of(outcome)));
  }

 private:
  [[nodiscard]] bool keeps(const Pin& pin, const Appointments& visits) const {
    const auto is_as_promised = [&](const Appointment& visit, std::optional<int> crew) {
      const auto holds = [&](Hours hours) {
        return visit.time >= hours.from && visit.time <= hours.to;
      };
      return visit.date == pin.date &&
             (pin.crews.empty() || std::ranges::count(pin.crews, crew) > 0) &&
             (pin.hours.empty() || std::ranges::any_of(pin.hours, holds));
    };
    return !visits.empty() && std::ranges::all_of(visits, [&](const Appointment& visit) {
      return is_as_promised(visit, crew_named(plan_.problem, visit.crew));
    });
  }

  [[nodiscard]] std::string text_of(int day) const { return iso_date(plan_.horizon.date_of(day)); }

  [[nodiscard]] std::string fate_of(const Outcome& outcome) const {
    if (outcome.found.empty()) return "that visit is cancelled";
    const Appointment& visit = outcome.found.front();
    return fmt::format("crew \"{}\" comes on {} at {}", visit.crew.value_or(""),
                       iso_date(visit.date), plan_.problem.clock_text(visit.time.value_or(0)));
  }

  void add(std::string rule, const std::string& message, bool within_the_plan = true) {
    (within_the_plan ? result_.unmet : result_.reasons)
        .push_back({plan_.problem.base.sites[site_].id, std::move(rule),
                    plan_.problem.quoted_id(site_) + ' ' + message});
  }

  const PlanContext& plan_;
  const VisitRules& rules_;
  int site_;
  RotaResult& result_;
};

}  // namespace

void report_breaches(const PlanContext& plan, int site, const std::vector<Outcome>& outcomes,
                     RotaResult& result) {
  BreachLister lister(plan, site, result);
  const Days days = visit_days(plan, site, outcomes);
  for (size_t at = 1; at < days.size() && days[at - 1] < plan.horizon.days; ++at)
    lister.check_gap(days[at - 1], days[at]);
  for (const Outcome& outcome : outcomes) lister.check_visit(outcome);
}

}  // namespace rondo::rota
