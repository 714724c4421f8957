#pragma once

#include <optional>
#include <variant>

#include "core/collection/result.h"
#include "core/contractors/result.h"
#include "core/parking/result.h"
#include "core/patrol/result.h"
#include "core/programme/result.h"
#include "core/repair/result.h"
#include "core/rota/result.h"
#include "core/service/result.h"

namespace rondo {

class RunFolder;

/// The result of any kind of problem. `to_json` and `from_json<Result>` convert it.
using Result =
    std::variant<service::CycleResult, service::StrategyResult, rota::RotaResult,
                 repair::RepairResult, collection::CollectionResult, contractors::ContractorsResult,
                 parking::ParkingResult, patrol::PatrolResult, programme::ProgrammeResult>;

ResultBase& base_of(Result& result);
const ResultBase& base_of(const Result& result);

void map_json(JsonMap json, Result& result);

/// Returns nothing if the run has no result yet, or if the file is no result at all. Throws an
/// InputError for one that lacks some part.
std::optional<Result> stored_result(const RunFolder& run);
void store_result(const Result& result, RunFolder& run);

/// Blames the result that a run has stored.
[[noreturn]] void refuse_damaged_result(const std::filesystem::path& run);

}  // namespace rondo
