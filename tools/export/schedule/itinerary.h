#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/rota/result.h"
#include "training/api/reports.h"

namespace rondo {

/// The agents' cycles or a rota, in the one shape that maps, calendars and pages need.
class Itinerary {
 public:
  struct Site {
    service::SiteDescription about;
    std::optional<service::SiteSummary> summary;  ///< This is missing if it is never visited.
    bool is_depot = false;
    std::string reason;  ///< It says why a rota leaves it out, or makes it late.
    /// Whether it is never visited. A plan may also pass over a site that is not due on its dates.
    bool left_out = false;

    [[nodiscard]] const std::string& id() const { return about.site; }
    /// Gives its rules as text such as "open: 09:00-12:00", with this between them.
    [[nodiscard]] std::string rules_text(std::string_view between) const;
    [[nodiscard]] Time late_by() const { return summary ? summary->late_by.value_or(0) : 0; }
  };

  struct Visit {
    size_t site = 0;
    Time time = 0;
    bool reload = false;
  };

  /// A shift, or the whole of an agent's cycle.
  struct Trip {
    std::vector<Visit> visits;
    std::optional<rota::PlannedShift> shift;
    size_t depot = 0, end = 0;  ///< Only a shift has these.
    Time period = 0;            ///< It repeats after this time.
    std::optional<int> agent;   ///< Only one of several agents has a number.
    std::optional<double> km;

    /// The name of its crew, or its agent's number. A single agent has neither.
    [[nodiscard]] std::optional<std::string> crew() const;
    /// The number of its crew or its agent, from 0.
    [[nodiscard]] int crew_number() const { return shift ? shift->crew : agent.value_or(0); }
    /// The day of the cycle, which is 0 for an agent.
    [[nodiscard]] int day() const { return shift ? shift->day : 0; }
    /// The sites on its way, from where it begins to where it ends.
    [[nodiscard]] std::vector<size_t> path() const;
  };

  /// Both throw std::out_of_range if the result names a site that the description lacks.
  Itinerary(const service::CycleResult& result, const api::RunDescription& about);
  Itinerary(const rota::RotaResult& result, const api::RunDescription& about);

  /// Such as "08:30" in a rota, and "2d 3h" for an agent.
  [[nodiscard]] std::string time_text(Time time) const;
  /// The lines of the trips' legs, as far as they are known.
  [[nodiscard]] Shapes shapes() const;
  /// So many days after the first of the rota a shift is worked. It is 0 for an agent.
  [[nodiscard]] int days_from_start(const Trip& trip) const;

  std::string name;
  Clock clock;
  Time period = 0;  ///< The longest of the trips' periods.
  bool has_shifts = false;
  bool has_agents = false;  ///< Whether the problem has several agents.
  bool partial = false;
  std::vector<Site> sites;
  std::vector<Trip> trips;
  std::shared_ptr<const Roads> roads;  ///< This is null where the roads are unknown.
  bool repeats = true;                 ///< A plan on real dates does not.
  std::optional<Date> start;           ///< The first date of a rota that has dates.
  int days = 0;                        ///< The length of a rota.

 private:
  Itinerary(const service::ScheduleResult& result, Time its_period,
            const api::RunDescription& about);

  void mark_depots(const rota::RotaResult& result);
  [[nodiscard]] std::vector<Visit> numbered(const std::vector<service::Visit>& visits) const;

  std::map<std::string, size_t> numbers_;
};

}  // namespace rondo
