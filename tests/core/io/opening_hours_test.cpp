#include "core/io/time/opening_hours.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "core/io/time/intervals.h"

namespace rondo::test {
namespace {

/// Gives the hours of Monday, Saturday and Sunday, and then a star for each part that is not
/// weekly.
std::string week_of(const std::string& text) {
  const std::optional<OpeningHours> hours = parse_opening_hours(text);
  if (!hours) return "refused";
  std::string week;
  for (const int day : {0, 5, 6}) {
    for (const auto& [from, to] : hours->week[day])
      week += fmt::format("{}-{} ", from / 3600.0, to / 3600.0);
    week += '|';
  }
  return week + std::string(hours->not_weekly.size(), '*');
}

TEST(OpeningHours, AreReadAsMappersAndPlannersWriteThem) {
  for (const auto& [text, week] : std::vector<std::pair<std::string, std::string>>{
           {"08:00-12:00, 13:00-17:00", "8-12 13-17 |8-12 13-17 |8-12 13-17 |"},
           {"8-12; 13-17", "8-12 13-17 |8-12 13-17 |8-12 13-17 |"},
           {"21:00-05:00", "21-29 |21-29 |21-29 |"},
           {"24/7", "0-24 |0-24 |0-24 |"},
           {"Mo-Fr 09:00-18:00; Sa 09:00-13:00", "9-18 |9-13 ||"},
           {"Mo-Su 08:00-20:00; Sa 10:00-12:00; Su off", "8-20 |10-12 ||"},
           {"Mo,Sa 08:00-12:00,14:00-18:30", "8-12 14-18.5 |8-12 14-18.5 ||"},
           {"Mo-Sa 08:00-12:00, Sa 14:00-16:00", "8-12 |8-12 14-16 ||"},
           {"Fr-Mo 18:00-26:00", "18-26 |18-26 |18-26 |"},
           {"Mo-Sa 00:00-00:00", "0-24 |0-24 ||"},
           {"Sa-Su", "|0-24 |0-24 |"},
           {"Su off", "0-24 |0-24 ||"},
           {"closed", "|||"},
           {"Mon\u2013Fri: 9am-5pm, Sat 10am to noon", "9-17 |10-12 ||"},
           {"Mo-Fr 09:00-18:00; PH off", "9-18 |||*"},
           {"Mo-Fr 09:00-18:00; Su,PH 10:00-12:00; Dec 24 08:00-09:00; Sa[1] 09:00-12:00",
            "9-18 ||10-12 |***"},
           {"Apr-Oct Mo-Sa 09:00-18:00; Nov-Mar 10:00-16:00", "9-18 |9-18 ||**"},
           {"Mo-Fr 08:00-sunset", "8-18 |||*"},
           {"Sa 18:00+", "|18-24 ||*"},
           {"Mo 09:00-12:00 \"ring; wait\"", "9-12 |||*"},
           {"\"by appointment\"", "0-24 |0-24 |0-24 |*"},
           {"9-5", "refused"},
           {"mornings", "refused"},
           {"shop hours", "refused"},
           {"may vary", "refused"},
           {"Mo-Fr 09:00", "refused"},
           {"", "refused"}})
    EXPECT_EQ(week_of(text), week) << text;
}

TEST(VisitCounts, AreToldFromGaps) {
  EXPECT_EQ(parse_visit_count("twice a week"), 3.5);
  EXPECT_EQ(parse_visit_count("12/year"), 365.0 / 12);
  EXPECT_EQ(parse_visit_count("3 / month"), 365.0 / 12 / 3);
  EXPECT_EQ(parse_visit_count("once a quarter"), 365.0 / 4);
  for (const char* gap : {"2w", "weekly", "every other week", "14"})
    EXPECT_EQ(parse_visit_count(gap), std::nullopt) << gap;
}

}  // namespace
}  // namespace rondo::test
