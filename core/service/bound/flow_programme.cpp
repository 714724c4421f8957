#include "core/service/bound/flow_programme.h"

#include <utility>

namespace rondo::service {
namespace {

constexpr size_t kNumbersPerColumn = 7;
constexpr size_t kNumbersPerCut = 6;

template <typename... Fields>
void append_as_doubles(std::vector<double>& numbers, Fields... fields) {
  numbers.insert(numbers.end(), {static_cast<double>(fields)...});
}

template <typename... Fields>
void read_from_doubles(const double* numbers, Fields&... fields) {
  ((fields = static_cast<Fields>(*numbers++)), ...);
}

}  // namespace

FlowProgramme FlowProgramme::starting(const FlowNetwork& network) {
  FlowProgramme programme;
  const auto arcs = static_cast<double>(network.first_arcs().size());
  for (const FlowArc& arc : network.first_arcs())
    programme.columns.push_back({arc, arc.visits * network.typical_rate() * network.size() / arcs});
  programme.sets.resize(network.size());
  programme.potentials.resize(network.size());
  return programme;
}

std::vector<double> FlowProgramme::rates() const {
  std::vector<double> all;
  all.reserve(columns.size());
  for (const FlowColumn& column : columns) all.push_back(column.rate);
  return all;
}

std::vector<double> FlowProgramme::weights() const {
  std::vector<double> all;
  all.reserve(cuts.size());
  for (const FlowCut& cut : cuts) all.push_back(cut.weight);
  return all;
}

std::vector<SetReward> FlowProgramme::set_rewards(const FlowNetwork& network,
                                                  const std::vector<double>& cut_weights) const {
  std::vector<SetReward> rewards(sets.size());
  for (size_t at = 0; at < cuts.size(); ++at) {
    const SetReward reward = cuts[at].reward(network.best_rate(cuts[at].site));
    rewards[cuts[at].set].entry += cut_weights[at] * reward.entry;
    rewards[cuts[at].set].inside += cut_weights[at] * reward.inside;
  }
  return rewards;
}

void FlowProgramme::drop_idle(const FlowBoundParams& params) {
  // The proof prices the moves that are left out, but not the waits.
  std::erase_if(columns, [&](const FlowColumn& column) {
    return !column.arc.is_wait() && column.idle_rounds >= params.idle_move_rounds;
  });
  std::erase_if(cuts,
                [&](const FlowCut& cut) { return cut.idle_rounds >= params.idle_cut_rounds; });
  const auto sites = std::ssize(potentials);
  std::vector<std::vector<int>> kept(sites);
  std::vector<int> new_number(sets.size(), -1);
  for (FlowCut& cut : cuts) {
    if (cut.set < sites) continue;
    if (new_number[cut.set] < 0) {
      new_number[cut.set] = static_cast<int>(kept.size());
      kept.push_back(std::move(sets[cut.set]));
    }
    cut.set = new_number[cut.set];
  }
  sets = std::move(kept);
}

void FlowProgramme::save(Checkpoint& checkpoint, const std::string& name) const {
  std::vector<double> numbers;
  for (const auto& [arc, rate, idle_rounds] : columns)
    append_as_doubles(numbers, arc.from, arc.to, arc.visits, arc.time, arc.cost, rate, idle_rounds);
  checkpoint.put(name + ".columns", numbers);
  numbers.clear();
  for (const auto& [site, set, line, weight, idle_rounds] : cuts)
    append_as_doubles(numbers, site, set, line.intercept, line.slope, weight, idle_rounds);
  checkpoint.put(name + ".cuts", numbers);
  checkpoint.put_lists(name + ".sets", sets);
  checkpoint.put_number(name + ".time_price", time_price);
  checkpoint.put(name + ".potentials", potentials);
}

FlowProgramme FlowProgramme::load(const Checkpoint& checkpoint, const std::string& name) {
  FlowProgramme programme{.sets = checkpoint.lists(name + ".sets"),
                          .time_price = checkpoint.number<double>(name + ".time_price"),
                          .potentials = checkpoint.array<double>(name + ".potentials")};
  std::vector<double> numbers = checkpoint.array<double>(name + ".columns");
  for (size_t at = 0; at + kNumbersPerColumn <= numbers.size(); at += kNumbersPerColumn) {
    auto& [arc, rate, idle_rounds] = programme.columns.emplace_back();
    read_from_doubles(&numbers[at], arc.from, arc.to, arc.visits, arc.time, arc.cost, rate,
                      idle_rounds);
  }
  numbers = checkpoint.array<double>(name + ".cuts");
  for (size_t at = 0; at + kNumbersPerCut <= numbers.size(); at += kNumbersPerCut) {
    auto& [site, set, line, weight, idle_rounds] = programme.cuts.emplace_back();
    read_from_doubles(&numbers[at], site, set, line.intercept, line.slope, weight, idle_rounds);
  }
  return programme;
}

}  // namespace rondo::service
