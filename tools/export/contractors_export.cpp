#include "tools/export/contractors_export.h"

#include <fmt/format.h>

#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo {
namespace {

std::string amount(const Json& number) { return fmt::format("{:.6g}", number.get<double>()); }

std::string plan_table(const Json& plan) {
  std::vector<TextRow> rows{{"period", "contractor", "road", "activity", "chance"}};
  for (const Json& period : plan) {
    for (const Json& work : period["work"]) {
      if (work["chance"] < 0.005) continue;
      rows.push_back({period["period"].dump(), work["contractor"], work["road"], work["activity"],
                      fmt::format("{:.0f}%", 100 * work.value("chance", 0.0))});
    }
  }
  return "The expected plan\n" + aligned(rows, "the export");
}

}  // namespace

std::string contractors_text(const Json& result) {
  std::vector<TextRow> rows{{"contractor", "profit", "transfer", "utility"}};
  for (const auto& entry : result["contractors"].items()) {
    const Json& its = entry.value();
    rows.push_back(
        {entry.key(), amount(its["profit"]), amount(its["transfer"]), amount(its["utility"])});
  }
  const Json& others = result["comparisons"];
  return fmt::format(
      "{}\n{}\n{}\nValue  {} expected welfare\n{}       Planning alone loses {}, and best response "
      "{}\n",
      plan_table(result["plan"]),
      result["guaranteed"] ? "Payments, under which the truth pays best"
                           : "Payments, with no guarantee that the truth pays best",
      aligned(rows, "the JSON"), amount(result["value"]), bounds_line(result),
      amount(others["alone"]["loss"]), amount(others["best_response"]["loss"]));
}

std::string contractors_csv(const Json& result) {
  Sheet sheet({"period", "contractor", "road", "activity", "chance", "payment"});
  for (const Json& period : result["plan"]) {
    for (const auto& payment : period["payments"].items()) {
      // The payment stands once, so that the column sums to the transfers.
      Json row = {{"period", period["period"]},
                  {"contractor", payment.key()},
                  {"payment", payment.value()}};
      for (const Json& work : period["work"]) {
        if (work["contractor"] != payment.key()) continue;
        row.update(work);
        sheet.add(row);
        row.erase("payment");
      }
      if (row.contains("payment")) sheet.add(row);
    }
  }
  return sheet.csv();
}

}  // namespace rondo
