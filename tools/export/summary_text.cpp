#include "tools/export/summary_text.h"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "tools/export/collection_export.h"
#include "tools/export/contractors_export.h"
#include "tools/export/parking_export.h"
#include "tools/export/repair_export.h"
#include "tools/export/service_export.h"
#include "tools/export/text_table.h"

namespace rondo {

std::string check_text(const Json& result) {
  const size_t warnings = result.at("warnings").size();
  std::string text = fmt::format(
      "The config is sound{}.\n",
      warnings == 0 ? "" : fmt::format(", with {} warning{}", warnings, warnings == 1 ? "" : "s"));
  for (const auto& entry : result.at("size").items()) {
    const Json& number = entry.value();
    text +=
        fmt::format("  {:30}{}\n", spoken(entry.key()),
                    number.is_number_float() ? fmt::format("{:.1f}%", 100 * number.get<double>())
                                             : number.dump());
  }
  return text;
}

std::string init_text(const Json& result) {
  std::string text = fmt::format("Read {} sites, and guessed that:\n", result.at("sites").dump());
  for (const Json& guess : result.at("guesses")) text += "  " + printable(guess) + '\n';
  for (const Json& warning : result.at("warnings")) text += "warning: " + printable(warning) + '\n';
  return text;
}

std::string summary_text(const Json& result) {
  struct Kind {
    std::string (*text)(const Json&);
    std::string_view next_step;
  };
  static const std::map<std::string, Kind> kinds{
      {"service", {service_text, "get the schedule with: rondo export {} --format csv"}},
      {"repair", {repair_text, "ask what to repair with: rondo act {}"}},
      {"collection", {collection_text, "get a table of it with: rondo export {} --format csv"}},
      {"contractors", {contractors_text, "ask for each period's decision with: rondo act {}"}},
      {"parking", {parking_text, "ask for each turn with: rondo act {}"}}};
  const Kind& kind = kinds.at(result.at("problem"));
  std::string text = kind.text(result);
  if (const std::string run = result.value("run", ""); !run.empty())
    text += fmt::format("Saved  {}; {}\n", run, fmt::format(fmt::runtime(kind.next_step), run));
  return text;
}

}  // namespace rondo
