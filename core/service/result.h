#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/io/json_map.h"
#include "core/io/time/duration.h"
#include "core/run/result_base.h"

namespace rondo::service {

/// As much of a site's position as was given.
struct Position {
  std::optional<double> lat, lon, x, y;
};

/// What a map or a sheet shows of a site, whether it is visited or not.
struct SiteDescription {
  std::string site;
  Time service = 0;
  Named<std::string> notes;
  Position position;
  /// Only a rota's sites have a load, and opening hours in words for each weekday from Monday. The
  /// words are empty for a day on which the site never closes.
  double load = 0;
  std::vector<std::string> open;
};

struct Visit {
  std::string site;
  Time time = 0;
  Time wait_after = 0;
  std::optional<double> km;  ///< From the stop before it, where distances are known.
  bool reload = false;       ///< Whether it is a crew's stop to reload, and no visit to a customer.
};

/// How a site that is visited fares.
struct SiteSummary {
  std::string site;
  std::int64_t visits = 0;
  Time shortest_gap = 0;
  Time longest_gap = 0;
  /// The gaps that its payoff asks for, if it names any, and by how much they are missed.
  std::optional<Time> asked_at_least, early_by, asked_at_most, late_by;
  Position position;
  Named<std::string> notes;
  /// Only a rota has the days of the visits, and a hard limit on the shortest gap.
  std::vector<int> days;
  std::optional<Time> min_gap, max_gap;
  /// In a rota, this has what a crew should know of its rules, in words: `open`, `needs`,
  /// `only_crew`, `times` and `apart`, as far as it has them.
  Named<std::string> rules;
};

struct TimeShares {
  double travelling = 0;
  double serving = 0;
  double waiting = 0;
};

struct Summary {
  TimeShares time_shares;
  std::vector<std::string> left_out;
  std::vector<SiteSummary> sites;
};

/// What the results for cycles and for a rota share.
struct ScheduleResult : ResultBase {
  double work = 0;
  std::string unit;  ///< Empty where times are bare numbers.
  Summary summary;
  std::optional<double> bound;  ///< No schedule is worth more than this.
  /// The value of what the gradient found, before any search.
  std::optional<double> sampled_value;

  [[nodiscard]] double gap() const { return bound.value_or(value) - value; }
  [[nodiscard]] Clock clock() const;
  /// Takes a bound that differs from the value only by rounding for the value itself.
  void set_bound(double proved);
};

struct Cycle {
  Time period = 0;
  std::vector<Visit> visits;
  std::optional<double> km;  ///< Of one period, where distances are known.
};

/// The periodic schedule of a single agent, or those of several.
struct CycleResult : ScheduleResult {
  Cycle schedule;  ///< It is empty if the problem has several agents.
  std::optional<double> strategy_value;
  std::optional<bool> attained;  ///< After an exact solve: whether any schedule reaches the bound.
  /// If the problem has several agents, this has the cycle of each that works. Their times count
  /// from one moment, and `work` and the shares of time are means over them.
  std::vector<Cycle> agents;

  /// The agents' numbers from 0, as text. Calendars take them for the names of crews.
  [[nodiscard]] std::vector<std::string> agent_names() const;
};

/// A randomised strategy that was scored. It has a value and no schedule.
struct StrategyResult : ResultBase {};

/// A randomised strategy by its sites' ids, in the form that `evaluate` reads.
struct StrategyTable {
  struct Move {
    std::string from, to;
    double probability = 0;
    double wait = 0;  ///< The chance of waiting one more unit.
    int from_memory = 0;
    int to_memory = 0;
  };

  std::vector<Move> moves;
};

void map_json(JsonMap json, Position& position);
void map_json(JsonMap json, SiteDescription& site);
void map_json(JsonMap json, Visit& visit);
void map_json(JsonMap json, SiteSummary& site);
void map_json(JsonMap json, Summary& summary);
void map_json(JsonMap json, CycleResult& result);
void map_json(JsonMap json, StrategyResult& result);
void map_json(JsonMap json, StrategyTable& strategy);

/// Parts of a result, for the kinds whose results hold a schedule among fields of their own.
void map_work(JsonMap json, ScheduleResult& result);
void map_bound(JsonMap json, ScheduleResult& result);
void map_cycle(JsonMap json, CycleResult& result);

}  // namespace rondo::service
