// What the comparison scripts need and `rondo` itself does not offer:
//
//   bench_baselines search CONFIG SECONDS SEED THREADS   the search alone, from a plain start
//   bench_baselines describe CONFIG                      the sites and move times, for another
//   solver
#include <iostream>
#include <nlohmann/json.hpp>

#include "core/run/parallel.h"
#include "core/service/cycle/search/search.h"
#include "core/service/read/read_problem.h"
#include "core/service/report.h"

namespace rondo::bench {
namespace {

using namespace service;

Json search_alone(const ServiceProblem& problem, const Deadline& deadline, std::uint64_t seed) {
  const Region region = viable_regions(problem).front();
  const CycleSearchData data(region.problem, upper_bound(region.problem));
  CycleSearch search(data, Random(seed));
  CycleIncumbent best;
  while (!deadline.passed() || best.solution.empty()) {
    search.advance({.annealers = thread_count(),
                    .by_clock = true,
                    .seconds_left = 0.98 * deadline.seconds_left()},
                   best);
  }
  return to_json(schedule_report(problem, in_whole_problem(region, best.solution)));
}

Json describe(const ServiceProblem& problem) {
  Json described;
  for (int from = 0; from < problem.size(); ++from) {
    std::vector<Time> times(problem.size(), ServiceProblem::kNoMove);
    for (int to = 0; to < problem.size(); ++to) {
      if (problem.has_move(from, to)) times[to] = problem.move_time(from, to);
    }
    described["ids"].push_back(problem.sites[from].id);
    described["due"].push_back(problem.sites[from].payoff.horizon());
    described["move_times"].push_back(times);
  }
  return described;
}

}  // namespace
}  // namespace rondo::bench

int main(int argc, char** argv) {
  try {
    const rondo::Stopwatch watch;
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.size() > 4) rondo::set_thread_count(std::stoi(words[4]));
    rondo::Config config = rondo::Config::load(words.at(1));
    const rondo::service::ServiceProblem problem = rondo::service::read_service_problem(config);
    std::cout << (words[0] == "describe"
                      ? rondo::bench::describe(problem)
                      : rondo::bench::search_alone(problem, {watch, std::stod(words.at(2))},
                                                   std::stoull(words.at(3))));
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
