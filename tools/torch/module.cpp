#include "tools/torch/module.h"

#include "training/backend/torch_backend.h"
#include "training/loop/device.h"

const rondo::Backend* rondo_open_torch() {
  // Nothing else in the command uses LibTorch, so it never needs its threads back.
  static const rondo::OneTorchThread kOneThread;
  return &rondo::torch_backend();
}
