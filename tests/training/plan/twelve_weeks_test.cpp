#include <tuple>

#include "tests/training/plan/firm.h"

// Twelve weeks of holidays, sickness, missed visits and new customers, planned each morning from
// the plan of the day before. What is checked is what customers and crews would see.
namespace rondo::test {
namespace {

class TwelveWeeks : public Firm {
 protected:
  static constexpr int kDays = 84;
  static constexpr int kDaysPlanned = 14;

  using Booking = std::tuple<std::string, Date, Time, std::string>;

  static Date on_day(int day) { return kMonday + std::chrono::days(day); }

  static Booking booking(const std::string& site, const rota::Appointment& visit) {
    return {site, visit.date, present(visit.time), present(visit.crew)};
  }

  static std::set<Booking> bookings_in(const rota::RotaResult& plan) {
    std::set<Booking> bookings;
    for (const rota::PlannedShift& shift : plan.schedule.shifts) {
      for (const service::Visit& visit : shift.visits)
        bookings.emplace(visit.site, present(shift.date), visit.time, shift.crew_name);
    }
    return bookings;
  }

  /// Whoever phones down the lists must turn yesterday's bookings into today's, on the dates that
  /// both plans have.
  static void expect_all_changes_listed(const rota::RotaResult& before,
                                        const rota::RotaResult& plan) {
    std::set<Booking> told = bookings_in(before);
    std::vector<rota::VisitChange> calls = present(plan.plan).changes;
    calls.insert(calls.end(), present(plan.plan).retimed.begin(), present(plan.plan).retimed.end());
    for (const rota::VisitChange& call : calls) {
      if (call.from) told.erase(booking(call.site, *call.from));
      if (call.to) told.insert(booking(call.site, *call.to));
    }
    const auto is_outside = [&](const Booking& one) {
      return std::get<Date>(one) < plan.schedule.start ||
             std::get<Date>(one) >=
                 present(before.schedule.start) + std::chrono::days(kDaysPlanned);
    };
    std::set<Booking> planned = bookings_in(plan);
    std::erase_if(told, is_outside);
    std::erase_if(planned, is_outside);
    EXPECT_EQ(told, planned);
  }

  /// Notes the visits that the cycle has on a date.
  void count_due(const rota::RotaResult& plan, Date date) {
    const rota::ShiftPlan& cycle = plan.cycle();
    for (const rota::PlannedShift& shift : cycle.shifts) {
      if (shift.day != day_in_cycle(cycle.start_day + (date - present(cycle.start)).count(), 28))
        continue;
      for (const service::Visit& visit : shift.visits) ++due[visit.site];
    }
  }

  void work(const rota::RotaResult& plan, int day) {
    for (const auto& [site, date, time, crew] : bookings_in(plan)) {
      if (date != on_day(day)) continue;
      EXPECT_FALSE(is_holiday(day) || off_sick.contains({crew, day})) << site;
      // One customer's gate stays locked until its hard gap has passed.
      if (locked.empty() && day >= 28 && customers[site].max_gap == 32)
        std::tie(locked, locked_until) = std::pair(site, day + 7);
      const bool is_quiet_end = day >= kDays - 14;
      if ((site == locked && day < locked_until) || (!is_quiet_end && random.chance(0.08))) {
        ++missed;
        continue;
      }
      made[site].push_back(day);
      record += fmt::format("{},{}\n", site, iso_date(date));
    }
  }

  static bool is_holiday(int day) { return day == 25 || day == 28 || day == 63; }

  void happen(int day) {
    if (day % 7 == 2) add_customer();
    if (day == 30) customers.erase("c03");
    if (day < kDays - 14 && random.chance(0.15)) {
      const std::string crew = random.chance(0.5) ? "north" : "south";
      const int last = day + random.below(3);
      away += fmt::format("{},{},{}\n", crew, iso_date(on_day(day)), iso_date(on_day(last)));
      for (int sick = day; sick <= last; ++sick) off_sick.emplace(crew, sick);
    }
  }

  std::string record = "site,date\n";
  std::set<std::pair<std::string, int>> off_sick;
  std::map<std::string, std::vector<int>> made;
  std::map<std::string, int> due;
  std::string locked;
  int locked_until = 0;
  int missed = 0;
};

TEST_F(TwelveWeeks, LoseNoVisitDoubleNoneAndPassNoHardGapInSilence) {
  train_rota(50);
  std::optional<rota::RotaResult> before;
  std::map<std::string, std::set<int>> warned;
  std::map<std::string, int> added;
  std::map<std::string, int> cancelled;
  std::map<std::string, std::string> story;
  ImportedCalendar office;
  ImportedCalendar north;
  size_t changes = 0;
  for (int day = 0; day < kDays; ++day) {
    if (day % 7 >= 5) continue;
    SCOPED_TRACE(iso_date(on_day(day)));
    happen(day);
    const rota::RotaResult today = plan({.rota = before ? before->run : rota,
                                         .start = iso_date(on_day(day)),
                                         .days = std::to_string(kDaysPlanned),
                                         .freeze = day % 2 == 0 ? "1d" : "",
                                         .done = scratch.write("done.csv", record)});
    if (before) expect_all_changes_listed(*before, today);
    office.import(today.run);
    north.import(today.run, "north");
    EXPECT_EQ(office.during(today), ImportedCalendar::expected_of(today));
    EXPECT_EQ(north.during(today), ImportedCalendar::expected_of(today, "north"));
    for (const rota::UnmetSite& site : today.unmet) warned[site.site].insert(day);
    for (const rota::VisitChange& change : today.plan->changes) {
      if (!change.from && change.reason == "keeps its gaps") ++added[change.site];
      if (!change.to && change.site != "c03") ++cancelled[change.site];
      if (!change.from && change.reason == "made up") --cancelled[change.site];
      story[change.site] += fmt::format("\nday {}: {} to {}, {}", day,
                                        change.from ? iso_date(change.from->date) : "-",
                                        change.to ? iso_date(change.to->date) : "-", change.reason);
    }
    changes += today.plan->changes.size();
    count_due(today, on_day(day));
    work(today, day);
    before = today;
  }

  int cancelled_for_good = 0;
  for (const auto& [id, customer] : customers) {
    const std::vector<int>& days = made[id];
    EXPECT_EQ(std::ssize(days), due[id] + added[id] - cancelled[id]) << id << story[id];
    EXPECT_GE(cancelled[id], 0) << id << story[id];
    cancelled_for_good += cancelled[id];
    for (size_t at = 1; at < days.size() && customer.max_gap; ++at) {
      if (days[at] - days[at - 1] <= customer.max_gap) continue;
      EXPECT_TRUE(warned[id].contains(days[at])) << id << " on day " << days[at];
    }
  }
  // Nearly every visit that is missed or loses its day is made up.
  EXPECT_LT(cancelled_for_good, missed / 4);
  // After two quiet weeks, every visit is back on its own date.
  for (const rota::Deviation& one : before->plan->deviations)
    EXPECT_EQ(one.visits.at(0).date, one.id.due) << one.id.site;
  EXPECT_FALSE(warned[locked].empty());
  EXPECT_GT(missed, 15);
  EXPECT_GT(off_sick.size(), 8U);
  EXPECT_GT(changes, 80U);
}

}  // namespace
}  // namespace rondo::test
