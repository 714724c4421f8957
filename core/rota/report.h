#pragma once

#include "core/rota/read/match_rota.h"
#include "core/rota/result.h"
#include "core/rota/rules/broken_rules.h"

namespace rondo::rota {

/// Scores and describes a rota.
RotaResult rota_report(const RotaProblem& problem, const WrittenRota& written);

/// Gives a site's summary its `min_gap` and `max_gap`.
void add_gap_limits(const RotaProblem& problem, int site, service::SiteSummary& summary);

Changes changes_report(const RotaProblem& problem, const Rota& rota, const EarlierRota& earlier);

/// The day of the cycle on which the start date should fall, for the first visits to be least
/// overdue. It keeps the date's weekday, if the cycle is whole weeks.
int best_start_day(const RotaProblem& problem, const Rota& rota);

}  // namespace rondo::rota
