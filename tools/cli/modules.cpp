#include "tools/cli/modules.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include "core/io/errors.h"
#include "tools/torch/module.h"
#include "training/backend/backend.h"

namespace rondo {

Module::Module(const char* file, std::string_view refusal)
    // Global, since the plug-ins of MPI and of MKL look for their symbols there.
    : handle_(dlopen(file, RTLD_LAZY | RTLD_GLOBAL)) {
  if (handle_ == nullptr) throw InputError(fmt::format(fmt::runtime(refusal), dlerror()));
}

void* Module::address_of(const char* name) const { return dlsym(handle_, name); }

const Backend& backend() {
  static const Backend* const kLoaded =
      Module("librondo_torch.so",
             "this command needs LibTorch, which cannot be loaded ({}); install Rondo again, and "
             "keep its bin and lib folders side by side")
          .function<decltype(rondo_open_torch)>("rondo_open_torch")();
  return *kLoaded;
}

// The module holds it from the moment that it is opened.
std::shared_ptr<void> hold_torch_to_one_thread() { return nullptr; }

}  // namespace rondo
