#include "core/contractors/regret_search.h"

#include <algorithm>
#include <bit>
#include <limits>

namespace rondo::contractors {
namespace {

constexpr double kNoCutoff = std::numeric_limits<double>::infinity();
/// The bounds need every subgroup, and each member doubles their number.
constexpr size_t kMostMembersSearched = 6;
/// Each step is a level of recursion.
constexpr size_t kMostSearchSteps = 2000;
constexpr size_t kMostTransitionsSearched = 10'000'000;
constexpr double kLookupsInSomeMinutes = 2e9;
constexpr std::int64_t kLookupsBetweenChecks = 100'000;
/// A loss of the whole group that took fewer lookups is cheaper to find again than to keep.
constexpr std::int64_t kLeastLookupsKept = 32;
/// An outcome is asked to rise as if only this share of the later ones would rise with it, so that
/// the rarest often need no search.
constexpr double kShareCountedOn = 0.5;
/// A loss sums many regrets, each with its own rounding.
constexpr double kResolutionsInTolerance = 16;

size_t transitions_of(const Works& works, const std::vector<int>& members) {
  size_t count = 0;
  for (const int member : members) {
    for (int period = works.first_period; period < works.network.horizon; ++period)
      count += works.models[member].stage(period).outcomes.size();
  }
  return count;
}

}  // namespace

RegretSearch::RegretSearch(const Works& works, std::vector<int> members, const SolverLimits& limits)
    : network_(works.network), first_period_(works.first_period), members_(std::move(members)) {
  if (members_.size() > kMostMembersSearched ||
      static_cast<size_t>(first_step(network_.horizon)) > kMostSearchSteps ||
      transitions_of(works, members_) > kMostTransitionsSearched)
    throw Stopped(StopReason::kMemoryLimit);
  allow(limits);
  for (const int member : members_) {
    if (limits.spent()) throw Stopped(SolverLimits::out_of_time());
    const RegretModel& added = models_.emplace_back(works, member, members_);
    tolerance_ += kResolutionsInTolerance * added.resolution();
    bytes_ += added.bytes();
    account_for(0);
  }
  lay_out_keys(network_.horizon);
  lay_out_steps(network_.horizon);
}

void RegretSearch::lay_out_keys(int horizon) {
  int shift = 0;
  for (const RegretModel& its : models_) {
    size_t most = 1;
    for (int period = first_period_; period < horizon; ++period)
      most = std::max({most, its.choices(period).nodes.size(), its.outcomes(period).nodes.size()});
    const int bits = std::numeric_limits<size_t>::digits - std::countl_zero(most - 1);
    if (shift + bits > KeyTable::kKeyBits) throw Stopped(StopReason::kMemoryLimit);
    shifts_.push_back(shift);
    masks_.push_back(((Key{1} << bits) - 1) << shift);
    shift += bits;
  }
}

void RegretSearch::lay_out_steps(int horizon) {
  for (int number = 0; number <= first_step(horizon); ++number) {
    const int round = number / size();
    Step& step = steps_.emplace_back(Step{.turn = number % size(), .is_choice = round % 2 == 0});
    for (int turn = 0; turn < size(); ++turn) {
      const int turns_had = round + (turn < step.turn ? 1 : 0);
      const int period = first_period_ + turns_had / 2;
      step.layers.push_back(turns_had % 2 == 0 ? &models_[turn].choices(period)
                                               : &models_[turn].outcomes(period));
    }
    step.shelves.resize(size() + 1);
  }
}

void RegretSearch::allow(const SolverLimits& limits, double share) {
  limits_ = limits;
  limits_.bytes = bytes_ + share * (limits.bytes - bytes_);
  most_work_ = static_cast<double>(work_) + share * limits.work_allowed(kLookupsInSomeMinutes);
}

void RegretSearch::account_for(double bytes_held) {
  bytes_held_ = bytes_held;
  if (bytes_ + bytes_held_ > limits_.bytes) throw Stopped(StopReason::kMemoryLimit);
  if (++work_ < next_check_) return;
  next_check_ = work_ + kLookupsBetweenChecks;
  if (limits_.spent() || static_cast<double>(work_) > most_work_)
    throw Stopped(SolverLimits::out_of_time());
}

RegretSearch::Key RegretSearch::key_of(int period, const std::vector<int>& states) const {
  Key key = 0;
  for (int turn = 0; turn < size(); ++turn)
    key = with_node(key, turn, models_[turn].nodes_of(period)[states[members_[turn]]]);
  return key;
}

double RegretSearch::interference(int step, Key key, const RegretModel::Edge& choice) const {
  const int mine = activity(step, choice);
  if (mine == kIdle) return 0;
  const Step& its = steps_[step];
  double sum = 0;
  for (int turn = 0; turn < its.turn; ++turn)
    sum += network_.clash(mine, its.layers[turn]->nodes[node(key, turn)].activity);
  return sum;
}

RegretSearch::Position RegretSearch::position(int step, Key key) const {
  const auto active = std::ranges::count_if(masks_, [&](Key mask) { return (key & mask) != 0; });
  return advance({key, step, static_cast<int>(active)});
}

/// A member who is left alone follows its own best plan, and so loses nothing more.
RegretSearch::Position RegretSearch::advance(Position at) const {
  for (; at.active > 1; ++at.step) {
    const Step& step = steps_[at.step];
    if ((at.key & masks_[step.turn]) == 0) continue;
    const std::span<const RegretModel::Edge> ways = edges(at.step, at.key);
    if (ways.size() > 1) {
      step.shelves[at.active].known.prefetch(at.key);
      break;
    }
    if (step.is_choice) at.paid += interference(at.step, at.key, ways.front());
    at.key = with_node(at.key, step.turn, ways.front().next);
    if (ways.front().next == RegretModel::kFinished) --at.active;
  }
  return at;
}

std::vector<RegretSearch::Branch>& RegretSearch::branches(const Position& at) {
  std::vector<Branch>& found = shelf(at).branches;
  found.clear();
  const Step& step = steps_[at.step];
  for (const RegretModel::Edge& edge : edges(at.step, at.key)) {
    const double paid = step.is_choice ? edge.weight + interference(at.step, at.key, edge) : 0;
    const int active = at.active - (edge.next == RegretModel::kFinished ? 1 : 0);
    found.push_back(
        {.to = advance({with_node(at.key, step.turn, edge.next), at.step + 1, active, paid}),
         .weight = edge.weight});
  }
  return found;
}

double RegretSearch::least_loss(int step, Key key) {
  return search(position(step, key), kNoCutoff).least;
}

RegretModel::Edge RegretSearch::best_choice(int step, Key key) {
  const std::span<const RegretModel::Edge> choices = edges(step, key);
  if (choices.size() == 1) return choices.front();
  const double least = least_loss(step, key);
  // Sums that are taken in another order may differ by more than the tolerance.
  for (double slack = tolerance_;; slack *= 2) {
    const double enough = least + slack;
    for (const RegretModel::Edge& choice : choices) {
      Position next = position(step + 1, with_node(key, steps_[step].turn, choice.next));
      next.paid += choice.weight + interference(step, key, choice);
      if (const Loss loss = search(next, enough); loss.exact && loss.least <= enough) return choice;
    }
  }
}

RegretSearch::Loss RegretSearch::search(const Position& at, double cutoff, bool bounded) {
  if (at.active < 2) return {at.paid, true};
  const std::int64_t work_before = work_++;
  const double rest = cutoff - at.paid;
  const KeyTable::Entry* known = shelf(at).known.find(at.key);
  if (known != nullptr && (known->flag != 0 || known->number >= rest))
    return {at.paid + known->number, known->flag != 0};
  const bool is_new = known == nullptr;
  if (is_new && !bounded && cutoff < kNoCutoff) {
    if (const double least = bound_by_subgroups(at, rest); least >= rest)
      return {at.paid + least, false};
  }
  account_for(bytes_held_);
  Loss loss = steps_[at.step].is_choice ? choose(at, rest) : average(at, rest);
  if (!loss.exact) loss.least = std::max(loss.least, rest);
  if (!is_new || at.active < size() || work_ - work_before >= kLeastLookupsKept) remember(at, loss);
  return {at.paid + loss.least, loss.exact};
}

void RegretSearch::remember(const Position& at, const Loss& loss) {
  KeyTable& table = shelf(at).known;
  if (bytes_ + bytes_held_ + table.bytes_to_grow() > limits_.bytes)
    throw Stopped(StopReason::kMemoryLimit);
  bytes_ -= table.bytes();
  KeyTable::Entry& entry = table[at.key];
  entry.flag = loss.exact ? 1 : 0;
  entry.number = loss.least;
  bytes_ += table.bytes();
}

/// Gives a branch what is known of it without searching the whole group. Returns an estimate of
/// its loss.
double RegretSearch::bound(Branch& branch, double cutoff) {
  const Position& at = branch.to;
  ++work_;
  double rest = 0;
  if (at.active < 2) {
    branch.loss = {at.paid, true};
  } else if (const KeyTable::Entry* known = shelf(at).known.find(at.key)) {
    branch.loss = {at.paid + known->number, known->flag != 0};
  } else {
    branch.loss = {at.paid + bound_by_subgroups(at, cutoff - at.paid, &rest), false};
    branch.bounded = branch.loss.least < cutoff;
  }
  return branch.bounded ? std::max(branch.loss.least, at.paid + rest) : branch.loss.least;
}

/// A member can lower the others' loss only by its savings. The bound is not raised past `cutoff`.
/// The estimate takes the loss for a sum over pairs, each of which is in all subgroups but two.
double RegretSearch::bound_by_subgroups(const Position& at, double cutoff, double* estimate) {
  const Step& step = steps_[at.step];
  std::vector<Branch>& subgroups = shelf(at).subgroups;
  subgroups.clear();
  double least = 0;
  for (int turn = 0; turn < size(); ++turn) {
    if ((at.key & masks_[turn]) == 0) continue;
    const RegretModel::Node& its = step.layers[turn]->nodes[node(at.key, turn)];
    const double savings =
        its.best_case + (step.is_choice ? models_[turn].saving(its.activity) : 0);
    least -= savings;
    subgroups.push_back({.to = {without(at.key, turn), at.step, at.active - 1}, .weight = savings});
  }
  if (least >= cutoff) return least;
  for (Branch& subgroup : subgroups) subgroup.to = advance(subgroup.to);
  double sum = 0;
  for (const Branch& subgroup : subgroups) {
    const double loss = search(subgroup.to, cutoff + subgroup.weight).least;
    least = std::max(least, loss - subgroup.weight);
    if (least >= cutoff) break;
    sum += loss;
  }
  if (estimate != nullptr && at.active > 2) *estimate = sum / (at.active - 2);
  return least;
}

/// The choice that looks best is solved first, so that the others need only be ruled out.
RegretSearch::Loss RegretSearch::choose(const Position& at, double cutoff) {
  std::vector<Branch>& choices = branches(at);
  std::ranges::sort(choices, {},
                    [](const Branch& one) { return std::pair(one.to.paid, one.to.key); });
  double best = kNoCutoff;
  double best_estimate = cutoff;
  for (Branch& choice : choices) {
    choice.weight = bound(choice, best_estimate);
    best_estimate = std::min(best_estimate, choice.weight);
    if (choice.loss.exact) best = std::min(best, choice.loss.least);
  }
  std::ranges::sort(choices, {},
                    [](const Branch& one) { return std::pair(one.weight, one.to.key); });
  double least = kNoCutoff;
  for (Branch& choice : choices) {
    const double to_beat = std::min(cutoff, best - tolerance_);
    if (!choice.loss.exact && choice.loss.least < to_beat)
      choice.loss = search(choice.to, to_beat, choice.bounded);
    if (choice.loss.exact) best = std::min(best, choice.loss.least);
    least = std::min(least, choice.loss.least);
  }
  return best < cutoff || best <= least ? Loss{best, true} : Loss{least, false};
}

/// To reach the cutoff, the bounds of the open outcomes are raised, the likeliest first. What one
/// falls short by is then asked of the others.
RegretSearch::Loss RegretSearch::average(const Position& at, double cutoff) {
  std::vector<Branch>& outcomes = branches(at);
  double sum = 0;
  if (cutoff == kNoCutoff) {
    for (const Branch& outcome : outcomes) sum += outcome.weight * search(outcome.to, cutoff).least;
    return {sum, true};
  }
  for (Branch& outcome : outcomes) {
    bound(outcome, kNoCutoff);
    sum += outcome.weight * outcome.loss.least;
  }
  const auto is_open = [](const Branch& outcome) { return !outcome.loss.exact; };
  while (std::ranges::any_of(outcomes, is_open)) {
    for (auto outcome = outcomes.begin(); outcome != outcomes.end(); ++outcome) {
      if (!is_open(*outcome)) continue;
      if (sum >= cutoff) return {sum, false};
      double later = 0;
      for (const Branch& other : std::span(outcome + 1, outcomes.end()))
        later += is_open(other) ? other.weight : 0;
      const double before = outcome->loss.least;
      const double rise = (cutoff - sum) / (outcome->weight + kShareCountedOn * later);
      outcome->loss = search(outcome->to, before + rise, true);
      sum += outcome->weight * (outcome->loss.least - before);
      if (later == 0 && is_open(*outcome)) return {sum, false};
    }
  }
  return {sum, true};
}

}  // namespace rondo::contractors
