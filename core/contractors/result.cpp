#include "core/contractors/result.h"

namespace rondo::contractors {

static void map_json(JsonMap json, Earnings& earnings) {
  json.field("utility", earnings.utility);
  json.field("transfer", earnings.transfer);
  json.field("profit", earnings.profit);
}

static void map_json(JsonMap json, Comparison& comparison) {
  json.field("value", comparison.value);
  json.field("loss", comparison.loss);
  json.field("least_loss", comparison.least_loss);
}

static void map_json(JsonMap json, GroupSummary& group) {
  json.field("contractors", group.contractors);
  json.field("exact", group.exact);
}

static void map_json(JsonMap json, ExpectedWork& work) {
  json.field("contractor", work.contractor);
  json.field("road", work.road);
  json.field("activity", work.activity);
  json.field("chance", work.chance);
}

static void map_json(JsonMap json, PeriodPlan& period) {
  json.field("period", period.period);
  json.field("work", period.work);
  json.field("payments", period.payments);
}

void map_json(JsonMap json, ContractorsResult& result) {
  json.derived<std::string>("problem", "contractors");
  json.field("value", result.value);
  json.derived("lower", result.value);
  json.field("upper", result.upper);
  json.derived<std::string>("method", result.guaranteed ? "exact" : "best-response");
  json.field("guaranteed", result.guaranteed);
  json.field("stopped", result.stopped);
  json.field("contractors", result.contractors);
  json.at("comparisons").field("alone", result.alone);
  json.at("comparisons").field("best_response", result.best_response);
  json.field("groups", result.groups);
  json.field("plan", result.plan);
}

void map_json(JsonMap json, Orders& orders) {
  json.field("start", orders.start);
  json.field("payments", orders.payments);
  json.field("guaranteed", orders.guaranteed);
}

}  // namespace rondo::contractors
