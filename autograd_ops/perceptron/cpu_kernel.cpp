// A perceptron's passes over a few rows at a time, so that all its layers stay in the first cache.
// Highway compiles this file once for each instruction set, and picks among them at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "autograd_ops/perceptron/cpu_kernel.cpp"
#include <algorithm>
#include <functional>
#include <limits>

#include "autograd_ops/perceptron/packed_perceptron.h"
#include "autograd_ops/workspace.h"
#include "core/run/parallel.h"

// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace rondo::ops::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)
namespace hn = hwy::HWY_NAMESPACE;
using Index = std::int64_t;
using Layer = PackedPerceptron::Layer;
using Rows = PackedPerceptron::Rows;
using Tag = hn::CappedTag<float, PackedPerceptron::padded(1)>;

constexpr Index kLanes = hn::MaxLanes(Tag());
constexpr Index kRowsInABlock = 48;

constexpr float kNoFloor = -std::numeric_limits<float>::infinity();

/// A matrix whose rows and columns may lie any way round. A step of 0 repeats a row or a column.
struct Strided {
  const float* values;
  Index row_step;
  Index column_step = 1;
};

/// `sums` = max(`floor`, `start` + `left` · `right`), where `left` is [rows, depth]. The rows of
/// the other three are contiguous and padded.
struct Product {
  Index rows, depth, columns;
  Strided start, left;
  const float* right;
  float* sums;
  float floor = kNoFloor;

  void run() const {
    Index column = 0;
    for (; column + kLanes < columns; column += 2 * kLanes) run_strip<6, 2>(column);
    if (column < columns) run_strip<8, 1>(column);
  }

  /// It takes eight sums at once to keep a core's multipliers busy. A last, short tile does its
  /// last row several times, which is quicker than a branch.
  // NOLINTBEGIN(modernize-avoid-c-arrays): std::array drops the alignment.
  template <int kRows, int kVectors>
  void run_strip(Index column) const {
    const Index pitch = PackedPerceptron::padded(columns);
    for (Index first = 0; first < rows; first += kRows) {
      const auto clamped = [&](int row) { return std::min(first + row, rows - 1); };
      const float* factors[kRows];
      hn::Vec<Tag> tile[kRows][kVectors];
      for (int row = 0; row < kRows; ++row) {
        factors[row] = left.values + clamped(row) * left.row_step;
        const float* from = start.values + clamped(row) * start.row_step + column;
        for (int part = 0; part < kVectors; ++part)
          tile[row][part] = hn::LoadU(Tag(), from + part * kLanes);
      }
      for (Index at = 0; at < depth; ++at) {
        for (int row = 0; row < kRows; ++row) {
          const auto factor = hn::Set(Tag(), factors[row][at * left.column_step]);
          for (int part = 0; part < kVectors; ++part) {
            const auto terms = hn::LoadU(Tag(), right + at * pitch + column + part * kLanes);
            tile[row][part] = hn::MulAdd(factor, terms, tile[row][part]);
          }
        }
      }
      const auto least = hn::Set(Tag(), floor);
      float* targets[kRows];
      for (int row = 0; row < kRows; ++row) targets[row] = sums + clamped(row) * pitch + column;
      for (int row = 0; row < kRows; ++row) {
        for (int part = 0; part < kVectors; ++part)
          hn::StoreU(hn::Max(least, tile[row][part]), Tag(), targets[row] + part * kLanes);
      }
    }
  }
  // NOLINTEND(modernize-avoid-c-arrays)
};

/// Copies the first `columns` of each row. Most networks have one or two, too few for `memmove`.
void copy_rows(Rows from, Index columns, float* to, Index pitch) {
  Index column = 0;
  for (; column + kLanes <= columns; column += kLanes) {
    for (Index row = 0; row < from.count; ++row)
      hn::StoreU(hn::LoadU(Tag(), from.values + row * from.pitch + column), Tag(),
                 to + row * pitch + column);
  }
  for (; column < columns; ++column) {
    for (Index row = 0; row < from.count; ++row)
      to[row * pitch + column] = from.values[row * from.pitch + column];
  }
}

/// Holds each layer's outputs for a block of rows, and the slopes by them.
class Block {
 public:
  explicit Block(const std::vector<Layer>& layers) : layers_(layers) {
    for (const Layer& layer : layers) pitch_ = std::max(pitch_, pitch_of(layer));
    memory_ = static_cast<float*>(workspace((2 * layers.size() * size() + pitch_) * sizeof(float)));
    std::fill_n(zeros(), pitch_, 0);
  }

  void forward(Rows inputs) {
    inputs_ = inputs;
    for (size_t at = 0; at < layers_.size(); ++at) {
      const Layer& layer = layers_[at];
      const Rows from = inputs_of(at);
      Product{.rows = from.count,
              .depth = layer.inputs,
              .columns = layer.outputs,
              .start = {&layer.matrix[layer.inputs * pitch_of(layer)], 0},
              .left = {from.values, from.pitch},
              .right = layer.matrix.data(),
              .sums = outputs_of(at),
              .floor = at + 1 < layers_.size() ? 0 : kNoFloor}
          .run();
    }
  }

  void copy_outputs(float* outputs) const {
    const Layer& last = layers_.back();
    copy_rows({outputs_of(layers_.size() - 1), inputs_.count, pitch_of(last)}, last.outputs,
              outputs, last.outputs);
  }

  /// Adds to the slopes by each layer's matrix. It follows a forward pass.
  void backward(const float* output_slopes, std::vector<std::vector<float>>& matrix_slopes) const {
    static constexpr float kInputOfTheBias = 1;
    const Index rows = inputs_.count;
    const Layer& last = layers_.back();
    copy_rows({output_slopes, rows, last.outputs}, last.outputs, slopes_of(layers_.size() - 1),
              pitch_of(last));
    for (size_t at = layers_.size(); at-- > 0;) {
      const Layer& layer = layers_[at];
      const Index pitch = pitch_of(layer);
      const Rows from = inputs_of(at);
      const float* slopes = slopes_of(at);
      float* matrix = matrix_slopes[at].data();
      Product{layer.inputs, rows,  layer.outputs, {matrix, pitch}, {from.values, 1, from.pitch},
              slopes,       matrix}
          .run();
      float* bias = matrix + layer.inputs * pitch;
      Product{1, rows, layer.outputs, {bias, 0}, {&kInputOfTheBias, 0, 0}, slopes, bias}.run();
      if (at == 0) break;
      float* before = slopes_of(at - 1);
      Product{rows,         layer.outputs,   layer.inputs,
              {zeros(), 0}, {slopes, pitch}, layer.transposed.data(),
              before}
          .run();
      for (Index cell = 0; cell < rows * from.pitch; cell += kLanes) {
        const auto active = hn::Gt(hn::Load(Tag(), from.values + cell), hn::Zero(Tag()));
        hn::Store(hn::IfThenElseZero(active, hn::Load(Tag(), before + cell)), Tag(), before + cell);
      }
    }
  }

 private:
  static Index pitch_of(const Layer& layer) { return PackedPerceptron::padded(layer.outputs); }
  [[nodiscard]] Index size() const { return kRowsInABlock * pitch_; }
  [[nodiscard]] float* outputs_of(size_t layer) const { return memory_ + 2 * layer * size(); }
  [[nodiscard]] float* slopes_of(size_t layer) const { return outputs_of(layer) + size(); }
  [[nodiscard]] float* zeros() const { return outputs_of(layers_.size()); }
  [[nodiscard]] Rows inputs_of(size_t layer) const {
    if (layer == 0) return inputs_;
    return {outputs_of(layer - 1), inputs_.count, pitch_of(layers_[layer - 1])};
  }

  const std::vector<Layer>& layers_;
  Index pitch_ = 0;
  float* memory_ = nullptr;
  Rows inputs_;
};

void forward_rows(const std::vector<Layer>& layers, Rows inputs, float* outputs) {
  Block block(layers);
  for (Index first = 0; first < inputs.count; first += kRowsInABlock) {
    block.forward(inputs.part(first, kRowsInABlock));
    block.copy_outputs(outputs + first * layers.back().outputs);
  }
}

// The forward pass is done again, since that is as quick as fetching what it could have kept.
void backward_rows(const std::vector<Layer>& layers, Rows inputs, const float* output_slopes,
                   std::vector<std::vector<float>>& matrix_slopes) {
  Block block(layers);
  for (Index first = 0; first < inputs.count; first += kRowsInABlock) {
    block.forward(inputs.part(first, kRowsInABlock));
    block.backward(output_slopes + first * layers.back().outputs, matrix_slopes);
  }
}

}  // namespace rondo::ops::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rondo::ops {

HWY_EXPORT(forward_rows);
HWY_EXPORT(backward_rows);

PackedPerceptron::PackedPerceptron(std::span<const std::int64_t> widths, const float* weights) {
  for (size_t at = 1; at < widths.size(); ++at) {
    const std::int64_t inputs = widths[at - 1];
    const std::int64_t outputs = widths[at];
    Layer& layer = layers_.emplace_back(Layer{inputs, outputs});
    layer.matrix.resize((inputs + 1) * padded(outputs));
    for (std::int64_t input = 0; input <= inputs; ++input)
      std::copy_n(weights + input * outputs, outputs, &layer.matrix[input * padded(outputs)]);
    // No slope goes back through the first layer.
    if (at > 1) layer.transposed.resize(outputs * padded(inputs));
    for (std::int64_t output = 0; at > 1 && output < outputs; ++output) {
      for (std::int64_t input = 0; input < inputs; ++input)
        layer.transposed[output * padded(inputs) + input] = weights[input * outputs + output];
    }
    weights += (inputs + 1) * outputs;
  }
}

void PackedPerceptron::forward(Rows inputs, float* outputs) const {
  parallel_for(jobs_for(inputs), [&](std::int64_t job) {
    const FlushDenormals flush;
    const std::int64_t first = job * kRowsInAJob;
    HWY_DYNAMIC_DISPATCH(forward_rows)
    (layers_, inputs.part(first, kRowsInAJob), outputs + first * layers_.back().outputs);
  });
}

void PackedPerceptron::backward(Rows inputs, const float* output_slopes,
                                std::span<float> weight_slopes) const {
  // Each job has sums of its own, so their number is limited.
  constexpr std::int64_t kMostJobs = 16;
  const std::int64_t jobs = std::min(kMostJobs, jobs_for(inputs));
  std::vector<std::vector<std::vector<float>>> sums(jobs);
  parallel_for(jobs, [&](std::int64_t job) {
    const FlushDenormals flush;
    for (const Layer& layer : layers_) sums[job].emplace_back(layer.matrix.size());
    const std::int64_t first = inputs.count * job / jobs;
    const Rows part = inputs.part(first, inputs.count * (job + 1) / jobs - first);
    HWY_DYNAMIC_DISPATCH(backward_rows)
    (layers_, part, output_slopes + first * layers_.back().outputs, sums[job]);
  });
  std::ranges::fill(weight_slopes, 0);
  for (const std::vector<std::vector<float>>& matrices : sums) {
    float* slopes = weight_slopes.data();
    for (size_t at = 0; at < layers_.size(); ++at) {
      const std::int64_t outputs = layers_[at].outputs;
      for (std::int64_t input = 0; input <= layers_[at].inputs; ++input, slopes += outputs)
        std::transform(slopes, slopes + outputs, &matrices[at][input * padded(outputs)], slopes,
                       std::plus());
    }
  }
}

}  // namespace rondo::ops
#endif
