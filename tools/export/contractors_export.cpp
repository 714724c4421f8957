#include "tools/export/contractors_export.h"

#include <fmt/format.h>

#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo {
namespace {

std::string amount(const Json& number) { return fmt::format("{:.6g}", number.get<double>()); }

std::string loss_text(const Json& comparison) {
  const std::string most = amount(comparison.at("loss"));
  const Json least = comparison.value("least_loss", comparison.at("loss"));
  if (amount(least) == most) return amount(least);
  return least == 0 ? "at most " + most : fmt::format("from {} to {}", amount(least), most);
}

std::string plan_table(const Json& plan) {
  std::vector<TextRow> rows{{"period", "contractor", "road", "activity", "chance"}};
  for (const Json& period : plan) {
    for (const Json& work : period.at("work")) {
      if (work.at("chance") < 0.005) continue;
      rows.push_back({period.at("period").dump(), work.at("contractor"), work.at("road"),
                      work.at("activity"),
                      fmt::format("{:.0f}%", 100 * work.value("chance", 0.0))});
    }
  }
  return "The expected plan\n" + aligned(rows, "the export");
}

}  // namespace

std::string contractors_text(const Json& result) {
  std::vector<TextRow> rows{{"contractor", "profit", "transfer", "utility"}};
  for (const auto& entry : result.at("contractors").items()) {
    const Json& its = entry.value();
    rows.push_back({entry.key(), amount(its.at("profit")), amount(its.at("transfer")),
                    amount(its.at("utility"))});
  }
  const Json& others = result.at("comparisons");
  return fmt::format(
      "{}\n{}\n{}\nValue  {} expected welfare\n{}       Planning alone loses {}, and best response "
      "{}\n",
      plan_table(result.at("plan")),
      result.at("guaranteed") ? "Payments, under which the truth pays best"
                              : "Payments, with no guarantee that the truth pays best",
      aligned(rows, "the JSON"), amount(result.at("value")), bounds_line(result),
      loss_text(others.at("alone")), loss_text(others.at("best_response")));
}

std::string contractors_csv(const Json& result) {
  Sheet sheet({"period", "contractor", "road", "activity", "chance", "payment"});
  for (const Json& period : result.at("plan")) {
    for (const auto& payment : period.at("payments").items()) {
      // The payment stands once, so that the column sums to the transfers.
      Json row = {{"period", period.at("period")},
                  {"contractor", payment.key()},
                  {"payment", payment.value()}};
      for (const Json& work : period.at("work")) {
        if (work.at("contractor") != payment.key()) continue;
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
