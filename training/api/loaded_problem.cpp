#include "training/api/loaded_problem.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "core/io/errors.h"

namespace rondo {

struct Kind {
  std::string_view name;           ///< The value of a config's `problem`.
  std::string_view marking_key;    ///< A key that tells it from a later row of the same name.
  std::string_view marking_value;  ///< What that key must say, if it matters.
  ProblemReader* read;
  /// What to say for each capability that it lacks. A {} stands for the config.
  std::string_view not_trained, not_solved, not_evaluated;
};

namespace {

constexpr std::array kKinds{
    Kind{.name = "service",
         .marking_key = "calendar",
         .read = rota::read_problem,
         .not_solved = "a rota is not solved exactly; \"rondo train {}\" finds one, with a bound"},
    Kind{.name = "service", .read = service::read_problem},
    Kind{.name = "patrol",
         .read = patrol::read_problem,
         .not_solved =
             "a patrol is not solved exactly; \"rondo train {}\" finds a strategy, with a bound"},
    Kind{.name = "repair",
         .marking_key = "objective",
         .marking_value = "good_time",
         .read = programme::read_problem,
         .not_trained = "a programme is solved, and has no training to compare; for what budgets "
                        "buy, run: rondo budget {} --target 85%",
         .not_evaluated = "a programme has a policy, and no schedule to score; \"rondo solve\" "
                          "simulates its own"},
    Kind{.name = "repair",
         .read = repair::read_problem,
         .not_evaluated =
             "a fleet has a policy, and no schedule to score; \"rondo train\" simulates its own"},
    Kind{.name = "collection", .read = collection::read_problem},
    Kind{.name = "contractors",
         .read = contractors::read_problem,
         .not_trained = "a contractors problem is solved, not trained; run: rondo solve {}",
         .not_evaluated = "contractors have a policy, and no schedule to score; \"rondo solve\" "
                          "gives its welfare"},
    Kind{.name = "parking",
         .read = parking::read_problem,
         .not_trained = "a parking problem is solved, not trained; run: rondo solve {}",
         .not_evaluated = "a search for a spot has a policy, and no schedule to score; with "
                          "\"simulate: 1000\", solve tries it out"}};

const Kind* kind_of(const Setting& root) {
  std::vector<std::string> names;
  for (const Kind& kind : kKinds) {
    if (kind.marking_key.empty()) names.emplace_back(kind.name);
  }
  const std::string& name = names[root["problem"].choice(names)];
  return std::ranges::find_if(kKinds, [&](const Kind& kind) {
    if (kind.name != name || kind.marking_key.empty()) return kind.name == name;
    const Setting mark = root[kind.marking_key];
    return mark.given() && (kind.marking_value.empty() || mark.text() == kind.marking_value);
  });
}

}  // namespace

LoadedProblem::LoadedProblem(Config config, const Purpose& purpose, Progress& progress)
    : config_(std::move(config)), kind_(kind_of(config_.root())) {
  try {
    problem_ = kind_->read(config_, purpose, progress);
  } catch (const InputError&) {
    for (const std::string& warning : config_.encoding_warnings()) progress.warn(warning);
    throw;
  }
}

std::vector<std::string> LoadedProblem::validate(Progress& progress) const {
  std::vector<std::string> warnings = config_.warnings();
  std::ranges::copy(problem_->validate(), std::back_inserter(warnings));
  for (const std::string& warning : warnings) progress.warn(warning);
  return warnings;
}

template <typename Capability>
const Capability& LoadedProblem::as(std::string_view refusal) const {
  const auto* capable = dynamic_cast<const Capability*>(problem_.get());
  if (capable == nullptr) problem_->refuse(fmt::format(fmt::runtime(refusal), problem_->name()));
  return *capable;
}

const Trainable& LoadedProblem::trainable() const { return as<Trainable>(kind_->not_trained); }

const Solvable& LoadedProblem::solvable() const { return as<Solvable>(kind_->not_solved); }

const Budgeted& LoadedProblem::budgeted() const { return as<Budgeted>(Budgeted::kRefusal); }

const Evaluable& LoadedProblem::evaluable() const { return as<Evaluable>(kind_->not_evaluated); }

const HasMeanPayoff& LoadedProblem::with_mean_payoff() const {
  return as<HasMeanPayoff>(HasMeanPayoff::kRefusal);
}

const HasProtection& LoadedProblem::with_protection() const {
  return as<HasProtection>(HasProtection::kRefusal);
}

const HasCalendar& LoadedProblem::with_calendar() const {
  return as<HasCalendar>(HasCalendar::kRefusal);
}

}  // namespace rondo
