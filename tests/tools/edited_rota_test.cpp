// Exports a rota, edits its cells as a planner would, and reads it back.

#include <fmt/ranges.h>

#include "core/io/table/table.h"
#include "core/io/table/workbook_writer.h"
#include "core/io/text/text.h"
#include "core/rota/report.h"
#include "tests/support/rotas.h"
#include "tests/support/support.h"
#include "tools/export/typed_export.h"

namespace rondo::test {
namespace {

/// The rows of an export, to edit and to save in either format.
class EditedSheet {
 public:
  EditedSheet(const rota::RotaProblem& problem, const rota::Rota& rota) {
    const Table table(
        {"rota.csv", api::export_result(rota::rota_report(problem, {rota}), api::Format::kCsv)},
        {"site"});
    headers_ = table.headers();
    for (const Row& row : table.rows()) {
      rows_.push_back(row.cells);
      sheets_.push_back(row.cells[column("crew")]);
    }
  }

  [[nodiscard]] size_t size() const { return rows_.size(); }
  std::string& cell(size_t row, const std::string& header) { return rows_[row][column(header)]; }
  EditedSheet& set(const std::string& site, const std::string& header, const std::string& text) {
    cell(row_of(site), header) = text;
    return *this;
  }
  EditedSheet& paste(const std::string& site, const std::string& sheet) {
    sheets_[row_of(site)] = sheet;
    return *this;
  }
  EditedSheet& reverse() {
    std::ranges::reverse(rows_);
    std::ranges::reverse(sheets_);
    return *this;
  }

  [[nodiscard]] InputFile csv() const {
    std::string text = fmt::format("{}\n", fmt::join(headers_, ","));
    for (const auto& row : rows_) text += fmt::format("{}\n", fmt::join(row, ","));
    return {"rota.csv", text};
  }
  [[nodiscard]] InputFile workbook() const {
    std::vector<Worksheet> sheets{{"north", headers_}, {"south", headers_}};
    for (size_t row = 0; row < size(); ++row)
      sheets[sheets_[row] == "north" ? 0 : 1].rows.emplace_back(rows_[row].begin(),
                                                                rows_[row].end());
    return {"rota.xlsx", workbook_bytes(sheets)};
  }

 private:
  [[nodiscard]] size_t column(const std::string& header) const {
    return std::ranges::find(headers_, header) - headers_.begin();
  }
  [[nodiscard]] size_t row_of(const std::string& site) const {
    return std::ranges::find(rows_, site, [&](const auto& row) { return row[column("site")]; }) -
           rows_.begin();
  }

  std::vector<std::string> headers_;
  std::vector<std::vector<std::string>> rows_;
  std::vector<std::string> sheets_;
};

/// On Monday north visits m and d, and south e. On Tuesday north goes round a square by a, b and c.
/// The site m lies on the side from a to b, and on the way to e. Each visit takes 5 minutes.
class EditedRota : public ::testing::Test {
 protected:
  void plan(const std::string& calendar, const std::string& of_m = "") {
    problem = rota_from(
        "sites: {file: data, defaults: {service: 5, load: 1}}\ntravel: {metric: manhattan}\n"
        "calendar: {depot: yard, shift: 8-12, crews: [north, south], " +
            calendar + "}",
        "id,x,y,open\nyard,0,0,\na,0,10,\nb,10,10,\nc,10,0,\nm,5,10," + of_m +
            "\nd,5,20,\ne,5,30,\n");
  }
  void SetUp() override { plan("cycle: 2w, start: 2027-03-01"); }

  [[nodiscard]] EditedSheet sheet(rota::Rota rota = {{4, 5}, {6}, {1, 2, 3}}) const {
    rota.resize(problem.slots());
    return {problem, rota};
  }

  /// Gives the shifts as "day crew: site time ...", or else the broken rules.
  std::string read(const InputFile& file) {
    const rota::WrittenRota written = match_rota(read_rota_file(file, problem), problem);
    if (const auto broken = broken_rules(problem, written); !broken.empty())
      return as_lines(broken);
    std::string text;
    for (const rota::PlannedShift& shift : rota_report(problem, written).schedule.shifts) {
      text += fmt::format("{}{} {}:", text.empty() ? "" : "; ", shift.day, shift.crew_name);
      for (const service::Visit& visit : shift.visits)
        text += fmt::format(" {} {}", visit.site, problem.clock_text(visit.time));
    }
    return text;
  }

  void expect_both(EditedSheet edited, const std::string& shifts) {
    EXPECT_EQ(read(edited.csv()), shifts);
    EXPECT_EQ(read(edited.workbook()), shifts);
    EXPECT_EQ(read(edited.reverse().workbook()), shifts);
  }

  rota::RotaProblem problem;
  const std::string monday = "0 north: m 08:15 d 08:30; 0 south: e 08:35; ";
  const std::string monday_without_m = "0 north: d 08:25; 0 south: e 08:35; ";
  const std::string tuesday = "1 north: a 08:10 b 08:25 c 08:40";
  const std::string m_on_tuesday = monday_without_m + "1 north: a 08:10 m 08:20 b 08:30 c 08:45";
};

TEST_F(EditedRota, ReadsBackUnedited) { expect_both(sheet(), monday + tuesday); }

TEST_F(EditedRota, AnyOneCellOfTheDayMovesAVisitToItsCheapestPlace) {
  expect_both(sheet().set("m", "date", "2027-03-02"), m_on_tuesday);
  expect_both(sheet().set("m", "day", "1"), m_on_tuesday);
  expect_both(sheet().set("m", "weekday", "Tuesday"), m_on_tuesday);
  expect_both(sheet().set("m", "date", "2027-03-02").set("m", "weekday", "tue"), m_on_tuesday);
  const std::string a_week_later = monday_without_m + tuesday + "; 7 north: m 08:15";
  expect_both(sheet().set("m", "date", "2027-03-08"), a_week_later);
  expect_both(sheet().set("m", "week", "2"), a_week_later);
}

TEST_F(EditedRota, MovesByDayWithoutDatesAndInACycleThatIsNotWeeks) {
  plan("cycle: 2w");
  expect_both(sheet().set("m", "day", "1"), m_on_tuesday);
  expect_both(sheet().set("m", "weekday", "tue"), m_on_tuesday);
  EXPECT_TRUE(refuses([&] { read(sheet().set("m", "date", "2027-03-02").csv()); },
                      {"rota.csv:2", "change the day"}));
  plan("cycle: 3d, start: 2027-03-04");
  expect_both(sheet().set("m", "date", "2027-03-05"), m_on_tuesday);
  expect_both(sheet().set("m", "weekday", "fri"), m_on_tuesday);
}

TEST_F(EditedRota, TheOnlyRowCannotMoveTheCalendar) {
  expect_both(sheet({{4}}).set("m", "date", "2027-03-08"), "7 north: m 08:15");
}

TEST_F(EditedRota, TheCrewCellHandsAVisitOver) {
  const std::string handed = "0 north: m 08:15; 0 south: d 08:25 e 08:40; " + tuesday;
  expect_both(sheet().set("d", "crew", "south"), handed);
  expect_both(sheet().set("d", "crew", "south").paste("d", "south"), handed);
  EXPECT_EQ(read(sheet().set("d", "crew", "").paste("d", "south").workbook()), handed);
}

TEST_F(EditedRota, TheOrderCellSaysWhichPlaceAVisitTakes) {
  expect_both(sheet().set("c", "order", "1"), monday + "1 north: c 08:10 a 08:35 b 08:50");
  expect_both(sheet().set("c", "order", "2"), monday + "1 north: a 08:10 c 08:35 b 08:50");
  expect_both(sheet().set("a", "order", "2"), monday + "1 north: b 08:20 a 08:35 c 09:00");
  expect_both(sheet().set("m", "day", "1").set("m", "order", "3"),
              monday_without_m + "1 north: a 08:10 b 08:25 m 08:35 c 08:55");
}

TEST_F(EditedRota, TheCheapestPlaceGivesWayToOpeningHours) {
  plan("cycle: 2w", "08:00-08:15");
  expect_both(sheet().set("m", "day", "1"),
              monday_without_m + "1 north: m 08:15 a 08:25 b 08:40 c 08:55");
}

TEST_F(EditedRota, ReloadsComeAndGoWithTheLoad) {
  plan("cycle: 2w, capacity: 3, reload: {at: yard}");
  // The least travel is 60, against 70 with m on a trip of its own before or after the square.
  const std::string moved = read(sheet().set("m", "day", "1").workbook());
  EXPECT_EQ(moved, monday_without_m + "1 north: a 08:10 yard 08:25 m 08:40 b 08:50 c 09:05");
  expect_both(sheet({{4, 0, 5}, {6}, {1, 2}}).set("m", "day", "1"),
              monday_without_m + "1 north: a 08:10 m 08:20 b 08:30");
}

TEST_F(EditedRota, KeepsATypedTimeAndStillRefusesAWrongOne) {
  expect_both(sheet().set("m", "day", "1").set("c", "arrival", "11:00"),
              monday_without_m + "1 north: a 08:10 m 08:20 b 08:30 c 11:00");
  const EditedSheet wrong = sheet().set("m", "day", "1").set("e", "arrival", "08:05");
  EXPECT_NE(read(wrong.csv()).find("rota.csv:4: \"e\" on day 0 (mon) is at 08:05, too soon"),
            std::string::npos);
  EXPECT_NE(read(wrong.workbook()).find("rota.xlsx (sheet south):2: \"e\""), std::string::npos);
}

TEST_F(EditedRota, AValidCsvStandsAsItIsWritten) {
  EditedSheet edited =
      sheet().set("m", "date", "2027-03-02").set("m", "day", "1").set("m", "weekday", "tue");
  for (const char* site : {"m", "a", "b", "c"}) edited.set(site, "arrival", "");
  EXPECT_EQ(read(edited.csv()),
            "0 north: d 08:30; 0 south: e 08:35; 1 north: m 08:15 a 08:25 b 08:40 c 08:55");
}

TEST_F(EditedRota, AsksWhereAnEditCouldMeanTwoThings) {
  const auto asks = [&](const EditedSheet& edited, const std::string& place,
                        const std::string& fix) {
    return refuses([&] { read(edited.workbook()); }, {"rota.xlsx (sheet " + place, fix});
  };
  EXPECT_TRUE(asks(sheet().set("m", "date", "2027-03-02").set("m", "day", "3"), "north):2",
                   "keep one change"));
  EXPECT_TRUE(asks(sheet().set("e", "date", "2028-03-02"), "south):2", "repeats every 14 days"));
  // As 3 May it would fit the Monday that was left beside it, which proves nothing.
  EXPECT_TRUE(asks(sheet().set("e", "date", "5/3/2027"), "south):2", "2027-03-05"));
  EXPECT_TRUE(asks(sheet().set("d", "as_exported", "2027-03-01//2/08:30/north"), "north):3",
                   "from a plan"));
  EXPECT_TRUE(asks(sheet().paste("d", "south"), "south):2", "write south in this cell"));
  EXPECT_TRUE(asks(sheet().set("d", "as_exported", "x"), "north):3", "or clear it"));
}

TEST_F(EditedRota, ALaterRotaFollowsOnFromTheEdit) {
  const rota::EarlierRota earlier = follow_on(
      read_rota_file(sheet().set("m", "date", "2027-03-02").workbook(), problem), problem);
  EXPECT_EQ(earlier.rota[problem.slot(1, 0)], (rota::Tour{1, 4, 2, 3}));
  EXPECT_EQ(problem.rules[4].earlier_days, rota::Days{1});
}

TEST(EditedFirm, AMovedVisitIsWorthNoLessThanInAnyOtherPlace) {
  int compared = 0;
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    rota::RotaProblem problem = random_firm(random, 7);
    const rota::Rota before =
        rota::build_rota(rota::RotaSearchData(problem, site_feasibility(problem)),
                         rota::Rota(problem.slots()), {}, Random(0))
            .rota;
    const EditedSheet exported(problem, before);
    size_t row = 0;
    for (int slot = 0; slot < problem.slots(); ++slot) {
      for (int at = 0; at < std::ssize(before[slot]); ++at, ++row) {
        const int target = problem.slot(problem.day_of(slot), 1 - problem.crew_index(slot));
        const int site = before[slot][at];
        if (problem.rules[site].is_depot) continue;
        EditedSheet edited = exported;
        edited.cell(row, "crew") = problem.crew_of(target).id;
        const rota::WrittenRota moved =
            match_rota(read_rota_file(edited.workbook(), problem), problem);
        for (int place = 0; place <= std::ssize(before[target]); ++place) {
          rota::Rota other = before;
          other[slot].erase(other[slot].begin() + at);
          other[target].insert(other[target].begin() + place, site);
          if (!broken_rules(problem, {other}).empty()) continue;
          ++compared;
          EXPECT_EQ(broken_rules(problem, moved), std::vector<std::string>()) << seed;
          EXPECT_GE(score(problem, moved.rota).value, score(problem, other).value - 1e-9) << seed;
        }
      }
    }
  }
  EXPECT_GT(compared, 10);
}

}  // namespace
}  // namespace rondo::test
