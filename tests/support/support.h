#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "core/run/random.h"
#include "core/service/cycle/strategy.h"
#include "core/service/model/problem.h"

namespace rondo::test {

/// Gives a value that must be there, and fails the test if it is not.
template <typename Value>
const Value& present(const std::optional<Value>& value) {
  if (!value) throw std::bad_optional_access();
  return *value;
}

/// A folder that lasts as long as this object.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }
  // NOLINTNEXTLINE(modernize-use-nodiscard): the path is only sometimes wanted.
  std::filesystem::path write(const std::string& name, const std::string& bytes) const;
  /// Copies a stored run from tests/samples, so that a test may change it.
  [[nodiscard]] std::filesystem::path copy_of_sample(const std::string& name) const;

 private:
  std::filesystem::path path_;
};

/// Reads a config called plan.yaml, which may name one more file, as `file: data`.
service::ServiceProblem problem_from(const std::string& yaml, const std::string& data = "");

/// Whether `action` throws an InputError that holds all these parts.
::testing::AssertionResult refuses(const std::function<void()>& action,
                                   const std::vector<std::string>& parts);

/// The paper's Figure 1, whose best schedule is worth 1.9.
extern const char* const kFigure1;

/// A strongly connected problem with every kind of payoff, cost and move. Horizons reach up to
/// about `longest_gap`.
service::ServiceProblem random_problem(Random& random, int sites, int longest_gap,
                                       int shortest_move = 1);

/// Gives the first site, and some of the others, a `max_gap` from 3 to `longest`.
service::ServiceProblem with_random_max_gaps(service::ServiceProblem problem, Random& random,
                                             int longest);

/// Sites scattered on a square, each due within `every`.
std::string scattered_config(Random& random, int sites, const std::function<int(int site)>& every);

/// Every allowed move, with random chances. A larger `sharpness` is nearer to deterministic.
service::Strategy random_strategy(Random& random, const service::ServiceProblem& problem,
                                  int memory, double sharpness = 1);

}  // namespace rondo::test
