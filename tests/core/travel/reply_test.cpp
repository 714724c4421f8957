#include "core/travel/roads.h"
#include "tests/support/tables.h"

namespace rondo::test {
namespace {

const std::string kSiteA = "{id: a, lat: 50, lon: 14}";
const std::string kSiteB = "{id: b, lat: 50, lon: 14.01}";

service::ServiceProblem problem_by_reply(const std::string& reply,
                                         const std::string& first = kSiteA,
                                         const std::string& second = kSiteB) {
  return problem_from(
      fmt::format("unit: minute\ntravel: {{file: data}}\nsites: [{}, {}]", first, second), reply);
}

const std::string kOsrmReply =
    R"({"code": "Ok", "durations": [[0, 120], [180, 0]], "distances": [[0, 900], [1500, 0]],
        "sources": [{"location": [14, 50], "distance": 1}, {"location": [14.01, 50], "distance": 2}]})";
const std::string kValhallaReply =
    R"({"units": "kilometers", "sources": [{"lat": 50, "lon": 14}, {"lat": 50, "lon": 14.01}],
        "sources_to_targets": [[{"time": 0, "distance": 0}, {"time": 120, "distance": 0.9}],
                               [{"time": 180, "distance": 1.5}, {"time": 0, "distance": 0}]]})";
const std::string kOpenRouteServiceReply =
    R"({"durations": [[0, 120], [180, 0]], "distances": [[0, 0.9], [1.5, 0]],
        "sources": [{"location": [14, 50], "snapped_distance": 1}, {"location": [14.01, 50]}],
        "metadata": {"query": {"units": "km"}}})";
const std::string kGraphHopperReply =
    R"({"times": [[0, 120], [180, 0]], "distances": [[0, 900], [1500, 0]]})";

TEST(SavedReplies, OfEveryEngineGiveTheSameTimesAndKilometres) {
  for (const std::string& reply :
       {kOsrmReply, kValhallaReply, kOpenRouteServiceReply, kGraphHopperReply}) {
    const service::ServiceProblem problem = problem_by_reply(reply);
    EXPECT_EQ(problem.travel(0, 1), 2) << reply;
    EXPECT_EQ(problem.travel(1, 0), 3) << reply;
    EXPECT_EQ(problem.roads->km(1, 0), 1.5) << reply;
  }
}

TEST(SavedReplies, FindTheirSitesByPositionOrAreRefused) {
  for (const std::string& reply : {kOsrmReply, kValhallaReply, kOpenRouteServiceReply}) {
    const service::ServiceProblem sorted_anew = problem_by_reply(reply, kSiteB, kSiteA);
    EXPECT_EQ(sorted_anew.travel(0, 1), 3) << reply;
    EXPECT_EQ(sorted_anew.roads->km(0, 1), 1.5) << reply;
    EXPECT_TRUE(refuses([&] { problem_by_reply(reply, kSiteA, "{id: far, lat: 50.5, lon: 14}"); },
                        {"plan.yaml", "\"far\" is 55.6", "ask the engine again"}));
  }
}

TEST(SavedReplies, WithoutPositionsDrawAWarningIfTheyCannotBeTrue) {
  Config config({"plan.yaml", "problem: service\nunit: minute\ntravel: {file: data}\nsites: [" +
                                  kSiteA + ", {id: far, lat: 50.5, lon: 14}]"},
                {{"data", {"data", kGraphHopperReply}}});
  EXPECT_TRUE(is_one_with(read_sites(config).warnings, {"55.6 km", "order of the sites"}));
}

TEST(SavedReplies, MayHoldATinyNegativeTimeButNoMinusOne) {
  EXPECT_EQ(problem_by_reply(R"({"durations": [[0, -0.1], [60, 0]]})").travel(0, 1), 0);
  EXPECT_TRUE(refuses([] { problem_by_reply(R"({"durations": [[0, -1], [60, 0]]})"); },
                      {"durations[0][1]"}));
}

}  // namespace
}  // namespace rondo::test
