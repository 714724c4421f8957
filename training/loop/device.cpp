#include "training/loop/device.h"

#include <ATen/Context.h>
#include <ATen/Parallel.h>
#include <fmt/format.h>

#include "core/io/errors.h"
#include "core/io/text/text.h"
#include "core/run/parallel.h"

namespace rondo {

std::string why_no_cuda() {
#ifdef RONDO_WITH_CUDA
  return at::hasCUDA() ? "" : "no GPU or no driver was found";
#else
  return "this build has no CUDA";
#endif
}

c10::Device pick_device(const std::string& wish, Progress& progress) {
  if (wish == "cpu") return c10::kCPU;
  if (wish != "auto" && wish != "cuda") {
    throw InputError(
        fmt::format("--device is \"{}\"; {}", wish, suggest(wish, {"auto", "cpu", "cuda"})));
  }
  const std::string obstacle = why_no_cuda();
  if (obstacle.empty()) {
    progress.note("device: cuda");
    return {c10::kCUDA, 0};
  }
  if (wish == "cuda") {
    throw InputError(
        fmt::format("--device cuda: {}; use --device cpu, or see docs/install.md", obstacle));
  }
  progress.note(fmt::format("device: cpu with {} thread{} ({})", thread_count(),
                            thread_count() == 1 ? "" : "s", obstacle));
  return c10::kCPU;
}

void use_threads(int threads) {
  at::set_num_threads(1);
  set_thread_count(threads);
}

}  // namespace rondo
