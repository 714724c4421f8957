#include "tests/device/stand_in.h"
#include "tests/support/evasions.h"

namespace rondo::test {
namespace {

using EvasionOnDevice = OnDevice;

TEST_F(EvasionOnDevice, MatchesTheCpuHoweverItsThreadsTakeTurns) {
  Random random(1);
  for (const int shortest_move : {1, 3, 9}) {
    for (const bool knows_move : {true, false}) {
      SCOPED_TRACE(shortest_move);
      Evasions of(random, random_patrol(random, 5, 50, shortest_move), 2, knows_move);
      if (shortest_move == 3) of.thin_out();
      const Tensors wanted = of.results();
      of.move_to(device, at::kDouble);
      const Tensors first = of.results();
      expect_close(first, wanted, 1e-10);
      stand_in().traits = {
          .order = StandIn::Order::kFalling, .shared_bytes = 0, .workspace_bytes = 0};
      expect_close(of.results(), first, 0);
      stand_in().traits = {};
      of.move_to(device, at::kFloat);
      EXPECT_TRUE(close(of.function()(of.inputs()), wanted[0], 1e-5));
      expect_close(of.results(), wanted, 1e-4);
    }
  }
}

}  // namespace
}  // namespace rondo::test
