#pragma once

#include <span>
#include <vector>

#include "core/service/bound/flow_programme.h"

namespace rondo::service {

/// Multiplies by a programme's matrix and by its transpose. The time inside a set is that of its
/// sites less that of its boundary, so a set costs only its sites and the moves that cross it.
class FlowMatrix {
 public:
  /// The programme's columns and sets must not change while this is in use.
  explicit FlowMatrix(const FlowProgramme& programme);

  /// What a flow with these rates does in each set.
  [[nodiscard]] std::vector<SetUse> set_uses(const std::vector<double>& rates) const;
  /// What each column is paid when the sets pay `rewards`.
  [[nodiscard]] std::vector<double> column_rewards(const std::vector<SetReward>& rewards) const;

  /// The sets that hold just one end of the column.
  [[nodiscard]] std::span<const int> sets_crossed_by(size_t column) const {
    return sets_of_parts_[sites_ + column];
  }
  [[nodiscard]] std::span<const int> sets_holding(int site) const { return sets_of_parts_[site]; }
  [[nodiscard]] size_t nonzeros() const { return parts_of_sets_.entries.size(); }

 private:
  struct Lists {
    std::vector<size_t> starts{0};
    std::vector<int> entries;

    [[nodiscard]] size_t size() const { return starts.size() - 1; }
    std::span<const int> operator[](size_t list) const {
      return std::span(entries).subspan(starts[list], starts[list + 1] - starts[list]);
    }
    void end_list() { starts.push_back(entries.size()); }
    /// For each number below `count`, the lists that hold it.
    [[nodiscard]] Lists transposed(size_t count) const;
    /// For each list, the sum of the pairs that it names.
    template <typename Pair>
    [[nodiscard]] std::vector<Pair> sums(const std::vector<Pair>& pairs) const;
  };

  const std::vector<FlowColumn>* columns_;
  size_t sites_;
  /// A set's parts are its sites and then its boundary, whose columns are numbered after the sites.
  Lists parts_of_sets_;
  Lists sets_of_parts_;
};

}  // namespace rondo::service
