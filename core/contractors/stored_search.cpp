#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/contractors/regret_search.h"

namespace rondo::contractors {

void RegretSearch::forget_all_but(double bytes) {
  for (Step& step : steps_) {
    for (Shelf& its : step.shelves) {
      bytes -= its.known.bytes();
      if (bytes >= 0) continue;
      bytes_ -= its.known.bytes();
      its.known = KeyTable();
    }
  }
}

std::string RegretSearch::name(std::string_view part) const {
  return fmt::format("contractors.search.{}.{}", fmt::join(members_, "+"), part);
}

/// Which states are merged hangs on rounding, so another build may number the nodes otherwise.
std::vector<int> RegretSearch::numbering() const {
  std::vector<int> numbers;
  for (const RegretModel& its : models_) {
    for (int period = first_period_; period < network_.horizon; ++period) {
      std::ranges::copy(its.nodes_of(period), std::back_inserter(numbers));
      for (const RegretModel::Edge& choice : its.choices(period).edges)
        numbers.push_back(choice.next);
    }
  }
  return numbers;
}

void RegretSearch::save(Checkpoint& checkpoint) const {
  std::vector<int> steps;
  std::vector<Key> keys;
  std::vector<double> losses;
  std::vector<std::uint8_t> exact;
  for (int step = 0; step < std::ssize(steps_); ++step) {
    for (const Shelf& its : steps_[step].shelves) {
      for (const KeyTable::Entry& entry : its.known.slots()) {
        if (entry.used == 0) continue;
        steps.push_back(step);
        keys.push_back(entry.key);
        losses.push_back(entry.number);
        exact.push_back(entry.flag);
      }
    }
  }
  checkpoint.put(name("numbering"), numbering());
  checkpoint.put(name("steps"), steps);
  checkpoint.put(name("keys"), keys);
  checkpoint.put(name("losses"), losses);
  checkpoint.put(name("exact"), exact);
}

void RegretSearch::load(const Checkpoint& checkpoint) {
  if (!checkpoint.has(name("numbering")) || checkpoint.array<int>(name("numbering")) != numbering())
    return;
  const std::vector<int> steps = checkpoint.array<int>(name("steps"));
  const std::vector<Key> keys = checkpoint.array<Key>(name("keys"));
  const std::vector<double> losses = checkpoint.array<double>(name("losses"));
  const std::vector<std::uint8_t> exact = checkpoint.array<std::uint8_t>(name("exact"));
  // The entries were saved in the order of their slots, in which they would pile up in a small
  // table.
  for (Step& step : steps_) {
    for (Shelf& its : step.shelves) its.known = KeyTable(keys.size());
  }
  for (size_t at = 0; at < keys.size(); ++at)
    remember(position(steps.at(at), keys[at]), {losses.at(at), exact.at(at) != 0});
}

}  // namespace rondo::contractors
