#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/io/json_map.h"

namespace rondo::repair {

/// A line of the metrics log. Update 0 is the first agent's exam, before any training.
struct UpdateMetrics {
  std::string stage;  ///< The learner's name.
  std::int64_t update = 0;
  std::optional<std::int64_t> simulated_steps;
  /// These are of the last minibatch, and missing if the rollout held no decision.
  std::optional<double> entropy, kl, clipped;
  std::optional<double> explained_variance;
  std::optional<double> earlier_agent;  ///< The survival of the agent that the run started from.
  std::optional<double> survival;       ///< Only an update that ends in an exam has this.
  double best_value = 0;
  /// This update's steps, each times the size of its fleet. Unlike `simulated_steps`, they count
  /// the practice on other fleets.
  std::optional<std::int64_t> asset_steps;
};

inline void map_json(JsonMap json, UpdateMetrics& metrics) {
  json.field("stage", metrics.stage);
  json.field("update", metrics.update);
  json.field("simulated_steps", metrics.simulated_steps);
  json.field("asset_steps", metrics.asset_steps);
  json.field("entropy", metrics.entropy);
  json.field("kl", metrics.kl);
  json.field("clipped", metrics.clipped);
  json.field("explained_variance", metrics.explained_variance);
  json.field("earlier_agent", metrics.earlier_agent);
  json.field("survival", metrics.survival);
  json.field("best_value", metrics.best_value);
}

}  // namespace rondo::repair
