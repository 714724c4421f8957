#include "tools/export/typed_export.h"

#include <nlohmann/json.hpp>

#include "core/io/options.h"
#include "tools/export/collection/export.h"
#include "tools/export/contractors/export.h"
#include "tools/export/parking/export.h"
#include "tools/export/patrol/export.h"
#include "tools/export/programme/export.h"
#include "tools/export/repair/export.h"
#include "tools/export/rota/export.h"
#include "tools/export/service/export.h"
#include "training/api/typed_api.h"

namespace rondo::api {
namespace {

void expect_options_to_suit(Format format, const ExportOptions& options) {
  const bool by_crew = format == Format::kIcs || format == Format::kHtml ||
                       format == Format::kCsv || format == Format::kXlsx;
  if (!options.crew.empty() && !by_crew) {
    throw InputError(fmt::format("{} applies only to {} html, ics, xlsx or csv",
                                 option_name("crew"), option_name("format")));
  }
  if (options.days && (format != Format::kHtml || options.crew.empty())) {
    throw InputError(fmt::format("{} applies only to a crew's page; give {} and {} html",
                                 option_name("days"), option_name("crew"), option_name("format")));
  }
}

void expect_options_to_suit(const Result& result, const ExportRequest& request) {
  const auto* rota = std::get_if<rota::RotaResult>(&result);
  if (!request.options.crew.empty() && rota == nullptr && request.format != Format::kIcs) {
    throw InputError(fmt::format("in a run that is not a rota, {} applies only to {} ics",
                                 option_name("crew"), option_name("format")));
  }
  if (request.options.table == "changes" &&
      (rota == nullptr || !rota->plan || request.format != Format::kCsv)) {
    throw InputError(fmt::format("{} changes applies only to the CSV of a run that rondo plan made",
                                 option_name("table")));
  }
}

void note_ignored_options(const Result& result, const ExportRequest& request) {
  const ExportOptions& options = request.options;
  const bool is_csv = request.format == Format::kCsv;
  const bool is_patrol = std::holds_alternative<patrol::PatrolResult>(result);
  const bool of_targets = options.table == "targets";
  const bool has_table = of_targets
                             ? is_patrol
                             : options.table == "changes" ||
                                   std::holds_alternative<repair::RepairResult>(result) ||
                                   std::holds_alternative<programme::ProgrammeResult>(result);
  if (!options.table.empty() && !(is_csv && has_table)) {
    request.progress.note(option_name("table") +
                          (of_targets
                               ? " is ignored, since only a patrol's CSV has a table of targets"
                               : " is ignored, since only a repair run's CSV has several tables"));
  }
  const bool is_route = is_patrol && (is_csv ? !of_targets : request.format == Format::kIcs);
  if (!is_route && (options.seed || !options.duration.empty())) {
    request.progress.note(option_name(options.seed ? "seed" : "duration") +
                          " is ignored, since only a patrol's route is drawn at random");
  }
  const auto* search = std::get_if<parking::ParkingResult>(&result);
  const bool has_map = request.format == Format::kHtml && options.crew.empty() &&
                       (std::holds_alternative<rota::RotaResult>(result) ||
                        std::holds_alternative<service::CycleResult>(result) ||
                        (search != nullptr && !search->route.line.empty()));
  if (!options.tiles.empty() && !has_map) {
    request.progress.note(
        option_name("tiles") +
        " is ignored, since only the map of a whole schedule or of a parking search takes tiles");
  }
}

/// `source` is what an error calls the result.
std::string written(const Result& result, const ExportRequest& request, std::string_view source) {
  expect_options_to_suit(result, request);
  note_ignored_options(result, request);
  if (request.format == Format::kJson) return json_text(to_json(result));
  std::optional<std::string> text =
      std::visit([&](const auto& typed) { return exported(typed, request); }, result);
  if (!text) {
    throw InputError(fmt::format("{} has no schedule to write as {}; export it as json or csv",
                                 source, name_of(request.format)));
  }
  return *std::move(text);
}

}  // namespace

std::string export_run(const std::filesystem::path& run, Format format,
                       const ExportOptions& options, const RunContext& context) {
  expect_options_to_suit(format, options);
  if (format == Format::kStrategy) return json_text(to_json(best_strategy(run, context)));
  const Result result = best_result(run, context);
  Progress progress = context.progress;
  try {
    return written(result, {format, options, [&] { return describe_run(run, context); }, progress},
                   run.string() + ": this run");
  } catch (const std::out_of_range&) {
    // One part of the result refers to something that another lacks.
    refuse_damaged_result(run);
  }
}

std::string export_result(const Result& result, Format format, const RunDescription& about,
                          const ExportOptions& options, Progress progress) {
  expect_options_to_suit(format, options);
  if (const auto* patrol = std::get_if<patrol::PatrolResult>(&result);
      patrol != nullptr && format == Format::kStrategy)
    return json_text(to_json(patrol->strategy));
  if (format == Format::kStrategy)
    throw InputError(
        "a strategy is kept in a run's checkpoint, and not in its result; use export_run");
  try {
    return written(result, {format, options, [&] { return about; }, progress}, "this result");
  } catch (const std::out_of_range&) {
    throw InputError(
        "the description lacks a site that the result has; give that of its own problem");
  }
}

std::string summary_text(const Result& result) {
  return std::visit([](const auto& typed) { return summary_of(typed); }, result);
}

std::vector<std::string> crew_names(const Result& result) {
  const auto* cycles = std::get_if<service::CycleResult>(&result);
  if (cycles != nullptr && !cycles->agents.empty()) return cycles->agent_names();
  const auto* rota = std::get_if<rota::RotaResult>(&result);
  if (rota == nullptr) throw InputError("this run has no calendar, and so no crews to tell apart");
  std::vector<std::string> names;
  names.reserve(rota->crews.size());
  for (const rota::CrewSummary& crew : rota->crews) names.push_back(crew.name);
  return names;
}

}  // namespace rondo::api
