#include "core/io/files.h"
#include "core/io/positions.h"
#include "core/io/time/duration.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace service;

const std::string kTown =
    "problem: service\nunit: minute\ntravel: {speed: 30 km/h}\nsites: {file: data}";

TEST(Durations, ReadAsPeopleTypeThem) {
  for (const char* text : {"90min", "90 Minutes", "90 mins.", "1.5h", "1h30", "1h 30m",
                           "1 hour, 30 minutes", "1:30", "01:30:00", "PT1H30M", "5400 sec"})
    EXPECT_EQ(parse_seconds(text), 5400) << text;
  for (const char* text : {"2 weeks", "fortnightly", "every 14 days", "1w 7d"})
    EXPECT_EQ(parse_seconds(text), 14 * 86400) << text;
  for (const char* text : {"", "h", "90", "1:75", "30min 1h", "biweekly", "1 2h", "soon", "1..2h"})
    EXPECT_EQ(parse_seconds(text), std::nullopt) << text;
  EXPECT_TRUE(
      refuses([] { problem_from(kTown, "lat,lon,every\n1,1,3m\n"); }, {"minutes or months"}));
}

TEST(Positions, ReadFromOneCell) {
  for (const char* text :
       {"50.5, -14.25", "50.5,-14.25", "50,5; -14,25", "50,5, -14,25", "(50.5 -14.25)",
        "POINT (-14.25 50.5)", "50.5N 14.25W", "14.25° W, 50.5° N", "50°30'N 14°15'00\"W"}) {
    EXPECT_EQ(parse_position(text, false), (std::array{50.5, -14.25})) << text;
  }
  for (const char* text : {"", "Main street 5", "50.5", "1 2 3", "50,5,14"})
    EXPECT_EQ(parse_position(text, false), std::nullopt) << text;
}

TEST(SiteTables, GiveTheSameSitesHoweverTheyAreWritten) {
  const ServiceProblem clean =
      problem_from(kTown, "id,lat,lon,every,service\n007,50.5,14.25,2d,90\nb,50.6,14.3,7d,5\n");
  for (const char* table : {"Site ID,Latitude (deg),LONG,Visit every "
                            "(days),service_time_min,,\n007,50.5,14.25,2,90,,\nb,50.6,14.3,7,5,,\n",
                            "id;Co-ordinates;Interval;Service [h]\n=\"007\";50.5, 14.25;48 "
                            "hours;1,5\nb;50.6, 14.3;weekly;5 min\n",
                            "id\tlon/lat\tevery\tservice\n007\t14.25 "
                            "50.5\t2d\t1:30\nid\tlon/lat\tevery\tservice\nb\t14.3 50.6\t1w\t0:05\n",
                            R"({"type": "FeatureCollection", "features": [
             {"type": "Feature", "id": "007", "geometry": {"type": "Point", "coordinates": [14.25, 50.5, 200]}, "properties": {"every": "2d", "service": 90}},
             {"type": "Feature", "geometry": {"type": "Point", "coordinates": [14.3, 50.6]}, "properties": {"service": 5, "id": "b", "every": "7d"}}]})"}) {
    const ServiceProblem read = problem_from(kTown, table);
    EXPECT_EQ(read.travel_times, clean.travel_times) << table;
    for (int site = 0; site < 2; ++site) {
      EXPECT_EQ(read.sites[site].id, clean.sites[site].id) << table;
      EXPECT_EQ(read.sites[site].service, clean.sites[site].service) << table;
      EXPECT_EQ(read.sites[site].payoff.latest, clean.sites[site].payoff.latest) << table;
    }
  }
}

TEST(SiteTables, NameEveryBadCellAtOnce) {
  EXPECT_TRUE(refuses(
      [] {
        problem_from(kTown + "\nwait_cots: 1",
                     "id,lat,lon,service\na,95,1,soon\nb,1,,5\na,1,1,5\n");
      },
      {"5 things", "wait_cots", "swap", "soon", ":3: column \"lon\" is empty", "repeats \"a\""}));
  EXPECT_TRUE(refuses(
      [] { problem_from(kTown, R"({"type": "Feature", "geometry": {"type": "Polygon"}})"); },
      {"Polygon", "Point"}));
}

TEST(Limits, RefuseWhatWouldTakeTheMachine) {
  std::string rows = "lat,lon\n";
  for (int row = 0; row < 5001; ++row) rows += "1,1\n";
  EXPECT_TRUE(refuses([&] { problem_from(kTown, rows); }, {":5002", "limit is 5000"}));
  std::string wide = "lat,lon";
  for (int column = 0; column < 17'000; ++column) wide += ",c";
  EXPECT_TRUE(refuses([&] { problem_from(kTown, wide); }, {"16384 columns"}));
  std::string keys;
  for (int key = 0; key < 1001; ++key) keys += "k" + std::to_string(key) + ": 1\n";
  EXPECT_TRUE(refuses([&] { problem_from(keys); }, {"1000 keys"}));
  EXPECT_TRUE(refuses([] { read_file("/dev/zero", 1 << 20); }, {"limit of 1 MB"}));
}

}  // namespace
}  // namespace rondo::test
