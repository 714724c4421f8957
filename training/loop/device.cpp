#include "training/loop/device.h"

#include <ATen/Context.h>
#include <ATen/Parallel.h>
#include <c10/core/impl/VirtualGuardImpl.h>
#include <c10/util/Exception.h>
#include <fmt/format.h>
#include <sys/utsname.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <mutex>
#include <string_view>
#include <vector>

#include "core/io/errors.h"
#include "core/io/options.h"

namespace rondo {
namespace {

/// Where calls overlap, only the first of them sees the number of threads that the caller chose.
struct {
  std::mutex mutex;
  int holders = 0;
  int count = 1;
} callers_threads;

std::atomic<c10::DeviceType> gpu_type = c10::kCUDA;

/// Only LibTorch's allocator has a type for this error. CUDA itself needs memory to start and to
/// load a kernel, as does cuBLAS, and they say so in words alone.
bool tells_of_a_full_gpu(std::string_view message) {
  constexpr std::array kSigns{"CUDA error: out of memory", "CUDA driver error: out of memory",
                              "CUDA failed: out of memory", "CUBLAS_STATUS_ALLOC_FAILED"};
  return std::ranges::any_of(
      kSigns, [&](const char* sign) { return message.find(sign) != std::string_view::npos; });
}

}  // namespace

void set_gpu_type(c10::DeviceType type) { gpu_type = type; }

std::string why_no_cuda() {
  if (gpu_type != c10::kCUDA) return "";
#ifdef RONDO_WITH_CUDA
  return at::hasCUDA() ? "" : "no GPU or no driver was found";
#else
  return "this build has no CUDA";
#endif
}

c10::Device gpu_for(Team& team) {
  utsname machine{};
  uname(&machine);
  const std::vector<std::string> machines = team.all_gather(machine.nodename);
  const auto earlier =
      std::count(machines.begin(), machines.begin() + team.rank(), machines[team.rank()]);
  const int gpus = why_no_cuda().empty() ? c10::impl::VirtualGuardImpl(gpu_type).deviceCount() : 1;
  return {gpu_type, static_cast<c10::DeviceIndex>(earlier % gpus)};
}

bool fits_on_gpu(const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const c10::OutOfMemoryError&) {
    return false;
  } catch (const std::exception& error) {
    if (!tells_of_a_full_gpu(error.what())) throw;
    return false;
  }
}

void refuse_full_gpu() {
  throw InputError(
      fmt::format("the GPU ran out of memory; train fewer restarts side by side, or use {} cpu",
                  option_name("device")));
}

bool is_busy(c10::Device device) {
  return !device.is_cpu() && !c10::impl::VirtualGuardImpl(device.type()).getStream(device).query();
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
