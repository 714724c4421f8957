#pragma once

#include <ATen/core/Tensor.h>

#include <vector>

#include "autograd_ops/grouping/grouping.h"
#include "core/rota/search/search_data.h"
#include "training/loop/task.h"

namespace rondo::rota {

struct PatternParams {
  /// The most patterns that a site chooses among. Checkpoints hold this many logits for each site.
  std::int64_t patterns = 24;
  /// The stage is skipped if sites × days × patterns, or that times the days again, is larger.
  double most_cells = 1e7;
  double most_work = 3e8;

  /// A site's patterns are its best days under random costs. It gets this many draws for each
  /// pattern, and each draw may take so much work.
  int draws_per_pattern = 2;
  double most_work_on_a_draw = 30'000;
  double cost_spread = 2;   ///< A draw's cost of a visit may be higher or lower by this factor.
  double day_noise = 0.25;  ///< Each day's cost then rises by up to this share.
  /// The days take turns to cost only this share, so that the patterns cover every phase.
  double favoured_day_cost = 0.5;

  /// A day is taken to skip fewer sites of the round trip in a row than this.
  std::int64_t reach = 96;
  /// A run of skipped sites that is less likely than this is not followed to its end.
  double least_chance_followed = 0.002;
  /// Work is charged the bound's price of time, but at least this share of its natural price.
  double least_work_price = 0.05;
  /// A day's work never divides evenly among its shifts, so it counts as full before it is.
  double full_hours = 0.95;
  double full_load = 0.9;
  /// A day pays this multiple of what it is worth, times the square of its excess.
  double overfill_price = 5;
};

/// Proposes how often and on which days each site is visited. Each site has a softmax over some
/// patterns of days. Adam raises the expected payoff, less the expected travel and a charge for
/// days that are too full. Each day follows one round trip through all sites, and skips those that
/// it does not visit.
class PatternStage {
 public:
  /// What the optimiser and a checkpoint call its logits.
  static constexpr const char* kName = "patterns";

  /// Whether the tensors stay small.
  static bool suits(const RotaSearchData& data);

  PatternStage(const RotaSearchData& data, Random random, at::Device device);
  PatternStage(const RotaSearchData& data, const Checkpoint& checkpoint, at::Device device);
  static bool is_in(const Checkpoint& checkpoint) { return !checkpoint.names_after(kName).empty(); }

  /// Takes one step of Adam, and returns the estimate from before it.
  double step(Adam& optimiser, double progress);
  /// For each site, its likeliest days.
  [[nodiscard]] std::vector<Days> proposal() const;

  /// The patterns are saved with their logits, so that a later Rondo is free to list others.
  void save(Checkpoint& checkpoint) const;
  void add_learned(Learned& learned) const;

 private:
  explicit PatternStage(const RotaSearchData& data);

  void list_patterns(Random& random);
  void describe_patterns(at::Device device);
  void describe_map(at::Device device);
  /// Turns the chance of each visit, [sites, days], into each day's expected travel.
  [[nodiscard]] at::Tensor expected_travel(const at::Tensor& chances) const;

  static constexpr PatternParams kParams{};

  const RotaSearchData& data_;
  double work_price_;
  std::vector<std::vector<Days>> patterns_;  ///< For each customer.
  at::Tensor logits_;                        ///< [sites, patterns]
  at::Tensor earnings_, padding_;            ///< [sites, patterns]
  at::Tensor visits_;                        ///< [sites, patterns, days]
  ops::Grouping round_trip_;  ///< Its members are the positions, and its groups the sites.
  at::Tensor legs_;  ///< [1, 1 + sites, reach], from the depot and then from each position.
  /// [sites, 1]. This is a visit's share of the further ways to the depot that full shifts call
  /// for.
  at::Tensor trips_;
  at::Tensor service_, load_;    ///< [sites, 1]
  at::Tensor hours_, capacity_;  ///< [days]
  at::Tensor worked_;            ///< [days], with 1 where some crew works.
};

}  // namespace rondo::rota
