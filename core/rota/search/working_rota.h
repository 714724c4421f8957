#pragma once

#include <span>
#include <vector>

#include "core/rota/model/day_timing.h"
#include "core/rota/search/district.h"
#include "core/rota/search/route.h"

namespace rondo::rota {

/// A rota that is being changed. It keeps its sums up to date, and can undo every change since the
/// last `commit`.
class WorkingRota {
 public:
  /// `fair_fill` means the same as for a Route. Only the shifts of the district count as breaking a
  /// rule, and a change that reaches beyond it counts as forbidden.
  WorkingRota(const RotaSearchData& data, const Rota& rota, double fair_fill = 0,
              District district = {});

  [[nodiscard]] const RotaSearchData& data() const { return data_; }
  [[nodiscard]] const District& district() const { return district_; }
  /// These are the sites that the district holds, or has a visit to.
  [[nodiscard]] const std::vector<int>& customers() const { return customers_; }
  [[nodiscard]] const Route& route(int slot) const { return routes_[slot]; }
  /// It has an entry for each visit, in rising order. Reloads are not listed.
  [[nodiscard]] const std::vector<int>& slots_of(int site) const { return slots_[site]; }
  [[nodiscard]] std::span<const int> slots_on(int site, int day) const;
  /// Gives the first slot that visits the site on this day, or -1.
  [[nodiscard]] int slot_on(int site, int day) const;
  /// Gives the days that the site had at the last `commit`.
  [[nodiscard]] Days committed_days(int site) const;
  /// The tally is that of the last `settle`.
  [[nodiscard]] const Tally& tally_of(int site) const { return site_tallies_[site]; }
  /// Whether the site, as of the last `settle`, has less than it could if it were alone.
  [[nodiscard]] bool wants_more(int site) const;
  void copy_to(Rota& rota) const;

  /// The shifts of a day that must be timed together, as they would be if `slot` had this tour.
  [[nodiscard]] std::vector<TimedTour> spaced_shifts(int slot, const Tour& tour) const;

  /// Puts these stops in the place of `count` others, from `position` on.
  void replace(int slot, int position, int count, std::span<const int> sites);
  void assign(int slot, const Tour& tour) { replace(slot, 0, routes_[slot].size(), tour); }
  void insert(int site, int slot, int position) { replace(slot, position, 0, {&site, 1}); }
  void insert(int site, const Insertion& insertion);
  void erase(int slot, int position, int count) { replace(slot, position, count, {}); }
  void erase_visit(int site, int slot) { erase(slot, routes_[slot].position_of(site), 1); }
  /// Takes out all its visits within the district.
  void erase_site(int site);

  struct Sums {
    Tally tally;
    int worked_shifts = 0;
    double overload = 0;
    int overloaded_shifts = 0;
    Time overrun = 0;
    int overrun_shifts = 0;
    int missing_moves = 0;
    /// These break a strict rule. Taking a visit out can do that, if it was a short cut.
    int forbidden_shifts = 0;

    [[nodiscard]] bool keep_all_rules() const {
      return overloaded_shifts == 0 && overrun_shifts == 0 && missing_moves == 0 &&
             forbidden_shifts == 0;
    }
  };
  /// Whether the day's visits could be spaced, as of the last `commit`.
  [[nodiscard]] bool is_spaced(int day) const {
    return spacings_.empty() || spacings_[day].is_kept;
  }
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

  /// What it comes to that a day's visits must be apart.
  struct Spacing {
    int day = 0;
    bool is_kept = true;
    double wages = 0;  ///< These are on top of what the shifts would cost each on its own.
  };

  [[nodiscard]] Spacing spacing_on(int day) const;
  static void count(const Spacing& spacing, int sign, Sums& sums);
  void remember_route(int slot);
  void remember_site(int site);
  void count(int slot, const Route& route, int sign, Sums& sums) const;

  const RotaSearchData& data_;
  District district_;
  std::vector<int> customers_;
  std::vector<Route> routes_;
  std::vector<std::vector<int>> slots_;
  std::vector<Tally> site_tallies_;
  /// The first has one for each day, as of the last `commit`, unless no site has several visits a
  /// day.
  std::vector<Spacing> spacings_, changed_spacings_;
  Sums sums_, committed_;
  /// These make up the journal for `undo`. Old entries are kept, so that their memory is reused.
  std::vector<int> changed_slots_, changed_sites_;
  std::vector<Route> old_routes_;
  std::vector<OldSite> old_sites_;
  std::vector<char> slot_changed_, site_changed_;
};

}  // namespace rondo::rota
