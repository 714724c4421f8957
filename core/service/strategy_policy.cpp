#include "core/service/strategy_policy.h"

#include <fmt/format.h>

#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>
#include <random>

#include "core/run/random.h"

namespace rondo::service {
namespace {

std::function<double()> uniform_draws(std::optional<std::uint64_t> seed) {
  if (seed) return [random = Random(*seed)]() mutable { return random.uniform(); };
  // A generator's state can be worked out from its draws, so each draw has fresh bits.
  return [system = std::make_shared<std::random_device>()] {
    return Random(std::uniform_int_distribution<std::uint64_t>()(*system)).uniform();
  };
}

}  // namespace

std::vector<StrategyPolicy::Site> StrategyPolicy::by_site(const StrategyTable& strategy) {
  std::vector<Site> sites;
  std::map<std::string, size_t> numbers;
  for (const StrategyTable::Move& move : strategy.moves) {
    if (move.probability <= 0) continue;
    const auto [entry, is_new] = numbers.emplace(move.from, sites.size());
    if (is_new) sites.push_back({move.from});
    sites[entry->second].moves[move.from_memory].push_back(move);
  }
  return sites;
}

StrategyPolicy::StrategyPolicy(const StrategyTable& strategy, std::optional<std::uint64_t> seed)
    : sites_(by_site(strategy)),
      names_(sites_, "site of the strategy"),
      draw_(uniform_draws(seed)) {}

StrategyPolicy::Step StrategyPolicy::next(const std::string& site, int memory) {
  const std::vector<StrategyTable::Move>& moves = sites_.at(names_.find(site)).moves.at(memory);
  auto move = moves.begin();
  for (double left = draw_(); move + 1 != moves.end() && left > move->probability; ++move)
    left -= move->probability;
  // The wait is at least j with the chance w to the power of j.
  const double wait = move->wait > 0 ? std::log(draw_()) / std::log(move->wait) : 0;
  return {move->to, move->to_memory, static_cast<Time>(std::min<double>(wait, kLongestDuration))};
}

Json StrategyPolicy::operator()(const Setting& state) {
  // A decision may be fed back as the next state, so it may hold a wait.
  state.allow({"site", "memory", "wait"});
  const Site& site = sites_[names_(state["site"])];
  const int memory = state["memory"].count_or(0, 0, site.moves.rbegin()->first);
  if (!site.moves.contains(memory)) {
    state["memory"].reject(fmt::format("the strategy has no such state at \"{}\"; give {}", site.id,
                                       site.moves.begin()->first));
  }
  const Step step = next(site.id, memory);
  return {{"site", step.site}, {"memory", step.memory}, {"wait", step.wait}};
}

}  // namespace rondo::service
