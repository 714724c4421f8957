#include "training/tasks/cycle/strategy_space.h"

#include <ATen/ATen.h>

#include <bit>
#include <cmath>
#include <map>

#include "autograd_ops/chain.h"

namespace rondo::service {
namespace {

using at::Tensor;

/// No move becomes impossible, so the chain stays strongly connected, and no wait becomes endless.
constexpr double kLeastChance = 1e-10;
/// The logit of a move that is never made.
constexpr double kNever = -std::numeric_limits<double>::infinity();

/// How a restart begins near a schedule.
struct GuidedStartParams {
  /// Every move counts as used this much more often, so that the gradient can still find it.
  double extra_uses = 0.01;
  /// Each count is multiplied by a draw from this to one more than this.
  double least_noise = 0.5;
  double extra_wait = 0.02;  ///< This is added to each move's mean wait.
};
constexpr GuidedStartParams kGuidedStart;

/// How often a guide makes a move, and how long it waits on it in all.
struct Use {
  double count = 0;
  double waited = 0;
};

}  // namespace

StrategySpace::StrategySpace(const ServiceProblem& problem, const StrategyLayout& layout,
                             at::Device device)
    : first_state_{0} {
  for (int site = 0; site < problem.size(); ++site) {
    for (int memory = 0; memory < layout.memory[site]; ++memory)
      shape_.states.push_back({site, memory});
    first_state_.push_back(static_cast<int>(shape_.states.size()));
  }
  std::vector<double> longest_wait;
  std::map<size_t, std::vector<std::pair<size_t, size_t>>> rows_by_size;  // First move, and count.
  for (int state = 0; state < std::ssize(shape_.states); ++state) {
    const int site = shape_.states[state].site;
    const size_t first_move = shape_.moves.size();
    for (const int next : layout.candidates[site]) {
      for (int to = first_state_[next]; to < first_state_[next + 1]; ++to) {
        shape_.moves.push_back({state, to, 0, 0});
        longest_wait.push_back(problem.may_wait(site, next) ? 1 - kLeastChance : 0);
      }
    }
    const size_t count = shape_.moves.size() - first_move;
    rows_by_size[std::bit_ceil(count)].emplace_back(first_move, count);
  }
  longest_wait_ = ops::real_tensor(longest_wait).to(device);

  std::vector<std::int64_t> cell_of_move(shape_.moves.size());
  size_t cells = 0;
  for (const auto& [size, rows] : rows_by_size) {
    const size_t width = std::ranges::max(rows, {}, &std::pair<size_t, size_t>::second).second;
    std::vector<std::int64_t> table(rows.size() * width, std::ssize(shape_.moves));
    for (size_t row = 0; row < rows.size(); ++row) {
      for (size_t column = 0; column < rows[row].second; ++column) {
        const size_t move = rows[row].first + column;
        table[row * width + column] = static_cast<std::int64_t>(move);
        cell_of_move[move] = static_cast<std::int64_t>(cells + row * width + column);
      }
    }
    cells += table.size();
    tables_.push_back(ops::index_tensor(table).view({std::ssize(rows), -1}).to(device));
  }
  cell_of_move_ = ops::index_tensor(cell_of_move).to(device);
}

Tensor StrategySpace::state_by_state(const Tensor& logits, const RowFunction& function) const {
  const Tensor padded = at::constant_pad_nd(logits, {0, 1}, kNever);
  std::vector<Tensor> cells;
  cells.reserve(tables_.size());
  for (const Tensor& table : tables_) {
    const Tensor rows =
        padded.index_select(1, table.flatten()).view({-1, table.size(0), table.size(1)});
    cells.push_back(function(rows, table).flatten(1));
  }
  return at::cat(cells, 1).index_select(1, cell_of_move_);
}

StrategySpace::Chances StrategySpace::chances(const Tensor& logits) const {
  const auto lifted_softmax = [&](const Tensor& rows, const Tensor& table) {
    const Tensor is_move = (table < logits.size(2)).to(at::kDouble);
    return (rows.softmax(2) + kLeastChance) / (1 + kLeastChance * is_move.sum(1, true));
  };
  return {state_by_state(logits.select(1, 0), lifted_softmax),
          logits.select(1, 1).sigmoid() * longest_wait_};
}

Tensor StrategySpace::pruned_chances(const Tensor& logits, double least_ratio) const {
  return state_by_state(logits, [&](const Tensor& rows, const Tensor& /*table*/) {
    const Tensor least = rows.detach().amax(2, true) + std::log(least_ratio);
    return rows.masked_fill(rows < least, kNever).softmax(2);
  });
}

std::vector<Strategy> StrategySpace::strategies(const Chances& chances) const {
  const std::vector<double> probability = ops::real_vector(chances.probability);
  const std::vector<double> wait = ops::real_vector(chances.wait);
  std::vector<Strategy> strategies(chances.wait.size(0), shape_);
  size_t at = 0;
  for (Strategy& strategy : strategies) {
    for (Strategy::Move& move : strategy.moves) {
      move.probability = probability[at];
      move.wait = wait[at++];
    }
  }
  return strategies;
}

std::vector<double> StrategySpace::random_logits(Random& random) const {
  std::vector<double> logits(2 * shape_.moves.size());
  for (size_t at = 0; at < logits.size(); ++at) {
    logits[at] = std::log(random.uniform());
    // A wait is a choice of two, to stay or to go, each with a logit of its own.
    if (at >= shape_.moves.size()) logits[at] -= std::log(random.uniform());
  }
  return logits;
}

std::vector<double> StrategySpace::logits_near(const Schedule& schedule, Random& random) const {
  std::map<std::pair<int, int>, Use> uses;
  for (size_t at = 0; at < schedule.size(); ++at) {
    Use& use = uses[{schedule[at].site, schedule[(at + 1) % schedule.size()].site}];
    ++use.count;
    use.waited += static_cast<double>(schedule[at].wait);
  }
  std::vector<double> logits(2 * shape_.moves.size());
  for (size_t at = 0; at < shape_.moves.size(); ++at) {
    const Strategy::Move& move = shape_.moves[at];
    const auto found = uses.find({shape_.states[move.from].site, shape_.states[move.to].site});
    const Use use = found == uses.end() ? Use{} : found->second;
    logits[at] = std::log((use.count + kGuidedStart.extra_uses) *
                          (kGuidedStart.least_noise + random.uniform()));
    logits[shape_.moves.size() + at] =
        std::log(kGuidedStart.extra_wait + use.waited / std::max(1.0, use.count));
  }
  return logits;
}

std::vector<double> StrategySpace::logits_like(const Strategy& strategy, double leak,
                                               Random& random) const {
  std::vector<int> states_seen(first_state_.size() - 1);
  std::vector<int> own_state;
  for (const auto& [site, memory] : strategy.states) {
    const int room = first_state_[site + 1] - first_state_[site];
    own_state.push_back(first_state_[site] + states_seen[site]++ % room);
  }
  std::map<std::pair<int, int>, Use> uses;
  for (const Strategy::Move& move : strategy.moves) {
    Use& use = uses[{own_state[move.from], own_state[move.to]}];
    use.count += move.probability;
    use.waited += move.probability * move.wait / (1 - move.wait);
  }
  std::vector<double> logits(2 * shape_.moves.size());
  for (size_t at = 0; at < shape_.moves.size(); ++at) {
    const Strategy::Move& move = shape_.moves[at];
    const auto found = uses.find({move.from, move.to});
    const Use use = found == uses.end() ? Use{} : found->second;
    // A site that the strategy lacks must be within the gradient's reach.
    const bool is_new = states_seen[shape_.states[move.to].site] == 0;
    const double least = is_new ? std::max(leak, kGuidedStart.extra_uses) : leak;
    logits[at] =
        std::log(std::max(use.count, least * (kGuidedStart.least_noise + random.uniform())));
    logits[shape_.moves.size() + at] =
        std::log(std::max(leak, use.count > 0 ? use.waited / use.count : 0));
  }
  return logits;
}

}  // namespace rondo::service
