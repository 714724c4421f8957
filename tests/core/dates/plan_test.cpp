#include "core/rota/dates/plan.h"

#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <map>
#include <nlohmann/json.hpp>

#include "core/io/config/names.h"
#include "core/rota/report.h"
#include "tests/support/plain_rota.h"
#include "tests/support/rotas.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using rota::Days;
using rota::PlanRequest;
using rota::RotaResult;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// The days of these tests count from this Monday.
constexpr Date kMonday = std::chrono::year(2027) / 3 / 1;

Date on_day(int day) { return kMonday + std::chrono::days(day); }

Days days_in(const RotaResult& plan, const std::string& site) {
  Days days;
  for (const rota::PlannedShift& shift : plan.schedule.shifts) {
    for (const service::Visit& visit : shift.visits) {
      if (visit.site == site)
        days.push_back(static_cast<int>((present(shift.date) - kMonday).count()));
    }
  }
  return days;
}

/// Gives each change as text such as "a 2>3 holiday".
std::vector<std::string> changes_in(const RotaResult& plan) {
  const auto day = [](const std::optional<rota::Appointment>& visit) {
    return visit ? std::to_string((visit->date - kMonday).count()) : "-";
  };
  std::vector<std::string> texts;
  for (const rota::VisitChange& change : present(plan.plan).changes)
    texts.push_back(
        fmt::format("{} {}>{} {}", change.site, day(change.from), day(change.to), change.reason));
  return texts;
}

/// One crew works from Monday to Friday, and its shift has room for two visits.
class SmallFirm : public ::testing::Test {
 protected:
  /// Each site has its keys, and its days in a cycle of a week.
  void add(const std::string& id, const std::string& keys, const Days& days) {
    sites[id] = keys;
    for (const int day : days) tours[day].push_back(id);
  }

  [[nodiscard]] rota::RotaProblem problem() const {
    std::string yaml = "travel: {metric: manhattan}\nsites:\n  - {id: yard, x: 0, y: 0}\n";
    int x = 0;
    for (const auto& [id, keys] : sites)
      yaml += fmt::format("  - {{id: {}, x: {}, y: 5, service: 200, {}}}\n", id, ++x, keys);
    return rota_from(
        yaml +
        "calendar: {depot: yard, cycle: 1w, workdays: mon-fri, shift: 8-16, start: 2027-03-01, " +
        calendar + '}');
  }

  RotaResult rota() {
    std::string shifts;
    for (const auto& [day, tour] : tours)
      shifts += fmt::format("{{day: {}, crew: 0, visits: [{}]}},", day, fmt::join(tour, ", "));
    return rota::rota_in_file({"rota.yaml", "schedule: {shifts: [" + shifts + "]}"}, problem(),
                              progress);
  }

  /// The plan passes through JSON, as one in a run folder does.
  RotaResult plan(const PlanRequest& request, std::optional<RotaResult> from = {}) {
    return from_json<RotaResult>(to_json(
        rota::plan_on_dates(problem(), {from ? *from : rota()}, request, {}, Random(1), progress)));
  }

  static PlanRequest from_day(int day, int days = 14) { return {on_day(day), days}; }

  [[nodiscard]] int number_of(const std::string& id) const {
    return 1 + static_cast<int>(std::distance(sites.begin(), sites.find(id)));
  }

  [[nodiscard]] PlanRequest after(int day,
                                  const std::vector<std::pair<std::string, int>>& done) const {
    PlanRequest request = from_day(day);
    request.done.emplace();
    for (const auto& [id, its_day] : done)
      request.done->push_back({number_of(id), on_day(its_day)});
    return request;
  }

  std::map<std::string, std::string> sites;
  std::map<int, std::vector<std::string>> tours;
  std::string calendar;
  std::string said;
  Progress progress{[this](std::optional<double>, std::string_view text) { said += text; }};
};

TEST_F(SmallFirm, RepeatsTheCycleWhereNothingIsInItsWay) {
  add("a", "every: 1w", {0});
  add("b", "every: 4d", {0, 3});
  const RotaResult result = plan(from_day(2, 7));
  EXPECT_EQ(days_in(result, "a"), Days{7});
  EXPECT_EQ(days_in(result, "b"), (Days{3, 7}));
  EXPECT_THAT(present(result.plan).changes, IsEmpty());
  EXPECT_THAT(present(result.plan).deviations, IsEmpty());
  EXPECT_EQ(result.schedule.shifts.front().day, 1);
  EXPECT_EQ(present(result.totals).visits, 3);
  EXPECT_EQ(present(result.totals).late_visits, 0);
  EXPECT_DOUBLE_EQ(result.value, rota().value);
}

TEST_F(SmallFirm, MovesAHolidaysVisitToTheNearestRoom) {
  add("a", "every: 1w", {2});
  add("b", "every: 1w", {1});
  add("c", "every: 1w", {1});
  calendar = "holidays: [{date: 2027-03-03, title: Fair}]";
  const RotaResult result = plan(from_day(0));
  EXPECT_THAT(changes_in(result), ElementsAre("a 2>3 holiday: Fair"));
  EXPECT_EQ(days_in(result, "a"), (Days{3, 9}));
  EXPECT_EQ(present(result.totals).late_visits, 1);
}

TEST_F(SmallFirm, HandsAnAbsentCrewsVisitToAnotherOnItsDay) {
  add("a", "every: 1w", {2});
  calendar = "crews: [{name: north, away: 2027-03-03}, south]";
  const RotaResult result = plan(from_day(0));
  EXPECT_THAT(changes_in(result), ElementsAre("a 2>2 crew north is away"));
  EXPECT_EQ(present(present(result.plan).changes[0].to).crew, "south");
}

TEST_F(SmallFirm, KnowsCrewsThatHaveSinceBeenGivenNames) {
  add("a", "every: 1w", {2});
  const RotaResult numbered = rota();
  calendar = "crews: [north, south]";
  EXPECT_THAT(changes_in(plan(from_day(0), numbered)), IsEmpty());
}

TEST_F(SmallFirm, MovesAnotherVisitToKeepAHardGap) {
  add("a", "max_gap: 8d, every: 1w, days: [wed, thu]", {2});
  add("b", "every: 1w", {3});
  add("c", "every: 1w, days: thu", {3});
  calendar = "holidays: 2027-03-10";
  EXPECT_THAT(changes_in(plan(from_day(7))), ElementsAre("a 9>10 holiday", "b 10>11 makes room"));
}

TEST_F(SmallFirm, AddsAVisitWhereOnlyThatLeadsBackToTheCycle) {
  add("a", "max_gap: 7d", {2});
  calendar = "holidays: 2027-03-10";
  const RotaResult result = plan(from_day(7, 21));
  EXPECT_THAT(days_in(result, "a"), ElementsAre(::testing::Lt(9), ::testing::Gt(9), 16, 23));
  EXPECT_THAT(result.unmet, IsEmpty());
}

TEST_F(SmallFirm, LetsAContractThatIsDueOnAHolidayWaitForTheNextWorkday) {
  add("a", "every: 1w", {2});
  calendar = "holidays: 2027-03-10, contracts: hard";
  const RotaResult result = plan(from_day(7));
  EXPECT_EQ(days_in(result, "a"), (Days{10, 16}));
  EXPECT_THAT(result.unmet, IsEmpty());
}

TEST_F(SmallFirm, MakesUpOnlyTheLastOfSeveralMissedVisits) {
  add("a", "every: 1w", {0});
  add("b", "every: 1w", {1});
  const RotaResult result = plan(after(16, {{"a", 0}, {"b", 1}, {"b", 8}, {"b", 15}}));
  EXPECT_EQ(days_in(result, "a"), (Days{16, 21, 28}));
  EXPECT_THAT(changes_in(result),
              ElementsAre("a 7>- missed, as the next one was", "a 14>16 missed"));
  EXPECT_EQ(present(result.overdue).at(0).days(), 9);
  EXPECT_THAT(said, HasSubstr("2027-03-15"));
}

TEST_F(SmallFirm, PushesTheNextVisitBackToKeepAShortestGap) {
  add("a", "every: 1w, min_gap: 6d", {0});
  const RotaResult result = plan(after(9, {{"a", 0}}));
  EXPECT_THAT(changes_in(result), ElementsAre("a 7>9 missed", "a 14>15 keeps its gaps"));
}

TEST_F(SmallFirm, NamesAHardGapThatHasPassedAndGoesThereFirst) {
  add("a", "max_gap: 8d", {0});
  const RotaResult result = plan(after(9, {{"a", 0}}));
  EXPECT_EQ(days_in(result, "a").front(), 9);
  ASSERT_EQ(result.unmet.size(), 1U);
  EXPECT_EQ(result.unmet[0].rule, "max_gap");
  EXPECT_THAT(result.unmet[0].message, HasSubstr("\"a\" must be visited by 2027-03-09"));
}

TEST_F(SmallFirm, CountsASiteAsLateThatFallsDueWithoutAVisit) {
  add("a", "every: 1w, closed: 2027-03-08..2027-03-12", {2});
  const RotaResult result = plan(from_day(7, 5));
  EXPECT_THAT(result.schedule.shifts, IsEmpty());
  EXPECT_THAT(changes_in(result), ElementsAre("a 9>14 closed"));
  EXPECT_EQ(present(result.totals).late_sites, 1);
}

TEST_F(SmallFirm, CancelsAVisitThatHasNoDayOfItsOwnLeft) {
  add("a", "every: 1d", {0, 1, 2, 3, 4});
  calendar = "holidays: 2027-03-03";
  const RotaResult result = plan(from_day(0, 5));
  EXPECT_EQ(days_in(result, "a"), (Days{0, 1, 3, 4}));
  EXPECT_THAT(changes_in(result), ElementsAre(HasSubstr("a 2>- holiday")));
  EXPECT_THAT(changes_in(plan(after(3, {{"a", 0}, {"a", 1}}), result)), IsEmpty());
}

TEST_F(SmallFirm, SaysThatAHolidayBreaksAPattern) {
  add("a", "patterns: [[0, 3]]", {0, 3});
  calendar = "holidays: 2027-03-04";
  const RotaResult result = plan(from_day(0, 7));
  EXPECT_EQ(days_in(result, "a").size(), 2U);
  EXPECT_EQ(result.unmet.at(0).rule, "patterns");
}

TEST_F(SmallFirm, DoesNotRepeatAVisitThatWasMadeAhead) {
  add("a", "every: 1w", {0});
  const RotaResult result = plan(after(5, {{"a", 0}, {"a", 4}}));
  EXPECT_THAT(changes_in(result), ElementsAre("a 7>- already made on 2027-03-05"));
  EXPECT_EQ(days_in(plan(after(6, {}), result), "a"), Days{14});
  EXPECT_THAT(changes_in(plan(after(5, {{"a", 0}, {"a", 1}}))), IsEmpty());
}

TEST_F(SmallFirm, TakesBackACatchUpOnceTheVisitIsReportedLate) {
  add("a", "every: 1w, days: [mon, fri]", {0});
  const RotaResult missed = plan(after(8, {{"a", 0}}));
  EXPECT_EQ(days_in(missed, "a").front(), 11);
  EXPECT_EQ(days_in(plan(after(9, {{"a", 7}}), missed), "a").front(), 14);
}

TEST_F(SmallFirm, TakesNoVisitAsMissedFromBeforeTheRotaBegan) {
  add("a", "every: 1w", {3});
  add("b", "every: 1w", {4});
  EXPECT_THAT(changes_in(plan(after(0, {{"a", -13}, {"b", -6}}))), IsEmpty());
  EXPECT_THAT(changes_in(plan(after(0, {{"a", -4}, {"b", -10}}))), ElementsAre("b -3>0 missed"));
}

TEST_F(SmallFirm, KeepsWhatAnEarlierPlanHasPromised) {
  add("a", "every: 1w, days: [wed, fri]", {2});
  calendar = "holidays: 2027-03-03";
  const RotaResult first = plan(from_day(0));
  calendar = "";
  const RotaResult second = plan(from_day(1), first);
  EXPECT_EQ(days_in(second, "a"), (Days{4, 9}));
  EXPECT_THAT(changes_in(second), IsEmpty());
}

TEST_F(SmallFirm, TakesInNewCustomersAndDropsFormerOnes) {
  add("a", "every: 1w", {0});
  add("b", "every: 1w", {1});
  const RotaResult first = plan(from_day(0, 7));
  sites.erase("b");
  sites["c"] = "every: 1w, days: thu";
  const RotaResult second = plan(from_day(0, 7), first);
  EXPECT_THAT(changes_in(second),
              ElementsAre("b 1>- no longer in the rota", "c ->3 new in the rota"));
  EXPECT_EQ(days_in(plan(from_day(7, 7), second), "c"), Days{10});
}

TEST_F(SmallFirm, KeepsFrozenVisitsToTheMinute) {
  add("a", "every: 1w", {1});
  add("b", "every: 1w, open: '08:00-09:00'", {0});
  PlanRequest request = after(8, {{"b", 0}, {"a", 1}});
  const RotaResult free = plan(request);
  EXPECT_EQ(days_in(free, "b").front(), 8);
  EXPECT_EQ(present(free.plan).retimed.at(0).site, "a");
  request.frozen_days = 1;
  const RotaResult frozen = plan(request);
  EXPECT_EQ(days_in(frozen, "b").front(), 9);
  EXPECT_THAT(present(frozen.plan).retimed, IsEmpty());
}

TEST_F(SmallFirm, KeepsAPinOrNamesIt) {
  add("a", "every: 1w", {0});
  add("b", "every: 1w", {4});
  PlanRequest request = from_day(0, 7);
  request.pins = {{.site = 1, .date = on_day(2), .hours = {{500, 500}}}};
  RotaResult result = plan(request);
  EXPECT_THAT(changes_in(result), ElementsAre("a 0>2 pinned"));
  EXPECT_EQ(present(present(result.plan).changes[0].to).time, 500);
  request.pins.push_back({.site = 2, .date = on_day(2), .hours = {{500, 500}}, .extra = true});
  result = plan(request);
  EXPECT_EQ(days_in(result, "a"), Days{2});
  EXPECT_EQ(days_in(result, "b"), (Days{2, 4}));
  EXPECT_EQ(result.unmet.at(0).rule, "pins");
}

/// Tries every day for every visit of the second week, where a shift holds two. Each must stay
/// within three days of its own. Returns the fewest that move.
int plain_fewest_changes(const Days& due, const std::vector<unsigned>& open, int holiday,
                         Days& taken, size_t site = 0) {
  if (site == due.size()) return 0;
  int fewest = 99;
  for (int day = 0; day < 5; ++day) {
    if (day == holiday || (open[site] >> day & 1U) == 0 || taken[day] == 2 ||
        std::abs(day - due[site]) > 3)
      continue;
    ++taken[day];
    fewest = std::min(fewest, (day == due[site] ? 0 : 1) +
                                  plain_fewest_changes(due, open, holiday, taken, site + 1));
    --taken[day];
  }
  return fewest;
}

TEST_F(SmallFirm, ChangesAsFewVisitsAsAnyPlanCould) {
  int with_others_moved = 0;
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    sites.clear();
    tours.clear();
    Days due{0, 0, 1, 1, 2, 2, 3, 3, 4, 4};
    random.shuffle(due);
    due.resize(8);
    std::vector<unsigned> open;
    for (const int day : due) {
      const int second = random.below(5);
      const int third = random.below(5);
      open.push_back(1U << day | 1U << second | 1U << third);
      add(fmt::format("s{}", open.size()),
          fmt::format("every: 1w, days: [{}, {}, {}]", weekday_name(day), weekday_name(second),
                      weekday_name(third)),
          {day});
    }
    const int holiday = random.below(5);
    Days taken(5);
    const int fewest = plain_fewest_changes(due, open, holiday, taken);
    const auto lost = std::ranges::count(due, holiday);
    // With a longer chain of moves, a later day is the lesser evil.
    if (fewest > lost + 1) continue;
    with_others_moved += fewest > lost ? 1 : 0;
    calendar = "holidays: " + iso_date(on_day(7 + holiday));
    const RotaResult result = plan(from_day(7, 5));
    EXPECT_EQ(std::ssize(present(result.plan).changes), fewest) << seed;
    EXPECT_EQ(present(result.totals).visits, 8) << seed;
  }
  EXPECT_GE(with_others_moved, 5);
}

void expect_sound_shifts(const rota::RotaProblem& problem, const RotaResult& plan) {
  const Names sites(problem.base.sites, "site");
  for (const rota::PlannedShift& shift : plan.schedule.shifts) {
    const rota::Crew& crew = problem.crews[shift.crew];
    EXPECT_TRUE(crew.workdays[shift.weekday]);
    EXPECT_EQ(problem.days_off.holiday(*shift.date), nullptr);
    EXPECT_EQ(problem.days_off.absence(shift.crew, *shift.date), nullptr);
    rota::Tour tour;
    for (const service::Visit& visit : shift.visits) {
      const int site = tour.emplace_back(sites.find(visit.site));
      const rota::VisitRules& rules = problem.rules[site];
      EXPECT_EQ(problem.days_off.closure(site, *shift.date), nullptr);
      EXPECT_TRUE(rules.weekdays[shift.weekday] &&
                  plainly_open(problem, site, shift.weekday, visit.time));
      EXPECT_TRUE(rules.needs.empty() || crew.has_skill(rules.needs.front()));
    }
    EXPECT_LT(plain_tour_cost(problem, crew, shift.weekday, tour, -kNothing), -kNothing);
    EXPECT_LE(shift.returns, crew.shift.to);
    EXPECT_LE(shift.returns - shift.leaves, crew.longest_shift.value_or(problem.day_length));
  }
}

void expect_hard_gaps_kept_or_named(const rota::RotaProblem& problem, const RotaResult& plan) {
  for (int site = 0; site < problem.size(); ++site) {
    const std::string& id = problem.base.sites[site].id;
    const Date* last = find_named(present(plan.plan).last_visits, id);
    if (last == nullptr || std::ranges::count(plan.unmet, id, &rota::UnmetSite::site) > 0) continue;
    int before = static_cast<int>((*last - kMonday).count());
    for (const int day : days_in(plan, id)) {
      EXPECT_GE(day - before, problem.rules[site].min_gap) << id;
      EXPECT_LE(day - before, problem.rules[site].max_gap.value_or(day - before)) << id;
      before = day;
    }
  }
}

TEST(PlanOnDates, KeepsEveryRuleOfRandomFirmsOrNamesIt) {
  size_t changes = 0;
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    rota::RotaProblem problem = seed % 3 == 0   ? random_firm(random, 8)
                                : seed % 3 == 1 ? random_rota(random, 9, 7, 2)
                                                : random_rota_with_detours(random, 8);
    const rota::RotaSearchData data(problem, rota::site_feasibility(problem));
    const rota::Rota tours = rota::build_rota(data, rota::Rota(problem.slots()), {}, random).rota;
    const auto some_days = [&] {
      const Date first = on_day(random.below(14));
      return std::vector<DateSpan>{{first, first + std::chrono::days(random.below(3))}};
    };
    problem.days_off = {
        some_days(), {{0, some_days()}}, {{1 + random.below(problem.size() - 1), some_days()}}};
    Progress silent;
    RotaResult plan = rota::dated(rota::rota_report(problem, {tours}), kMonday);
    for (const int day : {0, 3}) {
      plan = rota::plan_on_dates(problem, {plan}, {on_day(day), 14, random.below(3)}, {}, random,
                                 silent);
      expect_sound_shifts(problem, plan);
      expect_hard_gaps_kept_or_named(problem, plan);
      changes += present(plan.plan).changes.size();
    }
  }
  EXPECT_GT(changes, 60U);
}

}  // namespace
}  // namespace rondo::test
