#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <vector>

#include "core/contractors/key_table.h"
#include "core/contractors/regret_model.h"
#include "core/run/solver_limits.h"

namespace rondo::contractors {

/// Finds a group's least expected loss, which is its members' regrets and their interference
/// together, by depth-first branch and bound over the joint states that good plans reach.
///
/// A period has a step for each member's choice, and then one for each member's outcome. A key
/// holds a node of each member's `RegretModel`. The loss with one member finished bounds the loss
/// with it, and is found by the same search. The payments need just those losses too.
class RegretSearch {
 public:
  using Key = std::uint64_t;

  /// It is thrown at a limit. What was found until then stays true.
  struct Stopped : std::exception {
    explicit Stopped(StopReason why) : reason(why) {}
    StopReason reason;
  };

  /// Throws `Stopped` for a group that is too large to try.
  RegretSearch(const Works& works, std::vector<int> members, const SolverLimits& limits);

  [[nodiscard]] const std::vector<int>& members() const { return members_; }
  [[nodiscard]] int size() const { return static_cast<int>(members_.size()); }
  [[nodiscard]] const RegretModel& model(int turn) const { return models_[turn]; }

  /// Sets the limits from here on. `share` is the part of their memory and work that may be used.
  void allow(const SolverLimits& limits, double share = 1);
  /// Counts work that the caller has done, and checks that there is room for the bytes it holds.
  void account_for(double bytes_held);
  [[nodiscard]] double bytes() const { return bytes_; }

  [[nodiscard]] int first_step(int period) const { return 2 * size() * (period - first_period_); }
  /// `states` has a state of its own model for every contractor of the network.
  [[nodiscard]] Key key_of(int period, const std::vector<int>& states) const;
  [[nodiscard]] int node(Key key, int turn) const {
    return static_cast<int>((key & masks_[turn]) >> shifts_[turn]);
  }
  [[nodiscard]] Key with_node(Key key, int turn, int node) const {
    return (key & ~masks_[turn]) | static_cast<Key>(node) << shifts_[turn];
  }
  [[nodiscard]] Key without(Key key, int turn) const { return key & ~masks_[turn]; }
  [[nodiscard]] std::span<const RegretModel::Edge> edges(int step, Key key) const {
    const Step& its = steps_[step];
    return its.layers[its.turn]->edges_of(node(key, its.turn));
  }
  /// The activity that a choice is for.
  [[nodiscard]] int activity(int step, const RegretModel::Edge& choice) const {
    return steps_[step + 1].layers[steps_[step].turn]->nodes[choice.next].activity;
  }
  /// The interference of a choice with those that were made before it in its period.
  [[nodiscard]] double interference(int step, Key key, const RegretModel::Edge& choice) const;

  double least_loss(int step, Key key);
  /// Of several best choices this gives the first, whatever was searched before.
  RegretModel::Edge best_choice(int step, Key key);

  /// Keeps only what is known of the first steps, which is what takes longest to find again.
  void forget_all_but(double bytes);
  void save(Checkpoint& checkpoint) const;
  void load(const Checkpoint& checkpoint);

 private:
  /// A loss, or a lower bound on it.
  struct Loss {
    double least = 0;
    bool exact = false;
  };
  /// A key at the next step where it branches, and the loss on the way there.
  struct Position {
    Key key = 0;
    int step = 0;
    int active = 0;  ///< The number of members who are not finished.
    double paid = 0;
  };
  struct Branch {
    Position to;
    Loss loss;
    /// The chance of an outcome, the estimated loss of a choice, or what the member that a
    /// subgroup lacks could save.
    double weight = 0;
    bool bounded = false;  ///< Whether the smaller groups have given all that they can.
  };
  /// What belongs to one step and one number of active members. No call is nested in another with
  /// the same two, so the lists can be reused.
  struct Shelf {
    KeyTable known;
    std::vector<Branch> branches, subgroups;
  };
  struct Step {
    int turn = 0;
    bool is_choice = false;
    std::vector<const RegretModel::Layer*> layers;  ///< Where each member's node lies.
    std::vector<Shelf> shelves;
  };

  void lay_out_keys(int horizon);
  void lay_out_steps(int horizon);
  [[nodiscard]] Position position(int step, Key key) const;
  [[nodiscard]] Position advance(Position at) const;
  Shelf& shelf(const Position& at) { return steps_[at.step].shelves[at.active]; }
  std::vector<Branch>& branches(const Position& at);

  /// Gives the exact loss, or else a bound that is at least `cutoff`.
  Loss search(const Position& at, double cutoff, bool bounded = false);
  double bound(Branch& branch, double cutoff);
  double bound_by_subgroups(const Position& at, double cutoff, double* estimate = nullptr);
  Loss choose(const Position& at, double cutoff);
  Loss average(const Position& at, double cutoff);
  void remember(const Position& at, const Loss& loss);

  [[nodiscard]] std::string name(std::string_view part) const;
  [[nodiscard]] std::vector<int> numbering() const;

  const RoadNetwork& network_;
  int first_period_;
  std::vector<int> members_;
  std::vector<RegretModel> models_;
  std::vector<int> shifts_;
  std::vector<Key> masks_;
  std::vector<Step> steps_;
  double tolerance_ = 0;  ///< Losses that differ by less than this count as equal.

  SolverLimits limits_;
  double most_work_ = 0;
  double bytes_ = 0;
  double bytes_held_ = 0;
  std::int64_t work_ = 0;  ///< The number of positions that were looked up.
  std::int64_t next_check_ = 0;
};

}  // namespace rondo::contractors
