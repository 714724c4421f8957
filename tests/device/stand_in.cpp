#include "tests/device/stand_in.h"

#include <ATen/ATen.h>
#include <ATen/EmptyTensor.h>
#include <ATen/detail/PrivateUse1HooksInterface.h>
#include <ATen/native/CPUFallback.h>
#include <c10/core/impl/DeviceGuardImplInterface.h>
#include <c10/util/ScopeExit.h>
#include <torch/library.h>

#include <algorithm>
#include <barrier>
#include <bit>
#include <cstdlib>
#include <cstring>
#include <thread>
#include <utility>
#include <vector>

#include "autograd_ops/grid/emulator.h"
#include "training/loop/device.h"

namespace rondo::test {
namespace {

using at::Tensor;

constexpr c10::DeviceType kStandInType = c10::DeviceType::PrivateUse1;
constexpr c10::DispatchKeySet kStandInKeys(c10::DispatchKey::PrivateUse1);
/// Floats and doubles that are made of this byte are NaN.
constexpr char kUnsetByte = '\xff';

StandIn state;
std::atomic<std::int64_t> bytes_in_use = 0;
std::atomic<int> busy_looks_left = 0;
thread_local c10::DeviceIndex current_index = 0;
/// The copies that hand an operation to the CPU would not happen on a GPU.
thread_local bool inside_an_operation = false;

void count_operation() {
  ++state.operations;
  busy_looks_left = state.traits.busy_looks;
}

/// Turns an address of the host's into one that faults there, and back.
void* flipped(const void* address) {
  constexpr std::uintptr_t kUnmappedBit = std::uintptr_t{1} << 54;
  return std::bit_cast<void*>(  // NOLINT(bugprone-bitwise-pointer-cast)
      address == nullptr ? 0 : reinterpret_cast<std::uintptr_t>(address) ^ kUnmappedBit);
}

struct StandInAllocator : c10::Allocator {
  using Bytes = std::vector<char>;

  c10::DataPtr allocate(size_t size) override {
    const std::int64_t total = bytes_in_use + static_cast<std::int64_t>(size);
    const bool fits = total <= state.traits.memory_bytes;
    TORCH_CHECK(fits || state.traits.words_when_full == nullptr, state.traits.words_when_full);
    TORCH_CHECK_WITH(OutOfMemoryError, fits, "out of memory");
    auto* bytes = new Bytes(size, kUnsetByte);
    state.peak_bytes = std::max<std::int64_t>(state.peak_bytes, bytes_in_use += std::ssize(*bytes));
    return {flipped(bytes->data()), bytes, &release, {kStandInType, current_index}};
  }
  static void release(void* bytes) {
    bytes_in_use -= std::ssize(*static_cast<Bytes*>(bytes));
    delete static_cast<Bytes*>(bytes);
  }
  void copy_data(void* to, const void* from, size_t size) const override {
    if (size > 0) std::memcpy(flipped(to), flipped(from), size);
  }
} allocator;

struct StandInGuard : c10::impl::DeviceGuardImplInterface {
  [[nodiscard]] c10::DeviceType type() const override { return kStandInType; }
  [[nodiscard]] c10::DeviceIndex deviceCount() const noexcept override { return 2; }
  [[nodiscard]] c10::Device getDevice() const override { return {kStandInType, current_index}; }
  [[nodiscard]] c10::Device exchangeDevice(c10::Device device) const override {
    return {kStandInType, std::exchange(current_index, device.index())};
  }
  void setDevice(c10::Device device) const override { current_index = device.index(); }
  void uncheckedSetDevice(c10::Device device) const noexcept override {
    current_index = device.index();
  }
  [[nodiscard]] c10::Stream getStream(c10::Device device) const override {
    return c10::Stream(c10::Stream::DEFAULT, device);
  }
  [[nodiscard]] c10::Stream exchangeStream(c10::Stream stream) const override { return stream; }
  [[nodiscard]] bool queryStream(const c10::Stream& /*stream*/) const override {
    return busy_looks_left-- <= 0;
  }
};

struct StandInHooks : at::PrivateUse1HooksInterface {
  [[nodiscard]] bool hasPrimaryContext(c10::DeviceIndex /*index*/) const override { return true; }
};

struct StandInGrid : ops::GridEmulator {
  [[nodiscard]] void* address_of(void* data) const override { return flipped(data); }
  [[nodiscard]] std::int64_t shared_bytes() const override { return state.traits.shared_bytes; }
  [[nodiscard]] std::int64_t workspace_bytes() const override {
    return state.traits.workspace_bytes;
  }

  void run(const ops::GridPlan& plan, const Work& work) override {
    count_operation();
    TORCH_CHECK(plan.blocks > 0 && plan.threads > 0 && plan.threads <= ops::kMostThreadsInBlock &&
                    plan.shared_bytes <= shared_bytes(),
                "a GPU would refuse this launch");
    const bool falling = state.traits.order == StandIn::Order::kFalling;
    for (std::int64_t turn = 0; turn < plan.blocks; ++turn) {
      std::vector<char> shared(plan.shared_bytes, kUnsetByte);
      if (state.traits.order == StandIn::Order::kOnThreads) {
        run_on_threads(work, turn, shared.data());
      } else {
        work({.reversed = falling}, falling ? plan.blocks - 1 - turn : turn, shared.data());
      }
    }
  }

  /// The thread sanitizer then sees any race between two barriers.
  static void run_on_threads(const Work& work, std::int64_t block, char* shared) {
    constexpr int kThreads = 3;
    std::barrier barrier(kThreads);
    std::vector<std::jthread> threads(kThreads);
    for (int thread = 0; thread < kThreads; ++thread) {
      threads[thread] = std::jthread([&, thread] {
        work({thread, kThreads, false, [&] { barrier.arrive_and_wait(); }}, block, shared);
      });
    }
  }
};

/// The same memory as a tensor of the CPU.
Tensor host_view(const Tensor& tensor) {
  if (tensor.is_cpu()) return tensor;
  const Tensor view = at::from_blob(flipped(tensor.const_data_ptr()), tensor.sizes(),
                                    tensor.strides(), tensor.options().device(at::kCPU));
  view._set_conj(tensor.is_conj());
  view._set_neg(tensor.is_neg());
  return view;
}

void wait_for_result() {
  ++state.copies_to_host;
  busy_looks_left = 0;
}

Tensor& copy(Tensor& to, const Tensor& from, bool /*non_blocking*/) {
  if (to.numel() > 0) host_view(to).copy_(host_view(from));
  if (inside_an_operation) return to;
  if (to.is_cpu()) {
    wait_for_result();
    if (state.traits.spoil) state.traits.spoil(to);
  } else if (from.is_cpu()) {
    busy_looks_left = 0;
  } else {
    count_operation();
  }
  return to;
}

// NOLINTBEGIN(bugprone-return-const-ref-from-parameter): LibTorch fixes this signature.
const Tensor& resize_in_place(const Tensor& tensor, at::IntArrayRef sizes,
                              std::optional<at::MemoryFormat> /*format*/) {
  if (tensor.sizes() == sizes) return tensor;
  tensor.unsafeGetTensorImpl()->set_sizes_contiguous(sizes);
  const c10::Storage& storage = tensor.storage();
  const size_t bytes = (tensor.storage_offset() + tensor.numel()) * tensor.element_size();
  if (bytes <= storage.nbytes()) return tensor;
  const c10::DeviceGuard guard(tensor.device());
  c10::DataPtr larger = allocator.allocate(bytes);
  allocator.copy_data(larger.get(), storage.data(), storage.nbytes());
  storage.set_data_ptr_noswap(std::move(larger));
  storage.set_nbytes(bytes);
  return tensor;
}
// NOLINTEND(bugprone-return-const-ref-from-parameter)

Tensor copy_back(const Tensor& from, const Tensor& to) {
  Tensor resized = resize_in_place(to, from.sizes(), {});
  return copy(resized, from, false);
}

Tensor empty(at::IntArrayRef sizes, std::optional<at::ScalarType> type,
             std::optional<at::Layout> /*layout*/, std::optional<at::Device> device,
             std::optional<bool> /*pinned*/, std::optional<at::MemoryFormat> format) {
  const c10::OptionalDeviceGuard guard(device);
  return at::detail::empty_generic(sizes, &allocator, kStandInKeys, c10::dtype_or_default(type),
                                   format);
}

Tensor empty_strided(at::IntArrayRef sizes, at::IntArrayRef strides,
                     std::optional<at::ScalarType> type, std::optional<at::Layout> /*layout*/,
                     std::optional<at::Device> device, std::optional<bool> /*pinned*/) {
  const c10::OptionalDeviceGuard guard(device);
  return at::detail::empty_strided_generic(sizes, strides, &allocator, kStandInKeys,
                                           c10::dtype_or_default(type));
}

/// A single number may come from the CPU, as it may for CUDA.
void refuse_mixed_devices(const std::string& name, c10::ArrayRef<c10::IValue> arguments) {
  std::optional<at::Device> device;
  const auto check = [&](const c10::IValue& value) {
    if (!value.isTensor()) return;
    const Tensor& tensor = value.toTensor();
    if (!tensor.defined() || (tensor.is_cpu() && tensor.dim() == 0)) return;
    TORCH_CHECK(!tensor.is_cpu() && tensor.device() == device.value_or(tensor.device()), name,
                " mixes devices");
    device = tensor.device();
  };
  for (const c10::IValue& argument : arguments)
    std::ranges::for_each(argument.isList() ? argument.toListRef() : c10::ArrayRef(argument),
                          check);
}

/// Both operations take (self, dimension, index, source).
void shuffle_terms(c10::IValue* arguments) {
  const std::int64_t dimension = arguments[1].toInt();
  const Tensor index = arguments[2].toTensor();
  const Tensor source = arguments[3].toTensor();
  const Tensor order = at::randperm(source.size(dimension)).to(source.device());
  arguments[2] = index.index_select(index.dim() == 1 ? 0 : dimension, order);
  arguments[3] = source.index_select(dimension, order);
}

void hand_to_the_cpu(const c10::OperatorHandle& operation, torch::jit::Stack* stack) {
  const c10::FunctionSchema& schema = operation.schema();
  const c10::AliasInfo* alias =
      schema.returns().empty() ? nullptr : schema.returns()[0].alias_info();
  // A view touches no memory, so the CPU's code for it suits any device.
  if (alias != nullptr && !alias->isWrite()) {
    operation.redispatchBoxed(c10::DispatchKeySet(c10::DispatchKey::CPU), stack);
    return;
  }
  const std::string& name = schema.name();
  const size_t first = stack->size() - schema.arguments().size();
  refuse_mixed_devices(name, c10::ArrayRef(*stack).slice(first));
  const bool outermost = !std::exchange(inside_an_operation, true);
  const auto leave = c10::make_scope_exit([&] { inside_an_operation = !outermost; });
  if (name == "aten::index_add" || name == "aten::scatter_add") shuffle_terms(&(*stack)[first]);
  at::native::cpu_fallback(operation, stack);
  if (!outermost) return;
  count_operation();
  // The host needs these results, or their sizes, before it can go on.
  if (name == "aten::_local_scalar_dense" || name == "aten::equal" || name == "aten::nonzero" ||
      name == "aten::masked_select" || name.find("unique") != std::string::npos)
    wait_for_result();
}

/// LibTorch keeps all of these for good.
struct Installation {
  StandInGuard guard;
  StandInHooks hooks;
  StandInGrid grid;
  torch::Library own{torch::Library::IMPL, "aten", c10::DispatchKey::PrivateUse1, __FILE__, 0};
  torch::Library rest{torch::Library::IMPL, "_", c10::DispatchKey::PrivateUse1, __FILE__, 0};

  Installation() {
    c10::register_privateuse1_backend("standin");
    const c10::impl::DeviceGuardImplRegistrar registrar(kStandInType, &guard);
    at::RegisterPrivateUse1HooksInterface(&hooks);
    c10::SetAllocator(kStandInType, &allocator);
    own.impl("empty.memory_format", &empty);
    own.impl("empty_strided", &empty_strided);
    own.impl("resize_", &resize_in_place);
    own.impl("copy_", &copy);
    own.impl("_copy_from_and_resize", &copy_back);
    rest.fallback(torch::CppFunction::makeFromBoxedFunction<&hand_to_the_cpu>());
    ops::set_grid_emulator(&grid);
    set_gpu_type(kStandInType);
  }
};

}  // namespace

StandIn& OnDevice::stand_in() { return state; }

bool OnDevice::gpu_is_real() {
  const char* wish = std::getenv("RONDO_TEST_DEVICE");
  return wish != nullptr && std::string_view(wish) == "cuda";
}

void OnDevice::SetUp() {
  // LibTorch allows one kind of accelerator in a process, so a real GPU must not meet the stand-in.
  if (!gpu_is_real()) [[maybe_unused]]
    static const auto* const installed = new Installation;
  if (!why_no_cuda().empty()) GTEST_SKIP() << why_no_cuda();
  device = gpu_for(Team::alone());
  state.traits = {};
  state.operations = state.copies_to_host = state.peak_bytes = 0;
}

void OnStandIn::SetUp() {
  if (gpu_is_real()) GTEST_SKIP() << "only the stand-in can show this";
  OnDevice::SetUp();
}

}  // namespace rondo::test
