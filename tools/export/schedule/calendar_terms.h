#pragma once

#include <optional>
#include <string>

#include "tools/export/request.h"
#include "tools/export/schedule/ics.h"

namespace rondo {

/// The start that the options ask for, if any.
std::optional<WallTime> start_in(const ExportOptions& options);

/// `own_start` is the schedule's own first date, and `crews` are those that may be asked for.
CalendarTerms calendar_terms(const ExportRequest& request, const api::RunDescription& about,
                             std::optional<Date> own_start = {},
                             const std::vector<rota::CrewSummary>& crews = {});

/// Refuses a name that none of these crews has.
void expect_crew(const std::string& name, const std::vector<rota::CrewSummary>& crews);

}  // namespace rondo
