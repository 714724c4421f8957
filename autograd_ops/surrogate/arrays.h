#pragma once

#include <cstdint>

namespace rondo::ops {

/// Keeps advantages that are all alike from being divided by zero.
constexpr double kLeastAdvantageSpread = 1e-8;

struct SurrogateWeights {
  double clip_range = 0;
  double entropy = 0;
};

/// The arguments of `surrogate`, each contiguous.
struct SurrogateArrays {
  std::int64_t rows, outputs;
  SurrogateWeights weights;
  const float *logits, *old_logits, *verdicts, *advantages;
  float* slopes;  ///< The kernel writes those of the loss by the logits.
};

struct SurrogateMeans {
  double gain = 0;
  double entropy = 0;
  double divergence = 0;
  double clipped = 0;
};

SurrogateMeans surrogate_cpu(const SurrogateArrays& arrays);

}  // namespace rondo::ops
