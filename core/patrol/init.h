#pragma once

#include <filesystem>

#include "core/service/read/init.h"

namespace rondo::patrol {

/// Whether the file is a floor plan by its name, or a table with a column of attack times.
bool looks_like_a_patrol(const std::filesystem::path& file,
                         const service::InitOptions& options = {});

/// Drafts a patrol's config for a table of sites, or for any file that `travel.file` can name, such
/// as a floor plan.
service::InitResult init(const std::filesystem::path& file,
                         const service::InitOptions& options = {});

}  // namespace rondo::patrol
