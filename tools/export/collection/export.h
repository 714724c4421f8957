#pragma once

#include <optional>
#include <string>

#include "core/collection/result.h"
#include "tools/export/request.h"

namespace rondo::collection {

std::string summary_of(const CollectionResult& result);
std::optional<std::string> exported(const CollectionResult& result, const ExportRequest& request);

}  // namespace rondo::collection
