#include "training/loop/device.h"

#include <ATen/Context.h>
#include <ATen/Parallel.h>
#include <fmt/format.h>

#include <mutex>

#include "core/io/errors.h"
#include "core/io/options.h"
#include "core/io/text/text.h"
#include "core/run/parallel.h"

namespace rondo {
namespace {

/// Where calls overlap, only the first of them sees the number of threads that the caller chose.
struct {
  std::mutex mutex;
  int holders = 0;
  int count = 1;
} callers_threads;

}  // namespace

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
    throw InputError(fmt::format("{} is \"{}\"; {}", option_name("device"), wish,
                                 suggest(wish, {"auto", "cpu", "cuda"})));
  }
  const std::string obstacle = why_no_cuda();
  if (obstacle.empty()) {
    progress.note("device: cuda");
    return {c10::kCUDA, 0};
  }
  if (wish == "cuda") {
    throw InputError(fmt::format("{0} cuda: {1}; use {0} cpu, or see docs/install.md",
                                 option_name("device"), obstacle));
  }
  progress.note(fmt::format("device: cpu with {} thread{} ({})", thread_count(),
                            thread_count() == 1 ? "" : "s", obstacle));
  return c10::kCPU;
}

OneTorchThread::OneTorchThread() {
  const std::scoped_lock lock(callers_threads.mutex);
  // A thread takes LibTorch's shared number when it first asks for it, and then keeps its own.
  const int threads = at::get_num_threads();
  if (callers_threads.holders++ == 0) callers_threads.count = threads;
  at::set_num_threads(1);
}

OneTorchThread::~OneTorchThread() {
  const std::scoped_lock lock(callers_threads.mutex);
  --callers_threads.holders;
  at::set_num_threads(callers_threads.count);
}

}  // namespace rondo
