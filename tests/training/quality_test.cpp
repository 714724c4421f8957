// Floors on what counted runs of middling size reach, so that a bad retuning fails a test. Another
// processor rounds the gradient differently, which acts like another seed. So each floor lies just
// under the worst of the seeds 0 to 7, whose range is given beside it. With fewer sites, the luck
// of a seed hides even a temperature that is ten times too high.
#include <fmt/format.h>

#include "tests/support/runs.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

/// A table of sites on a square, each of which is due within one of these periods.
std::string sites_on_a_square(int sites, int side, const std::vector<std::string>& periods) {
  Random random(sites);
  std::string table = "id,x,y,every,pays\n";
  for (int site = 0; site < sites; ++site) {
    const int x = random.below(side);
    const int y = random.below(side);
    const std::string every = random.pick(periods);
    table += fmt::format("s{},{},{},{},{}\n", site, x, y, every, 10 + random.below(90));
  }
  return table;
}

Json counted_run(const std::string& table, const std::string& yaml) {
  const Scratch scratch;
  scratch.write("sites.csv", table);
  const std::string head = "problem: service\ntravel: {metric: euclidean}";
  return train(scratch.write("plan.yaml", head + yaml),
               {.out = scratch / "run", .seed = 0, .device = "cpu"});
}

TEST(Quality, OfOneAgentWhoseTimeIsScarce) {
  const Json result = counted_run(sites_on_a_square(250, 100, {"400", "800", "1600"}), R"(
sites: {file: sites.csv, defaults: {late: 0}}
training: {steps: 5, restarts: 1}
search: {walkers: 4, effort: 0.15})");
  EXPECT_GE(result["value"], 11.35);  // The seeds reach 11.43 to 11.58.
}

TEST(Quality, OfATour) {
  // One lap has time to spare, so the work is the tour's length over the period.
  const Json result = counted_run(sites_on_a_square(1000, 1000, {"25000"}), R"(
sites: {file: sites.csv}
training: {steps: 1, restarts: 1, candidates: 3, route_moves: 100}
search: {walkers: 2, effort: 0.08})");
  EXPECT_NEAR(result["value"], result["bound"], 1e-9);
  EXPECT_LE(result["work"], 0.9545);  // The seeds reach 0.9515 to 0.9535.
}

TEST(Quality, OfARotaWhoseRoomIsScarce) {
  const Json result = counted_run(sites_on_a_square(450, 100, {"3d", "7d", "14d"}), R"(
unit: minute
sites: {file: sites.csv, defaults: {service: 20, late: 0}, add: [{id: yard, x: 50, y: 50}]}
calendar: {depot: yard, crews: 3, cycle: 2w, workdays: mon-fri, shift: 8-16}
training: {steps: 5, restarts: 2}
search: {walkers: 2})");
  EXPECT_GE(result["value"], 1.825);         // The seeds reach 1.833 to 1.872.
  EXPECT_GE(result["sampled_value"], 1.15);  // They reach 1.19 to 1.26.
}

}  // namespace
}  // namespace rondo::test
