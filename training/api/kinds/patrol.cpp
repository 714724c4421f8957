#include <fmt/format.h>

#include "core/patrol/reach.h"
#include "core/patrol/read_patrol.h"
#include "core/patrol/report.h"
#include "core/service/report.h"
#include "training/api/kinds/kinds.h"
#include "training/backend/backend.h"
#include "training/settings/patrol_layout.h"

namespace rondo::patrol {
namespace {

class Guard : public Problem, public Trainable, public Evaluable, public HasProtection {
 public:
  Guard(std::string name, PatrolProblem problem, const PatrolSettings& settings)
      : Problem(std::move(name)), problem_(std::move(problem)), settings_(settings) {}

  [[nodiscard]] std::vector<std::string> validate() const override {
    return warnings_about(problem_);
  }

  [[nodiscard]] api::ProblemSize size() const override {
    expect_within_limits();
    return {{"sites", problem_.map.size()},
            {"targets", std::ssize(problem_.targets)},
            {"moves", problem_.map.move_graph().arc_count()},
            {"longest_attack", problem_.longest_attack()}};
  }

  [[nodiscard]] std::vector<service::SiteDescription> sites() const override {
    return service::site_descriptions(problem_.map.sites);
  }
  [[nodiscard]] const service::ServiceProblem* sites_and_travel() const override {
    return &problem_.map;
  }
  [[nodiscard]] const PatrolProblem& as_patrol() const override { return problem_; }
  [[nodiscard]] const LoopSettings& loop() const override { return settings_.loop; }
  [[nodiscard]] std::vector<std::string> shaping_keys() const override {
    return {"training.memory", "training.candidates"};
  }

  [[nodiscard]] std::unique_ptr<Task> task(const c10::Device* device) const override {
    expect_within_limits();
    return backend().task(problem_, settings_, device);
  }

  [[nodiscard]] Result evaluate(const InputFile& plan) const override {
    return evaluate_patrol(problem_, plan);
  }

 private:
  void expect_within_limits() const {
    naming_errors([&] { first_layout(Defence::of(problem_).problem, settings_); });
  }

  PatrolProblem problem_;
  PatrolSettings settings_;
};

}  // namespace

std::unique_ptr<Problem> read_problem(Config& config, const Purpose& /*purpose*/,
                                      Progress& /*progress*/) {
  PatrolProblem problem;
  PatrolSettings settings;
  Faults faults;
  faults.attempt([&] { problem = read_patrol_problem(config); });
  faults.attempt([&] { settings = PatrolSettings::read(config.root()); });
  faults.raise();
  return std::make_unique<Guard>(config.file().name, std::move(problem), settings);
}

std::unique_ptr<Problem> make_problem(PatrolProblem problem, const Config& config,
                                      Progress& /*progress*/) {
  config.root().allow({"training"});
  return std::make_unique<Guard>(config.file().name, prepared(std::move(problem)),
                                 PatrolSettings::read(config.root()));
}

}  // namespace rondo::patrol
