#pragma once

#include <string>
#include <vector>

#include "core/io/config/config.h"
#include "core/rota/model/problem.h"

namespace rondo::rota {

/// Reads what a site's contract says, and gathers what it has to warn of.
class ContractReader {
 public:
  /// The problem must have its clock by the time that a site is read.
  ContractReader(const Config& config, const RotaProblem& problem);

  /// Reads the rules that do not depend on the crews.
  VisitRules rules_of(const Setting& site);
  /// Reads who may serve the site, once the problem has its crews.
  void read_who_serves(const Setting& site, VisitRules& rules) const;
  /// Reads the site's `terms` and its `priority`, once it has its payoff.
  void read_terms(const Setting& site, service::Site& base_site, VisitRules& rules) const;
  /// For a site whose payoff has no due gap, so that a `priority` has nothing to weigh.
  void pass_over_priority(const Setting& site);

  /// Tells of the opening hours that do not repeat every week, and of priorities that do nothing.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  [[nodiscard]] std::string not_weekly_warning() const;

  const RotaProblem& problem_;
  /// A run folder of format 2 took only one window, and read "twice a week" as a gap.
  bool of_format_2_;
  std::vector<std::pair<std::string, std::vector<std::string>>>
      not_weekly_;                            ///< Each with its place.
  std::vector<std::string> idle_priorities_;  ///< Their places.
};

/// Reads a gap as a number of days.
double read_days(const Setting& setting, const RotaProblem& problem);

}  // namespace rondo::rota
