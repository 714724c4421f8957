#pragma once

#include "core/rota/rules/rule.h"

namespace rondo::rota {

/// A site has all its `times` on a day or none. Its days keep to its gaps, its quota and one of its
/// patterns, and it has at least one if it is required. The search keeps this by picking a site's
/// days with a DayChooser.
class FrequencyRule : public Rule {
 public:
  [[nodiscard]] std::vector<SiteBreach> check_site(const RotaProblem& problem, int site,
                                                   std::span<const int> slots) const override;

  /// Whether visits on these days keep the site's gaps, its quota and its patterns.
  static bool allows(const RotaProblem& problem, int site, const Days& days);
  /// Whether the site has visits, and keeps this rule with them. No day may have more than its
  /// `times`.
  static bool is_served(const RotaProblem& problem, int site, std::span<const int> slots);
  /// Why the site cannot keep its gaps and patterns with visits on `open_days` alone, with a
  /// remedy. It is empty if the site can.
  static std::string obstacle_for(const RotaProblem& problem, int site, const DaySet& open_days);
  /// Why a required site must be visited, as in "has a max_gap of 14d".
  static std::string requirement_text(const RotaProblem& problem, int site);
};

}  // namespace rondo::rota
