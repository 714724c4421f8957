#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/io/json.h"

/// What `rondo::core` offers without LibTorch. Each function takes a single agent's service config,
/// and throws InputError for what the user can put right.
namespace rondo {

/// The result that `rondo evaluate` gives for the schedule in a file.
Json score_schedule(const std::filesystem::path& config, const std::filesystem::path& schedule);

/// No schedule is worth more than this. Throws Infeasible if there is none at all.
double prove_bound(const std::filesystem::path& config);

}  // namespace rondo
