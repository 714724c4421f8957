#include <nlohmann/json.hpp>

#include "core/rota/model/cycle.h"
#include "core/rota/rules/broken_rules.h"
#include "core/rota/search/shortfall.h"
#include "core/travel/through.h"
#include "tests/support/rotas.h"
#include "tests/support/support.h"

// Small, ordinary rotas whose right answers can be worked out by hand.
namespace rondo::test {
namespace {

using namespace rota;
using namespace service;

struct Planned {
  explicit Planned(const std::string& yaml, const std::string& table = "")
      : problem(rota_from(yaml, table)) {
    if (problem.days == 0) choose_cycle(problem);
    best = searched(RotaSearchData(problem, site_feasibility(problem)));
    EXPECT_EQ(broken_rules(problem, {best.solution}).size(), best.score.tally.unmet);
  }

  [[nodiscard]] double earned() const { return best.score.tally.earned; }
  [[nodiscard]] size_t visits(int site) const {
    return slots_by_site(problem, best.solution)[site].size();
  }

  RotaProblem problem;
  RotaIncumbent best;
};

/// A yard at 0, 0, and a row of like sites that starts at `x`.
std::string row_of_sites(int sites, int x, const std::string& keys) {
  std::string yaml = "sites:\n  - {id: yard, x: 0, y: 0}\n";
  for (int site = 0; site < sites; ++site)
    yaml += fmt::format("  - {{x: {}, y: {}, {}}}\n", x, site / 10, keys);
  return yaml;
}

const std::string kWorkingWeek = "calendar: {depot: yard, workdays: mon-fri, shift: 8-16";
const std::string kManhattan = "travel: {metric: manhattan}\n";

TEST(SharedCosts, AShiftIsWorkedIfItsSitesPayForItTogether) {
  const std::string calendar = kWorkingWeek + ", cycle: 4w, shift_cost: 250}";
  EXPECT_NEAR(Planned(row_of_sites(20, 2, "every: 1w, pays: 20") + kManhattan + calendar).earned(),
              4 * (400 - 250), 1e-6);
  // It takes more sites than any one has neighbours.
  const std::string window = "payoff: {from: 7d, to: 7d, pays: 1}";
  EXPECT_NEAR(Planned(row_of_sites(260, 2, window) + kManhattan + kWorkingWeek +
                      ", cycle: 1w, shift_cost: 250}")
                  .earned(),
              10, 1e-6);
  EXPECT_EQ(Planned(row_of_sites(240, 2, window) + kManhattan + calendar).best.score.tally.busy, 0);
}

TEST(SharedCosts, AFarClusterIsServedIfItPaysForTheDrive) {
  const auto earned_at = [](int x) {
    return Planned(row_of_sites(20, x, "payoff: {from: 7d, to: 7d, pays: 20}") +
                   "travel: {metric: manhattan, cost_per_time: 2}\n" + kWorkingWeek +
                   ", cycle: 1w}")
        .earned();
  };
  EXPECT_NEAR(earned_at(60), 400 - 2 * 122, 1e-6);
  EXPECT_EQ(earned_at(110), 0);
}

TEST(SharedCosts, TheSearchHandsAGroupToTheCrewThatIsCheaperForAllOfIt) {
  const Planned planned(row_of_sites(9, 2, "required: true, load: 1") + kManhattan + kWorkingWeek +
                        ", cycle: 1w, crews: [{capacity: 2, shift_cost: 30}, {shift_cost: 100}]}");
  EXPECT_EQ(planned.earned(), -100);
}

TEST(Detours, ReachASiteInTimeThroughOneThatPaysNothing) {
  const Planned planned(
      "sites: [{id: yard}, {id: gate, service: 1}, {id: clinic, every: 1d, max_gap: 1d, open: "
      "8-8:30}]\n"
      "travel: {matrix: [[0, 10, 60], [10, 0, 10], [10, 10, 0]]}\ncalendar: {depot: yard, cycle: "
      "1d, shift: 8-16}");
  EXPECT_EQ(planned.best.solution, (Rota{{1, 2}}));
}

TEST(Shortfall, BlamesOnlyARuleThatIsInTheWay) {
  const auto blamed = [](const std::string& keys, const std::string& calendar, const Rota& rota) {
    const RotaProblem problem =
        rota_from(row_of_sites(2, 5, "required: true, " + keys) + kManhattan +
                  "calendar: {depot: yard, cycle: 1d, shift: 8-16" + calendar + "}");
    return unmet_report(RotaSearchData(problem, site_feasibility(problem)), rota).at(0).rule;
  };
  EXPECT_EQ(blamed("load: 1", "", {{1}}), "search");
  EXPECT_EQ(blamed("load: 1", ", capacity: 1", {{1}}), "capacity");
  EXPECT_EQ(blamed("load: 1, service: 300", "", {{1}}), "shift");
  EXPECT_EQ(blamed("service: 30, open: 9-9:10", "", {{1}}), "open");
}

TEST(Through, ACrewPassesSitesOnAFloorPlan) {
  const std::string sites =
      "sites: [{id: dock}, {id: hall, every: 1d, service: 9}, {id: room, every: 1d}]\n";
  const std::string calendar = "\ncalendar: {depot: dock, cycle: 1d, shift: 8-16}";
  const std::string corridor =
      "travel: {edges: [[dock, hall, 5], [hall, dock, 5], [hall, room, 5], [room, hall, 5]";
  EXPECT_EQ(Planned(sites + corridor + "]}" + calendar).earned(), 2);
  EXPECT_EQ(Planned(sites + corridor + "], through: false}" + calendar).visits(2), 0);
  const auto way_to_the_room = [&](const std::string& through) {
    return rota_from(sites + corridor + ", [dock, room, 30]]" + through + "}" + calendar)
        .base.travel(0, 2);
  };
  EXPECT_EQ(way_to_the_room(""), 30);
  EXPECT_EQ(way_to_the_room(", through: true"), 10);
}

TEST(Through, GivesEveryMoveTheTimeOfFloydAndWarshall) {
  Random random(1);
  for (int trial = 0; trial < 50; ++trial) {
    ServiceProblem problem = random_rota(random, 6, 1, 1).base;
    std::vector<Time> plain = problem.travel_times;
    for (int via = 0; via < problem.size(); ++via) {
      for (int from = 0; from < problem.size(); ++from) {
        for (int to = 0; to < problem.size(); ++to) {
          const Time first = plain[problem.pair(from, via)];
          const Time second = plain[problem.pair(via, to)];
          Time& time = plain[problem.pair(from, to)];
          if (from != to && first >= 0 && second >= 0 && (time < 0 || first + second < time))
            time = first + second;
        }
      }
    }
    allow_passing(Through::kEverywhere, problem.travel_times, problem.size());
    ASSERT_EQ(problem.travel_times, plain);
  }
}

TEST(Habits, AreAsManyWeekdaysAsTheVisitsInAWeek) {
  const Planned planned(row_of_sites(1, 5, "every: 4d") + kManhattan + kWorkingWeek +
                        ", cycle: 2w, prefer: {same_weekday: 2}}");
  EXPECT_EQ(planned.visits(1), 4);
  EXPECT_EQ(planned.best.score.tally.off_weekday, 0);
  const auto off_weekday = [&](const std::vector<int>& days) {
    return site_tally(planned.problem, 1, days).off_weekday;
  };
  EXPECT_EQ(off_weekday({0, 8}), 1);
  EXPECT_EQ(off_weekday({0, 3, 7}), 0);
  EXPECT_EQ(off_weekday({0, 3, 8, 11}), 2);
}

TEST(Habits, NeedACycleOfWholeWeeks) {
  const std::string yaml = row_of_sites(2, 5, "every: 10d") + kManhattan +
                           "calendar: {depot: yard, shift: 8-16, prefer: {same_weekday: 1000}";
  const Planned weekly(yaml + "}");
  EXPECT_EQ(weekly.problem.days % 7, 0);
  EXPECT_EQ(weekly.best.score.tally.off_weekday, 0);
  EXPECT_NEAR(weekly.best.score.value, 2.0 / 14400, 1e-15);
  const Planned ten_days(yaml + ", cycle: 10d}");
  EXPECT_NEAR(ten_days.earned(), 2, 1e-9);
  EXPECT_EQ(ten_days.best.score.penalty, 0);
  EXPECT_TRUE(check_feasibility(ten_days.problem, site_feasibility(ten_days.problem))
                  .at(0)
                  .starts_with("same_weekday has no effect"));
}

TEST(Preferences, AreNoReasonForNeedlessWork) {
  const std::string sites =
      "sites: {file: data, defaults: {x: 5, y: 0, service: 120, pays: 60, every: 1w}, add: [{id: "
      "yard, x: 0, y: 0}]}\n";
  const std::string table = "id,days,every\na,mon,\nb,tue,\nc,wed,\nd,thu,\nmonthly,,4w\n";
  const Planned even(
      sites + kManhattan + kWorkingWeek + ", cycle: 4w, prefer: {even_workload: 0.5}}", table);
  EXPECT_EQ(even.visits(4), 1);
  EXPECT_EQ(even.best.score.tally.busy, 17 * 130);

  // A customer who was weekly, and is now due only once in two weeks.
  RotaProblem problem = rota_from(row_of_sites(1, 5, "every: 2w") + kManhattan + kWorkingWeek +
                                  ", cycle: 2w, prefer: {same_days: 0.1}}");
  problem.rules[1].earlier_days = {2, 9};
  const Days days = days_of(
      problem,
      slots_by_site(problem,
                    searched(RotaSearchData(problem, site_feasibility(problem))).solution)[1]);
  ASSERT_EQ(days.size(), 1);
  EXPECT_EQ(days[0] % 7, 2);
}

int chosen_cycle(const std::string& table) {
  RotaProblem problem =
      rota_from("sites: {defaults: {x: 1, y: 1}, add: [{id: yard, x: 0, y: 0}], file: data}\n" +
                    kManhattan + kWorkingWeek + "}",
                table);
  choose_cycle(problem);
  return problem.days;
}

TEST(Cycle, SparesEachSiteNeedlessVisits) {
  EXPECT_EQ(chosen_cycle("every\nweekly\nfortnightly\nmonthly\nquarterly\n4d\n"), 84);
  EXPECT_EQ(chosen_cycle("every\nweekly\nweekly\nweekly\nyearly\n"), 364);
  EXPECT_EQ(chosen_cycle("every\nweekly\nmonthly\n"), 28);
}

TEST(Cycle, GrowsUntilEveryRequiredSiteHasRoom) {
  const auto whole_day_jobs = [](int sites, const std::string& keys) {
    const Planned planned(row_of_sites(sites, 1, "service: 400, " + keys) + kManhattan +
                          kWorkingWeek + "}");
    return std::pair(planned.problem.days, planned.best.score.tally.unmet);
  };
  EXPECT_EQ(whole_day_jobs(5, "every: 1w, required: true"), std::pair(7, 0));
  EXPECT_EQ(whole_day_jobs(10, "every: 1w, required: true"), std::pair(14, 0));
  EXPECT_EQ(whole_day_jobs(23, "every: 1w, required: true"), std::pair(35, 0));
  EXPECT_EQ(whole_day_jobs(15, "every: 2w, max_gap: 3w"), std::pair(21, 0));
  EXPECT_EQ(whole_day_jobs(10, "every: 1w, max_gap: 1w"), std::pair(7, 5));
}

TEST(Depot, KeepsItsOwnHoursDaysAndCostButNoDefaults) {
  const std::string yaml =
      "sites: {file: data, defaults: {visit_cost: 5, pays: 100, every: 1w, open: 9-10:30, days: "
      "tue-thu}}\n" +
      kManhattan + kWorkingWeek + ", cycle: 1w}";
  const Planned plain(yaml, "id,x,y\nyard,0,0\na,3,4\n");
  EXPECT_NEAR(plain.earned(), 95, 1e-9);
  EXPECT_EQ(plain.problem.crews[0].shift, (Hours{480, 960}));
  EXPECT_EQ(plain.problem.crews[0].workdays.count(), 5);

  const Planned own(yaml, "id,x,y,open,days,visit_cost\nyard,0,0,10-12,thu-sat,2\na,3,4,,,\n");
  EXPECT_NEAR(own.earned(), 93, 1e-9);
  EXPECT_EQ(timetable(own.problem, 3, own.best.solution[3]).times, std::vector<Time>{607});
  EXPECT_NE(
      broken_rules(own.problem, {{{}, {1}, {}, {}, {}, {}, {}}}).at(0).find("days of its depot"),
      std::string::npos);
  EXPECT_TRUE(refuses([&] { rota_from(yaml, "id,x,y,open\nyard,0,0,17-19\n"); },
                      {"data.csv:2", "closed whenever"}));
}

TEST(Break, IsTakenOnlyByACrewThatIsOutWhenItIsDue) {
  const auto shift = [](const std::string& keys, const std::string& depot = "") {
    const RotaProblem problem = rota_from("sites: [{id: yard, x: 0, y: 0" + depot +
                                          "}, {x: 25, y: 0, " + keys + "}]\n" + kManhattan +
                                          "calendar: {depot: yard, cycle: 1d, shift: 7-17, break: "
                                          "{length: 1h, within: 12:30-13:30}}");
    EXPECT_EQ(broken_rules(problem, {{{1}}}), std::vector<std::string>());
    const Timetable table = timetable(problem, 0, {1});
    return std::tuple(table.leaves, table.returns, table.break_starts.value_or(-1));
  };
  EXPECT_EQ(shift("service: 5"), std::tuple(420, 475, -1));
  EXPECT_EQ(shift("service: 5, open: 15-16"), std::tuple(875, 930, -1));
  EXPECT_EQ(shift("service: 5, open: 12:10-12:15"), std::tuple(705, 820, 750));
  EXPECT_EQ(shift("service: 5, open: 13:40-14"), std::tuple(735, 850, 750));
  EXPECT_EQ(shift("service: 30", ", open: 11-13"), std::tuple(660, 740, -1));
  EXPECT_EQ(shift("service: 30", ", open: 13-15"), std::tuple(810, 890, -1));
}

}  // namespace
}  // namespace rondo::test
