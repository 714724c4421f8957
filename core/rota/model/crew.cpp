#include "core/rota/model/crew.h"

namespace rondo::rota {

Time Crew::working_time() const {
  Time most = std::numeric_limits<Time>::min();
  for (int first = 0; first <= break_count(); ++first) {
    Time resting = 0;
    for (int last = first; last <= break_count(); ++last) {
      const Time out = returning_hours(last).to - leaving_hours(first).from;
      most = std::max(most, std::min(out, longest_shift.value_or(out)) - resting);
      if (last < break_count()) resting += break_at(last).length;
    }
  }
  return most;
}

bool Crew::works_like(const Crew& other) const {
  Crew alike = other;
  alike.id = id;
  alike.workdays = workdays;
  alike.skills = skills;
  return alike == *this;
}

}  // namespace rondo::rota
