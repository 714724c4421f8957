#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/rota/model/timing.h"

namespace rondo::rota {

/// One crew's work on one day. Its tour is never empty.
struct Shift {
  const RotaProblem& problem;
  int slot;
  const Tour& tour;
  Timetable table = timetable(problem, slot, tour);

  [[nodiscard]] const Crew& crew() const { return problem.crew_of(slot); }
  [[nodiscard]] int day() const { return problem.day_of(slot); }
  [[nodiscard]] int size() const { return static_cast<int>(tour.size()); }
  /// Names the shift, as in `crew "north" on day 8 (tue)`.
  [[nodiscard]] std::string text() const;
  /// Names a visit, as in `"lobby" on day 8 (tue)`.
  [[nodiscard]] std::string visit_text(int position) const;
};

/// A rule that a shift breaks. Breaches are listed in the order in which the crew would meet them.
struct ShiftBreach {
  enum class Moment : std::uint8_t { kStart, kMove, kVisit, kEnd };

  Moment moment = Moment::kStart;
  /// The visit that is blamed. A move has that of its target, which for the depot is past the last.
  int position = 0;
  std::string message;
};

/// A rule that the visits to one site break together.
struct SiteBreach {
  std::optional<int> slot;  ///< The visit in this slot is blamed.
  std::string message;
};

/// The best that a crew could do for a site, if it had nothing else to do that day.
struct Trip {
  const RotaProblem& problem;
  int site;
  const Crew& crew;
  /// The times from the depot and on to the end, where travel has a way. `back` includes the
  /// service.
  std::optional<Time> out, back;
  int weekday = 0;
};

/// Why a rota has no room for a site.
struct Blame {
  std::string rule;  ///< This is the config's key for the rule.
  std::string reason;
};

/// A hard rule of rotas, with its check and its explanations. To add one, derive from this class or
/// from TourRule, and put an instance into `RotaProblem::added_rules`.
///
/// - A rule about who may work, or serve whom, on which day, overrides `limit_shifts` alone.
/// - A rule about what one shift may hold, or what it costs, is a TourRule.
///
/// The search, the bound, the checks before a search and `evaluate` then keep to it. A rule is
/// shared between threads, so it must not change.
class Rule {
 public:
  virtual ~Rule() = default;

  /// Bars the shifts and the visits that the rule forbids. It is called again whenever the cycle is
  /// set, and also before that, while `problem.days` may still be 0.
  virtual void limit_shifts(const RotaProblem& /*problem*/, Eligibility& /*table*/) const {}

  /// Says why no shift of this crew could ever serve the site, with a remedy. It is empty unless
  /// that is certain, since a required site with an obstacle stops the run before any search.
  [[nodiscard]] virtual std::string obstacle(const Trip& /*trip*/) const { return {}; }

  // The next three only report. A rule that overrides them must be kept by the search's own code,
  // as the built-in rules are for the sake of speed.

  [[nodiscard]] virtual std::vector<ShiftBreach> check_shift(const Shift& /*shift*/) const {
    return {};
  }
  /// `shifts` are those of one day. Each breach comes with the number of its shift among them.
  [[nodiscard]] virtual std::vector<std::pair<size_t, ShiftBreach>> check_day(
      std::span<const Shift> /*shifts*/) const {
    return {};
  }
  /// `slots` holds the site's visits, in rising order.
  [[nodiscard]] virtual std::vector<SiteBreach> check_site(const RotaProblem& /*problem*/,
                                                           int /*site*/,
                                                           std::span<const int> /*slots*/) const {
    return {};
  }
};

/// A rule that judges each shift as a whole. The search asks it about every insertion that it is
/// about to prefer, which takes time in proportion to the length of the tour.
class TourRule : public Rule {
 public:
  /// `key` is the rule's name in a config.
  explicit TourRule(std::string key) : key_(std::move(key)) {}

  /// Says how the shift breaks the rule, or nothing if it keeps it. The text completes a sentence
  /// that starts with the shift, as in "has 9 visits, over its limit of 8".
  [[nodiscard]] virtual std::string breach(const Shift& /*shift*/) const { return {}; }
  /// What the rule takes from the rota's value for this shift. It must not be negative, since the
  /// bound leaves it out.
  [[nodiscard]] virtual double cost(const Shift& /*shift*/) const { return 0; }
  /// What to say of a required site that would have room but for this rule.
  [[nodiscard]] virtual Blame blame() const;

  [[nodiscard]] std::vector<ShiftBreach> check_shift(const Shift& shift) const final;

 private:
  std::string key_;
};

/// What the problem's tour rules make of one shift.
struct TourVerdict {
  bool allowed = true;
  double cost = 0;
};

/// A breach of the `waived` rule is overlooked. An empty tour is always allowed, and costs nothing.
TourVerdict judge_tour(const RotaProblem& problem, int slot, const Tour& tour,
                       const TourRule* waived = nullptr);

}  // namespace rondo::rota
