#pragma once

#include <ranges>
#include <utility>
#include <vector>

#include "core/collection/search/search_data.h"

namespace rondo::collection {

struct Visit {
  int node = 0;
  int step = 0;
};

/// A path that is cut open at a cursor, as an editor's gap buffer is. It knows each node's last
/// visit behind the cursor and its next one ahead, so a change there is scored in constant time.
class OpenPath {
 public:
  /// The cursor starts after the first node.
  OpenPath(const PathSearchData& data, const std::vector<int>& nodes)
      : data_(data), last_(data.size(), kNone), next_(data.size(), kNone) {
    push({nodes.front(), 0});
    for (const int node : nodes | std::views::drop(1))
      push({node, here().step + data.steps_between(here().node, node)});
    retreat_to(1);
  }

  [[nodiscard]] Visit here() const { return behind_.back().visit; }
  [[nodiscard]] int count_behind() const { return static_cast<int>(behind_.size()); }
  [[nodiscard]] int count_ahead() const { return static_cast<int>(ahead_.size()); }
  /// The next visit has the offset 0.
  [[nodiscard]] Visit ahead(int offset) const { return ahead_[count_ahead() - 1 - offset].visit; }
  /// It is -1 before the first visit, which gives that visit its gap.
  [[nodiscard]] int last_visit(int node) const { return last_[node]; }

  /// What a visit at the cursor adds, if its node's last was at the step `last`. It also takes
  /// something from the next.
  [[nodiscard]] double gain(Visit visit, int last) const {
    const double pay = data_.pay(visit.node, visit.step - last);
    const int next = next_[visit.node];
    if (next < visit.step) return pay;
    return pay + data_.pay(visit.node, next - visit.step) - data_.pay(visit.node, next - last);
  }
  [[nodiscard]] double gain(Visit visit) const { return gain(visit, last_[visit.node]); }

  void push(Visit visit) { put(behind_, last_, visit); }
  Visit pop() { return take(behind_, last_); }
  void push_ahead(Visit visit) { put(ahead_, next_, visit); }
  Visit pop_ahead() { return take(ahead_, next_); }

  void advance() { push(pop_ahead()); }
  /// Moves the cursor back until so many visits are behind it.
  void retreat_to(int count) {
    while (count_behind() > count) push_ahead(pop());
  }

  [[nodiscard]] std::vector<int> nodes() const {
    std::vector<int> all;
    all.reserve(behind_.size() + ahead_.size());
    for (const Entry& entry : behind_) all.push_back(entry.visit.node);
    for (int offset = 0; offset < count_ahead(); ++offset) all.push_back(ahead(offset).node);
    return all;
  }

 private:
  static constexpr int kNone = -1;

  struct Entry {
    Visit visit;
    int further =
        kNone;  ///< The step of its node's visit that is the next further from the cursor.
  };

  static void put(std::vector<Entry>& side, std::vector<int>& nearest, Visit visit) {
    side.push_back({visit, std::exchange(nearest[visit.node], visit.step)});
  }
  static Visit take(std::vector<Entry>& side, std::vector<int>& nearest) {
    const Entry entry = side.back();
    side.pop_back();
    nearest[entry.visit.node] = entry.further;
    return entry.visit;
  }

  const PathSearchData& data_;
  std::vector<Entry> behind_, ahead_;  ///< Each ends at the cursor.
  std::vector<int> last_, next_;
};

}  // namespace rondo::collection
