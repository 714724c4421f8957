#include "core/io/time/intervals.h"
#include "core/io/time/windows.h"
#include "tests/support/tables.h"

namespace rondo::test {
namespace {

const std::string kWithCalendar = "{speed: 30 km/h}\ncalendar: {depot: a, shift: 06:00-22:00}";

TEST(Windows, ReadAsPeopleTypeThem) {
  const std::vector<std::tuple<std::string, double, double>> windows = {
      {"1-3pm", 13, 15},
      {"2:00-4:00 PM", 14, 16},
      {"9-5pm", 9, 17},
      {"11-1pm", 11, 13},
      {"12-2 p.m.", 12, 14},
      {"8-8pm", 8, 20},
      {"08:00-9pm", 8, 21},
      {"9-11am", 9, 11},
      {"9am-5", 9, 17},
      {"1pm-3:30", 13, 15.5},
      {"0900-1130", 9, 11.5},
      {"9am to noon", 9, 12},
      {"6pm-midnight", 18, 24},
      {"8h30\u00A0\u2013\u00A012h", 8.5, 12},
      {"1-3", 1, 3},
      {"9\u00A0to\u00A05\u202FPM", 9, 17}};
  for (const auto& [text, from, to] : windows) {
    EXPECT_EQ(parse_window(text),
              DayWindow(static_cast<int>(3600 * from), static_cast<int>(3600 * to)))
        << text;
  }
  for (const char* text : {"", "0900", "600-720", "0975-1100", "13-15pm", "9-", "mon-fri"})
    EXPECT_EQ(parse_window(text), std::nullopt) << text;
}

TEST(Windows, MayStandInTwoColumns) {
  const auto hours_of_b = [](const std::string& cells, const std::string& units) {
    const ReadSites read = read_sites("id,lat,lon,von,bis\na,1,1,,\nb,1,1," + cells,
                                      ", columns: {open: [von, bis]}" + units, kWithCalendar);
    EXPECT_TRUE(read.warnings.empty());
    return std::pair(read.rules[1].open.span().from, read.rules[1].open.span().to);
  };
  using Span = std::pair<Time, Time>;
  EXPECT_EQ(hours_of_b("09:30,3 pm", ""), Span(570, 900));
  EXPECT_EQ(hours_of_b("930,1500", ", units: {open: hhmm}"), Span(570, 900));
  EXPECT_EQ(hours_of_b("570,900", ", units: {open: minutes}"), Span(570, 900));
  EXPECT_EQ(hours_of_b(",11:00", ""), Span(0, 660));
  EXPECT_TRUE(refuses([&] { hours_of_b("570,900", ""); }, {"data:3", "von to bis"}));
}

TEST(Intervals, MayBeFrequencies) {
  for (const char* text : {"twice a week", "2x weekly", "2/week", "2 times per week",
                           "4 per fortnight", "semi-weekly", "2\u00A0×\u00A0week"})
    EXPECT_EQ(parse_interval(text), 3.5 * 86400) << text;
  for (const char* text : {"every other week", "once every 2 weeks", "every\u00A02\u202Fweeks"})
    EXPECT_EQ(parse_interval(text), 14 * 86400) << text;
  for (const char* text : {"twice", "0/week", "2/m", "x week", "2", "often"})
    EXPECT_EQ(parse_interval(text), std::nullopt) << text;
  for (const std::string text : {"biweekly", "Bi-Monthly", "biannual"}) {
    EXPECT_TRUE(
        refuses([&] { read_sites("lat,lon,every\n1,1," + text); }, {text, "ambiguous", "twice a"}));
  }
}

TEST(Amounts, MayHaveACurrency) {
  const auto cost_of = [](const std::string& cells) {
    return read_sites("lat|lon|visit_cost\n1.5|1.5|" + cells).sites[0].visit_cost;
  };
  for (const char* cell :
       {"$1200", "$1,200", "$ 1,200.00", "1\u00A0200\u00A0€", "1.200,00 €", "GBP 1200"})
    EXPECT_EQ(cost_of(cell), 1200) << cell;
  EXPECT_TRUE(refuses([&] { cost_of("€1.200"); }, {"ambiguous"}));
  EXPECT_TRUE(refuses([&] { cost_of("$12k"); }, {"$12k"}));
  EXPECT_TRUE(refuses([&] { cost_of("$5\n1|1|€5"); }, {"data:3", "mixes $ and €"}));
}

TEST(Cells, MayHoldNoBreakSpaces) {
  const ReadSites read = read_sites(
      "id;location;days;last_visit;service\na;1.5, 2.5\n"
      "b;1.5,\u00A02.25;Mon\u00A0Thu;4\u00A0Mar\u00A02026;1\u00A0h\u00A030\u00A0min\n",
      "", kWithCalendar);
  EXPECT_EQ(read.sites[1].lon, 2.25);
  EXPECT_EQ(read.sites[1].service, 90);
  EXPECT_EQ(read.rules[1].weekdays.count(), 2);
  EXPECT_EQ(read.rules[1].last_visit, parse_date("2026-03-04"));
}

TEST(Units, AreStatedOrWarnedOf) {
  for (const std::string header : {"Intervall in Tagen", "Days", "DaysBetweenVisits", "Turnus"}) {
    const std::string table = "lat,lon," + header + "\n1,1,42\n";
    const std::string named = ", columns: {every: " + header + '}';
    EXPECT_TRUE(
        is_one_with(read_sites(table, named).warnings, {header, "minute", "units: {every: days}"}));
    const ReadSites stated = read_sites(table, named + ", units: {every: days}");
    EXPECT_EQ(stated.sites[0].payoff.latest, 42 * 1440);
    EXPECT_TRUE(stated.warnings.empty());
  }
  const std::string counted = "lat,lon,Visits per week\n1,1,2\n";
  const std::string named = ", columns: {every: Visits per week}";
  EXPECT_TRUE(is_one_with(read_sites(counted, named).warnings, {"units: {every: per week}"}));
  EXPECT_EQ(read_sites(counted, named + ", units: {every: per week}").sites[0].payoff.latest, 5040);
  EXPECT_TRUE(read_sites("lat,lon,every\n1,1,42\n").warnings.empty());
  EXPECT_TRUE(
      refuses([&] { read_sites(counted, named + ", units: {every: often}"); }, {"units.every"}));
}

TEST(Headers, AreNamedIfNearlyAKey) {
  for (const std::string header : {"servce", "Serivce (min)", "evry", "pyas", "visit_cots"}) {
    const std::string table = "lat,lon," + header + "\n1,1,5\n";
    EXPECT_TRUE(is_one_with(read_sites(table).warnings, {"data:1", header, "columns: {"}));
    EXPECT_TRUE(read_sites(table, ", notes: [" + header + ']').warnings.empty());
  }
  EXPECT_TRUE(read_sites("lat,lon,date,state,road,name,location\n1,1,5,MO,A1,x,Main st\n")
                  .warnings.empty());
}

TEST(Headers, AreNamedIfTheyLookLikeARule) {
  const auto warnings_of = [](const std::string& header, const std::string& cell,
                              const std::string& travel = "{speed: 30 km/h}") {
    return read_sites(fmt::format("id,lat,lon,{}\na,1,1,{}\n", header, cell), "", travel).warnings;
  };
  EXPECT_TRUE(is_one_with(warnings_of("Cleaning frequency", "?"),
                          {"columns: {every: \"Cleaning frequency\"}"}));
  EXPECT_TRUE(is_one_with(warnings_of("Plan", "weekly"), {"columns: {every:"}));
  EXPECT_TRUE(is_one_with(warnings_of("Besuchsdauer", "20"), {"columns: {service:"}));
  EXPECT_TRUE(is_one_with(warnings_of("open", "9-12"), {"calendar"}));
  EXPECT_TRUE(is_one_with(warnings_of("Technician", "Tom", kWithCalendar),
                          {"columns: {crew: \"Technician\"}"}));
  EXPECT_TRUE(is_one_with(warnings_of("Deadline", "May", kWithCalendar), {"Deadline", "a rule"}));
  EXPECT_TRUE(is_one_with(warnings_of("tw_start,tw_end", "9:00,11:00", kWithCalendar),
                          {"columns: {open: [\"tw_start\", \"tw_end\"]}"}));
  EXPECT_TRUE(warnings_of("Contract duration,from,to,crew", "2y,2010,2015,").empty());
}

TEST(Headers, AreNotTakenFromARowOfData) {
  for (const char* text : {"NO,N,E,USED\n1,39,-79,Y\n", "NO,N,E,STATE\n1,39.1,-79.9,Open\n"})
    EXPECT_EQ(Table({"data", text}, {"x", "y", "open"}).headers().front(), "NO") << text;
}

TEST(Positions, DrawAHintThatWouldHelp) {
  const auto error_of = [](const std::string& cells) {
    try {
      read_sites("lat,lon\n" + cells);
    } catch (const InputError& error) {
      return std::string(error.what());
    }
    return std::string();
  };
  EXPECT_NE(error_of("144.9,-37.8").find("swap"), std::string::npos);
  EXPECT_NE(error_of("39920100,32850200").find("decimal marks"), std::string::npos);
  for (const char* cells : {"39920100,32", "95,120"})
    EXPECT_EQ(error_of(cells).find("swap"), std::string::npos);
  EXPECT_TRUE(is_one_with(
      read_sites("X,Y\n-93.35,44.90\n-93.10,45.01\n", "", "{metric: euclidean}").warnings,
      {"degrees"}));
  EXPECT_TRUE(is_one_with(
      read_sites("X,Y\n440443,4474290\n440134,4474678\n", "", "{metric: euclidean}").warnings,
      {"metres"}));
}

TEST(SkippedRows, ShareOneWarningForOneReason) {
  const ReadSites read = read_sites(
      "lat,lon,service\n1,1,5\n1,1,a; b\n1,1,soon\n1,1,?\n1,1,5\n1,1,-\n", ", unusable_rows: skip");
  EXPECT_EQ(read.sites.size(), 2);
  EXPECT_TRUE(is_one_with(read.warnings, {"data:3", "left out", "3 more, on lines 4-5 and 7"}));
}

TEST(SitesWithoutAPayoff, AreNamedUnlessTheyServeAsDepotOrJunction) {
  const std::string sites = "sites: [{id: a, x: 0, y: 0, every: 9}, {id: b, x: 1, y: 0}]\ntravel: ";
  EXPECT_TRUE(is_one_with(service::warnings_about(problem_from(sites + "{metric: euclidean}")),
                          {"\"b\"", "no payoff"}));
  EXPECT_TRUE(service::warnings_about(problem_from(sites + "{metric: euclidean}"), {1}).empty());
  EXPECT_TRUE(
      service::warnings_about(problem_from(sites + "{edges: [[b, a, 1], [a, a, 1]]}")).empty());
}

TEST(TimeZones, MustExistAndSuitTheSites) {
  const auto read_in = [](const std::string& zone) {
    return read_sites(
        "id,lat,lon\na,50,14\n", "",
        "{speed: 30 km/h}\ncalendar: {depot: a, shift: 8-16, time_zone: " + zone + '}');
  };
  for (const char* zone : {"Europe/Prague", "UTC", "CET"})
    EXPECT_TRUE(read_in(zone).warnings.empty());
  for (const std::string zone : {"Europe/Prag", "prague"})
    EXPECT_TRUE(refuses([&] { read_in(zone); }, {"plan.yaml:5", zone, "mean \"Europe/Prague\""}));
  EXPECT_TRUE(refuses([&] { read_in("PST"); }, {"no such time zone"}));
  EXPECT_TRUE(is_one_with(read_in("America/New_York").warnings, {"6 hours"}));
}

}  // namespace
}  // namespace rondo::test
