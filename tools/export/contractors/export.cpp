#include "tools/export/contractors/export.h"

#include <fmt/format.h>

#include "tools/export/contractors/wording.h"
#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo::contractors {
namespace {

std::string plan_table(const std::vector<PeriodPlan>& plan) {
  std::vector<TextRow> rows{{"period", "contractor", "road", "activity", "chance"}};
  for (const PeriodPlan& period : plan) {
    for (const ExpectedWork& work : period.work) {
      if (work.chance < kLeastChanceShown) continue;
      rows.push_back({std::to_string(period.period), work.contractor, work.road, work.activity,
                      chance_text(work.chance)});
    }
  }
  return "The expected plan\n" + aligned(rows, "the export");
}

/// A row for each period and contractor, and more where it may do one of several activities.
std::string plan_csv(const std::vector<PeriodPlan>& plan) {
  Sheet sheet({"period", "contractor", "road", "activity", "chance", "payment"});
  for (const PeriodPlan& period : plan) {
    for (const auto& [contractor, payment] : period.payments) {
      const Sheet::Row whose{{"period", period.period}, {"contractor", contractor}};
      std::vector<Sheet::Row> rows;
      for (const ExpectedWork& work : period.work) {
        if (work.contractor != contractor) continue;
        Sheet::Row& row = rows.emplace_back(whose);
        row.insert(row.end(),
                   {{"road", work.road}, {"activity", work.activity}, {"chance", work.chance}});
      }
      if (rows.empty()) rows.push_back(whose);
      // The payment stands once, so that the column sums to the transfers.
      rows.front().emplace_back("payment", payment);
      for (Sheet::Row& row : rows) sheet.add(std::move(row));
    }
  }
  return sheet.csv();
}

}  // namespace

std::string summary_of(const ContractorsResult& result) {
  std::vector<TextRow> rows{{"contractor", "profit", "transfer", "utility"}};
  for (const auto& [id, earnings] : result.contractors)
    rows.push_back(
        {id, amount(earnings.profit), amount(earnings.transfer), amount(earnings.utility)});
  return fmt::format(
      "{}\n{}\n{}\nValue  {} expected welfare\n{}       Planning alone loses {}, and best response "
      "{}\n{}",
      plan_table(result.plan), payments_heading(result), aligned(rows, "the JSON"),
      amount(result.value), bounds_line(result, result.value, result.upper),
      loss_text(result.alone), loss_text(result.best_response),
      saved_line(result, "ask for each period's decision with: rondo act {}"));
}

std::optional<std::string> exported(const ContractorsResult& result, const ExportRequest& request) {
  if (request.format == api::Format::kHtml) return plan_page(result, request.describe());
  if (request.format != api::Format::kCsv) return std::nullopt;
  return plan_csv(result.plan);
}

}  // namespace rondo::contractors
