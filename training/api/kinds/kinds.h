#pragma once

#include <memory>

#include "core/io/config/config.h"
#include "core/repair/fleet.h"
#include "core/rota/model/problem.h"
#include "training/api/problem.h"

/// How each kind's `Problem` is made. Each has a file in this folder, and a row in the table of
/// loaded_problem.cpp.
namespace rondo {

/// What a problem is read for.
struct Purpose {
  /// A problem that is only described, or only scores a plan, leaves open what Rondo would choose,
  /// such as the length of a rota's cycle.
  bool to_plan = true;
  /// A stored run keeps the choices that it made, since today's might differ.
  const Checkpoint* checkpoint = nullptr;
};

using ProblemReader = std::unique_ptr<Problem>(Config& config, const Purpose& purpose,
                                               Progress& progress);

namespace service {
ProblemReader read_problem;
/// Of a problem that was built in memory, `config` has only the settings.
std::unique_ptr<Problem> make_problem(ServiceProblem problem, const Config& config,
                                      Progress& progress);
/// Scores a single agent's schedule or strategy.
Result evaluate_plan(const ServiceProblem& problem, const InputFile& plan);
}  // namespace service

namespace rota {
ProblemReader read_problem;
std::unique_ptr<Problem> make_problem(RotaProblem problem, const Config& config,
                                      Progress& progress);
}  // namespace rota

namespace repair {
ProblemReader read_problem;
std::unique_ptr<Problem> make_problem(Fleet fleet, const Config& config, Progress& progress);
}  // namespace repair

namespace programme {
ProblemReader read_problem;
}

namespace patrol {
ProblemReader read_problem;
std::unique_ptr<Problem> make_problem(PatrolProblem problem, const Config& config,
                                      Progress& progress);
}  // namespace patrol

namespace collection {
ProblemReader read_problem;
}

namespace contractors {
ProblemReader read_problem;
}

namespace parking {
ProblemReader read_problem;
}

}  // namespace rondo
