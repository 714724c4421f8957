#pragma once

#include <algorithm>
#include <span>
#include <string>

#include "core/io/time/dates.h"

namespace rondo {

/// The dates from one to another, with both of them.
struct DateSpan {
  Date first, last;
  std::string title;  ///< It may be empty.

  [[nodiscard]] bool holds(Date date) const { return first <= date && date <= last; }
  bool operator==(const DateSpan&) const = default;
};

/// Gives the first of the spans that holds the date, or null.
inline const DateSpan* span_with(std::span<const DateSpan> spans, Date date) {
  const auto found = std::ranges::find_if(spans, [&](const auto& one) { return one.holds(date); });
  return found == spans.end() ? nullptr : &*found;
}

}  // namespace rondo
