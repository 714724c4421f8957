#include "core/io/errors.h"
#include "core/io/text/text.h"
#include "core/rota/model/prepare.h"
#include "core/rota/rules/broken_rules.h"
#include "core/rota/rules/rule.h"
#include "core/rota/search/ruin.h"
#include "core/rota/search/shortfall.h"
#include "tests/support/rotas.h"
#include "tests/support/support.h"

#include <nlohmann/json.hpp>

namespace rondo::test {
namespace {

using namespace rota;
using Messages = std::vector<std::string>;

// Nothing outside this file knows of these four rules.

class OnlyByCrew : public Rule {
 public:
  OnlyByCrew(int site, int crew) : site_(site), crew_(crew) {}

  void limit_shifts(const RotaProblem& problem, Eligibility& table) const override {
    table.admit_only(site_, CrewSet().set(crew_),
                     fmt::format("is only for crew \"{}\"", problem.crews[crew_].id));
  }

 private:
  int site_;
  int crew_;
};

class Holiday : public Rule {
 public:
  explicit Holiday(int day) : day_(day) {}

  void limit_shifts(const RotaProblem& problem, Eligibility& table) const override {
    for (int crew = 0; crew < problem.crew_count(); ++crew)
      table.close_crew(crew, DaySet().set(day_), "falls on a holiday");
  }

 private:
  int day_;
};

class MostVisits : public TourRule {
 public:
  explicit MostVisits(int most) : TourRule("most_visits"), most_(most) {}

  [[nodiscard]] std::string breach(const Shift& shift) const override {
    if (shift.size() <= most_) return {};
    return fmt::format("has {} visits, over its limit of {}", shift.size(), most_);
  }

 private:
  int most_;
};

class Wages : public TourRule {
 public:
  explicit Wages(std::vector<double> per_minute)
      : TourRule("wages"), per_minute_(std::move(per_minute)) {}

  [[nodiscard]] double cost(const Shift& shift) const override {
    return per_minute_[shift.problem.crew_index(shift.slot)] *
           static_cast<double>(shift.table.returns - shift.table.leaves);
  }

 private:
  std::vector<double> per_minute_;
};

template <typename... Rules>
RotaProblem with_rules(RotaProblem problem, Rules... rules) {
  (problem.added_rules.push_back(std::make_shared<Rules>(std::move(rules))), ...);
  return prepared(std::move(problem));
}

/// Three sites in a row, 10 minutes apart, each of which needs a visit within `max_gap`.
RotaProblem three_in_a_row(const std::string& calendar, const std::string& max_gap = "1d") {
  return rota_from(fmt::format(
      "sites:\n  - {{id: yard, x: 0, y: 0}}\n  - {{id: a, x: 10, y: 0, max_gap: {0}}}\n"
      "  - {{id: b, x: 20, y: 0, max_gap: {0}}}\n  - {{id: c, x: 30, y: 0, max_gap: {0}}}\n"
      "travel: {{metric: manhattan, cost_per_time: 1}}\n"
      "calendar: {{depot: yard, shift: 8-16, {1}}}",
      max_gap, calendar));
}

Rota best_rota_of(const RotaProblem& problem) {
  const auto [rota, score] = searched(RotaSearchData(problem, site_feasibility(problem)));
  return rota;
}

double cycle_value(const RotaProblem& problem, const Rota& rota) {
  return score(problem, rota).value * static_cast<double>(problem.period());
}

std::string why_infeasible(const RotaProblem& problem) {
  try {
    check_feasibility(problem, site_feasibility(problem));
  } catch (const Infeasible& error) {
    return error.what();
  }
  return "feasible";
}

TEST(AddedRule, GivesASiteToItsCrewAndExplainsABreach) {
  const RotaProblem free =
      three_in_a_row("cycle: 1d, crews: [north, {name: south, shift_cost: 5}]");
  const Rota by_north = best_rota_of(free);
  ASSERT_EQ(by_north[0].size(), 3);

  const RotaProblem problem = with_rules(free, OnlyByCrew(2, 1));
  const Rota rota = best_rota_of(problem);
  EXPECT_EQ(rota[1].size(), 3);
  EXPECT_EQ(broken_rules(problem, {rota}), Messages());
  EXPECT_EQ(
      broken_rules(problem, {.rota = {{1, 2, 3}, {}}, .sources = {{"p:2", "p:3", "p:4"}, {}}}),
      Messages{"p:3: \"b\" on day 0 (mon) is only for crew \"south\""});
}

TEST(AddedRule, MovesVisitsOffAHolidayAndExplainsABreach) {
  // With gaps of two days in a cycle of four, a holiday on one day leaves just the other parity.
  const RotaProblem free = three_in_a_row("cycle: 4d", "2d");
  for (const int holiday : {0, 1}) {
    const RotaProblem problem = with_rules(free, Holiday(holiday));
    const Rota rota = best_rota_of(problem);
    EXPECT_EQ(days_of(problem, slots_by_site(problem, rota)[3]), (Days{1 - holiday, 3 - holiday}));
    EXPECT_EQ(score(problem, rota).tally.shifts, 3);
  }
  EXPECT_EQ(broken_rules(with_rules(free, Holiday(2)), {{{1, 2, 3}, {}, {1, 2, 3}, {}}}),
            Messages{"crew \"0\" on day 2 (wed) falls on a holiday"});
}

TEST(AddedRule, IsHeededBeforeAnySearch) {
  const RotaProblem daily = three_in_a_row("cycle: 3d, crews: [north, south]");
  EXPECT_EQ(why_infeasible(daily), "feasible");
  EXPECT_PRED_FORMAT2(::testing::IsSubstring,
                      "max_gap of 1d cannot be kept on the days left to it (days 0, 2)",
                      why_infeasible(with_rules(daily, Holiday(1))));
  EXPECT_PRED_FORMAT2(::testing::IsSubstring,
                      "\"b\" is required, but no shift may serve it, since every visit is only for "
                      "crew \"north\", or is only for crew \"south\"",
                      why_infeasible(with_rules(daily, OnlyByCrew(2, 0), OnlyByCrew(2, 1))));
  EXPECT_TRUE(refuses([&] { with_rules(daily, OnlyByCrew(9, 0)); }, {"site 9", "0 to 3"}));
}

TEST(AddedRule, TightensTheBound) {
  // The site pays 7 for each visit, and the crew that it is held to works on one day in seven.
  const RotaProblem free = rota_from(
      "sites: [{id: yard, x: 0, y: 0}, {id: a, x: 1, y: 0, payoff: {points: [[1, 7]]}}]\n"
      "travel: {metric: manhattan}\n"
      "calendar: {depot: yard, shift: 8-16, cycle: 1w, crews: [north, {workdays: mon}]}");
  const auto weekly_bound = [](const RotaProblem& problem) {
    return RotaSearchData(problem, site_feasibility(problem)).bound.value * 7 * 1440;
  };
  EXPECT_NEAR(weekly_bound(free), 49, 1e-9);
  EXPECT_NEAR(weekly_bound(with_rules(free, OnlyByCrew(1, 1))), 7, 1e-9);
}

TEST(TourRule, SplitsATourAndExplainsABreach) {
  const RotaProblem problem = with_rules(three_in_a_row("cycle: 1d, crews: 2"), MostVisits(2));
  // One crew drives to a and back, and the other to b and c and back.
  EXPECT_NEAR(cycle_value(problem, best_rota_of(problem)), -20 - 60, 1e-9);
  EXPECT_EQ(broken_rules(problem, {{{1, 2, 3}, {}}}),
            Messages{"crew \"0\" on day 0 (mon) has 3 visits, over its limit of 2"});
}

TEST(TourRule, IsBlamedForASiteThatItKeepsOut) {
  const RotaProblem problem = with_rules(three_in_a_row("cycle: 1d"), MostVisits(2));
  const std::vector<UnmetSite> unmet =
      unmet_report(RotaSearchData(problem, site_feasibility(problem)), best_rota_of(problem));
  ASSERT_EQ(unmet.size(), 1);
  EXPECT_EQ(unmet[0].rule, "most_visits");
}

TEST(TourRule, HasItsCostScoredAndAvoided) {
  const RotaProblem problem = with_rules(three_in_a_row("cycle: 1d, crews: 2"), Wages({3, 2}));
  EXPECT_NEAR(cycle_value(problem, {{1, 2, 3}, {}}), -60 - 3 * 60, 1e-9);
  EXPECT_NEAR(cycle_value(problem, best_rota_of(problem)), -60 - 2 * 60, 1e-9);
}

TEST(AddedRule, HoldsThroughEveryKindOfMove) {
  Random random(8);
  int checked = 0;
  for (int trial = 0; trial < 10; ++trial) {
    RotaProblem free = random_rota(random, 15, 7, 3);
    for (int site = 1; site <= 8; ++site)
      free.added_rules.push_back(std::make_shared<OnlyByCrew>(site, random.below(3)));
    const RotaProblem problem =
        with_rules(free, Holiday(random.below(7)), MostVisits(2), Wages({0.01, 0.02, 0}));
    const RotaSearchData data(problem, site_feasibility(problem));
    ASSERT_TRUE(data.has_short_cuts && data.has_shared_costs);
    WorkingRota working(data, build_rota(data, Rota(problem.slots()), {}, random).rota);
    const Prices prices{.work = 0.01};
    Inserter inserter(working, prices, random);
    Ruin ruin(working, inserter, random);
    Rota rota;
    for (int step = 0; step < 400; ++step) {
      ruin.reshape();
      if (!working.settle().keep_all_rules()) {
        working.undo();
        continue;
      }
      working.commit();
      working.copy_to(rota);
      const Tally afresh = score(problem, rota).tally;
      const Messages broken = broken_rules(problem, {rota});
      ASSERT_EQ(broken.size(), afresh.unmet) << as_lines(broken);
      ASSERT_NEAR(working.sums().tally.earned, afresh.earned, 1e-6);
      ++checked;
    }
  }
  EXPECT_GT(checked, 2000);
}

}  // namespace
}  // namespace rondo::test
