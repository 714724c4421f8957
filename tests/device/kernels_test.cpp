#include "autograd_ops/grouping/grouping.h"
#include "core/graph/counting.h"
#include "tests/device/stand_in.h"
#include "tests/support/operations.h"

namespace rondo::test {
namespace {

class Kernels : public OnDevice {
 protected:
  /// The device must agree with what is wanted. It must also give the same bits however its threads
  /// take turns, and whatever fits in shared memory.
  static void expect_on_every_grid(const std::function<Tensors()>& on_device, const Tensors& wanted,
                                   double tolerance) {
    const Tensors first = on_device();
    expect_close(first, wanted, tolerance);
    for (const std::int64_t shared_bytes : {0, 3000}) {
      stand_in().traits = {.order = StandIn::Order::kFalling,
                           .shared_bytes = shared_bytes,
                           .workspace_bytes = 10 * shared_bytes};
      expect_close(on_device(), first, 0);
    }
    stand_in().traits = {};
  }

  void expect_as_on_the_cpu(Operations of, double tolerance) const {
    const Tensors wanted = of.everything();
    of.move_to(device);
    expect_on_every_grid([&] { return of.everything(); }, wanted, tolerance);
  }
};

TEST_F(Kernels, MatchTheCpuOnDenseChainsWithEveryStride) {
  Random random(1);
  for (const int shortest_move : {1, 2, 5, 9}) {
    SCOPED_TRACE(shortest_move);
    expect_as_on_the_cpu({random, 2 * shortest_move + 1, 1 + shortest_move % 2, 90, shortest_move},
                         1e-10);
  }
}

TEST_F(Kernels, MatchTheCpuOnASparseChain) {
  Random random(2);
  expect_as_on_the_cpu(Operations::sparse(random), 1e-9);
}

TEST_F(Kernels, MatchTheCpuWhereMovesRepeatOrOutlastEveryHorizon) {
  Random random(3);
  Operations of(random, 3, 1);
  of.chain = ops::Chain::of(
      {0, 1, 2}, {{0, 1, 2}, {0, 1, 5}, {0, 0, 3}, {1, 2, 2}, {1, 0, 3'000'000'000}, {2, 0, 4}});
  of.probability = ops::real_tensor({0.5, 0.3, 0.2, 0.9, 0.1, 1}).expand({2, -1});
  of.wait = 0.4 * of.probability;
  expect_as_on_the_cpu(of, 1e-10);
}

TEST_F(Kernels, MatchTheCpuOnHundredsOfRestarts) {
  Random random(4);
  Operations of(random, 5, 1, 16, 2);
  const at::Tensor shares = at::linspace(0, 1, 300, at::kDouble).unsqueeze(1);
  for (at::Tensor* batch : {&of.probability, &of.wait, &of.start})
    *batch = at::lerp((*batch)[0], (*batch)[1], shares);
  expect_as_on_the_cpu(of, 1e-10);
}

TEST_F(Kernels, MatchTheCpusDoublesInTheFloatsThatTrainingUses) {
  Random random(5);
  for (const int shortest_move : {1, 9}) {
    Operations of(random, 8, 2, 1000, shortest_move);
    const auto results = [&] {
      return value_and_gradients(of.first_visit(), {of.probability, of.wait, of.start});
    };
    const Tensors wanted = results();
    for (at::Tensor* numbers : {&of.probability, &of.wait, &of.start, &of.targets.payoff})
      *numbers = numbers->to(at::kFloat);
    of.move_to(device);
    expect_on_every_grid(results, wanted, 1e-4);
    EXPECT_TRUE(close(of.first_visit()({of.probability, of.wait, of.start}), wanted[0], 1e-4));
  }
}

TEST_F(Kernels, KeepThePrecisionOfRareStates) {
  // A corridor that pushes its walker to either end, where the middle has a share of 1e-70.
  constexpr int kStates = 16;
  std::vector<ops::Chain::Move> moves{{0, 1}};
  std::vector<double> chances{1};
  for (int state = 1; state < kStates - 1; ++state) {
    moves.insert(moves.end(), {{state, state - 1}, {state, state + 1}});
    const bool left = state < kStates / 2;
    chances.insert(chances.end(), {left ? 1 : 2e-10, left ? 1e-10 : 1});
  }
  moves.push_back({kStates - 1, kStates - 2});
  chances.push_back(1);
  const ops::Chain chain = ops::Chain::of(numbers_below(kStates), moves);
  const at::Tensor probability = ops::real_tensor(chances).unsqueeze(0);
  const Tensors found = value_and_gradients(
      [&](const Tensors& in) { return ops::invariant(in[0], chain.to(device)); },
      {probability.to(device)});
  EXPECT_TRUE(found[0].cpu().allclose(ops::invariant(probability, chain), 1e-12, 0));
  EXPECT_TRUE(found[1].cpu().isfinite().all().item<bool>());
}

TEST_F(Kernels, MatchTheReferenceInTheNextStop) {
  Random random(6);
  for (const auto& [positions, reach] : {std::pair{1, 1}, {1, 2}, {7, 30}, {70, 6}, {33, 256}}) {
    Routes routes(random, positions, reach);
    const Tensors wanted = reach > 1 ? routes.by_reference() : routes.by_kernel(0);
    routes.move_to(device, at::kDouble);
    expect_on_every_grid([&] { return routes.by_kernel(0); }, wanted, 1e-12);
    routes.move_to(device, at::kFloat);
    expect_on_every_grid([&] { return routes.by_kernel(0); }, wanted, 1e-3);
  }
}

TEST_F(Kernels, KeepTheSlopeOfASureStopDespiteTheCutoff) {
  Random random(7);
  Routes routes(random, 40, 60, 200);
  const Tensors wanted = routes.by_reference();
  routes.move_to(device, at::kDouble);
  expect_close(routes.by_kernel(1e-4), wanted, 1e-3);
}

TEST_F(Kernels, SumAndSpreadGroupsInOneOrder) {
  Random random(8);
  std::vector<std::int64_t> group_of(90);
  // The last group stays empty.
  for (std::int64_t& group : group_of) group = random.below(6);
  const at::Tensor index = ops::index_tensor(group_of);
  const at::Tensor members = at::arange(3 * 90 * 11.0).sin().view({3, 90, 11});
  const Tensors wanted = value_and_gradients(
      [&](const Tensors& in) {
        return at::zeros({3, 7, 11}).index_add(1, index, in[0]).square().index_select(1, index);
      },
      {members});
  const auto grouping = ops::Grouping::of(group_of, 7, device);
  const auto results = [&] {
    return value_and_gradients(
        [&](const Tensors& in) { return grouping.spread(grouping.sum(in[0], 1).square(), 1); },
        {members.to(device)});
  };
  expect_on_every_grid(results, wanted, 1e-4);
}

TEST_F(OnStandIn, KernelsGiveTheSameBitsOnRealThreadsWithBarriers) {
  Random random(9);
  Operations of(random, 3, 2, 20, 2);
  Routes routes(random, 40, 9);
  // The second device shows that no tensor is made on the first by default.
  const at::Device second(device.type(), 1);
  of.move_to(second);
  routes.move_to(second, at::kDouble);
  const Tensors of_chains = of.everything();
  const Tensors of_routes = routes.by_kernel(0);
  stand_in().traits.order = StandIn::Order::kOnThreads;
  expect_close(of.everything(), of_chains, 0);
  expect_close(routes.by_kernel(0), of_routes, 0);
}

}  // namespace
}  // namespace rondo::test
