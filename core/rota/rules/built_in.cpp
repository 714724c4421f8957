#include "core/rota/rules/built_in.h"

#include "core/rota/rules/capacity_rule.h"
#include "core/rota/rules/days_rule.h"
#include "core/rota/rules/frequency_rule.h"
#include "core/rota/rules/hours_rule.h"
#include "core/rota/rules/skills_rule.h"
#include "core/rota/rules/spacing_rule.h"
#include "core/rota/rules/travel_rule.h"

namespace rondo::rota {

std::vector<const Rule*> rules_of(const RotaProblem& problem) {
  static const DaysRule days;
  static const SkillsRule skills;
  static const FrequencyRule frequency;
  static const TravelRule travel;
  static const HoursRule hours;
  static const SpacingRule spacing;
  static const CapacityRule capacity;
  std::vector<const Rule*> rules{&days, &skills, &frequency, &travel, &hours, &spacing, &capacity};
  for (const auto& rule : problem.added_rules) rules.push_back(rule.get());
  return rules;
}

}  // namespace rondo::rota
