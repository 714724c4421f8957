#include "core/io/errors.h"
#include "core/io/text/text.h"
#include "core/rota/read/match_rota.h"
#include "tests/support/rotas.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace rota;

const std::string kTable =
    "sites: {file: data, defaults: {x: 10, y: 0, service: 5}}\ntravel: {metric: manhattan}\n";

std::string impossibility(const std::string& table, const std::string& calendar = "") {
  const RotaProblem problem =
      rota_from(kTable + "calendar: {depot: yard, cycle: 2w, shift: 8-16" + calendar + "}", table);
  try {
    return "warned" + as_lines(check_feasibility(problem, site_feasibility(problem)));
  } catch (const Infeasible& error) {
    return error.what();
  }
}

TEST(ReadCalendar, TakesEveryRuleFromAColumn) {
  const RotaProblem problem = rota_from(
      kTable +
          "calendar: {depot: yard, cycle: 2w, shift: '7:30 am - 4 pm', start: 2027-01-06, "
          "workdays: Mon-Fri,\n"
          "  crews: [north, {name: south, depot: b, workdays: [sat], capacity: 3, break: 30min}]}",
      "id;every;min_gap;max_gap;days;open;patterns;load;last_visit\n"
      "yard;;;;;;;;\na;1w;36h;10d;Mon, Thursday;9.00–12h30;0 7|3 10;2,5;25/12/2026\nb;;;;;;[[1], "
      "[2]];;\n");
  const VisitRules& a = problem.rules[1];
  EXPECT_EQ(a.min_gap, 2);
  EXPECT_EQ(a.max_gap, 10);
  EXPECT_EQ(a.weekdays, Weekdays(0b1001));
  EXPECT_EQ(a.open, (Hours{540, 750}));
  EXPECT_EQ(a.patterns, (std::vector<Days>{{0, 7}, {3, 10}}));
  EXPECT_EQ(a.load, 2.5);
  EXPECT_EQ(a.due_in, -5);
  EXPECT_TRUE(problem.base.sites[1].required);
  EXPECT_EQ(problem.base.sites[0].service, 0);
  EXPECT_EQ(problem.start_day, 2);
  EXPECT_EQ(problem.crews[0].shift, (Hours{450, 960}));
  EXPECT_EQ(problem.crews[0].workdays, Weekdays(0b11111));
  EXPECT_EQ(problem.crews[1].depot, 2);
  EXPECT_EQ(problem.crews[1].working_time(), 480);
}

TEST(ReadCalendar, TakesHoursByWeekdayInEveryForm) {
  const RotaProblem problem = rota_from(
      "sites: [{id: yard}, {open: {mon-tue: [9-10, 11-12], wed: closed, sun: '22:00-02:00'}}]\n"
      "travel: {matrix: [[0, 1], [1, 0]]}\ncalendar: {depot: yard, shift: 8-16}");
  EXPECT_EQ(
      problem.rules[1].open.text(problem.base.clock),
      "mon 00:00-02:00, 09:00-10:00, 11:00-12:00; tue 09:00-10:00, 11:00-12:00; sun 22:00-24:00");
}

TEST(ReadCalendar, NamesWhatIsWrong) {
  const auto refused = [](const std::string& calendar, const std::string& table,
                          const std::vector<std::string>& parts) {
    return refuses([&] { rota_from(kTable + "calendar: {depot: yard, " + calendar + "}", table); },
                   parts);
  };
  EXPECT_TRUE(refused("shift: 8-16, cycle: 10d, workdays: mon-fri", "id\nyard\n",
                      {"cycle", "whole weeks"}));
  EXPECT_TRUE(refused("shift: 8-16, cycle: 36h", "id\nyard\n", {"whole days"}));
  EXPECT_TRUE(refused("shift: 9-5", "id\nyard\n", {"shift", "17:00 for the afternoon"}));
  EXPECT_TRUE(refused("shift: 8-16", "id\nyards\n", {"depot", "\"yards\""}));
  EXPECT_TRUE(refused("shift: 8-9, break: 2h", "id\nyard\n", {"break", "does not fit"}));
  EXPECT_TRUE(refused("shift: 8-16, crews: [a, a]", "id\nyard\n", {"another crew"}));
  EXPECT_TRUE(refused("shift: 8-16", "id,days\nyard,\na,mon funday\n", {"data.csv:3", "funday"}));
  EXPECT_TRUE(refused("shift: 8-16", "id,max_gap\nyard,\na,14\n", {"data.csv:3", "1d"}));
  EXPECT_TRUE(refused("shift: 8-16, cycle: 3d", "id,patterns\nyard,\na,3\n", {"\"a\"", "day 3"}));
}

TEST(SiteFeasibility, NamesTheSiteAndTheRuleBeforeAnySearch) {
  const auto says = [](const std::string& text, const std::vector<std::string>& parts) {
    return std::ranges::all_of(
        parts, [&](const std::string& part) { return text.find(part) != std::string::npos; });
  };
  EXPECT_PRED2(says, impossibility("id,x,required\nyard,0,\nfar,240,yes\n"),
               (std::vector<std::string>{"no rota", "\"far\"", "8h 5min"}));
  EXPECT_PRED2(says, impossibility("id,x\nyard,0\nfar,240\n"),
               (std::vector<std::string>{"warned", "\"far\" is left out"}));
  EXPECT_PRED2(
      says,
      impossibility("id,load,days,max_gap,open\nyard,,,,\na,9,,14d,\nb,,mon,5d,\nc,,,7d,17-18\n",
                    ", capacity: 8"),
      (std::vector<std::string>{"\"a\"", "capacity of 8", "\"b\"", "max_gap of 5d", "(mon)",
                                "\"c\"", "open 17:00"}));
}

TEST(ReadRota, NamesEveryBrokenRuleWithItsLine) {
  RotaProblem problem = rota_from(
      kTable + "calendar: {depot: yard, cycle: 1w, shift: 8-9, workdays: mon-fri, capacity: 3}",
      "id,x,days,open,min_gap,max_gap,load,patterns\nyard,0,,,,,,\na,,tue,,,,2,\nb,,,8-8:05,2d,,2,"
      "\nc,40,,,,3d,,\nd,,,,,,,4\ne,,,,,7d,,\n");
  const RotaFile file = read_rota_file(
      {"plan.csv", "weekday,arrival,site\nmon,08:05,a\nmon,,b\ntue,,b\nsat,,c\nwed,,d\n"}, problem);
  const std::string faults = as_lines(broken_rules(problem, match_rota(file, problem)));
  for (const char* fault :
       {"plan.csv:2: \"a\" on day 0 (mon) is outside its days (tue)",
        "cannot be there before 08:10",
        "plan.csv:3: \"b\" on day 0 (mon) is at 08:10, but it is open",
        "load of 4, over its capacity", "plan.csv:4: \"b\" has a gap of 1d", "outside its workdays",
        "back at 09:25", "max_gap is 3d", "none of its patterns", "\"e\" is never visited"}) {
    EXPECT_NE(faults.find(fault), std::string::npos) << fault << faults;
  }
}

TEST(ReadRota, SurvivesWhatASpreadsheetDoesToDatesAndIds) {
  RotaProblem problem = rota_from(kTable + "calendar: {depot: yard, cycle: 1w, shift: 8-9}",
                                  "id\nyard\n007\nKarlín\n");
  for (const char* dates : {"01/03/2027,Mon.,7\n02/03/2027", "3/1/2027,Mon.,7\n3/2/2027"}) {
    const InputFile file{"plan.csv",
                         fmt::format("date,weekday,site\n{},tue,Karli\u0301n\n", dates)};
    EXPECT_EQ(match_rota(read_rota_file(file, problem), problem).rota,
              (Rota{{1}, {2}, {}, {}, {}, {}, {}}));
  }
}

TEST(ReadRota, RefusesARowWhoseDayAndDateDisagree) {
  const RotaProblem problem =
      rota_from(kTable + "calendar: {depot: yard, cycle: 1w, shift: 8-9}", "id\nyard\na\n");
  EXPECT_TRUE(refuses(
      [&] {
        read_rota_file(
            {"plan.csv", "date,day,site\n2027-01-04,0,a\n2027-01-05,1,a\n2027-01-07,2,a\n"},
            problem);
      },
      {"plan.csv:4", "day 2 (wed)"}));
}

}  // namespace
}  // namespace rondo::test
