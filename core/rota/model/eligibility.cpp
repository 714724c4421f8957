#include "core/rota/model/eligibility.h"

#include <fmt/format.h>

#include <utility>

#include "core/io/errors.h"

namespace rondo::rota {
namespace {

void require_index(std::string_view noun, int index, size_t count, const std::string& reason) {
  if (index >= 0 && std::cmp_less(index, count)) return;
  throw InputError(fmt::format("the rule \"{1}\" names {0} {2}, but the {0}s are numbered 0 to {3}",
                               noun, reason, index, count - 1));
}

}  // namespace

Eligibility::Eligibility(int sites, int crews)
    : workdays_(crews, ~DaySet()),
      open_days_(sites, ~DaySet()),
      admitted_(sites, ~CrewSet()),
      crew_restrictions_(crews),
      site_restrictions_(sites) {}

void Eligibility::close_crew(int crew, const DaySet& days, std::string reason) {
  require_index("crew", crew, workdays_.size(), reason);
  workdays_[crew] &= ~days;
  crew_restrictions_[crew].push_back({.days = days, .reason = std::move(reason)});
}

void Eligibility::close_site(int site, const DaySet& days, std::string reason) {
  require_index("site", site, open_days_.size(), reason);
  open_days_[site] &= ~days;
  site_restrictions_[site].push_back({.days = days, .reason = std::move(reason)});
}

void Eligibility::admit_only(int site, const CrewSet& crews, std::string reason) {
  require_index("site", site, admitted_.size(), reason);
  admitted_[site] &= crews;
  site_restrictions_[site].push_back({.crews = ~crews, .reason = std::move(reason)});
}

DaySet Eligibility::days_for(int site) const {
  DaySet days;
  for (int crew = 0; crew < std::ssize(workdays_); ++crew) days |= days_for(site, crew);
  return days;
}

std::vector<std::string> Eligibility::reasons_against_shift(int crew, int day) const {
  std::vector<std::string> reasons;
  for (const Restriction& restriction : crew_restrictions_[crew]) {
    if (restriction.days[day]) reasons.push_back(restriction.reason);
  }
  return reasons;
}

std::vector<std::string> Eligibility::reasons_against_visit(int site, int crew, int day) const {
  std::vector<std::string> reasons;
  for (const Restriction& restriction : site_restrictions_[site]) {
    if (restriction.days[day] || restriction.crews[crew]) reasons.push_back(restriction.reason);
  }
  return reasons;
}

}  // namespace rondo::rota
