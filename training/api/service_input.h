#pragma once

#include <string>
#include <vector>

#include "core/io/config.h"
#include "core/service/problem.h"
#include "training/api/api.h"
#include "training/strategy/settings.h"

namespace rondo {

/// The options' overrides, with the seed and the time limit as overrides too.
std::vector<std::string> all_overrides(const Options& options);

/// A config, read and checked whole.
struct ServiceInput {
  /// Also applies the options' thread count, and passes on any doubts about the problem.
  ServiceInput(Config its_config, Options& options);

  Config config;
  ServiceProblem problem;
  ServiceSettings settings;
};

}  // namespace rondo
