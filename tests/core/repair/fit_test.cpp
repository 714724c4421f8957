#include "core/repair/fit.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "tests/support/fleets.h"
#include "tests/support/support.h"
#include "tests/support/tables.h"

namespace rondo::test {
namespace {

using namespace repair;

Json fitted(const std::string& table, const FitOptions& options = {}) {
  const Scratch scratch;
  return to_json(fit(scratch.write("records.csv", table), options));
}

Fleet fleet_of(const Json& result) {
  Config config({"fitted.yaml", result["config"]});
  return read_fleet(config);
}

TEST(Fit, RecoversTheWearThatMadeTheRecords) {
  Random random(1);
  std::string table = "id,year,condition\n";
  for (int asset = 0; asset < 200; ++asset) {
    const Wear wear = Wear::weibull(2, asset % 2 == 0 ? 2 : 6);
    for (int year = 1980, condition = kNew; year < 2020; ++year) {
      table += fmt::format("{},{},{}\n", asset, year, condition);
      condition = condition < 40 ? kNew : wear.worn(condition, random.uniform());
    }
  }
  const Json result = fitted(table);
  const Fleet fleet = fleet_of(result);
  std::array<double, 2> means{};
  for (int asset = 0; asset < 200; ++asset)
    means[asset % 2] += fleet.assets[asset].wear.mean() / 100;
  EXPECT_NEAR(means[0], Wear::weibull(2, 2).mean(), 0.15);
  EXPECT_NEAR(means[1], Wear::weibull(2, 6).mean(), 0.15);
  EXPECT_FALSE(result.contains("half_life"));
  const auto error = [&](const char* name) {
    return result["held_out"][name]["root_mean_square_error"];
  };
  EXPECT_LT(error("fitted"), error("pooled_rate"));
  EXPECT_LT(error("pooled_rate"), error("no_change"));
}

TEST(Fit, FollowsWearThatHasSlowed) {
  std::string table = "id,year,condition\n";
  for (int asset = 0; asset < 30; ++asset) {
    for (int year = 0; year < 20; ++year)
      table += fmt::format("{},{},{}\n", asset, 2000 + year, 100 - 5 * std::min(year, 8) - year);
  }
  EXPECT_NEAR(fitted(table)["rate"], 1, 0.05);
}

TEST(Fit, ReadsYearsInAnyOrderWithGapsRepairsAndZeros) {
  // Both lose 2 a year, but for a's repair between 2010 and 2012.
  const Json wide = fitted(
      "Survey;;;;;\nID;Built;2013;2012;2011;2010;2009\n"
      "=\"a\": \xE9;1965;88;90;0;50;52\nb;1999;;70,5;;74,5;\nc;2001;0;;;;\n");
  EXPECT_DOUBLE_EQ(wide["rate"], 2);
  EXPECT_EQ(wide["repairs"], 1);
  EXPECT_EQ(wide["zeros"], 2);
  EXPECT_EQ(wide["left_out"], Json({"c"}));
  const Fleet fleet = fleet_of(wide);
  EXPECT_EQ(fleet.assets[0].id, "=\"a\": é");
  EXPECT_EQ(fleet.assets[0].condition, 88);
  EXPECT_NEAR(fleet.assets[1].wear.mean(), 2, 0.01);
}

TEST(Fit, TakesItsStepFromTheDates) {
  const Json result = fitted(
      "asset,date,score\na,13/01/2026,90\na,20/01/2026,87\na,03/02/2026,81\na,10/02/2026,78\n");
  EXPECT_EQ(result["step"], "week");
  EXPECT_DOUBLE_EQ(result["rate"], 3);
}

TEST(Fit, NamesWhatIsWrong) {
  const auto refused = [](const std::string& table, const std::vector<std::string>& parts) {
    return refuses([&] { fitted(table); }, parts);
  };
  EXPECT_TRUE(refused("id,2001,2002\na,90,180\n", {"records.csv:2", "2002", "0 to 100"}));
  EXPECT_TRUE(refused("id,2001,2002\na,90,\n", {"two inspections"}));
  EXPECT_TRUE(refused("id,size\na,90\n", {"\"date\""}));
  EXPECT_TRUE(refused("id,date,ci\na,01/02/2020,9\n", {"2020-02-01", "2020-01-02", "\"dates\""}));
  EXPECT_TRUE(refused("id,year,ci\na,2020,9\na,2020,8\n", {":3", "line 2"}));
}

TEST(Fit, WarnsOfAShortScaleOrRescalesIt) {
  const std::string table = "id,2010,2011,2012\na,5,4,3\nb,4,3,2\n";
  EXPECT_TRUE(is_one_with(fitted(table)["warnings"], {"from 2 to 5", "out of 100", "scale"}));
  const Json rescaled = fitted(table, {.format = {.scale = "1-5"}});
  EXPECT_FALSE(rescaled.contains("warnings"));
  EXPECT_EQ(rescaled["config"],
            fitted("id,2010,2011,2012\na,100%,75%,50%\nb,75,50,25\n")["config"]);
  EXPECT_EQ(rescaled["config"], fitted("id,2010,2011,2012\na,1,2,3\nb,2,3,4\n",
                                       {.format = {.scale = "5-1"}})["config"]);
  EXPECT_TRUE(refuses([&] { fitted(table, {.format = {.scale = "1-4"}}); }, {":2", "from 1 to 4"}));
}

TEST(Fit, NoticesIdsThatDifferOnlyInCaseOrBlanks) {
  const Json result = fitted("id,year,ci\nPump 1,2010,90\nPump 1,2011,80\npump1,2012,70\n");
  EXPECT_TRUE(is_one_with(result["warnings"], {"\"Pump 1\" and \"pump1\""}));
}

}  // namespace
}  // namespace rondo::test
