#include "autograd_ops/grid/pattern.h"

#include <limits>

#include "autograd_ops/chain.h"
#include "autograd_ops/grid/launcher.h"

namespace rondo::ops {

GridPattern GridPattern::of(const Chain& chain, Launcher& launcher) {
  TORCH_CHECK(chain.states() + chain.moves() + 2 * chain.later.numel() <
                  std::numeric_limits<int>::max() / 2,
              "the chain is too large for a GPU");
  const auto indices = [&](const at::Tensor& list) { return launcher.input<std::int64_t>(list); };
  return {.steps = static_cast<int>(chain.states()),
          .slots = static_cast<int>(chain.later.numel()),
          .moves = static_cast<int>(chain.moves()),
          .source = indices(chain.source),
          .target = indices(chain.target),
          .in_move = indices(chain.in_move),
          .move_entry = indices(chain.move_entry),
          .step_of = indices(chain.step_of),
          .first_slot = indices(chain.first_slot),
          .later = indices(chain.later)};
}

}  // namespace rondo::ops
