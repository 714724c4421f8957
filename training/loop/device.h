#pragma once

#include <c10/core/Device.h>

#include <string>

#include "core/run/progress.h"

namespace rondo {

/// Why CUDA cannot be used; empty if it can.
std::string why_no_cuda();

/// Resolves "auto", "cpu" or "cuda", and says what "auto" picked.
c10::Device pick_device(const std::string& wish, Progress& progress);

/// Gives the threads to Rondo's own kernels. LibTorch keeps one, since its sums would otherwise
/// depend on their number. 0 stands for every core.
void use_threads(int threads);

}  // namespace rondo
