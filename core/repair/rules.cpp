#include "core/repair/rules.h"

#include <memory>

namespace rondo::repair {

RepairPolicy no_repairs() { return following({}); }

RepairPolicy worst_first(const Fleet& fleet, int threshold) {
  return [observer = std::make_shared<PlainObserver>(fleet),
          threshold](std::span<Trial* const> trials) {
    View view;
    for (Trial* trial : trials) {
      offer_worst_first(trial->state, threshold, view);
      trial->repair = observer->dispatch(view, trial->state, [](const Offer&) { return true; });
    }
  };
}

RepairPolicy riskiest_first(const Observer& observer) {
  return [&observer](std::span<Trial* const> trials) {
    View view;
    for (Trial* trial : trials) {
      observer.observe(trial->state, view);
      trial->repair = observer.dispatch(
          view, trial->state, [&](const Offer& offer) { return view.priors[offer.output] > 0; });
    }
  };
}

RepairPolicy following(RepairPlan plan) {
  return [plan = std::move(plan)](std::span<Trial* const> trials) {
    for (Trial* trial : trials) {
      if (trial->state.step < std::ssize(plan)) trial->repair = plan[trial->state.step];
    }
  };
}

}  // namespace rondo::repair
