#include "core/parking/audition.h"

#include <array>

#include "core/graph/counting.h"
#include "core/parking/kerb_bound.h"
#include "core/run/cutoff.h"
#include "core/run/parallel.h"
#include "core/run/statistics.h"

namespace rondo::parking {
namespace {

constexpr std::array kMissPenalties = {60.0, 120.0, 200.0, 350.0};
constexpr int kAuditionSearches = 640;
constexpr int kSearchesAtOnce = 32;
constexpr double kSecondsAfterAStop = 0.3;

class RuleGuide : public Guide {
 public:
  RuleGuide(Driver driver, std::unique_ptr<Guide> guide)
      : driver_(std::move(driver)), guide_(std::move(guide)) {}

  StopReason study(const Sight& sight, const Deadline& deadline) override {
    return guide_->study(sight, deadline);
  }
  [[nodiscard]] Guidance advise(const Sight& sight) const override {
    const Guidance bounds = guide_->advise(sight);
    const Guidance action = driver_(sight);
    return {action.take, action.drive, bounds.lower, bounds.upper};
  }
  [[nodiscard]] std::string method() const override { return guide_->method(); }
  [[nodiscard]] int spots_tracked() const override { return guide_->spots_tracked(); }

 private:
  Driver driver_;
  std::unique_ptr<Guide> guide_;
};

Driver penalised_driver(const Town& town, std::shared_ptr<const KerbBound> kerbs, double penalty) {
  return [&town, kerbs = std::move(kerbs), penalty](const Sight& sight) {
    return Guidance::best(town, sight, [&](const Exit& turn) {
      const double time = kerbs->estimate_after(turn, sight.free, penalty);
      return std::pair(time, time);
    });
  };
}

std::shared_ptr<const KerbBound> kerbs_by_walk(const Town& town) {
  std::vector<int> spots = numbers_below(static_cast<int>(town.spots.size()));
  // A spot that cannot be circled may be kept too, but one that can be must be among the first.
  std::ranges::stable_sort(spots, {}, [&](int spot) {
    return std::pair(town.laps[spot] == kNever, town.spots[spot].walk);
  });
  return std::make_shared<KerbBound>(town, spots);
}

}  // namespace

Driver RuleOfThumb::driver(const Town& town) const {
  return miss_penalty ? penalised_driver(town, kerbs_by_walk(town), *miss_penalty)
                      : nearest_free_driver(town);
}

std::optional<RuleOfThumb> audition(const Town& town, const Guide& guide, Random random,
                                    const Deadline& deadline) {
  std::vector<std::optional<RuleOfThumb>> candidates{std::nullopt, RuleOfThumb()};
  for (const double penalty : kMissPenalties) candidates.emplace_back(RuleOfThumb{penalty});
  constexpr size_t kPlainRule = 1;
  std::vector<std::vector<double>> savings(candidates.size());
  finishes_before({deadline, kSecondsAfterAStop}, [&] {
    std::vector<Driver> drivers{[&](const Sight& sight) { return guide.advise(sight); },
                                nearest_free_driver(town)};
    const auto kerbs = kerbs_by_walk(town);
    for (const double penalty : kMissPenalties)
      drivers.push_back(penalised_driver(town, kerbs, penalty));
    for (int first = 0; first < kAuditionSearches; first += kSearchesAtOnce) {
      std::vector<std::vector<double>> seconds(kSearchesAtOnce);
      parallel_for(kSearchesAtOnce, [&](std::int64_t search) {
        for (const Driver& driver : drivers)
          seconds[search].push_back(simulate_search(town, driver, random.fork({first + search})));
      });
      for (const std::vector<double>& search : seconds) {
        for (size_t at = 0; at < search.size(); ++at)
          savings[at].push_back(search[kPlainRule] - search[at]);
      }
    }
  });
  if (savings.front().empty()) return std::nullopt;
  // A saving over the plain rule counts only as far as it is unlikely to be luck.
  const auto sure_saving = [](const std::vector<double>& saved) {
    const double mean = mean_of(saved);
    return std::isfinite(mean) ? mean - standard_error_of(saved) : -kNever;
  };
  return candidates[std::ranges::max_element(savings, {}, sure_saving) - savings.begin()];
}

std::unique_ptr<Guide> acting_by(const RuleOfThumb& rule, const Town& town,
                                 std::unique_ptr<Guide> guide) {
  return std::make_unique<RuleGuide>(rule.driver(town), std::move(guide));
}

}  // namespace rondo::parking
