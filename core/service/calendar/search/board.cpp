#include "core/service/calendar/search/board.h"

#include <cmath>

namespace rondo {

Board::Board(const Ground& ground, const Rota& rota, double fair_fill)
    : ground_(ground),
      slots_(slots_by_site(ground.problem, rota)),
      slot_changed_(rota.size()),
      site_changed_(slots_.size()) {
  routes_.reserve(rota.size());
  for (int slot = 0; slot < std::ssize(rota); ++slot) {
    routes_.emplace_back(ground, slot, fair_fill).assign(rota[slot]);
    count(routes_.back(), 1, committed_);
  }
  for (int site = 0; site < std::ssize(slots_); ++site)
    committed_.tally.add(
        site_tallies_.emplace_back(site_tally(ground.problem, site, slots_[site])));
  sums_ = committed_;
}

int Board::slot_on(int site, int day) const {
  const int first = ground_.problem.slot(day, 0);
  const auto found = std::ranges::lower_bound(slots_[site], first);
  return found != slots_[site].end() && *found < first + ground_.problem.crew_count() ? *found : -1;
}

bool Board::wants_more(int site) const {
  const Tally& tally = site_tallies_[site];
  const double ideal = ground_.ideal_earnings[site];
  return tally.unmet > 0 || tally.earned < ideal - 1e-7 * std::abs(ideal);
}

void Board::copy_to(Rota& rota) const {
  rota.resize(routes_.size());
  for (size_t slot = 0; slot < routes_.size(); ++slot) rota[slot] = routes_[slot].round();
}

void Board::remember_route(int slot) {
  if (slot_changed_[slot]) return;
  slot_changed_[slot] = true;
  if (old_routes_.size() == changed_slots_.size()) old_routes_.push_back(routes_[slot]);
  old_routes_[changed_slots_.size()] = routes_[slot];
  changed_slots_.push_back(slot);
}

void Board::remember_site(int site) {
  if (site_changed_[site]) return;
  site_changed_[site] = true;
  if (old_sites_.size() == changed_sites_.size()) old_sites_.emplace_back();
  old_sites_[changed_sites_.size()].slots = slots_[site];
  old_sites_[changed_sites_.size()].tally = site_tallies_[site];
  changed_sites_.push_back(site);
}

void Board::insert(int site, int slot, int position) {
  remember_route(slot);
  remember_site(site);
  routes_[slot].insert(position, site);
  slots_[site].insert(std::ranges::lower_bound(slots_[site], slot), slot);
}

void Board::erase(int slot, int position, int count) {
  remember_route(slot);
  for (const int site : std::span(routes_[slot].round()).subspan(position, count)) {
    remember_site(site);
    std::erase(slots_[site], slot);
  }
  routes_[slot].erase(position, count);
}

void Board::erase_site(int site) {
  while (!slots_[site].empty()) erase_visit(site, slots_[site].back());
}

void Board::count(const Route& route, int sign, Sums& sums) {
  sums.tally.add(route.tally(), sign);
  sums.overload += sign * route.overload();
  sums.overloaded_shifts += route.overload() > 0 ? sign : 0;
  if (sums.overloaded_shifts == 0) sums.overload = 0;
  sums.missing_moves += sign * route.missing_moves();
  sums.late_shifts += route.keeps_hours() ? 0 : sign;
}

const Board::Sums& Board::settle() {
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
    site_tallies_[site] = site_tally(ground_.problem, site, slots_[site]);
    Tally change = site_tallies_[site];
    change.add(old_sites_[at].tally, -1);
    sums_.tally.add(change);
  }
  return sums_;
}

void Board::commit() {
  committed_ = sums_;
  for (const int slot : changed_slots_) slot_changed_[slot] = false;
  for (const int site : changed_sites_) site_changed_[site] = false;
  changed_slots_.clear();
  changed_sites_.clear();
}

void Board::undo() {
  for (size_t at = 0; at < changed_slots_.size(); ++at)
    std::swap(routes_[changed_slots_[at]], old_routes_[at]);
  for (size_t at = 0; at < changed_sites_.size(); ++at) {
    std::swap(slots_[changed_sites_[at]], old_sites_[at].slots);
    site_tallies_[changed_sites_[at]] = old_sites_[at].tally;
  }
  sums_ = committed_;
  commit();
}

}  // namespace rondo
