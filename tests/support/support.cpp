#include "tests/support/support.h"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

#include "core/io/errors.h"
#include "core/io/files.h"
#include "core/service/read/read_problem.h"

namespace rondo::test {
namespace {

using namespace service;

Payoff random_payoff(Random& random, int longest_gap) {
  const double late = random.below(3);
  const double pays = 1 + random.below(20);
  const double gap = 2 + random.below(longest_gap - 2);
  const double earlier = 1 + random.below(gap - 1);
  switch (random.below(5)) {
    case 0:
      return Payoff::every(gap, pays, late);
    case 1:
      return Payoff::window(earlier, gap, pays, std::nullopt);
    case 2:
      return Payoff::window(earlier, gap, pays, late);
    case 3:
      return Payoff::decaying(pays / 4, std::exp(-34.0 / longest_gap));
    default:
      return {{{earlier, pays - 10}, {gap, 1.0 * random.below(20)}}, -late};
  }
}

}  // namespace

const char* const kFigure1 = R"(problem: service
sites:
  - {id: v, payoff: {points: [[1, 1]]}}
  - {id: u, payoff: {points: [[9, 0], [10, 10]]}}
travel: {matrix: [[1, 1], [1, null]]}
)";

Scratch::Scratch() {
  std::string name = (std::filesystem::temp_directory_path() / "rondo-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Scratch::copy_of_sample(const std::string& name) const {
  std::filesystem::copy(std::filesystem::path(RONDO_SOURCE) / "tests/samples" / name, path_ / name,
                        std::filesystem::copy_options::recursive);
  return path_ / name;
}

std::filesystem::path Scratch::write(const std::string& name, const std::string& bytes) const {
  write_file(path_ / name, bytes);
  return path_ / name;
}

ServiceProblem problem_from(const std::string& yaml, const std::string& data) {
  Config config({"plan.yaml", yaml}, {{"data", {"data", data}}});
  return read_service_problem(config);
}

::testing::AssertionResult refuses(const std::function<void()>& action,
                                   const std::vector<std::string>& parts) {
  try {
    action();
  } catch (const InputError& error) {
    const std::string message = error.what();
    for (const std::string& part : parts) {
      if (message.find(part) == std::string::npos) {
        return ::testing::AssertionFailure() << "\"" << part << "\" is not in: " << message;
      }
    }
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure() << "it was accepted";
}

ServiceProblem random_problem(Random& random, int sites, int longest_gap, int shortest_move) {
  ServiceProblem problem;
  problem.cost_per_time = random.below(2) * 0.25;
  problem.wait_cost = random.below(2) * 0.125;
  const double wait_chance = random.below(3) / 2.0;
  for (int from = 0; from < sites; ++from) {
    Site& site = problem.sites.emplace_back();
    site.id = fmt::format("s{}", from);
    site.payoff = random_payoff(random, longest_gap);
    site.service = random.below(2);
    site.visit_cost = random.below(3);
    for (int to = 0; to < sites; ++to) {
      const bool exists = to == (from + 1) % sites || random.chance(0.7);
      problem.travel_times.push_back(exists ? shortest_move + random.below(3)
                                            : ServiceProblem::kNoMove);
      problem.waits.push_back(random.chance(wait_chance));
    }
  }
  return problem;
}

ServiceProblem with_random_max_gaps(ServiceProblem problem, Random& random, int longest) {
  for (int site = 0; site < problem.size(); ++site) {
    if (site > 0 && random.chance(0.6)) continue;
    problem.sites[site].max_gap = 3 + random.below(longest - 2);
    problem.sites[site].required = true;
  }
  return problem;
}

std::string scattered_config(Random& random, int sites, const std::function<int(int)>& every) {
  std::string yaml = "problem: service\ntravel: {metric: euclidean}\nsites:\n";
  for (int site = 0; site < sites; ++site) {
    const int x = random.below(100);
    yaml += fmt::format("  - {{x: {0}, y: {1}, every: {2}, pays: {2}}}\n", x, random.below(100),
                        every(site));
  }
  return yaml;
}

Strategy random_strategy(Random& random, const ServiceProblem& problem, int memory,
                         double sharpness) {
  Strategy strategy;
  const int states = problem.size() * memory;
  for (int from = 0; from < states; ++from) {
    strategy.states.push_back({from / memory, from % memory});
    const size_t first = strategy.moves.size();
    double total = 0;
    for (int to = 0; to < states; ++to) {
      if (!problem.has_move(from / memory, to / memory)) continue;
      const double weight = std::pow(0.1 + random.uniform(), sharpness);
      const bool waits = problem.may_wait(from / memory, to / memory);
      strategy.moves.push_back({from, to, weight, waits ? 0.8 * random.uniform() / sharpness : 0});
      total += weight;
    }
    for (size_t at = first; at < strategy.moves.size(); ++at)
      strategy.moves[at].probability /= total;
  }
  return strategy;
}

}  // namespace rondo::test
