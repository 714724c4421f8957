#include "core/contractors/regret_model.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>
#include <tuple>

namespace rondo::contractors {
namespace {

/// Sums that should be equal differ by rounding, up to about this share of their size.
constexpr double kRounding = 0x1p-46;

/// A period, an activity and the level of its road.
using Start = std::tuple<int, int, int>;

std::vector<double> final_profits(const ContractorModel& model, int horizon) {
  std::vector<double> profits(model.stage(horizon).size());
  for (int state = 0; state < std::ssize(profits); ++state)
    profits[state] = model.final_profit(state);
  return profits;
}

double expected(const Stage& stage, int option, const std::vector<double>& later) {
  double sum = 0;
  for (const Stage::Outcome& outcome : stage.outcomes_of(option))
    sum += outcome.chance * later[outcome.next];
  return sum;
}

/// Finds the starts that cannot beat leaving this road alone for good, even with all of the
/// contractor's time and every saving.
void add_futile_starts(const Works& works, int contractor, int road,
                       const std::vector<double>& savings, std::set<Start>& futile) {
  const Standing& whole = works.start.standings[contractor];
  Standing its{std::vector(whole.levels.size(), Standing::kSettled)};
  its.levels[road] = whole.levels[road];
  if (whole.activity != kIdle && works.network.activities[whole.activity].road == road)
    its = {its.levels, whole.activity, whole.periods_worked};
  std::int64_t room = kMostOutcomesEach;
  const ContractorModel model(works.network, contractor, works.first_period, its, room);
  std::vector<double> best = final_profits(model, works.network.horizon);
  std::vector<double> left_alone = best;
  for (int period = works.network.horizon - 1; period >= works.first_period; --period) {
    const Stage& stage = model.stage(period);
    const std::vector<double> rewards = model.rewards(period);
    const std::vector<double> saved = stage.for_each_option(savings);
    std::vector<double> best_now;
    std::vector<double> left_alone_now;
    for (int state = 0; state < stage.size(); ++state) {
      const int first = stage.first_option[state];
      left_alone_now.push_back(rewards[first] + expected(stage, first, left_alone));
      best_now.push_back(rewards[first] + saved[first] + expected(stage, first, best));
      for (int option = first + 1; option < stage.first_option[state + 1]; ++option) {
        const double worth = rewards[option] + saved[option] + expected(stage, option, best);
        best_now.back() = std::max(best_now.back(), worth);
        if (worth <= left_alone_now.back())
          futile.emplace(period, stage.options[option].activity, stage.options[option].level);
      }
    }
    best = std::move(best_now);
    left_alone = std::move(left_alone_now);
  }
}

/// The size of the sums that a contractor's values are made of.
double size_of_stakes(const RoadNetwork& network, int contractor) {
  double sum = 0;
  for (const Road& road : network.contractors[contractor].roads) {
    const auto [least, most] = std::ranges::minmax(road.quality_cost);
    sum += std::max(-least, most);
  }
  for (const int number : network.contractors[contractor].activities) {
    const Activity& activity = network.activities[number];
    const auto [least, most] = std::ranges::minmax(activity.cost);
    sum += std::abs(activity.revenue) +
           activity.duration * (std::max(-least, most) + activity.disruption);
  }
  return sum;
}

/// Builds a layer in which no two nodes are alike.
class DistinctNodes {
 public:
  DistinctNodes(RegretModel::Layer& layer, double resolution, double weight_when_finished)
      : layer_(layer), resolution_(resolution) {
    number({}, {{RegretModel::kFinished, weight_when_finished}});
  }

  int number(RegretModel::Node node, const std::vector<RegretModel::Edge>& edges) {
    std::vector<double> signature{static_cast<double>(node.activity)};
    for (const RegretModel::Edge& edge : edges)
      signature.insert(signature.end(),
                       {static_cast<double>(edge.next), std::round(edge.weight / resolution_)});
    const auto [known, is_new] = numbers_.emplace(std::move(signature), layer_.nodes.size());
    if (is_new) {
      node.first_edge = static_cast<int>(layer_.edges.size());
      layer_.edges.insert(layer_.edges.end(), edges.begin(), edges.end());
      node.end_edge = static_cast<int>(layer_.edges.size());
      layer_.nodes.push_back(node);
    }
    return known->second;
  }

 private:
  RegretModel::Layer& layer_;
  double resolution_;
  std::map<std::vector<double>, int> numbers_;
};

}  // namespace

/// Works backwards from the horizon, where every state is finished.
class RegretModel::Builder {
 public:
  Builder(RegretModel& made, const Works& works, int contractor, const std::vector<int>& group)
      : made_(made),
        own_(works.models[contractor]),
        clashes_(works.network.activities.size()),
        values_(final_profits(own_, works.network.horizon)) {
    const RoadNetwork& network = works.network;
    std::set<int> roads;
    for (const int activity : network.contractors[contractor].activities) {
      made.savings_[activity] = network.largest_saving(activity, group);
      clashes_[activity] = network.largest_clash(activity, group);
      roads.insert(network.activities[activity].road);
    }
    for (const int road : roads) add_futile_starts(works, contractor, road, made.savings_, futile_);
    made.choices_.back().nodes.emplace_back();
    made.nodes_of_.back().assign(values_.size(), kFinished);
    for (int period = network.horizon - 1; period >= works.first_period; --period)
      add_period(period);
    made.welfare_alone_ = values_.front() + own_.opening_profit();
  }

 private:
  /// An option, as the node that it leads to.
  struct Move {
    Node node;
    std::vector<Edge> outcomes;
    double worth = 0;
  };

  void add_period(int period) {
    const Stage& stage = own_.stage(period);
    const std::vector<double> rewards = own_.rewards(period);
    DistinctNodes choices(made_.choices_[period], made_.resolution_, 0);
    DistinctNodes outcomes(made_.outcomes_[period], kRounding, 1);
    std::vector<double> values;
    for (int state = 0; state < stage.size(); ++state) {
      std::vector<Move> moves;
      const int first = stage.first_option[state];
      for (int option = first; option < stage.first_option[state + 1]; ++option) {
        const Stage::Option& chosen = stage.options[option];
        if (option == first || !futile_.contains({period, chosen.activity, chosen.level}))
          moves.push_back(move_of(period, option, rewards[option]));
      }
      values.push_back(std::ranges::max(moves, {}, &Move::worth).worth);
      made_.nodes_of_[period].push_back(add_choice(moves, values.back(), choices, outcomes));
    }
    values_ = std::move(values);
  }

  [[nodiscard]] Move move_of(int period, int option, double reward) const {
    const Stage& stage = own_.stage(period);
    Move move{.node = {.activity = stage.options[option].activity},
              .worth = reward + expected(stage, option, values_)};
    std::map<int, double> chances;
    for (const Stage::Outcome& outcome : stage.outcomes_of(option))
      chances[made_.nodes_of_[period + 1][outcome.next]] += outcome.chance;
    for (const auto& [next, chance] : chances) {
      if (chance > 0) move.outcomes.push_back({next, chance});
      move.node.best_case += chance * made_.choices_[period + 1].nodes[next].best_case;
      move.node.worst_case += chance * made_.choices_[period + 1].nodes[next].worst_case;
    }
    std::ranges::stable_sort(move.outcomes, std::greater(),
                             [](const Edge& edge) { return std::round(edge.weight / kRounding); });
    return move;
  }

  /// A move is dropped if its best case is worse than another's worst case.
  int add_choice(const std::vector<Move>& moves, double value, DistinctNodes& choices,
                 DistinctNodes& outcomes) const {
    Node choice{.worst_case = std::numeric_limits<double>::infinity()};
    for (const Move& move : moves) {
      const double clash = move.node.activity == kIdle ? 0 : clashes_[move.node.activity];
      choice.worst_case =
          std::min(choice.worst_case, value - move.worth + clash + move.node.worst_case);
    }
    std::vector<Edge> edges;
    for (const Move& move : moves) {
      const double regret = value - move.worth;
      const double best_case = made_.saving(move.node.activity) + move.node.best_case - regret;
      if (-best_case > choice.worst_case + made_.resolution_) continue;
      choice.best_case = std::max(choice.best_case, best_case);
      edges.push_back({outcomes.number(move.node, move.outcomes), regret});
    }
    return choices.number(choice, edges);
  }

  RegretModel& made_;
  const ContractorModel& own_;
  std::vector<double> clashes_;  ///< The most interference that each activity can meet.
  std::vector<double> values_;   ///< The next period's states' values to the contractor alone.
  std::set<Start> futile_;
};

RegretModel::RegretModel(const Works& works, int contractor, const std::vector<int>& group)
    : choices_(works.network.horizon + 1),
      outcomes_(works.network.horizon),
      nodes_of_(choices_.size()),
      savings_(works.network.activities.size()) {
  const double stakes = size_of_stakes(works.network, contractor);
  // A power of two puts round amounts in the middle of their steps.
  resolution_ = stakes > 0 ? std::ldexp(kRounding, std::ilogb(stakes) + 1) : kRounding;
  const Builder builder(*this, works, contractor, group);
}

double RegretModel::bytes() const {
  size_t sum = 0;
  for (const std::vector<Layer>* layers : {&choices_, &outcomes_}) {
    for (const Layer& layer : *layers)
      sum += layer.nodes.capacity() * sizeof(Node) + layer.edges.capacity() * sizeof(Edge);
  }
  for (const std::vector<int>& nodes : nodes_of_) sum += nodes.capacity() * sizeof(int);
  return static_cast<double>(sum);
}

}  // namespace rondo::contractors
