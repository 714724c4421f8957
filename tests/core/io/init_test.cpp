#include "core/service/read/init.h"

#include "tests/support/tables.h"

namespace rondo::test {
namespace {

/// What `init` makes of a table, and what its config then reads.
struct FirstConfig : service::InitResult {
  explicit FirstConfig(const std::string& table) {
    const Scratch scratch;
    InitResult::operator=(service::init(scratch.write("data", table), {.folder = scratch / ""}));
    read = read_sites(Config::load(scratch.write("plan.yaml", config)));
  }

  [[nodiscard]] bool has(const std::string& yaml) const {
    return config.find(yaml) != std::string::npos;
  }

  ReadSites read;
};

TEST(Init, FindsDegreesUnderAnyHeaders) {
  for (const std::string headers :
       {"X,Y", "POINT_X,POINT_Y", "xcoord,ycoord", "CLIENT_LONGITUDE,CLIENT_LATITUDE",
        "LONG_017,LAT_016", "stopLng,stopLat", "gpslon,gpslat", "Y,X", "lat,lon"}) {
    const FirstConfig first(headers + ",USED\n-93.3511,44.9012,Y\n-93.1024,45.0123,N\n");
    EXPECT_EQ(first.read.sites.at(1).lat, 45.0123) << headers;
    EXPECT_EQ(first.read.sites.at(1).lon, -93.1024) << headers;
    EXPECT_TRUE(first.has("travel: {speed: 30 km/h}") && first.warnings.empty()) << headers;
    EXPECT_EQ(first.unused_columns, std::vector<std::string>{"USED"});
  }
}

TEST(Init, LeavesAPlaneAPlane) {
  for (const char* rows :
       {"0,0\n30,40\n", "23.627,3.963\n0.549,-73.682\n-27.783,44.08\n", "10.5,20.5\n12.5,22\n"})
    EXPECT_TRUE(FirstConfig(std::string("x,y\n") + rows).has("travel: {metric: euclidean}"))
        << rows;
}

TEST(Init, GivesProjectedMetresASpeed) {
  for (const std::string headers : {"X;Y", "Easting;Northing"}) {
    const FirstConfig first(headers + "\n440443,61;4474290,65\n444443,61;4477290,65\n");
    EXPECT_TRUE(first.has("{metric: euclidean, speed: 30 km/h}"));
    EXPECT_EQ(first.read.sites.at(0).x, 440443.61);
    EXPECT_TRUE(is_one_with(first.warnings, {"metres"}));
  }
}

TEST(Init, FindsHowOftenAndHowLong) {
  const std::vector<std::pair<std::string, std::string>> tables = {
      {"Frequency,Duration", "weekly,90"},
      {"Intervall in Tagen,Besuchsdauer", "7,1:30"},
      {"VisitFrequencyWeeks,Hours on site", "1,1.5"},
      {"Visits per week,Minutes per visit", "1,90"},
      {"frequency,duration_s", "7,5400"},
      {"Plan,servce", "once a week,90"}};
  for (const auto& [headers, cells] : tables) {
    const FirstConfig first(fmt::format("lat,lon,{}\n50,14,{}\n", headers, cells));
    EXPECT_EQ(first.read.sites.at(0).payoff.latest, 7 * 1440) << first.config;
    EXPECT_EQ(first.read.sites.at(0).service, 90) << first.config;
    EXPECT_TRUE(first.warnings.empty() && first.unused_columns.empty()) << first.config;
  }
}

TEST(Init, FindsWindows) {
  const std::vector<std::pair<std::string, std::string>> tables = {
      {"hora_inicio,hora_fin", "13:00,15:00"},
      {"Open,Close", "1 pm,3 pm"},
      {"Slot", "1-3pm"},
      {"tw_start,tw_end", "1300,1500"},
      {"Earliest,Latest", "13,15"},
      {"ready time,due time", "780,900"}};
  for (const auto& [headers, cells] : tables) {
    const FirstConfig first(fmt::format("lat,lon,{}\n50,14,{}\n", headers, cells));
    ASSERT_FALSE(first.read.rules.empty()) << first.config;
    EXPECT_EQ(first.read.rules[0].open.span().from, 780) << first.config;
    EXPECT_EQ(first.read.rules[0].open.span().to, 900) << first.config;
    EXPECT_TRUE(first.warnings.empty() && first.unused_columns.empty()) << first.config;
  }
}

TEST(Init, PassesOverAKnownHeaderThatMeansSomethingElse) {
  const FirstConfig first("ClientID,lat,lon,Service,Priority\nc1,50,14,Cleaning,high\n");
  EXPECT_EQ(first.read.sites.at(0).id, "c1");
  EXPECT_EQ(first.unused_columns, (std::vector<std::string>{"Service", "Priority"}));
  EXPECT_EQ(first.warnings.size(), 2);
}

TEST(Init, NamesTheColumnsOfADock) {
  const FirstConfig first("x,y,max_gap,each_agent\n0,0,4h,yes\n3,4,,\n");
  EXPECT_TRUE(first.read.sites.at(0).each_agent);
  EXPECT_EQ(first.read.sites.at(0).max_gap, 240);
}

TEST(Init, LeavesOutAFewRowsButNotMost) {
  const std::string few = "lat,lon,every\n50,14,1d\n50,14,biweekly\n50,14,1d\n50,14,biweekly\n";
  const FirstConfig first(few);
  EXPECT_EQ(first.sites, 2);
  EXPECT_TRUE(is_one_with(first.warnings, {":3", "ambiguous", "1 more, on line 5"}));
  EXPECT_TRUE(refuses([&] { FirstConfig{few + ",14,1d\n"}; },
                      {"3 of its 5 rows", "ambiguous", "\"lat\" is empty"}));
  EXPECT_TRUE(refuses([&] { FirstConfig{"lat,lon\n399201,32\n399403,32\n"}; },
                      {"decimal marks", "1 more"}));
}

}  // namespace
}  // namespace rondo::test
