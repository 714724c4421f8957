#include "core/result.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/run/run_folder.h"

namespace rondo {
namespace {

/// A blank result of the type that this JSON holds.
Result blank_result_for(JsonMap json) {
  std::string problem;
  json.field("problem", problem);
  if (problem == "repair" && json.has("works")) return programme::ProgrammeResult();
  if (problem == "repair") return repair::RepairResult();
  if (problem == "collection") return collection::CollectionResult();
  if (problem == "contractors") return contractors::ContractorsResult();
  if (problem == "parking") return parking::ParkingResult();
  if (problem == "patrol") return patrol::PatrolResult();
  if (problem != "service") throw JsonMismatch("an unknown problem, " + problem);
  if (!json.has("schedule") && !json.has("summary")) return service::StrategyResult();
  if (json.at("schedule").has("shifts")) return rota::RotaResult();
  return service::CycleResult();
}

}  // namespace

ResultBase& base_of(Result& result) {
  return std::visit([](ResultBase& base) -> ResultBase& { return base; }, result);
}

const ResultBase& base_of(const Result& result) {
  return *std::visit([](const ResultBase& base) { return &base; }, result);
}

void map_json(JsonMap json, Result& result) {
  if (json.is_reading()) result = blank_result_for(json);
  std::visit([&](auto& typed) { map_json(json, typed); }, result);
  std::string run = base_of(result).run.string();
  json.field_unless_blank("run", run);
  if (json.is_reading()) base_of(result).run = run;
}

std::optional<Result> stored_result(const RunFolder& run) {
  const std::optional<Json> json = run.load_result();
  if (!json) return std::nullopt;
  try {
    return from_json<Result>(*json);
  } catch (const JsonMismatch&) {
    refuse_damaged_result(run.path());
  }
}

void store_result(const Result& result, RunFolder& run) { run.save_result(to_json(result)); }

void refuse_damaged_result(const std::filesystem::path& run) {
  throw InputError(
      fmt::format("{}: this file is damaged; restore it, or delete it, and a trained run's "
                  "result is made again from its checkpoint",
                  (run / "result.json").string()));
}

}  // namespace rondo
