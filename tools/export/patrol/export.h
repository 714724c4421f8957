#pragma once

#include <optional>
#include <string>

#include "core/patrol/result.h"
#include "tools/export/request.h"

namespace rondo::patrol {

std::string summary_of(const PatrolResult& result);
std::optional<std::string> exported(const PatrolResult& result, const ExportRequest& request);

std::string patrol_page(const PatrolResult& result, const api::RunDescription& about);

/// Such as: as the guard leaves "hall" (memory 2) for "vault".
std::string weakest_moment(const WeakestPoint& weakest);
/// The targets in the order of what an attack on them takes, the greatest first.
std::vector<TargetSummary> weakest_first(const PatrolResult& result);

}  // namespace rondo::patrol
