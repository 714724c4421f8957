#pragma once

#include <string>
#include <vector>

#include "core/programme/result.h"
#include "tools/export/text_table.h"

/// What the summary, the sheets and the page all say in the same way.
namespace rondo::programme {

/// "year" if the config has a first year, and else "step".
std::string step_noun(const ProgrammeResult& result);
/// Its year, or else its number from 0, as `act` counts.
int step_number(const ProgrammeResult& result, int step);
/// Such as "2027" or "step 0".
std::string step_name(const ProgrammeResult& result, int step);

std::string share_text(double share);
/// An amount of money, with its thousands apart.
std::string amount_text(double amount);

/// Each of these tables starts with its header.
std::vector<TextRow> step_rows(const ProgrammeResult& result);
std::vector<TextRow> policy_rows(const ProgrammeResult& result);
std::vector<TextRow> work_rows(const ProgrammeResult& result, int step);

/// What the value and its bound mean.
std::string value_sentence(const ProgrammeResult& result);

}  // namespace rondo::programme
