// The backend of every program but the command, which has its own in tools/cli/modules.cpp.

#include "training/backend/backend.h"
#include "training/backend/torch_backend.h"
#include "training/loop/device.h"

namespace rondo {

const Backend& backend() { return torch_backend(); }

std::shared_ptr<void> hold_torch_to_one_thread() { return std::make_shared<OneTorchThread>(); }

}  // namespace rondo
