#include <nlohmann/json.hpp>

#include "core/collection/generate.h"
#include "tests/support/runs.h"
#include "tests/support/support.h"
#include "tools/export/export.h"

namespace rondo::test {
namespace {

using namespace collection;

TEST(CollectionTraining, AgreesWithSolveOnSmallGraphs) {
  const Scratch scratch;
  for (int seed = 0; seed < 4; ++seed) {
    const auto config = scratch.write("graph.yaml", collection_config(5, 1, seed));
    const Json trained = train(
        config, {.out = scratch / "run",
                 .overwrite = true,
                 .overrides = {"search.exact=false", "training.restarts=2", "search.effort=0.1"}});
    EXPECT_NEAR(trained["value"], solve(config)["value"], 1e-6) << seed;
  }
}

TEST(CollectionEdges, NameAColumnThatIsNotRead) {
  const Scratch scratch;
  scratch.write("edges.csv", "from,to,time\na,a,30\n");
  const auto config = scratch.write("graph.yaml",
                                    "{problem: collection, nodes: [{id: a, rate: 1, survival: "
                                    "0.5}], edges: {file: edges.csv}, start: a}");
  EXPECT_NE(check(config)["warnings"].at(0).get<std::string>().find(
                "edges.csv: the column \"time\" is not read"),
            std::string::npos);
  EXPECT_DOUBLE_EQ(solve(config)["value"], 1);
  EXPECT_NEAR(solve(config, {.overrides = {"edges.columns.steps=time"}})["value"], 2.0 / 30, 1e-9);
}

TEST(CollectionEdges, OfSeveralStepsAreTrainedExportedAndScored) {
  const Scratch scratch;
  const auto config = scratch.write("graph.yaml", R"(
problem: collection
nodes: [{id: gate, rate: 0}, {id: a, rate: 1, survival: 0.5}, {id: b, rate: 8, survival: 0.5}]
edges: [[gate, a, 4], [a, b, 2], [b, a]]
start: gate
training: {steps: 2, restarts: 1}
search: {effort: 0.05}
)");
  const Json result = train(config, {.out = scratch / "run"});
  EXPECT_DOUBLE_EQ(result["value"], 9 * 1.75 / 3);
  EXPECT_EQ(result["arrivals"], Json({0, 4, 6}));
  EXPECT_EQ(result["period"], 3);
  EXPECT_EQ(best_result(scratch / "run")["arrivals"], result["arrivals"]);
  const auto sheet = scratch.write("plan.csv", export_run(scratch / "run", "csv"));
  EXPECT_DOUBLE_EQ(evaluate(config, sheet)["value"], result["value"]);
  solve(config, {.out = scratch / "path", .overrides = {"horizon=8"}});
  EXPECT_NE(export_run(scratch / "path", "csv").find("7,a,1.75"), std::string::npos);
}

TEST(PathTraining, AgreesWithSolveOnSmallGraphs) {
  const Scratch scratch;
  for (int seed = 0; seed < 4; ++seed) {
    const auto config =
        scratch.write("graph.yaml", collection_config(7, 2, seed) + "horizon: 13\n");
    const double best = solve(config)["value"];
    const Json searched =
        train(config, {.out = scratch / "run",
                       .overwrite = true,
                       .overrides = {"search.exact=false", "training.restarts=1"}});
    EXPECT_NEAR(searched["value"], best, 1e-9) << seed;
    EXPECT_GE(searched["bound"], best) << seed;
    EXPECT_EQ(train(config, {.out = scratch / "run", .overwrite = true})["gap"], 0) << seed;
  }
}

TEST(PathTraining, EndsAlikeOnAnyThreadsAndAfterAnyInterruption) {
  const Scratch scratch;
  const auto config =
      scratch.write("graph.yaml", collection_config(40, 2, 1) + "horizon: 90\nend: n7\n");
  const std::vector<std::string> briefly{"training.restarts=2", "search.effort=0.005",
                                         "search.exact=false"};
  const Json unbroken = without_run(train(config, {.out = scratch / "run", .overrides = briefly}));
  EXPECT_EQ(unbroken["path"].back(), "n7");
  EXPECT_GT(unbroken["gap"], 0);
  EXPECT_EQ(evaluate(config, scratch / "run/result.json")["value"], unbroken["value"]);
  // The first falls among the bound's rounds, and the second in an epoch.
  for (const int cut : {5, 45}) {
    const auto run = scratch / std::to_string(cut);
    EXPECT_EQ(train_for_units(Config::load(config, briefly), run, cut)["stopped"], "interrupted");
    EXPECT_EQ(without_run(resume(run, {.threads = cut == 5 ? 1 : 3})), unbroken);
    EXPECT_EQ(metrics_of(run), metrics_of(scratch / "run"));
  }
  const Json longer =
      resume(scratch / "run", {.overrides = {"training.restarts=4", "search.effort=0.2"}});
  EXPECT_GT(longer["value"], unbroken["value"]);
  EXPECT_LT(longer["bound"], unbroken["bound"]);
  EXPECT_TRUE(refuses(
      [&] { train(config, {.out = scratch / "game", .overrides = {"nodes.0.adversary=true"}}); },
      {"an adversary", "rondo solve"}));
}

TEST(PathTraining, GoesOnWithAStoredRun) {
  // Its time limit fell in the middle of an epoch.
  const Scratch scratch;
  const auto run = scratch.copy_of_sample("path-format-3");
  const Json stored = best_result(run);
  std::filesystem::remove(run / "result.json");
  EXPECT_EQ(best_result(run)["path"], stored["path"]);
  const Json resumed =
      resume(run, {.overrides = {"training.time_limit=1min", "search.effort=0.001"}});
  EXPECT_EQ(resumed["stopped"], "finished");
  EXPECT_GE(resumed["value"], stored["value"]);
  EXPECT_LE(resumed["bound"], stored["bound"]);
}

TEST(CollectionTraining, KeepsToWhatTheStartLeadsTo) {
  const Scratch scratch;
  const auto config = scratch.write("graph.yaml", R"(
problem: collection
nodes:
  - {id: rich, rate: 9, survival: 0.5}
  - {id: gate, rate: 0}
  - {id: a, rate: 1, survival: 0.5}
  - {id: b, rate: 2, profile: [1, 0.5]}
edges: [[rich, rich], [rich, gate], [gate, b], [a, b], [b, a]]
start: gate
)");
  const Json result = train(config, {.out = scratch / "run"});
  EXPECT_DOUBLE_EQ(result["value"], 2.25);
  EXPECT_EQ(result["prefix"], Json({"gate"}));
  EXPECT_EQ(result["cycle"], Json({"b", "a"}));
  const auto sheet = scratch.write("plan.csv", export_run(scratch / "run", "csv"));
  EXPECT_DOUBLE_EQ(evaluate(config, sheet)["value"], 2.25);
  EXPECT_NE(export_run(scratch / "run", "html").find("2.25"), std::string::npos);
  for (const char* change : {"memory=1", "nodes.2.survival=1", "nodes.2.adversary=true"}) {
    EXPECT_TRUE(refuses([&] { train(config, {.out = scratch / "other", .overrides = {change}}); },
                        {"rondo solve"}));
  }
}

}  // namespace
}  // namespace rondo::test
