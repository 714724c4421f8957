#include "tools/export/patrol/export.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/io/errors.h"
#include "core/io/table/table.h"
#include "tools/export/geojson.h"
#include "tools/export/patrol/route.h"
#include "tools/export/sheet.h"
#include "tools/export/text_table.h"

namespace rondo::patrol {
namespace {

std::string target_table(const PatrolResult& result) {
  std::vector<TextRow> rows{{"target", "worth", "attack time", "caught", "take"}};
  for (const TargetSummary& target : weakest_first(result)) {
    rows.push_back({target.site, fmt::format("{:.6g}", target.worth),
                    result.clock().format(target.attack_time),
                    fmt::format("{:.1f}%", 100 * target.caught),
                    fmt::format("{:.4g}", target.take())});
  }
  return "Targets against the best attack on each, the weakest first\n" + aligned(rows, "the JSON");
}

std::string comparison_lines(const PatrolResult& result) {
  std::string text;
  if (result.bound) {
    text += fmt::format("Bound  {:.7g}: no strategy protects more{}\n", *result.bound,
                        *result.bound == result.value ? "" : ", with any memory");
  }
  if (result.baselines) {
    text += fmt::format(
        "       The best fixed round that was found protects {:.7g}, and a random walk {:.7g}\n",
        result.baselines->fixed_round, result.baselines->random_walk);
  }
  return text;
}

std::string targets_csv(const PatrolResult& result) {
  Sheet sheet({"site", "worth", "attack_time", "detection", "caught", "protection", "take"});
  for (const TargetSummary& target : result.targets) {
    sheet.add({{"site", guard_blanks(target.site)},
               {"worth", target.worth},
               {"attack_time", target.attack_time},
               {"detection", target.detection},
               {"caught", target.caught},
               {"protection", target.protection()},
               {"take", target.take()}});
  }
  return sheet.csv();
}

/// A point for each site, and a line for each passage.
std::string patrol_geojson(const PatrolResult& result, const api::RunDescription& about) {
  std::map<std::string, geojson::Position> positions;
  std::vector<Json> features;
  for (const service::SiteDescription& site : about.sites) {
    positions[site.site] = geojson::position_of(site);
    Json properties = {{"kind", "site"}, {"site", site.site}};
    const auto target = std::ranges::find(result.targets, site.site, &TargetSummary::site);
    if (target != result.targets.end()) {
      properties["kind"] = "target";
      properties.update(to_json(*target));
    }
    features.push_back(
        geojson::feature(geojson::point(positions[site.site]), properties, site.notes));
  }
  for (const Passage& passage : result.passages) {
    Json properties = {{"kind", "passage"}};
    properties.update(to_json(passage));
    features.push_back(geojson::feature(
        geojson::line_through({positions.at(passage.from), positions.at(passage.to)}), properties));
  }
  return geojson::file_text(std::move(features));
}

}  // namespace

std::string weakest_moment(const WeakestPoint& weakest) {
  const auto state = [](const std::string& site, int memory) {
    return fmt::format("\"{}\"{}", site, memory > 0 ? fmt::format(" (memory {})", memory) : "");
  };
  return "as the guard leaves " + state(weakest.from, weakest.from_memory) +
         (weakest.to ? " for " + state(*weakest.to, weakest.to_memory.value_or(0)) : "");
}

std::vector<TargetSummary> weakest_first(const PatrolResult& result) {
  std::vector<TargetSummary> targets = result.targets;
  std::ranges::stable_sort(targets, std::greater(), &TargetSummary::take);
  return targets;
}

std::string summary_of(const PatrolResult& result) {
  const WeakestPoint& weakest = result.weakest;
  return target_table(result) +
         fmt::format(
             "\nValue  {:.7g} of {:.7g} is protected, by a strategy with {} states at {} sites\n",
             result.value, result.greatest_worth, result.states(), result.memory.size()) +
         printable(fmt::format(
             "       The best attack is on \"{}\", {}; it is caught {:.1f}% of the time",
             weakest.target, weakest_moment(weakest), 100 * weakest.caught)) +
         '\n' + comparison_lines(result) +
         saved_line(result, "draw a night's route with: rondo export {} --format csv");
}

std::optional<std::string> exported(const PatrolResult& result, const ExportRequest& request) {
  if (request.format == api::Format::kCsv)
    return request.options.table == "targets" ? targets_csv(result) : route_csv(result, request);
  if (request.format == api::Format::kIcs) return route_calendar(result, request);
  if (request.format == api::Format::kHtml) return patrol_page(result, request.describe());
  if (request.format != api::Format::kGeoJson) return std::nullopt;
  return patrol_geojson(result, request.describe());
}

}  // namespace rondo::patrol
