#include "core/io/table/workbook.h"

#include <fmt/format.h>

#include "core/io/table/number_format.h"
#include "tests/support/archives.h"
#include "tests/support/fleets.h"
#include "tests/support/tables.h"

namespace rondo::test {
namespace {

/// The parts of a workbook with one sheet. Style 0 is "General", and style k has the k-th code.
struct Book {
  std::string rows;
  std::vector<std::string> codes;
  std::string after_rows;
  std::string settings;

  [[nodiscard]] std::string bytes() const {
    std::string formats;
    std::string styles = "<xf numFmtId='0'/>";
    for (size_t at = 0; at < codes.size(); ++at) {
      formats += fmt::format("<numFmt numFmtId='{}' formatCode='{}'/>", 164 + at, codes[at]);
      styles += fmt::format("<xf numFmtId='{}'/>", 164 + at);
    }
    // The package says where its parts are, and none is where Excel would put it.
    return zip_of(
        {{"_rels/.rels",
          "<Relationships><Relationship Id='b' Type='x/officeDocument' Target='in/book.xml'/>"
          "</Relationships>"},
         {"in/_rels/book.xml.rels",
          "<Relationships><Relationship Id='s' Type='x/worksheet' Target='../sheet.xml'/>"
          "<Relationship Id='t' Type='x/styles' Target='/looks.xml'/></Relationships>"},
         {"in/book.xml",
          "<workbook><sheets><sheet name='Sites' r:id='s'/></sheets>" + settings + "</workbook>"},
         {"looks.xml",
          fmt::format("<styleSheet><numFmts>{}</numFmts><cellXfs>{}</cellXfs></styleSheet>",
                      formats, styles)},
         {"sheet.xml",
          fmt::format("<worksheet><sheetData>{}</sheetData>{}</worksheet>", rows, after_rows)}});
  }
};

/// Each cell is text, or else its own XML.
std::string sheet_row(const std::vector<std::string>& cells, const std::string& attributes = "") {
  std::string xml = "<row " + attributes + '>';
  for (const std::string& cell : cells)
    xml += cell.starts_with('<') ? cell : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
  return xml + "</row>";
}

std::string number_cell(double number, int style = 0) {
  return fmt::format("<c s='{}'><v>{}</v></c>", style, number);
}

const std::string kBookHeader = sheet_row({"id", "x", "y", "every", "service"});
const std::string kByMetric = "{metric: euclidean}";

TEST(NumberFormats, ReadATimeWhateverItsCode) {
  for (const char* code :
       {"h:mm", "h.mm", "hh\\hmm", "[h]", "[mm]", "[ss].00", "h\" h \"mm", "mm:ss.0",
        "[$-409]h:mm\\ AM/PM;@", "H", "[Magenta]h.mm", "d h:mm", "yyyy-mm-dd hh:mm"})
    EXPECT_EQ(NumberFormat(164, code).text(0.0625, false), "01:30") << code;
  for (const int id : {18, 19, 20, 21, 32, 33, 34, 45, 46, 47, 55, 75, 79})
    EXPECT_EQ(NumberFormat(id, "").text(0.0625, false), "01:30") << id;
  EXPECT_EQ(NumberFormat(164, "[h]").text(2, false), "48:00");
  EXPECT_EQ(NumberFormat(164, "d\\d h\\h").text(1.5, false), "36:00");
  EXPECT_EQ(NumberFormat(164, "00\\:00").text(130, false), "01:30");
  EXPECT_EQ(NumberFormat(20, "").text(46085.375, false), "09:00");
}

TEST(NumberFormats, LeaveANumberANumber) {
  for (const char* code :
       {"General", "0.00E+00", "[Magenta]0.0", "[$-x-sysdate]0", "0.0 \"days\"", "@",
        "#,##0.00\\ \\h", "0.0_m*s", "[$€-407]#,##0.00;[Red]\"debit\" 0", "0.0 km"})
    EXPECT_EQ(NumberFormat(164, code).text(1.5, false), "1.5") << code;
  EXPECT_EQ(NumberFormat(164, "000").text(7, false), "007");
  EXPECT_EQ(NumberFormat(9, "").text(0.07, false), "7%");
  EXPECT_EQ(NumberFormat(164, "0\"%\"").text(7, false), "7");
}

TEST(NumberFormats, KeepTheTimeOfADate) {
  // Day 46085 is 4 March 2026, and the count from 1904 is 1462 days behind.
  for (const int id : {14, 15, 17, 27, 31, 57, 71, 81})
    EXPECT_EQ(NumberFormat(id, "").text(46085.75, false), "2026-03-04") << id;
  EXPECT_EQ(NumberFormat(22, "").text(46085.75, false), "2026-03-04 18:00");
  EXPECT_EQ(NumberFormat(164, "mmmm").text(46085 - 1462, true), "2026-03-04");
  EXPECT_EQ(NumberFormat(164, "dddd").text(46085, false), "2026-03-04");
  EXPECT_EQ(NumberFormat(14, "").text(1, false), "1900-01-01");
}

TEST(Workbooks, ReadEscapesAndIsoCells) {
  const Book book{sheet_row(
      {"a_x0020_b", "_x005F_x0020_", "_xD83D__xDE00_", "one_x000D_\ntwo", "_x12_",
       "<c t='str'><f>A1</f><v>_x0041_</v></c>", "<c t='d'><v>2026-03-04T08:30:00.000Z</v></c>",
       "<c t='d'><v>1899-12-31T01:30:00</v></c>", "<c t='d'><v>01:30:00</v></c>"})};
  const InputFile file{"book", book.bytes()};
  EXPECT_EQ(Workbook(file).rows(0).rows.at(0).cells,
            (std::vector<std::string>{"a b", "_x0020_", "\U0001F600", "one\ntwo", "_x12_", "A",
                                      "2026-03-04 08:30", "01:30", "01:30"}));
}

TEST(Workbooks, GiveAMergedCellToEachOfItsRows) {
  const Book book{.rows = sheet_row({"Our sites"}) + kBookHeader +
                          sheet_row({"a", "0", "0", number_cell(2, 1), "45"}) + sheet_row({}) +
                          sheet_row({"b", "3", "4"}) + sheet_row({"c", "6", "8", "9"}),
                  .codes = {"0 \"days\""},
                  .after_rows =
                      "<mergeCells><mergeCell ref='A1:E1'/><mergeCell ref='D3:D5'/>"
                      "<mergeCell ref='E3:E5'/><mergeCell ref='D6:E6'/></mergeCells>"};
  const ReadSites read = read_sites(book.bytes(), "", kByMetric);
  ASSERT_EQ(read.sites.size(), 3);
  EXPECT_EQ(read.sites[1].payoff.latest, 2 * 1440);
  EXPECT_EQ(read.sites[1].service, 45);
  EXPECT_TRUE(is_one_with(read.warnings, {"data:6", "\"service\"", "D6:E6"}));
}

TEST(Workbooks, RefuseFormulasThatWereNeverWorkedOut) {
  const std::string zero = "<c><f>30+15</f><v>0</v></c>";
  Book book{.rows = kBookHeader + sheet_row({"a", "0", "0", "1d", zero}) +
                    sheet_row({"b", "3", "4", "1d", zero})};
  EXPECT_TRUE(read_sites(book.bytes(), "", kByMetric).warnings.empty());
  book.settings = "<calcPr fullCalcOnLoad='1'/>";
  EXPECT_TRUE(refuses([&] { read_sites(book.bytes(), "", kByMetric); },
                      {"data:2", "\"service\"", "never worked out", "line 3"}));
  EXPECT_EQ(read_sites(book.bytes(), ", columns: {service: false}", kByMetric).sites.size(), 2);
  book.rows += sheet_row({"c", "<c><f>2+3</f><v>5</v></c>", "0", "1d"});
  EXPECT_TRUE(is_one_with(read_sites(book.bytes(), "", kByMetric).warnings, {"data:2", "formula"}));
  book.rows = sheet_row({"0", zero}) + sheet_row({zero, "0"});
  EXPECT_TRUE(refuses([&] { problem_from("problem: service\ntravel: {file: data}", book.bytes()); },
                      {"never worked out"}));
}

TEST(Workbooks, AskAboutHiddenRows) {
  const std::string bytes = Book{kBookHeader + sheet_row({"a", "0", "0", "1d"}) +
                                 sheet_row({"b", "3", "4", "1d"}, "hidden='1'")}
                                .bytes();
  const ReadSites unsure = read_sites(bytes, "", kByMetric);
  EXPECT_EQ(unsure.sites.size(), 2);
  EXPECT_TRUE(is_one_with(unsure.warnings, {"1 hidden row, on line 3", "hidden_rows: skip"}));
  EXPECT_TRUE(read_sites(bytes, ", hidden_rows: read", kByMetric).warnings.empty());
  EXPECT_EQ(read_sites(bytes, ", hidden_rows: skip", kByMetric).sites.size(), 1);
}

TEST(Workbooks, TakeAPercentageAsItsKeyCountsIt) {
  const Book sites{
      sheet_row({"x", "y", "every", "pays"}) + sheet_row({"0", "0", "10", number_cell(0.85, 1)}),
      {"0%"}};
  EXPECT_DOUBLE_EQ(read_sites(sites.bytes(), "", kByMetric).sites[0].payoff(10), 0.85);
  const Book assets{
      sheet_row({"condition", "shape", "scale"}) + sheet_row({number_cell(0.85, 1), "2", "8"}),
      {"0%"}};
  EXPECT_EQ(
      fleet_from("horizon: 9\nbudget: 1\nassets: {file: data}", assets.bytes()).assets[0].condition,
      85);
}

TEST(Workbooks, KeepTheSitesOfARunOfFormat1) {
  const Book book{
      .rows = kBookHeader + sheet_row({"a_x0020_", "0", "0", "1d", "<c><f>9</f><v>0</v></c>"}),
      .settings = "<calcPr fullCalcOnLoad='1'/>"};
  Config config({"plan.yaml", "unit: minute\nsites: {file: data}\ntravel: " + kByMetric},
                {{"data", {"data", book.bytes()}}});
  config.mark_as_stored(1);
  EXPECT_EQ(service::read_service_problem(config).sites.at(0).id, "a_x0020_");
}

}  // namespace
}  // namespace rondo::test
