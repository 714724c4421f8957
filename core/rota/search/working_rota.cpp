#include "core/rota/search/working_rota.h"

#include <cmath>

namespace rondo::rota {

WorkingRota::WorkingRota(const RotaSearchData& data, const Rota& rota, double fair_fill)
    : data_(data),
      slots_(slots_by_site(data.problem, rota)),
      slot_changed_(rota.size()),
      site_changed_(slots_.size()) {
  routes_.reserve(rota.size());
  for (int slot = 0; slot < std::ssize(rota); ++slot) {
    routes_.emplace_back(data, slot, fair_fill).assign(rota[slot]);
    count(routes_.back(), 1, committed_);
  }
  for (int site = 0; site < std::ssize(slots_); ++site)
    committed_.tally.add(site_tallies_.emplace_back(site_tally(data.problem, site, slots_[site])));
  sums_ = committed_;
}

int WorkingRota::slot_on(int site, int day) const {
  const int first = data_.problem.slot(day, 0);
  const auto found = std::ranges::lower_bound(slots_[site], first);
  return found != slots_[site].end() && *found < first + data_.problem.crew_count() ? *found : -1;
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
  if (slot_changed_[slot]) return;
  slot_changed_[slot] = true;
  if (old_routes_.size() == changed_slots_.size()) old_routes_.push_back(routes_[slot]);
  old_routes_[changed_slots_.size()] = routes_[slot];
  changed_slots_.push_back(slot);
}

void WorkingRota::remember_site(int site) {
  if (site_changed_[site]) return;
  site_changed_[site] = true;
  if (old_sites_.size() == changed_sites_.size()) old_sites_.emplace_back();
  old_sites_[changed_sites_.size()].slots = slots_[site];
  old_sites_[changed_sites_.size()].tally = site_tallies_[site];
  changed_sites_.push_back(site);
}

void WorkingRota::insert(int site, int slot, int position) {
  remember_route(slot);
  remember_site(site);
  routes_[slot].insert(position, site);
  slots_[site].insert(std::ranges::lower_bound(slots_[site], slot), slot);
}

void WorkingRota::erase(int slot, int position, int count) {
  remember_route(slot);
  for (const int site : std::span(routes_[slot].tour()).subspan(position, count)) {
    remember_site(site);
    std::erase(slots_[site], slot);
  }
  routes_[slot].erase(position, count);
}

void WorkingRota::erase_site(int site) {
  while (!slots_[site].empty()) erase_visit(site, slots_[site].back());
}

void WorkingRota::count(const Route& route, int sign, Sums& sums) {
  sums.tally.add(route.tally(), sign);
  sums.overload += sign * route.overload();
  sums.overloaded_shifts += route.overload() > 0 ? sign : 0;
  if (sums.overloaded_shifts == 0) sums.overload = 0;
  sums.missing_moves += sign * route.missing_moves();
  sums.forbidden_shifts += route.keeps_strict_rules() ? 0 : sign;
}

const WorkingRota::Sums& WorkingRota::settle() {
  sums_ = committed_;
  for (size_t at = 0; at < changed_slots_.size(); ++at) {
    count(old_routes_[at], -1, sums_);
    count(routes_[changed_slots_[at]], 1, sums_);
  }
  for (size_t at = 0; at < changed_sites_.size(); ++at) {
    const int site = changed_sites_[at];
    if (slots_[site] == old_sites_[at].slots) {
      site_tallies_[site] = old_sites_[at].tally;
      continue;
    }
    site_tallies_[site] = site_tally(data_.problem, site, slots_[site]);
    Tally change = site_tallies_[site];
    change.add(old_sites_[at].tally, -1);
    sums_.tally.add(change);
  }
  return sums_;
}

void WorkingRota::commit() {
  committed_ = sums_;
  for (const int slot : changed_slots_) slot_changed_[slot] = false;
  for (const int site : changed_sites_) site_changed_[site] = false;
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
  commit();
}

}  // namespace rondo::rota
