#pragma once

#include <vector>

#include "core/run/random.h"
#include "core/search/work_budget.h"
#include "core/service/cycle/search/linked_schedule.h"

namespace rondo::service {

struct ReplanParams {
  /// With this chance a ruin takes every visit of up to `most_sites` sites that lie close together.
  double whole_sites_chance = 0.3;
  int most_sites = 5;
  /// Otherwise it takes up to `most_visits` visits of such sites, in strings.
  int most_visits = 12;
  int longest_string = 8;
  /// With this chance the strings are all from one pass through the area.
  double one_pass_chance = 0.5;
  double frequent_first_chance = 0.5;  ///< See LapMoveParams for this and the next.
  double discount_chance = 0.3;

  int anchors = 10;  ///< A site may go next to the visits of so many of the nearest visited sites.
  /// The period is cut into equal parts, each of which offers its cheapest place. There are so many
  /// for each visit of the most frequent anchor, up to `most_parts`.
  int parts_per_visit = 2;
  int most_parts = 32;
  /// For a site with no visit left, each of so many cheapest places is tried as a certain one.
  int certain_places = 2;

  /// A counted run charges these nanoseconds.
  double cost_of_move = 300;
  double cost_of_place = 14;
  double cost_of_gap = 12;
};

/// Ruin and recreate on the visits of a schedule, which need not follow laps. It takes out some
/// visits that lie close together, and gives each of their sites the best set of new ones by
/// dynamic programming over its gaps.
class Replanner {
 public:
  Replanner(const CycleSearchData& data, const ReplanParams& params, LinkedSchedule& schedule,
            WorkBudget& budget, Random& random)
      : data_(data), params_(params), schedule_(schedule), budget_(budget), random_(random) {}

  /// Makes one move, and keeps it if it changes the schedule and gains at least `least_gain`.
  bool step(double least_gain);

 private:
  /// A visit that a site has, or could have.
  struct Option {
    int after = -1;  ///< The visit that it would follow, or -1 if the site has it already.
    Time time = 0;
    double cost = 0;
  };
  struct Ruined {
    int site = 0;
    size_t visits = 0;  ///< How many it had.
  };

  void note(int site);
  void take_out(int visit);
  void ruin_whole_sites(int centre);
  void ruin_strings(int centre);
  void find_options(int site, double discount);
  double choose_options(const Payoff& payoff, size_t first, std::vector<size_t>& chosen);
  void recreate(int site, double discount);

  const CycleSearchData& data_;
  const ReplanParams& params_;
  LinkedSchedule& schedule_;
  WorkBudget& budget_;
  Random& random_;

  std::vector<Ruined> ruined_;
  std::vector<int> anchors_;
  std::vector<Option> options_;  ///< These are in order of time.
  std::vector<double> best_up_to_;
  std::vector<size_t> came_from_;
  std::vector<size_t> firsts_;
  std::vector<size_t> chosen_;
  std::vector<size_t> best_chosen_;
};

}  // namespace rondo::service
