#include "tools/export/collection/export.h"

#include <fmt/format.h>

#include "tools/export/service/export.h"
#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo::collection {
namespace {

/// A row for each move of both sides.
std::string strategies_csv(const GameStrategies& strategies) {
  Sheet sheet({"side", "state", "node", "to", "next_state"});
  const auto add_side = [&](const char* side, const std::vector<StrategyState>& states) {
    for (size_t state = 0; state < states.size(); ++state) {
      for (const auto& [to, next_state] : states[state].next) {
        sheet.add({{"side", side},
                   {"state", state},
                   {"node", states[state].node},
                   {"to", to},
                   {"next_state", next_state}});
      }
    }
  };
  if (strategies.collector) add_side("collector", *strategies.collector);
  if (strategies.adversary) add_side("adversary", *strategies.adversary);
  return sheet.csv();
}

/// The step at which the route reaches its node with this number.
Time arrival(const CollectionResult& result, size_t number) {
  return result.arrivals.empty() ? static_cast<Time>(number) : result.arrivals.at(number);
}

std::string path_csv(const CollectionResult& result) {
  Sheet sheet({"step", "node", "collected"});
  for (size_t at = 0; at < result.path.size(); ++at)
    sheet.add({{"step", arrival(result, at)},
               {"node", result.path[at]},
               {"collected", result.collected.at(at)}});
  return sheet.csv();
}

std::string lasso_csv(const CollectionResult& result) {
  Sheet sheet({"step", "node", "part"});
  size_t at = 0;
  for (const std::string& node : result.prefix)
    sheet.add({{"step", arrival(result, at++)}, {"node", node}, {"part", "prefix"}});
  for (const std::string& node : result.cycle)
    sheet.add({{"step", arrival(result, at++)}, {"node", node}, {"part", "cycle"}});
  return sheet.csv();
}

}  // namespace

std::string summary_of(const CollectionResult& result) {
  std::string text = listed("Path", result.path) + listed("First", result.prefix) +
                     listed("For ever", result.cycle);
  if (result.period) text += fmt::format("A lap takes {} steps\n", *result.period);
  if (result.horizon && !result.arrivals.empty())
    text += fmt::format("It reaches the last at step {} of {}\n", result.arrivals.back(),
                        *result.horizon);
  if (result.strategy) {
    const auto size = [](const auto& states) { return states ? states->size() : 0; };
    text += fmt::format(
        "Strategies of {} states for the collector and {} for the adversary, in the JSON\n",
        size(result.strategy->collector), size(result.strategy->adversary));
  }
  text += fmt::format("\nValue  {:.8g} {}\n", result.value, result.horizon ? "in all" : "per step");
  if (result.lower && result.upper) text += bounds_line(result, *result.lower, *result.upper);
  if (result.bound && *result.bound > result.value)
    text += fmt::format("       The gap is {:.2f}% of that bound\n",
                        100 * (1 - result.value / *result.bound));
  if (result.at_least && result.answer)
    text += fmt::format("Is it at least {}? {}\n", *result.at_least, name_of(*result.answer));
  return text + saved_line(result, "get a table of it with: rondo export {} --format csv");
}

std::optional<std::string> exported(const CollectionResult& result, const ExportRequest& request) {
  if (result.as_service) return service::exported(*result.as_service, request);
  if (request.format != api::Format::kCsv) return std::nullopt;
  if (result.strategy) return strategies_csv(*result.strategy);
  return result.path.empty() ? lasso_csv(result) : path_csv(result);
}

}  // namespace rondo::collection
