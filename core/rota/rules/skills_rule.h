#pragma once

#include "core/rota/rules/rule.h"

namespace rondo::rota {

/// A crew serves a site only if it has every skill that the site needs, and is one of the site's
/// own crews where it names any.
class SkillsRule : public Rule {
 public:
  void limit_shifts(const RotaProblem& problem, Eligibility& table) const override;
  /// What to say of a site for which only a crew that may not serve it has room.
  static Blame blame(const RotaProblem& problem, int site);
};

}  // namespace rondo::rota
