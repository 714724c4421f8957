#pragma once

#include <bitset>
#include <string>
#include <vector>

#include "core/rota/model/weekdays.h"

namespace rondo::rota {

constexpr int kMostCrews = 500;

/// A set of crews. Bit 0 is the first crew.
using CrewSet = std::bitset<kMostCrews>;

/// The table of which shifts may be worked, and which of them may serve each site. The rules fill
/// it in, and everything else only reads it, so no other code needs to know why a shift is barred.
///
/// A crew may serve a site on a day if the crew works that day, the site is open that day, and the
/// site admits the crew. Each restriction keeps its reason, which completes a sentence that starts
/// with the shift or the visit, as in "is outside its workdays (mon, tue)".
class Eligibility {
 public:
  Eligibility() = default;
  /// Allows everything.
  Eligibility(int sites, int crews);

  // These three throw an InputError if the site or the crew does not exist.
  void close_crew(int crew, const DaySet& days, std::string reason);
  void close_site(int site, const DaySet& days, std::string reason);
  void admit_only(int site, const CrewSet& crews, std::string reason);

  [[nodiscard]] const DaySet& workdays(int crew) const { return workdays_[crew]; }
  [[nodiscard]] const DaySet& open_days(int site) const { return open_days_[site]; }
  [[nodiscard]] bool admits(int site, int crew) const { return admitted_[site][crew]; }

  [[nodiscard]] bool may_serve(int site, int crew, int day) const {
    return workdays_[crew][day] && admitted_[site][crew] && open_days_[site][day];
  }
  /// The days on which this crew may serve the site.
  [[nodiscard]] DaySet days_for(int site, int crew) const {
    return admits(site, crew) ? workdays_[crew] & open_days_[site] : DaySet();
  }
  /// The days on which at least one crew may serve the site.
  [[nodiscard]] DaySet days_for(int site) const;

  /// Why the crew may not work on this day. There is no reason if it may.
  [[nodiscard]] std::vector<std::string> reasons_against_shift(int crew, int day) const;
  /// Why the site may not have a visit by this crew on this day, even if the crew works then.
  [[nodiscard]] std::vector<std::string> reasons_against_visit(int site, int crew, int day) const;

  bool operator==(const Eligibility&) const = default;

 private:
  /// It bars all crews on `days`, and `crews` on all days.
  struct Restriction {
    DaySet days;
    CrewSet crews;
    std::string reason;

    bool operator==(const Restriction&) const = default;
  };

  std::vector<DaySet> workdays_;
  std::vector<DaySet> open_days_;
  std::vector<CrewSet> admitted_;
  std::vector<std::vector<Restriction>> crew_restrictions_;
  std::vector<std::vector<Restriction>> site_restrictions_;
};

}  // namespace rondo::rota
