#pragma once

#include <string>
#include <vector>

namespace rondo::contractors {

constexpr int kMostContractors = 200;
constexpr int kMostActivities = 2000;
constexpr int kMostPeriods = 1000;
constexpr int kIdle = -1;

/// A number that depends on a road's level, on the period, or on both.
struct Profile {
  /// There is a row for each level, and an entry in it for each period. A single row or entry
  /// stands for all.
  std::vector<std::vector<double>> rows;

  [[nodiscard]] double at(int period, int level) const {
    const std::vector<double>& row = rows[rows.size() == 1 ? 0 : level];
    return row[row.size() == 1 ? 0 : period];
  }
  [[nodiscard]] bool changes_in(int period) const;
};

struct Road {
  std::string id;
  int quality = 0;
  double degrade = 0;
  std::vector<double> quality_cost;
  bool once = false;
  Profile varying_degrade;  ///< If it has rows, it takes the place of `degrade`.

  [[nodiscard]] double degrade_at(int period, int level) const {
    return varying_degrade.rows.empty() ? degrade : varying_degrade.at(period, level);
  }
  [[nodiscard]] int top() const { return static_cast<int>(quality_cost.size()) - 1; }
};

struct Activity {
  std::string id;
  int contractor = 0;
  int road = 0;  ///< The index among its contractor's roads.
  int gain = 0;
  std::vector<double> cost;  ///< For each period.
  double revenue = 0;
  double success = 1;
  int duration = 1;
  int delay_periods = 0;
  double delay_chance = 0;
  double disruption = 0;
  Profile varying_gain;  ///< If it has rows, it takes the place of `gain`.

  /// The gain of work that ends with this period, on a road of this level.
  [[nodiscard]] int gain_at(int period, int level) const {
    return varying_gain.rows.empty() ? gain : static_cast<int>(varying_gain.at(period, level));
  }
};

struct Contractor {
  std::string id;
  std::vector<Road> roads;
  std::vector<int> activities;
};

/// How things stand with one contractor at the start of a period.
struct Standing {
  /// This stands for the level of a road on which no more work can be done, since that level
  /// affects no decision.
  static constexpr int kSettled = -1;

  std::vector<int> levels;
  int activity = kIdle;
  /// The periods spent on that activity. From its duration on, the activity is delayed.
  int periods_worked = 0;
};

struct Situation {
  int period = 0;
  std::vector<Standing> standings;
};

/// The maintenance planning problem of Scharpff, Spaan, Volker and de Weerdt (2013).
struct RoadNetwork {
  int horizon = 0;
  std::vector<Contractor> contractors;
  std::vector<Activity> activities;
  std::vector<double> interference;  ///< A row for each activity. A saving is negative.

  [[nodiscard]] int size() const { return static_cast<int>(contractors.size()); }
  [[nodiscard]] double clash(int one, int other) const {
    return one == kIdle || other == kIdle ? 0 : interference[one * activities.size() + other];
  }
  [[nodiscard]] double disruption(int activity) const {
    return activity == kIdle ? 0 : activities[activity].disruption;
  }

  /// The most that one period of an activity can save, together with these contractors' work.
  [[nodiscard]] double largest_saving(int activity, const std::vector<int>& others) const;
  /// Likewise, the most interference that it can meet.
  [[nodiscard]] double largest_clash(int activity, const std::vector<int>& others) const;

  [[nodiscard]] Situation start() const;
  /// Splits contractors, in rising order, into groups that do not interfere with each other.
  [[nodiscard]] std::vector<std::vector<int>> groups(const std::vector<int>& members) const;
  [[nodiscard]] std::vector<int> everyone() const;
};

}  // namespace rondo::contractors
