#include "core/service/bound/flow_matrix.h"

#include <numeric>

#include "core/run/parallel.h"

namespace rondo::service {

FlowMatrix::Lists FlowMatrix::Lists::transposed(size_t count) const {
  Lists other{std::vector<size_t>(count + 1), std::vector<int>(entries.size())};
  for (const int entry : entries) ++other.starts[entry + 1];
  std::partial_sum(other.starts.begin(), other.starts.end(), other.starts.begin());
  std::vector<size_t> next = other.starts;
  for (size_t list = 0; list < size(); ++list) {
    for (const int entry : (*this)[list]) other.entries[next[entry]++] = static_cast<int>(list);
  }
  return other;
}

template <typename Pair>
std::vector<Pair> FlowMatrix::Lists::sums(const std::vector<Pair>& pairs) const {
  // A smaller job would not repay the waking of a thread.
  constexpr size_t kEntriesPerJob = 50'000;
  std::vector<Pair> all(size());
  const size_t jobs = 1 + entries.size() / kEntriesPerJob;
  parallel_for(static_cast<std::int64_t>(jobs), [&](std::int64_t job) {
    for (size_t list = size() * job / jobs; list < size() * (job + 1) / jobs; ++list) {
      double first_sum = 0;
      double second_sum = 0;
      for (const int entry : (*this)[list]) {
        const auto [first, second] = pairs[entry];
        first_sum += first;
        second_sum += second;
      }
      all[list] = {first_sum, second_sum};
    }
  });
  return all;
}

FlowMatrix::FlowMatrix(const FlowProgramme& programme)
    : columns_(&programme.columns), sites_(programme.potentials.size()) {
  Lists ends;
  for (const FlowColumn& column : *columns_) {
    ends.entries.insert(ends.entries.end(), {column.arc.from, column.arc.to});
    ends.end_list();
  }
  const Lists columns_at = ends.transposed(sites_);
  std::vector<size_t> last_set(sites_, programme.sets.size());
  std::vector<int>& parts = parts_of_sets_.entries;
  for (size_t set = 0; set < programme.sets.size(); ++set) {
    const std::vector<int>& members = programme.sets[set];
    parts.insert(parts.end(), members.begin(), members.end());
    for (const int site : members) last_set[site] = set;
    for (const int site : members) {
      for (const int column : columns_at[site]) {
        const int other_end = ends[column][0] + ends[column][1] - site;
        if (last_set[other_end] != set) parts.push_back(static_cast<int>(sites_) + column);
      }
    }
    parts_of_sets_.end_list();
  }
  sets_of_parts_ = parts_of_sets_.transposed(sites_ + columns_->size());
}

// Flow is conserved, so half of the crossings in either direction are entries.
std::vector<SetUse> FlowMatrix::set_uses(const std::vector<double>& rates) const {
  std::vector<SetUse> parts(sites_ + rates.size());
  std::vector<double> visits(sites_);
  for (size_t column = 0; column < rates.size(); ++column) {
    const FlowArc& arc = (*columns_)[column].arc;
    const double half = rates[column] / 2;
    parts[sites_ + column] = {half, -half * arc.time};
    for (const int end : {arc.from, arc.to}) {
      parts[end].inside += half * arc.time;
      visits[end] += half * arc.visits;
    }
  }
  std::vector<SetUse> uses = parts_of_sets_.sums(parts);
  for (size_t site = 0; site < sites_; ++site) uses[site].entries = visits[site];
  return uses;
}

std::vector<double> FlowMatrix::column_rewards(const std::vector<SetReward>& rewards) const {
  const std::vector<SetReward> parts = sets_of_parts_.sums(rewards);
  std::vector<double> paid(columns_->size());
  for (size_t column = 0; column < paid.size(); ++column) {
    const FlowArc& arc = (*columns_)[column].arc;
    const SetReward& crossed = parts[sites_ + column];
    paid[column] = (crossed.entry + arc.visits * (rewards[arc.from].entry + rewards[arc.to].entry) +
                    arc.time * (parts[arc.from].inside + parts[arc.to].inside - crossed.inside)) /
                   2;
  }
  return paid;
}

}  // namespace rondo::service
