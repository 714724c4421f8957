#pragma once

#include <string>
#include <string_view>

#include "core/service/result.h"
#include "tools/export/schedule/headline.h"

/// The parts of a summary that a single agent's schedule and a rota share.
namespace rondo {

std::string headline_text(const Headline& headline);
std::string site_table(const service::ScheduleResult& result, bool repeats = true);

/// The value and the bound.
std::string value_lines(const service::ScheduleResult& result);
/// What something else that the run found is worth, if it found one.
std::string worth_line(std::string_view what, std::optional<double> value);

/// How the time is spent, and where the run was saved.
std::string closing_lines(const service::ScheduleResult& result);

}  // namespace rondo
