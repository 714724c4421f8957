#pragma once

#include <vector>

#include "core/io/time/dates.h"

namespace rondo {

/// A rule without an end is followed up to the end of this year.
constexpr int kLastRecurringYear = 2099;

/// Lists the dates of an event that begins on `first` and recurs by a rule of RFC 5545, section
/// 3.3.10, such as FREQ=YEARLY;BYMONTH=11;BYDAY=4TH. `until` is the rule's own end, if it has one.
std::vector<Date> recurring_dates(const Setting& rule, Date first, std::optional<Date> until);

}  // namespace rondo
