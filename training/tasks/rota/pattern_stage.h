#pragma once

#include <ATen/core/Tensor.h>

#include <vector>

#include "core/rota/search/search_data.h"
#include "training/loop/task.h"

namespace rondo::rota {

/// Proposes how often and on which days each site is visited. Each site has a softmax over some
/// patterns of days. Adam raises the expected payoff, less a smooth estimate of the travel and a
/// charge for days that are too full.
class PatternStage {
 public:
  /// What the optimiser and a checkpoint call its logits.
  static constexpr const char* kName = "patterns";

  /// Whether the tensors stay small.
  static bool suits(const RotaSearchData& data);

  PatternStage(const RotaSearchData& data, Random random, at::Device device);
  PatternStage(const RotaSearchData& data, const Checkpoint& checkpoint, at::Device device);
  static bool is_in(const Checkpoint& checkpoint) { return !checkpoint.names_after(kName).empty(); }

  /// Returns the estimate, before the step.
  double step(Adam& optimiser, double progress);
  /// For each site, its likeliest days.
  [[nodiscard]] std::vector<Days> proposal() const;

  /// The patterns are saved with their logits, so that a later Rondo is free to list others.
  void save(Checkpoint& checkpoint) const;

 private:
  explicit PatternStage(const RotaSearchData& data);

  void list_patterns(Random& random);
  void describe_patterns(at::Device device);
  void describe_map(at::Device device);
  /// From the chance of a visit, to the expected travel that it adds. Both are [sites, days].
  [[nodiscard]] at::Tensor expected_travel(const at::Tensor& chances) const;

  const RotaSearchData& data_;
  double work_price_;
  std::vector<std::vector<Days>> patterns_;  ///< For each customer.
  at::Tensor logits_;                        ///< [sites, patterns]
  at::Tensor earnings_, padding_;            ///< Likewise.
  at::Tensor visits_;                        ///< [sites, patterns, days]
  at::Tensor neighbours_, distances_;  ///< [sites, neighbours], and a last for "none of them".
  at::Tensor service_, load_;          ///< [sites, 1]
  at::Tensor hours_, capacity_;        ///< [days]
};

}  // namespace rondo::rota
