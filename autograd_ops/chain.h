#pragma once

#include <ATen/core/Tensor.h>

#include <cstdint>
#include <span>
#include <vector>

#include "core/graph/elimination.h"

namespace rondo::ops {

/// The states and moves of a strongly connected Markov chain, as 64-bit tensors on one device. The
/// operations take the moves' probabilities as a separate tensor, of shape [batch, moves].
struct Chain {
  at::Tensor source;      ///< [moves], rising.
  at::Tensor target;      ///< [moves]
  at::Tensor time;        ///< [moves], 1 or more.
  at::Tensor state_site;  ///< [states]
  at::Tensor out_start;   ///< [states + 1]: each state's first move.
  at::Tensor in_start;    ///< [states + 1]: where each state's part of `in_move` starts.
  at::Tensor in_move;     ///< [moves], by target.
  /// An EliminationPlan for the moves and for every pair of states of one site.
  at::Tensor step_of, first_slot, later;
  at::Tensor move_entry;  ///< [moves]: each move's entry in that plan.
  at::Tensor distinct_times;
  at::Tensor time_index;  ///< [moves], into `distinct_times`.
  /// These two numbers stay on the CPU, since they shape a launch.
  at::Tensor shortest_time, longest_time;

  struct Move {
    int source = 0;
    int target = 0;
    std::int64_t time = 1;
  };

  /// Builds a chain on the CPU. `sites` has each state's site, and `moves` are in order of source.
  static Chain of(const std::vector<int>& sites, const std::vector<Move>& moves);

  /// The dispatcher knows only lists of tensors.
  [[nodiscard]] std::vector<at::Tensor> pack() const;
  static Chain unpack(at::TensorList tensors);
  [[nodiscard]] Chain to(at::Device device) const;

  [[nodiscard]] std::int64_t states() const { return state_site.size(0); }
  [[nodiscard]] std::int64_t moves() const { return source.size(0); }
  /// The chain must be on the CPU.
  [[nodiscard]] EliminationPattern pattern() const;

  /// Scatters [batch, moves] into [batch, states, states].
  [[nodiscard]] at::Tensor as_matrix(const at::Tensor& values) const;
  /// Sums [batch, moves] over each state's moves, which gives [batch, states].
  [[nodiscard]] at::Tensor sum_by_source(const at::Tensor& values) const;

  /// Checks that `values` is [batch, columns], of floats or doubles, on this chain's device.
  void check(const at::Tensor& values, std::int64_t columns, const char* name) const;
};

/// The elements of a contiguous tensor on the CPU.
template <typename Number>
std::span<Number> elements(const at::Tensor& tensor) {
  return {tensor.data_ptr<Number>(), static_cast<size_t>(tensor.numel())};
}

at::Tensor index_tensor(const std::vector<std::int64_t>& values);
at::Tensor real_tensor(const std::vector<double>& values);
std::vector<double> real_vector(const at::Tensor& tensor);

}  // namespace rondo::ops
