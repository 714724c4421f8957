#include "core/rota/rules/skills_rule.h"

#include <fmt/ranges.h>

#include "core/io/text/words.h"

namespace rondo::rota {
namespace {

std::string own_crews_text(const RotaProblem& problem, int site) {
  std::vector<std::string> names;
  for (const int crew : problem.rules[site].crews) names.push_back(problem.crews[crew].id);
  return some_names(names);
}

}  // namespace

void SkillsRule::limit_shifts(const RotaProblem& problem, Eligibility& table) const {
  for (int site = 0; site < problem.size(); ++site) {
    const VisitRules& rules = problem.rules[site];
    for (const std::string& skill : rules.needs) {
      CrewSet skilled;
      for (int crew = 0; crew < problem.crew_count(); ++crew)
        skilled[crew] = problem.crews[crew].has_skill(skill);
      table.admit_only(site, skilled, fmt::format("is by a crew without the skill \"{}\"", skill));
    }
    if (rules.crews.empty()) continue;
    CrewSet own;
    for (const int crew : rules.crews) own.set(crew);
    table.admit_only(site, own, "is by another crew than " + own_crews_text(problem, site));
  }
}

Blame SkillsRule::blame(const RotaProblem& problem, int site) {
  const VisitRules& rules = problem.rules[site];
  if (!rules.crews.empty()) {
    return {"crew", fmt::format("only another crew than {} has room for it; add one to its crew",
                                own_crews_text(problem, site))};
  }
  return {"needs",
          fmt::format("only crews that lack a skill ({}) have room for it; add to their skills",
                      fmt::join(rules.needs, ", "))};
}

}  // namespace rondo::rota
