#pragma once

#include <utility>

#include "core/collection/report.h"
#include "training/tasks/cycle/service_task.h"

namespace rondo::collection {

/// Trains a collection problem as the service problem that it equals.
class CollectionTask : public service::ServiceTask {
 public:
  CollectionTask(CollectionProblem problem, service::ServiceSettings settings, c10::Device device)
      : ServiceTask(problem.as_service(), std::move(settings), device),
        problem_(std::move(problem)) {}

  [[nodiscard]] Result result(double seconds, Progress& progress) const override {
    return with_lasso(problem_,
                      std::get<service::CycleResult>(ServiceTask::result(seconds, progress)));
  }

 private:
  CollectionProblem problem_;
};

}  // namespace rondo::collection
