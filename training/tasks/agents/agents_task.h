#pragma once

#include <c10/core/Device.h>

#include <memory>

#include "core/service/cycle/earlier_plan.h"
#include "training/loop/task.h"
#include "training/settings/service.h"

namespace rondo::service {

/// The task that finds the best schedules of several agents. Its districts take turns, and the flow
/// bound of the whole problem has its own between them.
std::unique_ptr<Task> agents_task(ServiceProblem problem, ServiceSettings settings,
                                  c10::Device device, EarlierPlan earlier = {});

}  // namespace rondo::service
