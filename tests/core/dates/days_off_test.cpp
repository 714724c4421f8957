#include <gmock/gmock.h>

#include "core/io/time/icalendar.h"
#include "tests/support/rotas.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using Texts = std::vector<std::string>;

Texts texts_of(const std::vector<DateSpan>& spans, size_t most = 99) {
  Texts texts;
  for (size_t at = 0; at < std::min(most, spans.size()); ++at) {
    const auto& [first, last, title] = spans[at];
    texts.push_back(iso_date(first) + (last > first ? ".." + iso_date(last) : ""));
  }
  return texts;
}

std::string calendar_with(const Texts& events) {
  std::string text = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\n";
  for (const std::string& event : events) text += "BEGIN:VEVENT\n" + event + "\nEND:VEVENT\r\n";
  return text + "END:VCALENDAR\r\n";
}

Texts first_dates_of(const Texts& events, size_t most = 99, const std::string& zone = "") {
  std::vector<DateSpan> spans;
  for (const CalendarEvent& event : read_icalendar({"off.ics", calendar_with(events)}, zone))
    spans.insert(spans.end(), event.spans.begin(), event.spans.end());
  return texts_of(spans, most);
}

TEST(Icalendar, EndsAnEventOnTheDayBeforeItsEnd) {
  const std::string overnight =
      "DTSTART;TZID=\"(UTC+01:00) Prague\":20270701T220000\n"
      "DTEND;TZID=\"(UTC+01:00) Prague\":20270702T010000";
  EXPECT_EQ(first_dates_of({"DTSTART;VALUE=DATE:20270405\nDTEND;VALUE=DATE:20270417",
                            "DTSTART;VALUE=DATE:20270501",
                            "DTSTART;VALUE=DATE:20270601\nDURATION:P1DT24H30M", overnight,
                            "DTSTART:20270801\nSTATUS:CANCELLED",
                            "DTSTART:2027\n 0901\nBEGIN:VALARM\nDURATION:P9D\nEND:VALARM"}),
            (Texts{"2027-04-05..2027-04-16", "2027-05-01", "2027-06-01..2027-06-03",
                   "2027-07-01..2027-07-02", "2027-09-01"}));
}

TEST(Icalendar, ReadsUniversalTimeByTheCalendarsZone) {
  const Texts whole_local_day{"DTSTART:20270704T220000Z\nDTEND:20270705T220000Z"};
  EXPECT_EQ(first_dates_of(whole_local_day, 9, "Europe/Prague"), Texts{"2027-07-05"});
  EXPECT_EQ(first_dates_of(whole_local_day), Texts{"2027-07-04..2027-07-05"});
}

TEST(Icalendar, FollowsRules) {
  const auto dates = [](const std::string& start, const std::string& rule) {
    return first_dates_of({"DTSTART:" + start + "\nRRULE:" + rule}, 3);
  };
  const Texts fourth_thursdays{"2026-11-26", "2027-11-25", "2028-11-23"};
  EXPECT_EQ(dates("20261126", "FREQ=YEARLY;BYMONTH=11;BYDAY=4TH"), fourth_thursdays);
  EXPECT_EQ(dates("20261126", "FREQ=YEARLY;BYDAY=TH;BYMONTH=11;BYSETPOS=4"), fourth_thursdays);
  EXPECT_EQ(dates("20260525", "FREQ=YEARLY;BYMONTH=5;BYDAY=-1MO"),
            (Texts{"2026-05-25", "2027-05-31", "2028-05-29"}));
  EXPECT_EQ(dates("20240229", "FREQ=YEARLY"), (Texts{"2024-02-29", "2028-02-29", "2032-02-29"}));
  EXPECT_EQ(dates("20270131", "FREQ=MONTHLY;BYMONTHDAY=-1"),
            (Texts{"2027-01-31", "2027-02-28", "2027-03-31"}));
  EXPECT_EQ(dates("20270305", "FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR"),
            (Texts{"2027-03-05", "2027-03-15", "2027-03-19"}));
  EXPECT_EQ(dates("20270305", "FREQ=DAILY;COUNT=2"), (Texts{"2027-03-05", "2027-03-06"}));
  EXPECT_EQ(dates("20270305T090000", "FREQ=WEEKLY;UNTIL=20270319T085959Z"),
            (Texts{"2027-03-05", "2027-03-12"}));
}

TEST(Icalendar, LeavesOutTheDatesThatWereTakenOffOrMoved) {
  EXPECT_EQ(first_dates_of({"UID:a\nDTSTART:20270305\nRRULE:FREQ=WEEKLY;COUNT=4\n"
                            "EXDATE;VALUE=DATE:20270312\nRDATE;VALUE=DATE:20270501,20270502",
                            "UID:a\nRECURRENCE-ID;VALUE=DATE:20270319\nDTSTART:20270318"}),
            (Texts{"2027-03-05", "2027-03-26", "2027-05-01", "2027-05-02", "2027-03-18"}));
}

TEST(Icalendar, NamesWhatItCannotRead) {
  const auto reading = [](const std::string& event) { return [=] { first_dates_of({event}); }; };
  EXPECT_TRUE(refuses(reading("SUMMARY:x"), {"off.ics:3", "DTSTART"}));
  EXPECT_TRUE(refuses(reading("DTSTART:20271341"), {"off.ics:4", "DTSTART", "20270310"}));
  EXPECT_TRUE(refuses(reading("DTSTART:20270101\nRRULE:FREQ=YEARLY;BYWEEKNO=20"),
                      {"off.ics:5", "BYWEEKNO", "one by one"}));
  EXPECT_TRUE(refuses(reading("DTSTART:20270101\nRRULE:FREQ=DAILY;INTERVAL=0"), {"off.ics:5"}));
  EXPECT_TRUE(refuses([] { read_icalendar({"off.ics", "BEGIN:VCALENDAR\nBEGIN:VEVENT\n"}, ""); },
                      {"off.ics", "cut short"}));
  EXPECT_TRUE(
      refuses([] { read_icalendar({"off.ics", "<html>"}, ""); }, {"off.ics:1", "BEGIN:VCALENDAR"}));
}

class DaysOffInAConfig : public ::testing::Test {
 protected:
  rota::DaysOff read(const std::string& calendar, const std::string& file = "") {
    Config config({"rota.yaml",
                   "problem: service\nunit: minute\ntravel: {metric: manhattan}\nsites:\n"
                   "  - {id: yard, x: 0, y: 0}\n"
                   "  - {id: shop, x: 1, y: 0, every: 1w,\n"
                   "     closed: 'May 3, 2027; 5.4.2027..16.4.2027'}\n"
                   "calendar:\n  depot: yard\n  shift: 8-16\n"
                   "  crews: [{name: van, away: [2027-03-09]}, van 12, van 1]\n  " +
                       calendar},
                  {{"off.csv", {"off.csv", file}}, {"off.ics", {"off.ics", file}}});
    rota::DaysOff off = rota::read_rota_problem(config).days_off;
    warnings = config.warnings();
    return off;
  }

  Texts warnings;
};

TEST_F(DaysOffInAConfig, AreDatesRangesAndFiles) {
  const rota::DaysOff off =
      read("holidays: [2027-01-01, 2027-12-24..2027-12-26, {date: 2027-05-08}, off.csv]",
           "Date;Name\n26.03.2027;Good Friday\n");
  EXPECT_EQ(texts_of(off.holidays),
            (Texts{"2027-01-01", "2027-12-24..2027-12-26", "2027-05-08", "2027-03-26"}));
  EXPECT_EQ(off.holidays.back().title, "Good Friday");
  EXPECT_EQ(texts_of(off.away.at(0)), Texts{"2027-03-09"});
  EXPECT_EQ(texts_of(off.closed.at(1)), (Texts{"2027-05-03", "2027-04-05..2027-04-16"}));
}

TEST_F(DaysOffInAConfig, ComeFromOneTableForAllCrews) {
  const rota::DaysOff off =
      read("away: off.csv", "crew,from,to\nvan 12,2027-04-05,2027-04-09\nvan,2027-04-12,\n");
  EXPECT_EQ(texts_of(off.away.at(0)), (Texts{"2027-03-09", "2027-04-12"}));
  EXPECT_EQ(texts_of(off.away.at(1)), Texts{"2027-04-05..2027-04-09"});
  EXPECT_EQ(read("away: off.csv", "crew,from,to\n").away.size(), 1U);
}

TEST_F(DaysOffInAConfig, GoToTheCrewThatAnEventNames) {
  const rota::DaysOff off =
      read("away: off.ics", calendar_with({"DTSTART:20270405\nSUMMARY:Leave: Van 12",
                                           "DTSTART:20270406\nSUMMARY:Caravan show"}));
  EXPECT_EQ(texts_of(off.away.at(0)), Texts{"2027-03-09"});
  EXPECT_EQ(texts_of(off.away.at(1)), Texts{"2027-04-05"});
  EXPECT_FALSE(off.away.contains(2));
  EXPECT_THAT(warnings, ::testing::ElementsAre(::testing::HasSubstr("Caravan show")));
}

TEST_F(DaysOffInAConfig, AreNotMereObservances) {
  const std::string file = calendar_with({"DTSTART:20270214\nSUMMARY:Cards\nDESCRIPTION:Observance",
                                          "DTSTART:20270501\nDESCRIPTION:Public holiday"});
  EXPECT_EQ(texts_of(read("holidays: off.ics", file).holidays), Texts{"2027-05-01"});
  EXPECT_THAT(warnings, ::testing::ElementsAre(::testing::HasSubstr("Cards")));
}

TEST_F(DaysOffInAConfig, AreRefusedByTheirPlace) {
  const auto reading = [&](const std::string& calendar, const std::string& file = "") {
    return [=, this] { read(calendar, file); };
  };
  EXPECT_TRUE(refuses(reading("holidays: [2027-04-16..2027-04-05]"), {"rota.yaml:12", "earlier"}));
  EXPECT_TRUE(refuses(reading("holidays: [03/04/2027]"), {"2027-04-03", "2027-03-04"}));
  EXPECT_TRUE(refuses(reading("away: [2027-04-05]"), {"calendar.away", "crew:"}));
  EXPECT_TRUE(refuses(reading("away: off.csv", "crew,date\nvan 2,2027-04-05\n"),
                      {"off.csv:2", "van 2", "did you mean"}));
  EXPECT_TRUE(
      refuses(reading("holidays: off.csv", "2027-04-05\n2027-04-06\n"), {"off.csv:1", "headers"}));
}

}  // namespace
}  // namespace rondo::test
