#pragma once

#include <optional>
#include <vector>

#include "core/rota/search/search_data.h"

namespace rondo::rota {

/// A rota with its days, crews and directions forgotten: one flow over the whole cycle. Its nodes
/// are the customers, and last the base, which stands for all depots together.
class CycleNetwork {
 public:
  /// So many visit days in a cycle earn at most this much.
  struct Point {
    double days = 0;
    double earns = 0;
  };

  struct Customer {
    int site = 0;
    int times = 1;
    double load = 0;  ///< This and the service are for a whole visit day.
    double service = 0;
    std::vector<Point> curve;  ///< It is concave, and runs from the fewest days to the most.

    [[nodiscard]] double fewest_days() const { return curve.front().days; }
    [[nodiscard]] double most_days() const { return curve.back().days; }
  };

  /// The least that a move between two nodes costs and takes, in either direction.
  struct Link {
    double cost = 0;
    double time = 0;
  };

  explicit CycleNetwork(const RotaSearchData& data);

  [[nodiscard]] int base() const { return static_cast<int>(customers.size()); }
  /// `from` is a customer. A move that is missing is given a cost that outweighs all else.
  [[nodiscard]] Link link(int from, int to) const {
    return to == base() ? to_base_[from] : between(customers[from].site, customers[to].site);
  }
  /// How often that move can be made on a visit day of `from`.
  [[nodiscard]] int most_uses(int from, int to) const {
    const bool single = to != base() && customers[from].times == 1 && customers[to].times == 1;
    return single ? 1 : 2 * customers[from].times;
  }

  std::vector<Customer> customers;
  double capacity = 0;      ///< The greatest of any crew.
  double working_time = 0;  ///< That of all shifts in a cycle.
  double neglect = 0;       ///< What the sites that can never be visited come to in a cycle.
  /// Whether the cycle is fixed. If not, no count is rounded up, so that the bound holds for any.
  bool is_whole = true;

 private:
  [[nodiscard]] Link between(int one, int other) const;

  const RotaSearchData& data_;
  double time_cost_ = 0;  ///< This is for a unit of travel, with the lowest wage.
  std::vector<Link> to_base_;
};

}  // namespace rondo::rota
