// Floors on what counted runs of middling size reach, so that a bad retuning fails a test. Another
// processor rounds the gradient differently, which acts like another seed. So each floor lies just
// under the worst of the seeds 0 to 4, whose range is given beside it.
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
  const Json result = counted_run(sites_on_a_square(100, 100, {"200", "400", "800"}), R"(
sites: {file: sites.csv, defaults: {late: 0}}
training: {steps: 5, restarts: 2}
search: {walkers: 2, effort: 0.5})");
  EXPECT_GE(result["value"], 6.78);         // The seeds reach 6.81 to 6.91.
  EXPECT_GE(result["sampled_value"], 2.7);  // They reach 2.85 to 2.96.
}

TEST(Quality, OfATour) {
  // One lap has time to spare, so the work is the tour's length over the period.
  const Json result = counted_run(sites_on_a_square(500, 1000, {"100000"}), R"(
sites: {file: sites.csv}
training: {steps: 1, restarts: 1}
search: {walkers: 2, effort: 0.3})");
  EXPECT_NEAR(result["value"], result["bound"], 1e-9);
  EXPECT_LE(result["work"], 0.168);  // Every seed reaches 0.16773.
}

TEST(Quality, OfARotaWhoseRoomIsScarce) {
  const Json result = counted_run(sites_on_a_square(150, 100, {"3d", "7d", "14d"}), R"(
unit: minute
sites: {file: sites.csv, defaults: {service: 20, late: 0}, add: [{id: yard, x: 50, y: 50}]}
calendar: {depot: yard, cycle: 2w, workdays: mon-fri, shift: 8-16}
training: {steps: 5, restarts: 3}
search: {walkers: 2})");
  EXPECT_GE(result["value"], 0.565);         // The seeds reach 0.569 to 0.585.
  EXPECT_GE(result["sampled_value"], 0.33);  // They reach 0.347 to 0.386.
}

}  // namespace
}  // namespace rondo::test
