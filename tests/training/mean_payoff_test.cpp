#include "training/tasks/cycle/mean_payoff.h"

#include "core/service/cycle/candidates.h"
#include "core/service/model/generate.h"
#include "tests/support/references.h"
#include "tests/support/tensors.h"
#include "training/loop/adam.h"
#include "training/tasks/cycle/strategy_space.h"

namespace rondo::test {
namespace {

using namespace service;

using at::Tensor;

/// The value of a batch of logits, and its gradient, by one path.
Tensors trained_by(GradientPath path, const ServiceProblem& problem, const StrategySpace& space,
                   const Tensor& logits) {
  const ops::Chain chain = chain_of(problem, space.shape());
  const PricingPlan plan =
      PricingPlan::make(problem, sites_of(space.shape()), size_of(chain), path);
  EXPECT_EQ(plan.horizon_free.empty(), path == GradientPath::kExact);
  const MeanPayoff objective(problem, space.shape(), chain, plan, at::kDouble, at::kCPU);
  return value_and_gradients(
      [&](const Tensors& in) {
        const StrategySpace::Chances chances = space.chances(in[0]);
        return objective(chances.probability, chances.wait) - problem.neglect_value();
      },
      {logits});
}

void expect_paths_agree(const ServiceProblem& problem, const StrategySpace& space,
                        const std::vector<double>& logits, double tolerance) {
  const Tensor batch = ops::real_tensor(logits).view({1, 2, -1});
  const Tensors exact = trained_by(GradientPath::kExact, problem, space, batch);
  const Tensors quick = trained_by(GradientPath::kHorizonFree, problem, space, batch);
  EXPECT_TRUE(close(quick[0], exact[0], tolerance));
  EXPECT_GT(at::cosine_similarity(quick[1].flatten(), exact[1].flatten(), 0, 1e-30).item<double>(),
            0.98);
}

TEST(StrategyValue, MatchesThePapersFigure1) {
  const Strategy strategy{{{0, 0}, {1, 0}}, {{0, 0, 0.916, 0}, {0, 1, 0.084, 0}, {1, 0, 1, 0}}};
  EXPECT_NEAR(strategy_value(problem_from(kFigure1), strategy), 1.307, 5e-4);
  const ServiceProblem problem = problem_from(kFigure1);
  EXPECT_FALSE(finishes_before(Cutoff::after(0), [&] { strategy_value(problem, strategy); }));
}

TEST(StrategyValue, MatchesUnrollingTheStrategy) {
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    const ServiceProblem problem = random_problem(random, 1 + trial % 5, 30, trial % 4);
    const Strategy strategy = random_strategy(random, problem, 1 + trial % 3);
    EXPECT_NEAR(strategy_value(problem, strategy), unrolled_value(problem, strategy), 1e-9);
  }
}

TEST(StrategyValue, IsThatOfTheBestBottomComponentWithTheRequiredSites) {
  ServiceProblem problem = problem_from(
      "problem: service\nsites: [{every: 1, pays: 90, late: 0}, {every: 2, pays: 4, late: 1}, "
      "{every: 2, pays: 8, late: 2}]\n"
      "travel: {matrix: [[1, 1, 1], [null, 2, null], [null, null, 2]]}");
  const Strategy strategy{{{0, 0}, {1, 0}, {2, 0}},
                          {{0, 0, 0.8}, {0, 1, 0.1}, {0, 2, 0.1}, {1, 1, 1}, {2, 2, 1}}};
  EXPECT_DOUBLE_EQ(strategy_value(problem, strategy), 8.0 / 2 - 1);
  problem.sites[1].required = true;
  EXPECT_DOUBLE_EQ(strategy_value(problem, strategy), 4.0 / 2 - 2);
}

TEST(HorizonFreePath, AgreesWithTheExactKernelOnRandomStrategies) {
  Random random(2);
  for (int trial = 0; trial < 12; ++trial) {
    const ServiceProblem problem = trial < 3 ? problem_from(grid_config(2 + trial, trial))
                                             : random_problem(random, 8, 600, 20);
    std::vector memory(problem.size(), 1 + trial % 2);
    for (int& states : memory) states += trial % 3 == 2 ? random.below(3) : 0;
    const StrategySpace space(problem, {candidate_moves(problem, 99), memory}, at::kCPU);
    // The random payoffs have windows that are narrower than the blur.
    expect_paths_agree(problem, space, space.random_logits(random), trial < 3 ? 0.005 : 0.02);
  }
}

TEST(HorizonFreePath, AgreesWithTheExactKernelOnNearlyDeterministicStrategies) {
  Random random(3);
  for (const double sharpness : {1.0, 2.0, 4.0}) {
    const ServiceProblem problem =
        problem_from(scattered_config(random, 10, [](int site) { return 200 + 90 * site; }));
    Schedule lap;
    for (int site = 0; site < 10; ++site) lap.push_back({site, 0});
    const StrategySpace space(
        problem, {candidate_moves(problem, 99), std::vector(problem.size(), 1)}, at::kCPU);
    std::vector<double> logits = space.logits_near(lap, random);
    for (double& logit : logits) logit *= sharpness;
    expect_paths_agree(problem, space, logits, 0.01);
  }
}

TEST(PricingPlan, LeavesOnlyShortHorizonsToTheExactKernel) {
  const ServiceProblem problem = problem_from(grid_config(20, 0));
  const StrategySpace space(problem, {candidate_moves(problem, 99), std::vector(problem.size(), 1)},
                            at::kCPU);
  const PricingPlan plan =
      PricingPlan::make(problem, sites_of(space.shape()), size_of(chain_of(problem, space.shape())),
                        GradientPath::kAuto);
  EXPECT_EQ(plan.horizon_free.at(0).size(), 20U);
  EXPECT_EQ(plan.exact.at(0).size(), 61U);
}

TEST(StrategySpace, GivesEachStateALotteryAndWaitsOnlyWhereAllowed) {
  Random random(4);
  for (int trial = 0; trial < 10; ++trial) {
    const ServiceProblem problem = random_problem(random, 12, 30);
    const StrategySpace space(
        problem, {candidate_moves(problem, 3), std::vector(problem.size(), 2)}, at::kCPU);
    const Strategy strategy =
        space
            .strategies(
                space.chances(ops::real_tensor(space.random_logits(random)).view({1, 2, -1})))
            .at(0);
    std::vector<double> totals(24);
    for (const Strategy::Move& move : strategy.moves) {
      totals[move.from] += move.probability;
      EXPECT_EQ(move.wait > 0, problem.may_wait(move.from / 2, move.to / 2));
    }
    for (const double total : totals) EXPECT_NEAR(total, 1, 1e-14);
  }
}

TEST(Adam, FollowsThePublishedUpdate) {
  Adam adam({.learning_rate = 0.1, .beta1 = 0.9, .beta2 = 0.99});
  Tensor parameter = ops::real_tensor({2}).requires_grad_();
  double plain = 2;
  double mean = 0;
  double square = 0;
  for (int step = 1; step <= 20; ++step) {
    adam.minimise(parameter.pow(4).sum(), "x", parameter, 0);
    const double slope = 4 * std::pow(plain, 3);
    mean = 0.9 * mean + 0.1 * slope;
    square = 0.99 * square + 0.01 * slope * slope;
    plain -=
        0.1 * mean / (1 - std::pow(0.9, step)) / std::sqrt(square / (1 - std::pow(0.99, step)));
    EXPECT_NEAR(parameter.item<double>(), plain, 1e-9);
  }
}

}  // namespace
}  // namespace rondo::test
