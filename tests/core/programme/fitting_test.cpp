#include <fmt/format.h>

#include <numeric>

#include "core/programme/read_portfolio.h"
#include "core/repair/fit.h"
#include "core/repair/read_fleet.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

repair::FitResult fit_of(const std::string& table, const repair::FitOptions& options) {
  const Scratch scratch;
  return repair::fit(scratch.write("records.csv", table), options);
}

programme::Portfolio portfolio_of(const repair::FitResult& result) {
  Config config({"fitted.yaml", result.config});
  return programme::read_portfolio(config);
}

TEST(FittedProgramme, RecoversWearAndRepairsThatDependOnTheCondition) {
  const repair::Wear fast = repair::Wear::weibull(2, 5);
  const repair::Wear slow = repair::Wear::weibull(2, 1.5);
  Random random(1);
  std::string table = "id,year,condition\n";
  for (int asset = 0; asset < 150; ++asset) {
    for (int year = 1990, condition = 65 + random.below(35); year < 2020; ++year) {
      table += fmt::format("{},{},{}\n", asset, year, condition);
      condition = condition < 62
                      ? condition + 30
                      : (condition >= 80 ? fast : slow).worn(condition, random.uniform());
    }
  }
  const repair::FitResult result = fit_of(table, {.programme = true});
  const programme::Portfolio portfolio = portfolio_of(result);
  ASSERT_EQ(portfolio.wears.size(), 1);
  for (const auto& [from, wear] : portfolio.wears[0].bands())
    EXPECT_NEAR(wear.mean() / (from >= 80 ? fast : slow).mean(), 1, 0.15) << from;
  EXPECT_EQ(portfolio.outcomes(portfolio.assets[0], 60), std::vector<std::uint8_t>(5, 90));
  EXPECT_EQ(portfolio.first_year, 2020);
  const repair::HeldOut held_out = result.held_out.value_or(repair::HeldOut());
  for (const repair::Errors& other : {held_out.fitted, held_out.no_change}) {
    EXPECT_LT(held_out.by_condition.mean_absolute, other.mean_absolute);
    EXPECT_LT(held_out.by_condition.root_mean_square, other.root_mean_square);
  }
}

TEST(FittedProgramme, ForecastsHeldOutYearsWithoutSeeingThem) {
  std::string table = "id,2001,2002,2003,2004,2005\n";
  for (int asset = 0; asset < 9; ++asset) table += fmt::format("{},99,97,95,93,81\n", asset);
  const repair::FitResult result = fit_of(table, {.programme = true});
  EXPECT_NEAR(result.held_out.value_or(repair::HeldOut()).by_condition.mean_absolute, 10, 1e-9);
}

TEST(FittedProgramme, KeepsTheOtherColumnsOfTheLatestRows) {
  const std::string table =
      "id;date;condition;Name;area;road\n"
      "a;2011;70;\"Mill: \"\"new\"\"\";12,5;\na;2010;72;Mill;9;A7\nb;2010;80;Weir;;B2\n";
  const repair::FitResult result =
      fit_of(table, {.format = {.weight_column = "area"}, .programme = true});
  const programme::Portfolio portfolio = portfolio_of(result);
  EXPECT_EQ(portfolio.assets[0].name, "Mill: \"new\"");
  EXPECT_EQ(portfolio.assets[0].weight, 12.5);
  EXPECT_EQ(portfolio.assets[0].notes.back(), (std::pair<std::string, std::string>("road", "A7")));
  ASSERT_EQ(result.warnings.size(), 1);
  EXPECT_NE(result.warnings[0].find("\"area\" is empty for \"b\""), std::string::npos);

  Config survival({"fitted.yaml", fit_of(table, {}).config});
  EXPECT_EQ(repair::read_fleet(survival).assets[1].notes.front().second, "Weir");
  EXPECT_TRUE(refuses([&] { fit_of(table, {.format = {.cost_column = "area"}}); }, {"programme"}));
}

TEST(BandedWear, DrawsSpreadsAndAveragesAlike) {
  const repair::BandedWear wear(
      {{5, repair::Wear::drops({0.25, 0.75})}, {0, repair::Wear::drops({0.5, 0, 0, 0.5})}});
  repair::ByCondition<double> conditions{};
  std::iota(conditions.begin(), conditions.end(), 0);
  for (const auto& [first, mean] : {std::pair{5, 4.25}, {4, 2.5}, {2, 1}, {0, 0}}) {
    EXPECT_DOUBLE_EQ(wear.expected(conditions)[first], mean);
    repair::ByCondition<double> start{};
    start[first] = 1;
    const repair::ByCondition<double> after = wear.spread(start);
    EXPECT_DOUBLE_EQ(std::inner_product(after.begin(), after.end(), conditions.begin(), 0.0), mean);
    double drawn = 0;
    for (int slice = 0; slice < 8; ++slice) drawn += wear.worn(first, (slice + 0.5) / 8) / 8.0;
    EXPECT_DOUBLE_EQ(drawn, mean);
  }
}

}  // namespace
}  // namespace rondo::test
