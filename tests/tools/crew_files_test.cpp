#include "core/io/table/table.h"
#include "core/io/table/workbook.h"
#include "tests/support/support.h"
#include "tools/export/rota/contact.h"
#include "tools/export/typed_export.h"

namespace rondo::test {
namespace {

TEST(Contact, JoinsAnAddressFromItsPartsInAnyLanguage) {
  const auto address = [](const Named<std::string>& notes) {
    return rota::contact_of(notes).address;
  };
  EXPECT_EQ(address({{"Ort", "Bonn"}, {"PLZ", "05311"}, {"Hausnr.", "7"}, {"Straße", "Markt"}}),
            "Markt 7, 05311 Bonn");
  EXPECT_EQ(
      address({{"address_line_1", "1 High St"}, {"AddressLine2", ""}, {"Address city", "Ely"}}),
      "1 High St, Ely");
  EXPECT_EQ(address({{"Postal address", "Rua A"}, {"Código postal", "1000"}}), "Rua A, 1000");
  EXPECT_EQ(address({{"E-mail address", "a@example.org"},
                     {"Billing address", "PO Box 1"},
                     {"State", "active"}}),
            "");
}

TEST(Contact, KeepsPhoneCellsAsWrittenAndLosesNoOtherCell) {
  const rota::Contact contact = rota::contact_of({{"Tel. (office)", "020 7946 0018"},
                                                  {"Fax", "020 7946 0019"},
                                                  {"Kontakt", "desk +44 7700 900123"},
                                                  {"Mobile", "yes"},
                                                  {"Last contact", "2027-02-24"}});
  EXPECT_EQ(contact.phone, "020 7946 0018, desk +44 7700 900123");
  EXPECT_EQ(contact.other_notes,
            (Named<std::string>{
                {"Fax", "020 7946 0019"}, {"Mobile", "yes"}, {"Last contact", "2027-02-24"}}));
}

TEST(Contact, DialsEachNumberOfACell) {
  for (const auto& [cell, expected] :
       Named<std::string>{{"+44 (0)20 7946 0018", "+442079460018;"},
                          {"(202) 555-0100 x12", "2025550100;"},
                          {"(+1) 202.555.0100", "+12025550100;"},
                          {"+1 (202) 555\u20110100", "+12025550100;"},
                          {"030 / 23125 000", "03023125000;"},
                          {"020 7946 0018 / 07700 900123", "02079460018;07700900123;"},
                          {"02079460018 07700900123", "02079460018;07700900123;"},
                          {"020 7946 0018 (8-16), +44 7700 900123", "02079460018;+447700900123;"},
                          {"2025550100.0", "2025550100;"},
                          {"4.47701E+11", ""},
                          {"**21*2025550100#", "2025550100;"},
                          {"javascript:alert(1)", ""}}) {
    std::string dialled;
    for (const rota::PhoneNumber& number : rota::phone_numbers(cell))
      dialled += number.dialled + ';';
    EXPECT_EQ(dialled, expected) << cell;
  }
}

/// Three days from Wednesday 10 March. The clinic has moved to Thursday night, and the bank is off.
class PlanFiles : public ::testing::Test {
 protected:
  void SetUp() override {
    constexpr Time kMinutesInDay = 1440;
    const Date start = std::chrono::year(2027) / 3 / 10;
    const Date thursday = start + std::chrono::days(1);
    const Named<std::string> notes{{"Phone", "+44 7700 900123"}, {"Ask for", "the porter"}};
    plan.unit = "minute";
    plan.crews = {{.name = "north", .depot = "yard"}, {.name = "south", .depot = "yard"}};
    plan.schedule = {.period = 3 * kMinutesInDay, .start = start, .start_day = 9};
    plan.schedule.shifts = {{.day = 1,
                             .crew = 1,
                             .crew_name = "south",
                             .date = thursday,
                             .weekday = 3,
                             .leaves = 1400,
                             .returns = 1600,
                             .visits = {{"clinic", 1530}}}};
    plan.plan = {.changes = {{"clinic", rota::Appointment{start, 510, "north"},
                              rota::Appointment{thursday, 1530, "south"}, "holiday", notes},
                             {"bank", rota::Appointment{start}, std::nullopt, "closed"}}};
    about.sites = {{"yard"},
                   {"bank"},
                   {.site = "clinic",
                    .notes = notes,
                    .open = {"", "", "", "08:00-09:00", "01:00-02:00", "", ""}}};
  }

  [[nodiscard]] std::string written(api::Format format, const ExportOptions& options = {}) const {
    return api::export_result(plan, format, about, options);
  }

  rota::RotaResult plan;
  api::RunDescription about;
};

TEST_F(PlanFiles, RowsHaveDatesAndNoCycle) {
  EXPECT_EQ(written(api::Format::kCsv),
            "date,weekday,crew,order,arrival,site,as_exported\n"
            "2027-03-11,thu,south,1,01:30,clinic,2027-03-11//1/01:30/south\n");
}

TEST_F(PlanFiles, ChangesSayWhomToPhoneAndTheRealDate) {
  const std::string clinic =
      "site,phone,old_date,old_time,old_crew,new_date,new_time,new_crew,reason,Ask for\n"
      "clinic,\"'+44 7700 900123\",2027-03-10,08:30,north,2027-03-12,01:30,south,holiday,the "
      "porter\n";
  EXPECT_EQ(written(api::Format::kCsv, {.table = "changes"}),
            clinic + "bank,,2027-03-10,,,,,,closed,\n");
  EXPECT_EQ(written(api::Format::kCsv, {.table = "changes", .crew = "north"}), clinic);
  plan.plan.reset();
  EXPECT_TRUE(
      refuses([&] { (void)written(api::Format::kCsv, {.table = "changes"}); }, {"rondo plan"}));
}

TEST_F(PlanFiles, TheWorkbookEndsWithTheChanges) {
  const InputFile file{"plan.xlsx", written(api::Format::kXlsx)};
  const Workbook workbook(file);
  ASSERT_EQ(workbook.sheet_names(), (std::vector<std::string>{"north", "south", "Changes"}));
  EXPECT_EQ(workbook.rows(2).rows.at(1).cells,
            (std::vector<std::string>{"clinic", "+44 7700 900123", "2027-03-10", "08:30", "north",
                                      "2027-03-12", "01:30", "south", "holiday", "the porter"}));
}

TEST_F(PlanFiles, ACrewsPageEndsWithThePlanAndMarksWhatMoved) {
  const std::string page = written(api::Format::kHtml, {.crew = "south"});
  for (const char* part : {"10 March to 12 March 2027", "Thursday 11 March",
                           "Moved from Wednesday 10 March", "01:30 +1d", "open 01:00-02:00"})
    EXPECT_NE(page.find(part), std::string::npos) << part;
  EXPECT_EQ(written(api::Format::kHtml, {.start = "2027-03-12", .crew = "south"}).find("clinic"),
            std::string::npos);
  EXPECT_TRUE(
      refuses([&] { (void)written(api::Format::kHtml, {.start = "2027-03-13", .crew = "south"}); },
              {"from 2027-03-10 to 2027-03-12"}));
}

}  // namespace
}  // namespace rondo::test
