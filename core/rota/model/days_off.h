#pragma once

#include <map>
#include <vector>

#include "core/io/time/date_span.h"

namespace rondo::rota {

/// The dates on which some work cannot be done.
struct DaysOff {
  using ByNumber = std::map<int, std::vector<DateSpan>>;

  std::vector<DateSpan> holidays;
  ByNumber away;    ///< These are for crews.
  ByNumber closed;  ///< These are for sites.

  // Each of these gives the span that makes the date such a day, or null.
  [[nodiscard]] const DateSpan* holiday(Date date) const { return span_with(holidays, date); }
  [[nodiscard]] const DateSpan* absence(int crew, Date date) const {
    return find(away, crew, date);
  }
  [[nodiscard]] const DateSpan* closure(int site, Date date) const {
    return find(closed, site, date);
  }

 private:
  static const DateSpan* find(const ByNumber& lists, int number, Date date) {
    const auto list = lists.find(number);
    return list == lists.end() ? nullptr : span_with(list->second, date);
  }
};

}  // namespace rondo::rota
