#pragma once

#include <vector>

#include "core/rota/model/rota.h"
#include "core/rota/search/search_data.h"

namespace rondo::rota {

/// The part of a rota that one annealer may change while others change the rest. Changes in
/// different districts never clash, so they can all be kept.
struct District {
  /// It may change the tours of these slots, and the days of these sites. Both are empty if it is
  /// the whole rota. Any other site keeps its days, though its visits may move between these tours.
  std::vector<char> slots, sites;

  [[nodiscard]] bool is_whole() const { return slots.empty(); }
  [[nodiscard]] bool has_slot(int slot) const { return is_whole() || slots[slot] != 0; }
  [[nodiscard]] bool has_site(int site) const { return is_whole() || sites[site] != 0; }
  /// Copies its tours from one rota to another.
  void copy(const Rota& from, Rota& to) const;
};

/// Divides a rota at random into districts of tours that lie together, with about equal visits.
std::vector<District> draw_districts(const RotaSearchData& data, const Rota& rota, int count,
                                     Random& random);

/// Gives the share of the visits whose site belongs to one of the districts, or has no choice of
/// days.
double share_kept_whole(const RotaSearchData& data, const Rota& rota,
                        const std::vector<District>& districts);

}  // namespace rondo::rota
