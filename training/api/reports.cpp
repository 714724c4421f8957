#include "training/api/reports.h"

namespace rondo::api {

void map_json(JsonMap json, CheckResult& result) {
  json.field("problem", result.problem);
  for (auto& entry : result.size)
    std::visit([&](auto number) { json.at("size").derived(entry.first, number); }, entry.second);
  json.field("warnings", result.warnings);
}

}  // namespace rondo::api
