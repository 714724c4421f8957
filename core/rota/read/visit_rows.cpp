#include "core/rota/read/visit_rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/io/errors.h"
#include "core/io/table/workbook.h"
#include "core/rota/read/exported_visit.h"
#include "core/service/read/plan_table.h"

namespace rondo::rota {
namespace {

std::vector<Node> rows_of_one_table(const InputFile& file, const RotaProblem& problem) {
  std::vector<Node> rows =
      service::read_visit_rows(file,
                               {{"day", {"day"}, Cells::kCounts},
                                {"date", {"date"}, Cells::kText},
                                {"week", {"week"}, Cells::kCounts},
                                {"weekday", {"weekday"}, Cells::kText},
                                {"crew", {"crew"}, Cells::kText},
                                {"order", {"order"}},
                                {"arrival", {"arrival", "arrival time"}, Cells::kText},
                                {"time", {"time"}, Cells::kText},
                                {"cycle_days", {"cycle_days"}, Cells::kCounts},
                                {ExportedVisit::kHeader, {ExportedVisit::kHeader}, Cells::kText}},
                               problem.base);
  // A planner who clears a row leaves its hidden cell behind.
  std::erase_if(rows, [](const Node& row) {
    const auto is_filled = [](const Node& cell) { return !cell.text.empty(); };
    return Setting(row)[ExportedVisit::kHeader].given() &&
           std::ranges::count_if(row.children, is_filled) == 1;
  });
  return rows;
}

bool names_a_crew(const std::string& sheet, const RotaProblem& problem) {
  return std::ranges::count(problem.crews, sheet, &Crew::id) > 0;
}

/// Which of the headers that tell a table of visits a row has.
struct TellingHeaders {
  bool site = false, day = false, exported = false;

  explicit TellingHeaders(const Row& row) {
    static const std::set<std::string> of_sites{"site", "siteid", "id"};
    static const std::set<std::string> of_days{"day", "date", "weekday"};
    static const std::string of_export = Heading(ExportedVisit::kHeader).name;
    for (const std::string& cell : row.cells) {
      const std::string name = Heading(cell).name;
      site = site || of_sites.contains(name);
      day = day || of_days.contains(name);
      exported = exported || name == of_export;
    }
  }
  [[nodiscard]] size_t count() const { return (site ? 1 : 0) + (day ? 1 : 0) + (exported ? 1 : 0); }
};

/// The sheets of visits that were exported or bear a crew's name. There are none in a workbook
/// that is not laid out by crew, whose one table is found as any other is.
std::vector<std::string> sheets_of_crews(const InputFile& file, const RotaProblem& problem) {
  const Workbook workbook(file);
  const std::vector<std::string> names = workbook.sheet_names();
  std::vector<std::string> chosen;
  bool was_exported = false;
  bool has_other_table = false;
  for (size_t sheet = 0; sheet < names.size(); ++sheet) {
    const std::vector<Row> rows = workbook.rows(sheet).rows;
    if (rows.empty()) continue;
    const TellingHeaders headers(
        rows[header_row(rows, [](const Row& row) { return TellingHeaders(row).count(); })]);
    const bool has_visits = headers.site && headers.day;
    if (headers.exported || (has_visits && names_a_crew(names[sheet], problem))) {
      chosen.push_back(names[sheet]);
    } else if (has_visits) {
      has_other_table = true;
    }
    was_exported = was_exported || headers.exported;
  }
  if (has_other_table && !was_exported) return {};
  if (chosen.size() > kMostCrews) {
    throw InputError(
        fmt::format("{}: it has {} sheets of visits, and the limit is {}; keep one for each crew",
                    file.name, chosen.size(), kMostCrews));
  }
  for (const std::string& name : workbook.hidden_sheet_names()) {
    if (was_exported && names_a_crew(name, problem)) {
      throw InputError(fmt::format(
          "{}: the sheet \"{}\" is hidden; show it to keep that crew's visits, or else delete it",
          file.name, name));
    }
  }
  return chosen;
}

/// A row that was only pasted onto another crew's sheet names two crews, and either may be meant.
void settle_crew_of_row(Node& row, const std::string& sheet) {
  const Setting crew = Setting(row)["crew"];
  const Setting exported = Setting(row)[ExportedVisit::kHeader];
  if (!crew.given()) {
    row.put({.kind = Node::Kind::kScalar,
             .line = row.line,
             .file = row.file,
             .key = "crew",
             .text = sheet});
  } else if (crew.text() != sheet && exported.given() &&
             ExportedVisit::read(exported).crew == crew.text()) {
    crew.reject(
        fmt::format("the row is on the sheet of \"{0}\", so write {0} in this cell to hand the "
                    "visit over, or else put the row back",
                    sheet));
  }
}

}  // namespace

std::vector<Node> rota_rows(const InputFile& file, const RotaProblem& problem) {
  const std::vector<std::string> sheets =
      Workbook::is_one(file) ? sheets_of_crews(file, problem) : std::vector<std::string>();
  if (sheets.empty()) return rows_of_one_table(file, problem);
  std::vector<Node> rows;
  InputFile one = file;
  for (const std::string& sheet : sheets) {
    one.name = fmt::format("{} (sheet {})", file.name, sheet);
    one.sheet = sheet;
    for (Node& row : rows_of_one_table(one, problem)) {
      if (names_a_crew(sheet, problem)) settle_crew_of_row(row, sheet);
      rows.push_back(std::move(row));
    }
  }
  return rows;
}

}  // namespace rondo::rota
