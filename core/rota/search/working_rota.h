#pragma once

#include <span>
#include <vector>

#include "core/rota/search/route.h"

namespace rondo::rota {

/// A rota that is being changed. It keeps its sums up to date, and can undo every change since the
/// last `commit`.
class WorkingRota {
 public:
  /// `fair_fill` means the same as for a Route.
  WorkingRota(const RotaSearchData& data, const Rota& rota, double fair_fill = 0);

  [[nodiscard]] const RotaSearchData& data() const { return data_; }
  [[nodiscard]] const Route& route(int slot) const { return routes_[slot]; }
  [[nodiscard]] const std::vector<int>& slots_of(int site) const { return slots_[site]; }
  /// Gives the slot that visits the site on this day, or -1.
  [[nodiscard]] int slot_on(int site, int day) const;
  /// The tally is that of the last `settle`.
  [[nodiscard]] const Tally& tally_of(int site) const { return site_tallies_[site]; }
  /// Whether the site, as of the last `settle`, has less than it could if it were alone.
  [[nodiscard]] bool wants_more(int site) const;
  void copy_to(Rota& rota) const;

  void insert(int site, int slot, int position);
  void erase(int slot, int position, int count);
  void erase_visit(int site, int slot) { erase(slot, routes_[slot].position_of(site), 1); }
  void erase_site(int site);

  struct Sums {
    Tally tally;
    double overload = 0;
    int overloaded_shifts = 0;
    int missing_moves = 0;
    /// These break a strict rule. Taking a visit out can do that, if it was a short cut.
    int forbidden_shifts = 0;

    [[nodiscard]] bool keep_all_rules() const {
      return overloaded_shifts == 0 && missing_moves == 0 && forbidden_shifts == 0;
    }
  };
  /// Brings the sums up to date with the changes.
  const Sums& settle();
  [[nodiscard]] const Sums& sums() const { return sums_; }
  [[nodiscard]] std::span<const int> changed_slots() const { return changed_slots_; }
  [[nodiscard]] std::span<const int> changed_sites() const { return changed_sites_; }
  /// Gives a site's tally at the last `commit`. `at` counts through `changed_sites`.
  [[nodiscard]] const Tally& tally_before(size_t at) const { return old_sites_[at].tally; }

  void commit();
  void undo();

 private:
  struct OldSite {
    std::vector<int> slots;
    Tally tally;
  };

  void remember_route(int slot);
  void remember_site(int site);
  static void count(const Route& route, int sign, Sums& sums);

  const RotaSearchData& data_;
  std::vector<Route> routes_;
  std::vector<std::vector<int>> slots_;
  std::vector<Tally> site_tallies_;
  Sums sums_, committed_;
  /// These make up the journal for `undo`. Old entries are kept, so that their memory is reused.
  std::vector<int> changed_slots_, changed_sites_;
  std::vector<Route> old_routes_;
  std::vector<OldSite> old_sites_;
  std::vector<bool> slot_changed_, site_changed_;
};

}  // namespace rondo::rota
