#pragma once

#include "training/api/api.h"
#include "training/api/settings.h"

/// The two halves of the `Options` that the JSON entry points take.
namespace rondo {

inline api::RunSettings settings_in(const Options& options) {
  return {.seed = options.seed,
          .time_limit = options.time_limit,
          .overrides = options.overrides,
          .device = options.device,
          .out = options.out,
          .overwrite = options.overwrite,
          .from = options.from};
}

inline api::RunContext context_in(Options options) {
  return {.threads = options.threads,
          .progress = std::move(options.progress),
          .started = options.started,
          .team = options.team};
}

}  // namespace rondo
