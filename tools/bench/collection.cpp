// Builds and solves one truncated age graph: bench_collection CONFIG DEPTH

#include <iostream>
#include <nlohmann/json.hpp>

#include "core/collection/read_collection.h"
#include "core/collection/truncation.h"
#include "core/graph/best_cycle.h"
#include "core/io/json.h"

int main(int argc, char** argv) try {
  using namespace rondo;
  using namespace collection;
  if (argc != 3) throw InputError("usage: bench_collection CONFIG DEPTH");
  const Stopwatch watch;
  Config config = Config::load(argv[1]);
  const CollectionProblem problem = read_collection(config).without_dead_ends();
  const AgeGraph ages =
      Truncation(problem, std::stoi(argv[2])).pessimistic({}).value_or(AgeGraph());
  const double value =
      best_ratio_cycle(ages.graph, ages.gain, ages.time).value_or(BestCycle()).ratio;
  std::cout << json_text(
      {{"value", value}, {"states", ages.graph.node_count()}, {"seconds", watch.seconds()}});
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
