#include "training/loop/task.h"

#include <nlohmann/json.hpp>

namespace rondo {

void Task::rehearse(StepContext& context) {
  begin(Cutoff::never());
  advance(context);
}

}  // namespace rondo
