#include "core/rota/rules/broken_rules.h"

#include <fmt/format.h>

#include "core/rota/rules/built_in.h"

namespace rondo::rota {
namespace {

std::vector<ShiftBreach> barred_by_table(const Shift& shift) {
  const Eligibility& table = shift.problem.eligibility;
  const int crew = shift.problem.crew_index(shift.slot);
  std::vector<ShiftBreach> breaches;
  for (const std::string& reason : table.reasons_against_shift(crew, shift.day()))
    breaches.push_back(
        {ShiftBreach::Moment::kStart, 0, fmt::format("{} {}", shift.text(), reason)});
  for (int position = 0; position < shift.size(); ++position) {
    if (shift.crew().reloads_at(shift.tour[position])) continue;
    for (const std::string& reason :
         table.reasons_against_visit(shift.tour[position], crew, shift.day())) {
      breaches.push_back({ShiftBreach::Moment::kVisit, position,
                          fmt::format("{} {}", shift.visit_text(position), reason)});
    }
  }
  return breaches;
}

std::vector<ShiftBreach> breaches_of(const Shift& shift, const std::vector<const Rule*>& rules) {
  std::vector<ShiftBreach> breaches = barred_by_table(shift);
  for (const Rule* rule : rules)
    std::ranges::move(rule->check_shift(shift), std::back_inserter(breaches));
  std::ranges::stable_sort(breaches, {}, [&](const ShiftBreach& breach) {
    const bool at_end = breach.moment == ShiftBreach::Moment::kEnd;
    return std::pair(at_end ? shift.size() : breach.position, breach.moment);
  });
  return breaches;
}

std::string with_source(const WrittenRota& written, int slot, size_t position,
                        const std::string& message) {
  return written.sources.empty() ? message : written.sources[slot][position] + ": " + message;
}

}  // namespace

std::vector<std::string> broken_rules(const RotaProblem& problem, const WrittenRota& written) {
  const std::vector<const Rule*> rules = rules_of(problem);
  std::vector<std::string> messages;
  const auto report = [&](const Shift& shift, const ShiftBreach& breach) {
    messages.push_back(with_source(written, shift.slot, std::min(breach.position, shift.size() - 1),
                                   breach.message));
  };
  std::vector<Timetable> tables = timetables(problem, written.rota, written.times);
  for (int day = 0; day < problem.days; ++day) {
    std::vector<Shift> shifts;
    for (int slot = problem.slot(day, 0); slot < problem.slot(day + 1, 0); ++slot) {
      if (written.rota[slot].empty()) continue;
      shifts.push_back({problem, slot, written.rota[slot], std::move(tables[slot])});
      for (const ShiftBreach& breach : breaches_of(shifts.back(), rules))
        report(shifts.back(), breach);
    }
    for (const Rule* rule : rules) {
      for (const auto& [shift, breach] : rule->check_day(shifts)) report(shifts[shift], breach);
    }
  }
  const std::vector<std::vector<int>> slots = slots_by_site(problem, written.rota);
  for (int site = 0; site < problem.size(); ++site) {
    for (const Rule* rule : rules) {
      for (const auto& [slot, message] : rule->check_site(problem, site, slots[site])) {
        if (!slot) {
          messages.push_back(message);
          continue;
        }
        const Tour& tour = written.rota[*slot];
        messages.push_back(
            with_source(written, *slot, std::ranges::find(tour, site) - tour.begin(), message));
      }
    }
  }
  return messages;
}

}  // namespace rondo::rota
