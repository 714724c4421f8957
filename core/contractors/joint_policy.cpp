#include "core/contractors/joint_policy.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <atomic>
#include <limits>
#include <ranges>

#include "core/contractors/chain.h"

namespace rondo::contractors {

double JointPolicy::state_count(int period) const {
  double count = 1;
  for (const int member : members_) count *= stage(member, period).size();
  return count;
}

double JointPolicy::pair_count(int period) const {
  double count = 1;
  for (const int member : members_)
    count *= static_cast<double>(stage(member, period).options.size());
  return count;
}

double JointPolicy::bytes() const {
  double choices = 1;
  for (const int member : members_) choices *= works_->models[member].most_options();
  if (choices > 0x1p32) return std::numeric_limits<double>::infinity();
  double states = 0;
  double widest = 0;
  for (int period = works_->first_period; period <= works_->network.horizon; ++period) {
    states += state_count(period);
    widest = std::max(widest, state_count(period));
  }
  // Following the policy needs two periods' chances, and the flows between them.
  return 12 * states + 48 * widest;
}

double JointPolicy::pairs() const {
  double count = 0;
  for (int period = works_->first_period; period < works_->network.horizon; ++period)
    count += pair_count(period);
  return count;
}

bool JointPolicy::solve(const GiveUp& give_up) {
  const int horizon = works_->network.horizon;
  values_.assign(horizon + 1, {});
  choices_.assign(horizon, {});
  values_.back() = {0};
  for (const int member : members_) {
    std::vector<double> own(stage(member, horizon).size());
    for (int state = 0; state < std::ssize(own); ++state)
      own[state] = works_->models[member].final_profit(state);
    std::vector<double> wider;
    wider.reserve(values_.back().size() * own.size());
    for (const double others : values_.back()) {
      for (const double profit : own) wider.push_back(others + profit);
    }
    values_.back() = std::move(wider);
  }
  const double all_pairs = pairs();
  double share = 0;
  std::atomic<double> work = 0;
  const auto go_on = [&](double more) { return !give_up || !give_up(share, work += more); };
  for (int period = horizon - 1; period >= works_->first_period; --period) {
    share += pair_count(period) / all_pairs;
    values_[period].resize(static_cast<size_t>(state_count(period)));
    choices_[period].resize(values_[period].size());
    Chain chain(*works_, members_, period);
    if (!credits_.empty()) chain.credit(credits_);
    if (!chain.back_up(values_[period + 1], values_[period], choices_[period], go_on)) return false;
  }
  return true;
}

std::string JointPolicy::name(int period, std::string_view table) const {
  return fmt::format("contractors.{}.{}.{}", fmt::join(members_, "+"), period, table);
}

void JointPolicy::save(Checkpoint& checkpoint) const {
  for (int period = works_->first_period; period <= works_->network.horizon; ++period) {
    checkpoint.put(name(period, "values"), values_[period]);
    if (period < works_->network.horizon) checkpoint.put(name(period, "choices"), choices_[period]);
  }
}

bool JointPolicy::load(const Checkpoint& checkpoint) {
  const int horizon = works_->network.horizon;
  if (checkpoint.names_after(name(horizon, "")).empty()) return false;
  values_.assign(horizon + 1, {});
  choices_.assign(horizon, {});
  for (int period = works_->first_period; period <= horizon; ++period) {
    values_[period] = checkpoint.array<double>(name(period, "values"));
    if (static_cast<double>(values_[period].size()) != state_count(period)) return false;
    if (period < horizon)
      choices_[period] = checkpoint.array<std::uint32_t>(name(period, "choices"));
  }
  return true;
}

size_t JointPolicy::number(int period, const std::vector<int>& states) const {
  size_t number = 0;
  for (const int member : members_) number = number * stage(member, period).size() + states[member];
  return number;
}

void JointPolicy::split(int period, size_t number, std::vector<int>& states) const {
  for (const int member : std::views::reverse(members_)) {
    states[member] = static_cast<int>(number % stage(member, period).size());
    number /= stage(member, period).size();
  }
}

double JointPolicy::welfare() const {
  double welfare = values_[works_->first_period].front();
  for (const int member : members_) welfare += works_->models[member].opening_profit();
  return welfare;
}

double JointPolicy::value(int period, const std::vector<int>& states) const {
  return values_[period][number(period, states)];
}

double JointPolicy::value_after(int period, const std::vector<int>& options) const {
  const std::function<double(size_t, size_t)> expect = [&](size_t turn, size_t sofar) {
    if (turn == members_.size()) return values_[period + 1][sofar];
    const int member = members_[turn];
    double sum = 0;
    for (const Stage::Outcome& outcome : stage(member, period).outcomes_of(options[member]))
      sum += outcome.chance *
             expect(turn + 1, sofar * stage(member, period + 1).size() + outcome.next);
    return sum;
  };
  return expect(0, 0);
}

void JointPolicy::choose(int period, const std::vector<int>& states,
                         std::vector<int>& options) const {
  std::uint32_t choice = choices_[period][number(period, states)];
  for (const int member : std::views::reverse(members_)) {
    const std::uint32_t most = works_->models[member].most_options();
    options[member] =
        stage(member, period).first_option[states[member]] + static_cast<int>(choice % most);
    choice /= most;
  }
}

void JointPolicy::follow(const Visit& visit) const {
  const int horizon = works_->network.horizon;
  std::vector<int> states(works_->network.size());
  std::vector<int> options(states.size());
  std::vector<double> chances{1};
  for (int period = works_->first_period; period <= horizon; ++period) {
    std::optional<Chain> chain;
    if (period < horizon) chain.emplace(*works_, members_, period);
    std::vector<Chain::Flow> flows;
    for (size_t joint = 0; joint < chances.size(); ++joint) {
      if (chances[joint] == 0) continue;
      split(period, joint, states);
      if (chain) {
        choose(period, states, options);
        flows.push_back({chain->number(options), chances[joint]});
      }
      visit(period, chances[joint], states, options);
    }
    if (chain) chances = chain->spread(std::move(flows));
  }
}

}  // namespace rondo::contractors
