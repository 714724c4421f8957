#include "core/parking/value_table.h"

#include <algorithm>
#include <ranges>
#include <utility>

#include "core/parking/bounds.h"

namespace rondo::parking {
namespace {

/// Applies one spot's transition. It reads that spot from the lowest bit and writes it to the
/// highest, so every pass is the same loop. After all the passes, the bits are back in their order.
void pass_one_spot(const double* __restrict from, double* __restrict to, size_t half, double frees,
                   double stays_free) {
  for (size_t at = 0; at < half; ++at) {
    const double if_taken = from[2 * at];
    const double saving = from[2 * at + 1] - if_taken;
    to[at] = if_taken + frees * saving;
    to[half + at] = if_taken + stays_free * saving;
  }
}

}  // namespace

ValueTable::ValueTable(const Town& town) : town_(&town), trends_(town.size()) {
  for (const double time : longest_wait_bound(town)) {
    if (!town.entries[times_.size()].empty()) order_.push_back(static_cast<int>(times_.size()));
    times_.push_back({time});
  }
}

void ValueTable::track(int spot) {
  tracked_.push_back(spot);
  const size_t half = times_.front().size();
  for (std::vector<double>& times : times_) {
    times.resize(2 * half);
    std::copy_n(times.data(), half, times.data() + half);
  }
  lower(town_->spots[spot].street, half, town_->spots[spot].walk);
}

void ValueTable::suppose_free(int spot) {
  lower(town_->spots[spot].street, 0, town_->spots[spot].walk);
}

void ValueTable::lower(int street, size_t first, double time) {
  std::vector<double>& times = times_[street];
  trends_[street].fall +=
      std::max(0.0, *std::max_element(times.data() + first, times.data() + times.size()) - time);
  for (size_t at = first; at < times.size(); ++at) times[at] = std::min(times[at], time);
}

void ValueTable::drive(int street, double time) {
  const std::vector<double>& times = times_[street];
  expected_.resize(times.size());
  spare_.resize(times.size());
  expected_.front() = times.front();
  const double* from = times.data();
  for (const int number : tracked_) {
    const Spot& spot = town_->spots[number];
    const double frees = spot.free_after(false, time);
    pass_one_spot(from, spare_.data(), times.size() / 2, frees,
                  1 - frees * spot.taken_for / spot.free_for);
    std::swap(expected_, spare_);
    from = expected_.data();
  }
}

void ValueTable::pass_on(int street) {
  trends_[street].fall = 0;
  double driven = -1;
  for (const Exit& entry : town_->entries[street]) {
    if (std::exchange(driven, entry.time) != entry.time) drive(street, entry.time);
    double* times = times_[entry.street].data();
    const double* expected = expected_.data();
    const size_t count = expected_.size();
    double fall = 0;
#pragma omp simd reduction(max : fall)
    for (size_t at = 0; at < count; ++at) {
      const double time = driven + expected[at];
      const double saving = times[at] - time;
      fall = saving > fall ? saving : fall;
      times[at] = time < times[at] ? time : times[at];
    }
    Trend& before = trends_[entry.street];
    before.fall += fall;
    std::erase(before.leads_to, street);
    if (fall > 0) before.leads_to.push_back(street);
  }
}

double ValueTable::excess(int street) const {
  return trends_[street].fall / town_->entries[street].front().time;
}

double ValueTable::excess() const {
  double most = 0;
  for (const int street : order_) most = std::max(most, excess(street));
  return most;
}

std::vector<int> ValueTable::streets_in_use() const {
  std::vector<bool> used(town_->size());
  std::vector<int> open;
  open.reserve(tracked_.size());
  for (const int spot : tracked_) open.push_back(town_->spots[spot].street);
  while (!open.empty()) {
    const int street = open.back();
    open.pop_back();
    if (!used[street]) std::ranges::copy(trends_[street].leads_to, std::back_inserter(open));
    used[street] = true;
  }
  std::ranges::copy_if(order_, std::back_inserter(open), [&](int street) { return used[street]; });
  return open;
}

bool ValueTable::settle(double share, const std::function<bool(double)>& give_up) {
  const auto work = static_cast<double>((tracked_.size() + 1) * (times_.front().size() + 50));
  bool stopped = false;
  const auto sweep = [&](const std::vector<int>& streets, double enough) {
    bool busy = false;
    for (const int street : streets) {
      if (stopped || excess(street) <= enough) continue;
      pass_on(street);
      busy = true;
      stopped = give_up(work);
    }
    return busy;
  };
  while (!stopped && excess() > share) {
    std::ranges::sort(order_, {}, [&](int street) {
      return std::pair(times_[street].front() + times_[street].back(), street);
    });
    sweep(order_, share);
    // The search circles among few streets. The other streets only lead to those, so they are
    // updated afterwards.
    const std::vector<int> in_use = streets_in_use();
    constexpr int kMostInnerSweeps = 30;
    for (int sweeps = 0; sweeps < kMostInnerSweeps && sweep(in_use, share / 4);) ++sweeps;
  }
  return !stopped;
}

double ValueTable::after(const Exit& turn, const std::vector<bool>& free) const {
  std::vector<double> times = times_[turn.street];
  size_t half = times.size();
  for (const int spot : std::views::reverse(tracked_)) {
    half /= 2;
    const double chance = town_->spots[spot].free_after(free[spot], turn.time);
    for (size_t at = 0; at < half; ++at) times[at] += chance * (times[half + at] - times[at]);
  }
  return times.front();
}

}  // namespace rondo::parking
