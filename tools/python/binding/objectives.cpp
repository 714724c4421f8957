// The values of strategies, as differentiable functions of their logits.

#include <ATen/ATen.h>
#include <torch/custom_class.h>
#include <torch/library.h>

#include <nlohmann/json.hpp>

#include "core/patrol/reach.h"
#include "core/service/bound/bound.h"
#include "core/service/report.h"
#include "tools/python/binding/request.h"
#include "training/api/loaded_problem.h"
#include "training/tasks/cycle/objective.h"
#include "training/tasks/patrol/objective.h"

namespace rondo {
namespace {

LoadedProblem load_problem(const std::string& request_text) {
  const Json request = Json::parse(request_text);
  Progress quiet;
  return {
      Config::load(config_in(request), settings_in(request).overrides), {.to_plan = false}, quiet};
}

/// The objective of the region with the best bound, in doubles.
class PythonObjective : public torch::CustomClassHolder {
 public:
  std::string load(const std::string& request_text) {
    return reply_to([&] {
      const LoadedProblem loaded = load_problem(request_text);
      std::vector<service::Region> regions =
          service::viable_regions(loaded.with_mean_payoff().as_service());
      problem_ = std::ranges::max_element(regions, {}, [](const service::Region& region) {
                   return service::upper_bound(region.problem).value;
                 })->problem;
      service::ServiceSettings settings = service::ServiceSettings::read(loaded.config().root());
      if (!loaded.config().root()["training"]["gradient"].given())
        settings.path = service::GradientPath::kExact;
      objective_ = std::make_unique<service::Objective>(
          problem_, settings, service::StrategyLayout::uniform(problem_, settings), at::kDouble,
          at::kCPU);
      return to_json(service::strategy_report(problem_, objective_->space().shape()));
    });
  }

  at::Tensor value(const at::Tensor& logits) {
    return (*objective_)(objective_->space().chances(logits));
  }

  std::vector<at::Tensor> chances(const at::Tensor& logits) {
    const service::StrategySpace::Chances found = objective_->space().chances(logits);
    return {found.probability, found.wait};
  }

 private:
  service::ServiceProblem problem_;
  std::unique_ptr<service::Objective> objective_;
};

/// The protection of a patrol's strategies in the region that training keeps to, in doubles.
class PythonProtection : public torch::CustomClassHolder {
 public:
  std::string load(const std::string& request_text) {
    return reply_to([&] {
      const LoadedProblem loaded = load_problem(request_text);
      const patrol::PatrolProblem& whole = loaded.with_protection().as_patrol();
      defence_ = patrol::Defence::of(whole);
      const patrol::PatrolProblem& problem = defence_.problem;
      if (problem.targets.empty())
        loaded.problem().refuse("an attack on any target always succeeds, whatever the strategy");
      greatest_worth_ = whole.greatest_worth();
      objective_ = std::make_unique<patrol::Objective>(
          problem,
          patrol::first_layout(problem, patrol::PatrolSettings::read(loaded.config().root())),
          problem.tick(), at::kDouble, at::kCPU);
      return to_json(service::strategy_report(problem.map, objective_->space().shape()));
    });
  }

  at::Tensor chances(const at::Tensor& logits, double least_ratio) {
    return objective_->space().pruned_chances(logits, least_ratio);
  }

  at::Tensor value(const at::Tensor& logits, double temperature) {
    const double scale = defence_.problem.greatest_worth();
    // As in a strategy's file, only a move of probability 0 does not count, and no logit gives
    // that.
    const at::Tensor probability = chances(logits, 0).clamp_min(std::numeric_limits<double>::min());
    const at::Tensor take =
        temperature > 0
            ? objective_->soft_take(
                  probability, at::full({logits.size(0)}, temperature / scale, at::kDouble), true)
            : objective_->take(probability);
    const double lost = defence_.lost_worth;
    return greatest_worth_ - (lost > 0 ? (scale * take).clamp_min(lost) : scale * take);
  }

 private:
  patrol::Defence defence_;
  double greatest_worth_ = 0;
  std::unique_ptr<patrol::Objective> objective_;
};

}  // namespace

TORCH_LIBRARY_FRAGMENT(rondo, library) {
  library.class_<PythonObjective>("Objective")
      .def(torch::init<>())
      .def("load", &PythonObjective::load)
      .def("value", &PythonObjective::value)
      .def("chances", &PythonObjective::chances);
  library.class_<PythonProtection>("Protection")
      .def(torch::init<>())
      .def("load", &PythonProtection::load)
      .def("value", &PythonProtection::value)
      .def("chances", &PythonProtection::chances);
}

}  // namespace rondo
