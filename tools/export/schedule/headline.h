#pragma once

#include <string>
#include <vector>

#include "core/rota/result.h"

/// The words that the page and the terminal share.
namespace rondo {

struct Figure {
  std::string name;    ///< Such as "Distance".
  std::string number;  ///< Such as "812.3 km".
  std::string remark;  ///< Such as "in a cycle".
  bool needs_attention = false;
};

/// What a schedule comes to, for those who pay for it.
struct Headline {
  std::string extent;  ///< Such as "157 visits in 24 shifts, repeated every 28d".
  /// Punctuality, distance, hours, cost and the gap to the bound, as far as they are known.
  std::vector<Figure> figures;
};

Headline headline_of(const service::CycleResult& result);
Headline headline_of(const rota::RotaResult& result);

/// The result in an older run folder does not count an overdue first visit in its site's `late_by`.
rota::RotaResult with_overdue_as_late(rota::RotaResult result);

/// Such as "7d" or "6d to 8d". It is empty for a site that has only one visit in a plan.
std::string gaps_text(const service::SiteSummary& site, const Clock& clock);
/// Such as "2d". In a schedule that repeats, lateness that no gap explains is "7d at the first
/// visit". It is empty for a site that is on time.
std::string lateness_text(const service::SiteSummary& site, const Clock& clock, bool repeats);

/// Such as "1 visit" or "1,200 visits".
std::string counted(std::int64_t count, std::string_view thing);
/// Such as "812.3" or "12,480".
std::string amount_text(double amount);

}  // namespace rondo
