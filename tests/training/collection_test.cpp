#include <nlohmann/json.hpp>

#include "core/collection/generate.h"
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
  for (const char* change :
       {"horizon=5", "memory=1", "nodes.2.survival=1", "nodes.2.adversary=true"}) {
    EXPECT_TRUE(refuses([&] { train(config, {.out = scratch / "other", .overrides = {change}}); },
                        {"rondo solve"}));
  }
}

}  // namespace
}  // namespace rondo::test
