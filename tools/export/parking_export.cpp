#include "tools/export/parking_export.h"

#include <fmt/format.h>

#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo {

std::string parking_text(const Json& result) {
  const Json& route = result.at("route");
  const char* action = result.at("action").contains("take") ? "take" : "drive";
  std::string text = fmt::format(
      "Now: {} {}\n{}{}\n\nValue  {:.2f} s expected, with the walk\n{}", action,
      printable(result.at("action").at(action)),
      listed("While the spots stay as they are", route.at("streets")),
      route.at("take").is_null() ? "and round again" : "and take " + printable(route.at("take")),
      result.value("value", 0.0), bounds_line(result));
  if (result.value("policy", "table") == "rule")
    text += "       The turns follow a rule of thumb, which beat the table in simulated searches\n";
  if (result.at("approximate"))
    text += "       That is approximate, since the town was simplified\n";
  if (result.contains("simulation")) {
    const Json& simulation = result.at("simulation");
    text += fmt::format(
        "       In {} searches it took {:.1f} s: {:.1f} ± {:.1f} s less than going for the nearest "
        "free spot\n",
        simulation.at("runs").dump(), simulation.at("policy").value("seconds", 0.0),
        simulation.at("saved").value("seconds", 0.0),
        simulation.at("saved").value("standard_error", 0.0));
  }
  return text;
}

std::string parking_csv(const Json& result) {
  const Json& route = result.at("route");
  Sheet sheet({"step", "street", "take"});
  for (size_t step = 0; step < route.at("streets").size(); ++step) {
    Json row = {{"step", step}, {"street", route.at("streets").at(step)}};
    if (step + 1 == route.at("streets").size() && !route.at("take").is_null())
      row["take"] = route.at("take");
    sheet.add(row);
  }
  return sheet.csv();
}

}  // namespace rondo
