#include "autograd_ops/chain.h"

#include <ATen/ATen.h>

#include <algorithm>
#include <array>
#include <map>

#include "autograd_ops/grouping/grouping.h"

namespace rondo::ops {
namespace {

using Indices = std::vector<std::int64_t>;

constexpr std::array kFields = {&Chain::source,     &Chain::target,        &Chain::time,
                                &Chain::state_site, &Chain::out_start,     &Chain::in_start,
                                &Chain::in_move,    &Chain::step_of,       &Chain::first_slot,
                                &Chain::later,      &Chain::move_entry,    &Chain::distinct_times,
                                &Chain::time_index, &Chain::shortest_time, &Chain::longest_time};

EliminationPlan plan_for(const std::vector<int>& sites, const std::vector<Chain::Move>& moves) {
  std::vector<std::pair<int, int>> entries;
  entries.reserve(moves.size());
  for (const Chain::Move& move : moves) entries.emplace_back(move.source, move.target);
  std::map<int, std::vector<int>> states_of_site;
  for (int state = 0; state < std::ssize(sites); ++state) {
    std::vector<int>& siblings = states_of_site[sites[state]];
    for (const int sibling : siblings) entries.emplace_back(sibling, state);
    siblings.push_back(state);
  }
  return plan_elimination(static_cast<int>(sites.size()), entries);
}

}  // namespace

at::Tensor index_tensor(const Indices& values) { return at::tensor(values, at::kLong); }

at::Tensor real_tensor(const std::vector<double>& values) {
  return at::tensor(values, at::kDouble);
}

std::vector<double> real_vector(const at::Tensor& tensor) {
  const at::Tensor host = tensor.detach().to(at::kCPU, at::kDouble).contiguous();
  return {host.data_ptr<double>(), host.data_ptr<double>() + host.numel()};
}

Chain Chain::of(const std::vector<int>& sites, const std::vector<Move>& moves) {
  const EliminationPlan plan = plan_for(sites, moves);
  Indices source;
  Indices target;
  Indices time;
  Indices entry;
  for (const Move& move : moves) {
    source.push_back(move.source);
    target.push_back(move.target);
    time.push_back(move.time);
    entry.push_back(plan.pattern().entry(plan.step_of[move.source], plan.step_of[move.target]));
  }
  TORCH_CHECK(std::ranges::is_sorted(source), "a chain's moves must be in order of source");
  const Indices site(sites.begin(), sites.end());
  const Grouping by_target = Grouping::of(target, std::ssize(site));
  Indices distinct = time;
  std::ranges::sort(distinct);
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  Indices time_index;
  for (const std::int64_t own : time) {
    time_index.push_back(std::ranges::lower_bound(distinct, own) - distinct.begin());
  }
  return {.source = index_tensor(source),
          .target = by_target.group_of,
          .time = index_tensor(time),
          .state_site = index_tensor(site),
          .out_start = Grouping::of(source, std::ssize(site)).start,
          .in_start = by_target.start,
          .in_move = by_target.by_group,
          .step_of = index_tensor(plan.step_of),
          .first_slot = index_tensor(plan.first_slot),
          .later = index_tensor(plan.later),
          .move_entry = index_tensor(entry),
          .distinct_times = index_tensor(distinct),
          .time_index = index_tensor(time_index),
          .shortest_time = at::scalar_tensor(distinct.empty() ? 1 : distinct.front(), at::kLong),
          .longest_time = at::scalar_tensor(distinct.empty() ? 1 : distinct.back(), at::kLong)};
}

std::vector<at::Tensor> Chain::pack() const {
  std::vector<at::Tensor> tensors;
  tensors.reserve(kFields.size());
  for (const auto field : kFields) tensors.push_back(this->*field);
  return tensors;
}

Chain Chain::unpack(at::TensorList tensors) {
  TORCH_CHECK(tensors.size() == kFields.size(), "chain must come from Chain::pack");
  Chain chain;
  for (size_t at = 0; at < kFields.size(); ++at) chain.*kFields[at] = tensors[at];
  return chain;
}

Chain Chain::to(at::Device device) const {
  Chain moved = *this;
  for (const auto field : kFields) {
    if ((this->*field).dim() > 0) moved.*field = (this->*field).to(device);
  }
  return moved;
}

EliminationPattern Chain::pattern() const {
  return {elements<std::int64_t>(first_slot), elements<std::int64_t>(later)};
}

at::Tensor Chain::as_matrix(const at::Tensor& values) const {
  return at::zeros({values.size(0), states() * states()}, values.options())
      .index_add(1, source * states() + target, values)
      .view({-1, states(), states()});
}

at::Tensor Chain::sum_by_source(const at::Tensor& values) const {
  return Grouping{source, out_start}.sum(values, 1);
}

void Chain::check(const at::Tensor& values, std::int64_t columns, const char* name) const {
  TORCH_CHECK(values.dim() == 2 && values.size(1) == columns, name, " must be [batch, ", columns,
              "], not ", values.sizes());
  TORCH_CHECK(values.scalar_type() == at::kFloat || values.scalar_type() == at::kDouble, name,
              " must hold floats or doubles, not ", values.scalar_type());
  TORCH_CHECK(values.device() == source.device(), name, " is on ", values.device(),
              ", but the chain is on ", source.device());
}

}  // namespace rondo::ops
