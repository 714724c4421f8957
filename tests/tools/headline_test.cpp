#include "tools/export/schedule/headline.h"

#include <gtest/gtest.h>

#include "tools/export/schedule/itinerary.h"
#include "tools/export/typed_export.h"

namespace rondo::test {
namespace {

constexpr Time kDayInHours = 24;
constexpr Date kWednesday = std::chrono::March / 10 / 2027;

/// One shift of six hours, with a visit to the shop and a reload at the tip.
rota::RotaResult week_of_one_shift() {
  rota::RotaResult result;
  result.unit = "hour";
  result.schedule = {.period = 7 * kDayInHours, .start = kWednesday};
  result.schedule.shifts.push_back(
      {.crew_name = "north",
       .date = kWednesday,
       .weekday = 2,
       .leaves = 8,
       .returns = 14,
       .visits = {{.site = "shop", .time = 9}, {.site = "tip", .time = 12, .reload = true}}});
  result.crews.push_back({.name = "north", .depot = "yard"});
  result.summary.sites.push_back(
      {.site = "shop", .visits = 1, .asked_at_most = 7 * kDayInHours, .late_by = 0});
  return result;
}

bool holds(const std::string& text, std::string_view words) {
  return text.find(words) != std::string::npos;
}

TEST(Headline, OfAPlanSpeaksOfItsDatesAndOfNoCycle) {
  rota::RotaResult plan = week_of_one_shift();
  plan.plan.emplace();
  plan.totals = {.visits = 1, .hours = 6, .cost = 1234.5, .km = 20, .late_visits = 0};
  plan.summary.left_out = {"island"};
  const api::RunDescription about{.sites = {{"yard"}, {"tip"}, {"shop"}, {"island"}, {"not due"}}};

  std::vector<std::string> depots;
  for (const Itinerary::Site& site : Itinerary(plan, about).sites) {
    if (site.is_depot) depots.push_back(site.id());
  }
  EXPECT_EQ(depots, (std::vector<std::string>{"yard", "tip"}));

  const std::string page = api::export_result(plan, api::Format::kHtml, about);
  EXPECT_TRUE(holds(page, "<td>no visit on these dates</td>"));
  for (const std::string& text : {api::summary_text(plan), page}) {
    for (const char* words : {"1 visit in 1 shift, from 2027-03-10 to 2027-03-16", "1,234.50",
                              "1 of 1; 0 sites late, 1 left out"})
      EXPECT_TRUE(holds(text, words)) << words;
    for (const char* words : {"repeated every", "in a cycle", "Gap to the bound"})
      EXPECT_FALSE(holds(text, words)) << words;
  }
  EXPECT_EQ(gaps_text(plan.summary.sites[0], plan.clock()), "");
}

TEST(Headline, OfAnOlderResultCountsAnOverdueSiteAsLate) {
  rota::RotaResult old = week_of_one_shift();
  old.overdue.emplace().push_back({"shop", kWednesday - std::chrono::days(2), kWednesday});
  const Figure first = headline_of(old).figures.front();
  EXPECT_EQ(first.name + ": " + first.remark, "Sites on time: 0 of 1; 1 site late, 0 left out");
  EXPECT_TRUE(holds(api::summary_text(old), "2d at the first visit"));
}

TEST(Headline, NeverRoundsALateVisitOrAGapAway) {
  // The shop has 2,999 gaps of one hour, and then one of two hours.
  service::CycleResult result;
  result.unit = "hour";
  result.value = 1;
  result.bound = 1 + 1e-7;
  result.work = 0.5;
  result.schedule.period = 3001;
  for (Time time = 0; time < 3000; ++time) result.schedule.visits.push_back({"shop", time});
  result.summary.sites.push_back(
      {.site = "shop", .longest_gap = 2, .asked_at_most = 1, .late_by = 1});

  std::vector<std::string> numbers;
  for (const Figure& figure : headline_of(result).figures) numbers.push_back(figure.number);
  EXPECT_EQ(numbers, (std::vector<std::string>{"99.9%", "1,500", "0.01%"}));
  EXPECT_EQ(lateness_text(result.summary.sites[0], result.clock(), true), "1h");
}

}  // namespace
}  // namespace rondo::test
