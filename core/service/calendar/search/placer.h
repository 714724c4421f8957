#pragma once

#include <vector>

#include "core/service/calendar/day_chooser.h"
#include "core/service/calendar/search/board.h"

namespace rondo {

/// Puts sites on a board where they cost least. Whatever it does to a site leaves that site
/// keeping its contract, or else left out.
class Placer {
 public:
  Placer(Board& board, const Prices& prices, Random& random);

  /// Picks the site's days, crews and places afresh. The visits that it still has count at what
  /// they cost now, and stay where their days are picked.
  void place(int site);
  /// Visits the site on these days, which must keep its contract, if they have room. Else as
  /// `place`.
  void place_on(int site, const Days& days);

  /// The work done since the last call, in places looked at.
  double take_effort() { return std::exchange(effort_, 0); }

 private:
  void begin(int site);
  [[nodiscard]] int usual_crew(int site);
  [[nodiscard]] Route::Insertion cheapest_on(int site, int day);
  void price_days(int site);
  void choose_days(int site);
  void settle_on(int site, const Days& days);

  Board& board_;
  const RotaProblem& problem_;
  const Prices& prices_;
  Random& random_;
  DayChooser chooser_;
  std::vector<Route::Insertion> places_;  ///< For each day.
  std::vector<double> costs_, adjusted_;
  Days days_;
  /// With many crews, only the routes near a site are looked at. Those carry its mark.
  bool near_only_;
  std::vector<std::int64_t> marks_;
  std::int64_t mark_ = 0;
  int usual_crew_ = 0;
  double mean_fill_ = 0;
  double effort_ = 0;
};

}  // namespace rondo
