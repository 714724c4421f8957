#include "core/collection/search/horizon_bound.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/run/cutoff.h"
#include "core/run/parallel.h"
#include "core/search/state_archive.h"

namespace rondo::collection {
namespace {

/// Two knots lie apart by this share of their distance from the nearer end.
constexpr double kKnotSpacing = 0.3;
/// The step is halved after so many rounds without a lower bound, until it is this small.
constexpr int kRoundsOfPatience = 6;
constexpr double kLeastStepFactor = 1e-3;
constexpr int kMostRounds = 300;
/// The direction keeps this share of the last, which damps the subgradient's zigzag.
constexpr double kMomentum = 0.3;
constexpr double kSecondsForANodeAndStep = 50e-9;

/// What a node's visits pay for each gap. A profile is sorted, which pays no less and is concave.
std::vector<double> concave_pays(RewardNode node, int longest_gap) {
  std::ranges::sort(node.profile, std::greater());
  if (!node.profile.empty()) node.set_payoff();
  std::vector<double> pays(longest_gap + 1);
  for (int gap = 0; gap <= longest_gap; ++gap) pays[gap] = node.payoff(gap);
  return pays;
}

/// One node's most profitable visits.
struct NodePlan {
  double profit = 0;
  std::vector<int> steps;
};

/// The dynamic programme over a node's last visit. With concave pay, a later visit that has become
/// the better one to follow stays so. A queue of such visits then needs O(H log H) time in all.
class NodePlanner {
 public:
  NodePlanner(const PathSearchData& data, int node)
      : pays_(concave_pays(data.problem().nodes[node], data.horizon() + 1)),
        first_(data.first_step(node)),
        last_(data.last_step(node)) {
    const bool starts = node == data.problem().start;
    visits_.push_back({.step = starts ? 0 : -1, .profit = starts ? pays_[1] : 0});
  }

  /// `paid` has the sum of the prices up to each step, and a visit pays for `entry` steps.
  NodePlan plan(const std::vector<double>& paid, int entry) && {
    int best = 0;
    std::vector<int> queue{0};
    size_t front = 0;
    for (int step = std::max(first_, entry); step <= last_; ++step) {
      while (front + 1 < queue.size() && visits_[queue[front + 1]].leads_from <= step) ++front;
      Stop visit{step, queue[front],
                 worth(visits_[queue[front]], step) - (paid[step] - paid[step - entry])};
      while (queue.size() > front + 1 &&
             overtakes(visit, visits_[queue.back()], visits_[queue.back()].leads_from))
        queue.pop_back();
      visit.leads_from = first_lead(visit, visits_[queue.back()]);
      const auto number = static_cast<int>(visits_.size());
      if (visit.leads_from <= last_) queue.push_back(number);
      if (visit.profit > visits_[best].profit) best = number;
      visits_.push_back(visit);
    }
    NodePlan plan{visits_[best].profit};
    for (; best > 0; best = visits_[best].before) plan.steps.push_back(visits_[best].step);
    return plan;
  }

 private:
  struct Stop {
    int step = 0;
    int before = 0;
    double profit = 0;   ///< The most that this visit and earlier ones can make.
    int leads_from = 0;  ///< From this step on, it is better to follow than those before it.
  };

  [[nodiscard]] double worth(const Stop& last, int step) const {
    return last.profit + pays_[step - last.step];
  }
  [[nodiscard]] bool overtakes(const Stop& later, const Stop& earlier, int step) const {
    return worth(later, step) >= worth(earlier, step);
  }
  [[nodiscard]] int first_lead(const Stop& later, const Stop& earlier) const {
    int low = later.step + 1;
    for (int high = last_ + 1; low < high;) {
      const int middle = std::midpoint(low, high);
      if (overtakes(later, earlier, middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  std::vector<double> pays_;
  int first_, last_;
  std::vector<Stop> visits_;
};

}  // namespace

HorizonBound::HorizonBound(const PathSearchData& data)
    : data_(&data), pacing_(data.problem()), knots_{0} {
  const int horizon = data.horizon();
  while (knots_.back() < horizon) {
    const int from_an_end = std::min(knots_.back(), horizon - knots_.back());
    knots_.push_back(knots_.back() + std::max(1, static_cast<int>(kKnotSpacing * from_an_end)));
  }
  prices_.assign(knots_.size(), pacing_.price);
  direction_.resize(knots_.size());
  // A node's gaps add up to one more than the step of its last visit. Step 0 follows no edge.
  state_.lowest = pacing_.price * horizon + pacing_.charge(data.problem().start);
  for (int node = 0; node < data.size(); ++node) {
    if (data.first_step(node) <= data.last_step(node))
      state_.lowest += pacing_.rates[node] * (data.last_step(node) + 1);
  }
}

bool HorizonBound::has_settled() const {
  return state_.rounds >= kMostRounds || state_.step_factor < kLeastStepFactor;
}

double HorizonBound::nominal_seconds_a_round() const {
  return kSecondsForANodeAndStep * data_->size() * (data_->horizon() + 1);
}

template <typename Visitor>
void HorizonBound::for_each_weight(Visitor visit) const {
  for (size_t knot = 1; knot < knots_.size(); ++knot) {
    for (int step = knots_[knot - 1] + 1; step <= knots_[knot]; ++step) {
      const double along = 1.0 * (step - knots_[knot - 1]) / (knots_[knot] - knots_[knot - 1]);
      visit(step, knot - 1, 1 - along);
      visit(step, knot, along);
    }
  }
}

double HorizonBound::relax(std::vector<int>& uses) const {
  std::vector<double> paid(data_->horizon() + 1);
  for_each_weight(
      [&](int step, size_t knot, double weight) { paid[step] += weight * prices_[knot]; });
  std::partial_sum(paid.begin(), paid.end(), paid.begin());
  const auto entry = [&](int node) { return static_cast<int>(pacing_.shortest_entries[node]); };
  std::vector<NodePlan> plans(data_->size());
  parallel_for(data_->size(), [&](std::int64_t job) {
    check_cutoff();
    const auto node = static_cast<int>(job);
    plans[node] = NodePlanner(*data_, node).plan(paid, entry(node));
  });
  double bound = paid.back();
  uses.assign(paid.size() + 1, 0);
  for (int node = 0; node < data_->size(); ++node) {
    bound += plans[node].profit;
    for (const int step : plans[node].steps) {
      ++uses[step + 1 - entry(node)];
      --uses[step + 1];
    }
  }
  std::partial_sum(uses.begin(), uses.end(), uses.begin());
  return bound;
}

void HorizonBound::tighten(double reached) {
  std::vector<int> uses;
  const double bound = relax(uses);
  ++state_.rounds;
  state_.rounds_without_gain = bound < state_.lowest ? 0 : state_.rounds_without_gain + 1;
  state_.lowest = std::min(state_.lowest, bound);
  if (state_.rounds_without_gain == kRoundsOfPatience) {
    state_.step_factor /= 2;
    state_.rounds_without_gain = 0;
  }

  std::vector<double> excess(knots_.size());
  std::vector<double> widths(knots_.size());
  for_each_weight([&](int step, size_t knot, double weight) {
    excess[knot] += weight * (uses[step] - 1);
    widths[knot] += weight;
  });
  double squares = 0;
  for (size_t knot = 0; knot < knots_.size(); ++knot) {
    if (widths[knot] == 0) continue;
    double& direction = direction_[knot];
    direction = excess[knot] / widths[knot] + kMomentum * direction;
    if (prices_[knot] == 0) direction = std::max(0.0, direction);
    squares += widths[knot] * direction * direction;
  }
  if (squares == 0) {
    state_.step_factor = 0;
    return;
  }
  // This is Polyak's step.
  const double length = state_.step_factor * (bound - reached) / squares;
  for (size_t knot = 0; knot < knots_.size(); ++knot)
    prices_[knot] = std::max(0.0, prices_[knot] + length * direction_[knot]);
}

void HorizonBound::save(Checkpoint& checkpoint, const std::string& name) const {
  put_state(checkpoint, name, state_);
  checkpoint.put(name + ".knots", knots_);
  checkpoint.put(name + ".prices", prices_);
  checkpoint.put(name + ".direction", direction_);
}

void HorizonBound::load(const Checkpoint& checkpoint, const std::string& name) {
  state_ = get_state<State>(checkpoint, name);
  knots_ = checkpoint.array<int>(name + ".knots");
  prices_ = checkpoint.array<double>(name + ".prices");
  direction_ = checkpoint.array<double>(name + ".direction");
}

}  // namespace rondo::collection
