#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace rondo::ops {

/// A perceptron with ReLU between its layers, laid out for the CPU's vector lanes. For layers of a
/// few dozen units, a call to the BLAS takes longer than the sums themselves.
class PackedPerceptron {
 public:
  /// Rows of numbers, each of which starts `pitch` numbers after the one before.
  struct Rows {
    const float* values = nullptr;
    std::int64_t count = 0;
    std::int64_t pitch = 0;

    [[nodiscard]] Rows part(std::int64_t first, std::int64_t most) const {
      return {values + first * pitch, std::min(most, count - first), pitch};
    }
  };

  /// A layer's matrix has a row for each input, and then one for the bias.
  struct Layer {
    std::int64_t inputs = 0;
    std::int64_t outputs = 0;
    std::vector<float> matrix;
    std::vector<float> transposed;  ///< This has a row for each output, and no bias.
  };

  /// The length to which a row is padded, so that it holds whole vectors of any instruction set.
  static constexpr std::int64_t padded(std::int64_t width) {
    constexpr std::int64_t kWidestVector = 16;
    return (width + kWidestVector - 1) / kWidestVector * kWidestVector;
  }

  PackedPerceptron() = default;
  /// `widths` go from the inputs to the outputs. `weights` holds each layer's [inputs, outputs]
  /// matrix and then its bias.
  PackedPerceptron(std::span<const std::int64_t> widths, const float* weights);

  /// Writes [rows, outputs]. A row's outputs do not depend on the other rows, even in rounding.
  void forward(Rows inputs, float* outputs) const;
  /// Writes the slopes by the weights, given those by the outputs.
  void backward(Rows inputs, const float* output_slopes, std::span<float> weight_slopes) const;

 private:
  /// Waking a thread for fewer rows than this takes longer than their sums.
  static constexpr std::int64_t kRowsInAJob = 256;

  static std::int64_t jobs_for(Rows inputs) {
    return (inputs.count + kRowsInAJob - 1) / kRowsInAJob;
  }

  std::vector<Layer> layers_;
};

}  // namespace rondo::ops
