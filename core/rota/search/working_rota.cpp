#include "core/rota/search/working_rota.h"

#include <array>
#include <cmath>
#include <utility>

namespace rondo::rota {

WorkingRota::WorkingRota(const RotaSearchData& data, const Rota& rota, double fair_fill,
                         District district)
    : data_(data),
      district_(std::move(district)),
      slots_(slots_by_site(data.problem, rota)),
      slot_changed_(rota.size()),
      site_changed_(slots_.size()) {
  routes_.reserve(rota.size());
  for (int slot = 0; slot < std::ssize(rota); ++slot) {
    routes_.emplace_back(data, slot, fair_fill).assign(rota[slot]);
    count(slot, routes_.back(), 1, committed_);
  }
  std::ranges::copy_if(data.customers, std::back_inserter(customers_), [&](int site) {
    return district_.has_site(site) ||
           std::ranges::any_of(slots_[site], [&](int slot) { return district_.has_slot(slot); });
  });
  for (int site = 0; site < std::ssize(slots_); ++site)
    committed_.tally.add(site_tallies_.emplace_back(site_tally(data.problem, site, slots_[site])));
  for (int day = 0; data.problem.has_repeats && day < data.problem.days; ++day)
    count(spacings_.emplace_back(spacing_on(day)), 1, committed_);
  sums_ = committed_;
}

std::span<const int> WorkingRota::slots_on(int site, int day) const {
  const int first = data_.problem.slot(day, 0);
  const auto begin = std::ranges::find_if(slots_[site], [&](int slot) { return slot >= first; });
  auto end = begin;
  while (end != slots_[site].end() && *end < first + data_.problem.crew_count()) ++end;
  return {begin, end};
}

int WorkingRota::slot_on(int site, int day) const {
  const std::span<const int> slots = slots_on(site, day);
  return slots.empty() ? -1 : slots.front();
}

Days WorkingRota::committed_days(int site) const {
  const auto changed = std::ranges::find(changed_sites_, site);
  return days_of(data_.problem, changed == changed_sites_.end()
                                    ? slots_[site]
                                    : old_sites_[changed - changed_sites_.begin()].slots);
}

std::vector<TimedTour> WorkingRota::spaced_shifts(int slot, const Tour& tour) const {
  const RotaProblem& problem = data_.problem;
  std::vector<TimedTour> shifts;
  const int first = problem.slot(problem.day_of(slot), 0);
  for (int other = first; other < first + problem.crew_count(); ++other) {
    const Tour& its = other == slot ? tour : routes_[other].tour();
    if (needs_spacing(problem, its)) shifts.push_back({other, &its});
  }
  return shifts;
}

WorkingRota::Spacing WorkingRota::spacing_on(int day) const {
  const RotaProblem& problem = data_.problem;
  const int first = problem.slot(day, 0);
  std::vector<TimedTour> shifts = spaced_shifts(first, routes_[first].tour());
  Spacing spacing{day, space_visits(problem, shifts, Aim::kShortest)};
  if (!spacing.is_kept) return spacing;
  for (const TimedTour& shift : shifts)
    spacing.wages += problem.wages(problem.crew_of(shift.slot), shift.table.duration()) -
                     routes_[shift.slot].wages();
  return spacing;
}

void WorkingRota::count(const Spacing& spacing, int sign, Sums& sums) {
  sums.tally.earned -= sign * spacing.wages;
  sums.forbidden_shifts += spacing.is_kept ? 0 : sign;
}

bool WorkingRota::wants_more(int site) const {
  const Tally& tally = site_tallies_[site];
  const double ideal = data_.ideal_earnings[site];
  constexpr double kRounding = 1e-7;
  return tally.unmet > 0 || tally.earned < ideal - kRounding * std::abs(ideal);
}

void WorkingRota::copy_to(Rota& rota) const {
  rota.resize(routes_.size());
  for (size_t slot = 0; slot < routes_.size(); ++slot) rota[slot] = routes_[slot].tour();
}

void WorkingRota::remember_route(int slot) {
  if (std::exchange(slot_changed_[slot], 1) != 0) return;
  if (old_routes_.size() == changed_slots_.size()) old_routes_.push_back(routes_[slot]);
  old_routes_[changed_slots_.size()] = routes_[slot];
  changed_slots_.push_back(slot);
}

void WorkingRota::remember_site(int site) {
  if (std::exchange(site_changed_[site], 1) != 0) return;
  if (old_sites_.size() == changed_sites_.size()) old_sites_.emplace_back();
  old_sites_[changed_sites_.size()].slots = slots_[site];
  old_sites_[changed_sites_.size()].tally = site_tallies_[site];
  changed_sites_.push_back(site);
}

void WorkingRota::replace(int slot, int position, int count, std::span<const int> sites) {
  const auto is_reload = [&](int site) {
    return data_.has_reloads && data_.problem.rules[site].is_depot;
  };
  remember_route(slot);
  for (const int site : std::span(routes_[slot].tour()).subspan(position, count)) {
    if (is_reload(site)) continue;
    remember_site(site);
    slots_[site].erase(std::ranges::find(slots_[site], slot));
  }
  for (const int site : sites) {
    if (is_reload(site)) continue;
    remember_site(site);
    slots_[site].insert(std::ranges::lower_bound(slots_[site], slot), slot);
  }
  routes_[slot].replace(position, count, sites);
}

void WorkingRota::insert(int site, const Insertion& insertion) {
  const std::array stops{insertion.stop(0, site), insertion.stop(1, site)};
  replace(insertion.slot, insertion.position, 0, std::span(stops).first(insertion.stops()));
}

void WorkingRota::erase_site(int site) {
  for (size_t at = slots_[site].size(); at-- > 0;) {
    if (district_.has_slot(slots_[site][at])) erase_visit(site, slots_[site][at]);
  }
}

void WorkingRota::count(int slot, const Route& route, int sign, Sums& sums) const {
  sums.tally.add(route.tally(), sign);
  if (!district_.has_slot(slot)) return;
  sums.worked_shifts += route.size() > 0 ? sign : 0;
  sums.overload += sign * route.overload();
  sums.overloaded_shifts += route.overload() > 0 ? sign : 0;
  if (sums.overloaded_shifts == 0) sums.overload = 0;
  sums.overrun += sign * route.overrun();
  sums.overrun_shifts += route.overrun() > 0 ? sign : 0;
  sums.missing_moves += sign * route.missing_moves();
  sums.forbidden_shifts += route.keeps_strict_rules() ? 0 : sign;
}

const WorkingRota::Sums& WorkingRota::settle() {
  sums_ = committed_;
  for (size_t at = 0; at < changed_slots_.size(); ++at) {
    const int slot = changed_slots_[at];
    count(slot, old_routes_[at], -1, sums_);
    count(slot, routes_[slot], 1, sums_);
    sums_.forbidden_shifts += district_.has_slot(slot) ? 0 : 1;
  }
  changed_spacings_.clear();
  for (size_t at = 0; !spacings_.empty() && at < changed_slots_.size(); ++at) {
    const int day = data_.problem.day_of(changed_slots_[at]);
    if (std::ranges::count(changed_spacings_, day, &Spacing::day) > 0) continue;
    count(spacings_[day], -1, sums_);
    count(changed_spacings_.emplace_back(spacing_on(day)), 1, sums_);
  }
  for (size_t at = 0; at < changed_sites_.size(); ++at) {
    const int site = changed_sites_[at];
    if (slots_[site] == old_sites_[at].slots) {
      site_tallies_[site] = old_sites_[at].tally;
      continue;
    }
    const auto day_of = [&](int slot) { return data_.problem.day_of(slot); };
    if (!district_.has_site(site) &&
        !std::ranges::equal(slots_[site], old_sites_[at].slots, {}, day_of, day_of))
      ++sums_.forbidden_shifts;
    site_tallies_[site] = site_tally(data_.problem, site, slots_[site]);
    Tally change = site_tallies_[site];
    change.add(old_sites_[at].tally, -1);
    sums_.tally.add(change);
  }
  return sums_;
}

void WorkingRota::commit() {
  committed_ = sums_;
  for (const Spacing& spacing : changed_spacings_) spacings_[spacing.day] = spacing;
  changed_spacings_.clear();
  for (const int slot : changed_slots_) slot_changed_[slot] = 0;
  for (const int site : changed_sites_) site_changed_[site] = 0;
  changed_slots_.clear();
  changed_sites_.clear();
}

void WorkingRota::undo() {
  for (size_t at = 0; at < changed_slots_.size(); ++at)
    std::swap(routes_[changed_slots_[at]], old_routes_[at]);
  for (size_t at = 0; at < changed_sites_.size(); ++at) {
    std::swap(slots_[changed_sites_[at]], old_sites_[at].slots);
    site_tallies_[changed_sites_[at]] = old_sites_[at].tally;
  }
  sums_ = committed_;
  changed_spacings_.clear();
  commit();
}

}  // namespace rondo::rota
