#include "tools/export/collection_export.h"

#include <fmt/format.h>

#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo {

std::string collection_text(const Json& result) {
  std::string text;
  for (const auto& [key, label] :
       {std::pair{"path", "Path"}, {"prefix", "First"}, {"cycle", "For ever"}})
    text += listed(label, result.value(key, Json::array()));
  if (result.contains("strategy")) {
    text += fmt::format(
        "Strategies of {} states for the collector and {} for the adversary, in the JSON\n",
        result.at("strategy").at("collector").size(), result.at("strategy").at("adversary").size());
  }
  text += fmt::format("\nValue  {:.8g} {}\n", result.value("value", 0.0),
                      result.contains("horizon") ? "in all" : "per step");
  if (result.contains("lower")) text += bounds_line(result);
  if (result.contains("answer")) {
    text += fmt::format("Is it at least {}? {}\n", result.value("at_least", 0.0),
                        result.value("answer", ""));
  }
  return text;
}

std::string collection_csv(const Json& result) {
  if (result.contains("strategy")) {
    Sheet sheet({"side", "state", "node", "to", "next_state"});
    for (const auto& side : result.at("strategy").items()) {
      for (size_t state = 0; state < side.value().size(); ++state) {
        for (const auto& move : side.value().at(state).at("next").items()) {
          sheet.add({{"side", side.key()},
                     {"state", state},
                     {"node", side.value().at(state).at("node")},
                     {"to", move.key()},
                     {"next_state", move.value()}});
        }
      }
    }
    return sheet.csv();
  }
  const bool finite = result.contains("path");
  Sheet sheet({"step", "node", finite ? "collected" : "part"});
  size_t step = 0;
  for (const char* part : {"path", "prefix", "cycle"}) {
    for (const Json& node : result.value(part, Json::array())) {
      sheet.add(
          {{"step", step},
           {"node", node},
           {finite ? "collected" : "part", finite ? result.at("collected").at(step) : Json(part)}});
      ++step;
    }
  }
  return sheet.csv();
}

}  // namespace rondo
