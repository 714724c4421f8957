#pragma once

#include <vector>

#include "core/rota/model/day_chooser.h"
#include "core/rota/search/working_rota.h"

namespace rondo::rota {

/// Decides a site's days and crews in place of its contract and its habits. A plan on real dates
/// needs that, since its days are no cycle.
class DayPolicy {
 public:
  virtual ~DayPolicy() = default;

  /// What a visit costs for being made by the crew of this slot.
  [[nodiscard]] virtual double crew_surcharge(int site, int slot) const = 0;
  /// Picks the site's days, given what a visit would cost on each.
  [[nodiscard]] virtual Days choose_days(int site, std::span<const double> costs) const = 0;
};

/// Puts sites into a rota where they cost least. Whatever it does to a site leaves that site
/// keeping its contract, or else left out. A site that is not the district's goes back on its own
/// days, and if those have no room, the change must be undone.
class Inserter {
 public:
  /// An offer gives one site special terms.
  struct Offer {
    double cost_share = 1;    ///< It is charged this share of the cost of its visits.
    std::optional<int> crew;  ///< Only this crew may give it a new visit.
    Days kept;                ///< It keeps these of its days at almost any cost.
    /// Whether it may also pick days that have no room, as if they had some at a usual cost.
    bool may_lack_room = false;
  };

  Inserter(WorkingRota& working, const Prices& prices, Random& random,
           const DayPolicy* policy = nullptr);

  /// Picks the site's days, crews and positions afresh. The visits that it still has count at what
  /// they cost now, and stay where their days are picked.
  void place(int site) { place(site, Offer()); }
  /// Returns the days without room that it picked, on which the caller must put it.
  Days place(int site, const Offer& offer);
  /// Visits the site on these days, which must keep its contract, if they have room. Otherwise it
  /// does the same as `place`.
  void place_on(int site, const Days& days);

  [[nodiscard]] bool has_room(int site, int day);

  [[nodiscard]] const Prices& prices() const { return prices_; }

  /// Returns the work done since the last call, counted as EffortParams says.
  double take_effort();
  void add_effort(double effort) { effort_ += effort; }

 private:
  void begin(int site);
  void mark_nearby_routes(int site);
  [[nodiscard]] int handiest_crew(int site);
  [[nodiscard]] int usual_crew(int site);
  [[nodiscard]] double crew_surcharge(int site, int slot) const;
  [[nodiscard]] Insertion cheapest_on(int site, int day, std::optional<int> only_crew = {});
  /// Gives the total time that the spaced shifts of this slot's day stand idle, if they can be
  /// timed.
  [[nodiscard]] std::optional<Time> idle_time(int slot, const Tour& tour);
  [[nodiscard]] double price_of_spacing(int slot, const Tour& tour);
  /// Plans the visits that the site lacks on this day, beside those that it `has`, and returns
  /// their cost.
  double plan_day(int site, int day, size_t has, std::optional<int> only_crew = {});
  /// Does the same on any crew, and returns whether there is room.
  bool plan_rest_of(int site, int day);
  [[nodiscard]] double cost_of_keeping(int site, int slot, const Offer& offer) const;
  void price_days(int site, const Offer& offer);
  void choose_days(int site);
  /// Returns those of the days that have no room.
  Days settle_on(int site, const Days& days);

  WorkingRota& working_;
  const RotaProblem& problem_;
  const InsertionParams params_;
  const EffortParams effort_params_;
  const Prices& prices_;
  Random& random_;
  const DayPolicy* policy_;
  DayChooser chooser_;
  DayPrice day_price_;
  std::optional<Time>
      idle_time_;  ///< That of the day being searched, as it is. It is worked out when needed.
  /// For each day, the cheapest insertions to make one after the other. A day without room has
  /// none.
  std::vector<std::vector<Insertion>> plans_;
  std::vector<double> costs_, adjusted_;
  Days days_;
  /// With many crews, only the routes near a site are searched. Those carry the latest mark.
  bool near_only_;
  bool has_unlike_crews_;
  std::vector<std::int64_t> marks_;
  std::int64_t mark_ = 0;
  int usual_crew_ = 0;
  double effort_ = 0;
};

}  // namespace rondo::rota
