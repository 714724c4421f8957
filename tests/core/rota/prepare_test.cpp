#include "core/rota/model/prepare.h"

#include <cmath>

#include "core/rota/model/cycle.h"
#include "core/rota/read/match_rota.h"
#include "tests/support/rotas.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace rota;
using namespace std::chrono_literals;

constexpr Time kMinutesInDay = 1440;

const char* const kClinicAndSchool = R"(
sites:
  - {id: yard, open: "07:00-15:00", days: mon-fri}
  - {id: clinic, every: 7d, pays: 70, max_gap: 9d, service: 30, load: 4, last_visit: 2027-02-26}
  - {id: school, patterns: [[1], [8]], open: "13:00-14:00", days: tue, visit_cost: 2}
travel: {matrix: [[0, 10, 20], [10, 0, null], [20, 15, 0]], cost_per_time: 0.5}
calendar:
  cycle: 2w
  start: 2027-03-03
  depot: yard
  shift: 8-16
  crews: [{name: van, capacity: 9, break: {length: 30, within: 11-13}}, {shift_cost: 5}]
  prefer: {same_crew: 2}
)";

RotaProblem clinic_and_school() {
  RotaProblem problem;
  problem.base.clock = {"minute", 60};
  const double week = 7 * kMinutesInDay;
  problem.base.sites = {
      {.id = "yard"},
      {.id = "clinic", .payoff = service::Payoff::every(week, 70, 70 / week), .service = 30},
      {.id = "school", .visit_cost = 2}};
  problem.base.travel_times = {0, 10, 20, 10, 0, service::ServiceProblem::kNoMove, 20, 15, 0};
  problem.base.cost_per_time = 0.5;
  problem.rules = {{.weekdays = 0b11111, .open = Hours{420, 900}},
                   {.max_gap = 9,
                    .load = 4,
                    .last_visit = Date(2027y / 2 / 26),
                    .terms = Terms{.interval = 7, .pays = 70, .late = 70 / week}},
                   {.weekdays = 0b10, .open = Hours{780, 840}, .patterns = {{1}, {8}}}};
  problem.crews = {
      {.id = "van", .shift = {480, 960}, .pause = Break{30, {660, 750}}, .capacity = 9},
      {.shift = {480, 960}, .shift_cost = 5}};
  problem.prefer.same_crew = 2;
  problem.days = 14;
  problem.start = 2027y / 3 / 3;
  return problem;
}

void expect_alike(const RotaProblem& one, const RotaProblem& other) {
  ASSERT_EQ(one.size(), other.size());
  const auto fields = [](const service::Site& site) {
    return std::tuple(site.id, site.service, site.visit_cost, site.required, site.payoff.latest,
                      site.payoff(kMinutesInDay), site.payoff(20 * kMinutesInDay));
  };
  for (int site = 0; site < one.size(); ++site) {
    EXPECT_EQ(fields(one.base.sites[site]), fields(other.base.sites[site])) << site;
    EXPECT_TRUE(one.rules[site] == other.rules[site]) << site;
  }
  EXPECT_EQ(one.base.travel_times, other.base.travel_times);
  EXPECT_TRUE(one.crews == other.crews);
  EXPECT_TRUE(one.prefer == other.prefer);
  EXPECT_TRUE(one.eligibility == other.eligibility);
  EXPECT_EQ(
      std::tie(one.day_length, one.days, one.chose_cycle, one.start, one.start_day),
      std::tie(other.day_length, other.days, other.chose_cycle, other.start, other.start_day));
}

TEST(Prepared, GivesTheProblemThatItsConfigDoes) {
  const RotaProblem built = prepared(clinic_and_school());
  const RotaProblem read = rota_from(kClinicAndSchool);
  expect_alike(built, read);
  const auto [built_rota, built_score] = searched(RotaSearchData(built, site_feasibility(built)));
  const auto [read_rota, read_score] = searched(RotaSearchData(read, site_feasibility(read)));
  EXPECT_EQ(built_rota, read_rota);
  EXPECT_EQ(built_score.value, read_score.value);
  EXPECT_EQ(built_score.tally.unmet, 0);
}

TEST(Prepared, LeavesAProblemThatWasReadAsItIs) {
  Random random(9);
  for (int trial = 0; trial < 50; ++trial) {
    const RotaProblem problem =
        trial % 2 == 0 ? random_rota(random, 8, 7, 2) : random_rota_with_detours(random, 8);
    expect_alike(prepared(problem), problem);
  }
}

TEST(Prepared, KeepsAChosenCycleAndTheDatesOfAnEarlierRota) {
  RotaProblem problem = clinic_and_school();
  problem.days = 0;
  problem = prepared(problem);
  expect_alike(prepared(problem), problem);
  choose_cycle(problem);
  ASSERT_EQ(problem.days, 14);
  // The earlier rota began on the Monday nine days before this one's start.
  follow_on(read_rota_file({"last.csv", "day,date,crew,site\n0,2027-02-22,van,clinic\n"}, problem),
            problem);
  ASSERT_EQ(problem.start_day, 9);
  expect_alike(prepared(problem), problem);
}

TEST(Prepared, NamesEveryFieldAtFault) {
  const auto refuses_after = [](const auto& change, const std::vector<std::string>& parts) {
    RotaProblem problem = clinic_and_school();
    change(problem);
    return refuses([&] { prepared(problem); }, parts);
  };
  EXPECT_TRUE(refuses([] { prepared({}); },
                      {"unit_seconds is 0", "base.sites is 0", "the size of crews is 0"}));
  EXPECT_TRUE(refuses_after(
      [](RotaProblem& problem) {
        problem.base.travel_times.pop_back();
        problem.rules.pop_back();
        problem.added_rules.emplace_back();
      },
      {"travel_times is 8; 3 sites need 9", "the size of rules is 2", "added_rules is null"}));
  EXPECT_TRUE(refuses_after(
      [](RotaProblem& problem) {
        problem.base.travel_times[1] = -5;
        problem.base.sites[1].service = -1;
        problem.base.sites[2].id = "yard";
        problem.rules[1].load = NAN;
        problem.rules[1].patterns = {{3, 1}};
        problem.crews[0].depot = 3;
        problem.crews[1].shift = {960, 480};
      },
      {"from \"yard\" to \"clinic\" is -5", "site \"clinic\": service is -1", "id is taken",
       "load is nan", "a pattern is [3, 1]", "crew \"van\": depot is 3; it must be from 0 to 2",
       "crew \"1\": shift.to is 480"}));
  EXPECT_TRUE(refuses_after([](RotaProblem& problem) { problem.crews[0].workdays = 0b1100000; },
                            {"crew \"van\"", "its depot \"yard\" is closed"}));
  EXPECT_TRUE(refuses_after([](RotaProblem& problem) { problem.days = 10; },
                            {"days is 10; it must be whole weeks"}));
}

}  // namespace
}  // namespace rondo::test
