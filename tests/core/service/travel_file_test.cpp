#include <fmt/format.h>

#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace service;

using Times = std::vector<Time>;

ServiceProblem from_file(const std::string& file, const std::string& more = "") {
  return problem_from("problem: service\nunit: minute\ntravel: {file: data}\n" + more, file);
}

const Times kOneWay = {-1, 2, 9, 8, -1, 1, 4, -1, -1};

TEST(TravelTables, GiveTheSameTimesInEveryLayout) {
  for (const char* file :
       {",2,9\n8,,1\n4,,\n", "0;1,5;9\n8;0;1\n4;null;0\n", "a,b,c\n0,2,9\n8,0,1\n4,-,0\n",
        "a,0,2,9\nb,8,0,1\nc,4,,0\n",
        "Minutes by van\n\nfrom/to,c,a,b,,\na,9,,2,,\nb,1,8,,,\nc,,4,,,\n",
        "\"a\",\"b\",\"c\"\n\"a\",0,2,9\n\"b\",8,0,1\n\"c\",4,NA,0\n",
        ",1,2,3\n1,0,2,9\n2,8,0,1\n3,4,,0\n",
        "From,To,Time (s)\na,a,0\na,b,120\na,c,540\nb,a,480\nb,c,1\nc,a,240\nc,b,\n",
        R"({"code": "Ok", "durations": [[0, 60.1, 540], [480, 0, 0.2], [240, null, 0]]})"}) {
    EXPECT_EQ(from_file(file).travel_times, kOneWay) << file;
  }
}

TEST(TravelTables, FindTheirSitesByLabel) {
  const std::string matrix = ",9,8,7,6\n9,0,,4,5\n8,1,0,8,5\n7,9,2,0,5\n6,5,5,5,0\n";
  EXPECT_EQ(from_file(matrix, "sites: [{id: '007'}, {id: '008'}, {id: '009'}]").travel_times,
            kOneWay);
  EXPECT_TRUE(
      refuses([&] { from_file(matrix, "sites: [{id: 7}, {id: 5}]"); }, {"\"5\"", "no label"}));
}

TEST(TravelTables, NameWhatIsWrongOrUnclear) {
  EXPECT_TRUE(refuses([] { from_file(",1,2\n1,,5\n2,5,\n"); }, {"labels: true"}));
  EXPECT_TRUE(refuses([] { from_file("0,1,2\n1,0\n2,1,0\n"); }, {":2", "square"}));
  EXPECT_TRUE(refuses([] { from_file(",a,b\na,0,1\nc,1,0\n"); }, {"\"b\"", "on no row"}));
  EXPECT_TRUE(refuses([] { from_file("0,1\n-4,0\n"); }, {":2", "-4"}));
  EXPECT_TRUE(
      refuses([] { from_file("0,1\n4,0\n", "sites: [{}, {}, {}]"); }, {"2 sites", "has 3"}));
  EXPECT_TRUE(refuses([] { from_file(R"({"code": "NoTable"})"); }, {"NoTable"}));
  EXPECT_TRUE(refuses([] { from_file(R"({"durations": [[0, 1]]})"); }, {"square"}));
}

TEST(Tsplib, ReadsEveryLayoutOfWeights) {
  const Times expected = {-1, 1, 2, 3, 1, -1, 4, 5, 2, 4, -1, 6, 3, 5, 6, -1};
  for (const auto& [layout, weights] :
       {std::pair{"FULL_MATRIX", "99 1 2 3 1 99 4 5\n2 4 99 6 3 5 6 99"},
        {"UPPER_ROW", "1 2 3 4 5 6"},
        {"LOWER_COL", "1 2 3 4 5 6"},
        {"LOWER_ROW", "1 2 4 3 5 6"},
        {"UPPER_COL", "1 2 4 3 5 6"},
        {"UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"},
        {"LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"},
        {"LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"},
        {"UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"}}) {
    const std::string file = fmt::format(
        "NAME : x, y\nDIMENSION:4\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT: {} "
        "\nEDGE_WEIGHT_SECTION:\n{}\n"
        "DISPLAY_DATA_SECTION\n1 0 0\n2 1 1\n3 2 2\n4 3 3\n",
        layout, weights);
    EXPECT_EQ(from_file(file).travel_times, expected) << layout;
  }
}

TEST(Tsplib, RoundsEachKindOfDistanceItsOwnWay) {
  const auto between = [](const char* type, const char* first, const char* second) {
    const ServiceProblem problem = from_file(fmt::format(
        "DIMENSION: 2\nEDGE_WEIGHT_TYPE: {}\nNODE_COORD_SECTION\n0002 {}\n0001 {}\nEOF\nthanks",
        type, second, first));
    EXPECT_EQ(problem.sites[0].id, "1");
    return problem.travel(0, 1);
  };
  EXPECT_EQ(between("EUC_2D", "0 0", "1e1 1"), 10);
  EXPECT_EQ(between("CEIL_2D", "0 0", "10 1"), 11);
  EXPECT_EQ(between("MAN_2D", "0 0", "10.3 -1.3"), 12);
  EXPECT_EQ(between("MAX_2D", "0 0", "10.6 1"), 11);
  EXPECT_EQ(between("EUC_3D", "0 0 0", "2 3 6"), 7);
  EXPECT_EQ(between("ATT", "0 0", "10 0"), 4);
  EXPECT_EQ(between("GEO", "0.00 -0.30", "0.00 0.30"), 112);
  EXPECT_TRUE(refuses([&] { between("EUC_2D", "0", "1 1"); }, {":3", "5 numbers", "need 6"}));
  EXPECT_TRUE(refuses([&] { between("XRAY1", "0 0", "1 1"); }, {"xray1"}));
}

}  // namespace
}  // namespace rondo::test
