#include "training/api/service_input.h"

#include <fmt/format.h>

#include "core/service/read/read_problem.h"
#include "training/device.h"

namespace rondo {

std::vector<std::string> all_overrides(const Options& options) {
  std::vector<std::string> overrides = options.overrides;
  if (options.seed) overrides.push_back(fmt::format("training.seed={}", *options.seed));
  if (options.time_limit) overrides.push_back("training.time_limit=" + *options.time_limit);
  return overrides;
}

ServiceInput::ServiceInput(Config its_config, Options& options)
    : config(std::move(its_config)),
      problem(read_service_problem(config)),
      settings(ServiceSettings::read(config.root())) {
  use_threads(options.threads);
  for (const std::string& doubt : doubts_about(problem)) options.progress.note("warning: " + doubt);
}

}  // namespace rondo
