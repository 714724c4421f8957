#include <hwy/targets.h>

#include "autograd_ops/perceptron/perceptron.h"
#include "autograd_ops/surrogate/surrogate.h"
#include "core/run/parallel.h"
#include "tests/support/tensors.h"

namespace rondo::test {
namespace {

/// Floats from -`size` to `size`.
at::Tensor noise(at::IntArrayRef shape, double size, Random& random) {
  const at::Tensor values = at::empty(shape, at::kFloat);
  for (float& value : ops::elements<float>(values))
    value = static_cast<float>(size * (2 * random.uniform() - 1));
  return values;
}

/// The kernel runs on floats, and its reference on doubles.
void expect_its_reference_everywhere(const TensorFunction& function, const at::Tensor& input) {
  constexpr double kRoundingOfFloats = 2e-5;
  const Tensors wanted = value_and_gradients(function, {input.to(at::kDouble)});
  for (const auto instruction_set : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(instruction_set));
    hwy::SetSupportedTargetsForTest(instruction_set);
    set_thread_count(1);
    const Tensors alone = value_and_gradients(function, {input});
    expect_close(alone, wanted, kRoundingOfFloats);
    set_thread_count(3);
    expect_close(value_and_gradients(function, {input}), alone, 0);
  }
  hwy::SetSupportedTargetsForTest(0);
}

at::Tensor random_weights(const std::vector<std::int64_t>& widths, Random& random) {
  std::int64_t count = 0;
  for (size_t layer = 1; layer < widths.size(); ++layer)
    count += (widths[layer - 1] + 1) * widths[layer];
  return noise({count}, 0.5, random);
}

TEST(Perceptron, MatchesItsReferenceWithEveryInstructionSetAndRemainder) {
  Random random(1);
  using Widths = std::vector<std::int64_t>;
  for (const auto& [rows, widths] : {std::pair{1, Widths{1, 1}},
                                     {7, Widths{21, 32, 32, 1}},
                                     {67, Widths{3, 17, 50, 9, 2}},
                                     {601, Widths{12, 24, 35}}}) {
    SCOPED_TRACE(rows);
    // The inputs are some columns of a wider table, as in a minibatch.
    const at::Tensor inputs = noise({rows, widths.front() + 3}, 2, random).slice(1, 1, -2);
    const auto function = [&, &sizes = widths](const Tensors& weights) {
      return ops::perceptron(inputs.to(weights[0].dtype()), weights[0], sizes);
    };
    expect_its_reference_everywhere(function, random_weights(widths, random));
  }
}

TEST(Perceptron, AnswersARowAlikeInAnyBatchAndLayout) {
  Random random(2);
  const std::vector<std::int64_t> widths{5, 20, 3};
  const at::Tensor weights = random_weights(widths, random);
  const at::Tensor inputs = noise({5, 45}, 2, random).t();
  const at::Tensor together = ops::perceptron(inputs, weights, widths);
  for (int row = 0; row < inputs.size(0); ++row) {
    const at::Tensor alone = ops::perceptron(inputs.slice(0, row, row + 1), weights, widths);
    EXPECT_TRUE(alone[0].equal(together[row])) << row;
  }
  EXPECT_THROW(ops::perceptron(inputs, weights.slice(0, 1), widths), c10::Error);
  EXPECT_THROW(ops::perceptron(inputs.t(), weights, widths), c10::Error);
}

TEST(Surrogate, MatchesItsReferenceWithEveryInstructionSetAndRemainder) {
  Random random(3);
  for (const auto& [rows, outputs] : {std::pair{2, 1}, {131, 2}, {203, 45}}) {
    SCOPED_TRACE(rows);
    const at::Tensor before = noise({rows, outputs}, 9, random);
    const at::Tensor verdicts = noise({rows, outputs}, 1.5, random).round();
    const at::Tensor advantages = noise({rows, 1}, 5, random) + 1;
    const at::Tensor logits = before + noise({rows, outputs}, 0.6 / std::sqrt(outputs), random);
    const auto found = [&](const at::Tensor& now) {
      const auto type = now.dtype();
      return ops::surrogate(now, {before.to(type), verdicts.to(type), advantages.to(type)},
                            {0.2, 0.3});
    };
    // The loss is a mean, so its slopes are scaled up to where a tolerance means something.
    const double scale = rows;
    expect_its_reference_everywhere([&](const Tensors& now) { return found(now[0]).loss * scale; },
                                    logits);
    EXPECT_TRUE(close(found(logits).figures, found(logits.to(at::kDouble)).figures, 1e-5));
  }
}

TEST(Surrogate, StopsPushingPastTheRangeAndIgnoresMaskedChoices) {
  const auto column = [](at::ArrayRef<float> values) { return at::tensor(values).unsqueeze(1); };
  const at::Tensor logits = column({1, 0, 0, 3}).requires_grad_();
  const ops::Decisions taken{at::zeros({4, 1}), column({1, 1, -1, 0}), column({1, 1, -1, -1})};
  const ops::Surrogate surrogate = ops::surrogate(logits, taken, {.clip_range = 0.2});
  EXPECT_NEAR(surrogate.loss.item<float>(), -(1.2 + 1 - 1 - 1) / 4, 1e-6);
  EXPECT_EQ(surrogate.figures[2].item<float>(), 0.25);
  surrogate.loss.backward();
  EXPECT_TRUE(logits.grad().allclose(column({0, -0.125, -0.125, 0})));
  EXPECT_THROW(ops::surrogate(logits.slice(0, 1), taken, {}), c10::Error);
}

}  // namespace
}  // namespace rondo::test
