#include "core/parking/guide.h"

#include <algorithm>

namespace rondo::parking {
namespace {

/// Asks another guide about the town whose spots are merged.
class MergingGuide : public Guide {
 public:
  MergingGuide(const Town& town, GuideSettings settings, double bytes)
      : town_(town), merged_(town.merged()) {
    settings.merge = false;
    guide_ = Guide::make(merged_, settings, bytes);
  }

  StopReason study(const Sight& sight, const Deadline& deadline) override {
    return guide_->study(merged(sight), deadline);
  }
  [[nodiscard]] Guidance advise(const Sight& sight) const override {
    Guidance advice = guide_->advise(merged(sight));
    if (advice.take >= 0) advice.take = town_.best_free_spot(sight);
    return advice;
  }
  [[nodiscard]] std::string method() const override { return guide_->method(); }
  [[nodiscard]] int spots_tracked() const override { return guide_->spots_tracked(); }

 private:
  [[nodiscard]] Sight merged(const Sight& sight) const {
    Sight coarse{sight.street};
    for (const Spot& all : merged_.spots) {
      coarse.free.push_back(std::ranges::any_of(town_.spots_on[all.street],
                                                [&](int spot) { return sight.free[spot]; }));
    }
    return coarse;
  }

  const Town& town_;
  Town merged_;
  std::unique_ptr<Guide> guide_;
};

}  // namespace

GuideSettings GuideSettings::read(const Setting& root) {
  GuideSettings settings;
  if (root["tolerance"].given()) settings.tolerance = root["tolerance"].positive();
  if (root["prune"].given()) settings.prune = root["prune"].number(0, 0.5);
  if (root["upper_bound"].given())
    settings.ds_mpi = root["upper_bound"].choice({"mewt", "ds-mpi"}) == 1;
  settings.merge = root["merge"].flag_or(false);
  if (root["method"].given())
    settings.method = static_cast<Method>(
        root["method"].choice({"auto", "value-iteration", "best-spots", "brtdp"}));
  if (settings.prune > 0 || root["upper_bound"].given()) {
    if (settings.method != Method::kAuto && settings.method != Method::kBrtdp)
      root["method"].reject(
          "\"prune\" and \"upper_bound\" are for brtdp; remove them, or choose it");
    settings.method = Method::kBrtdp;
  }
  return settings;
}

std::unique_ptr<Guide> Guide::make(const Town& town, const GuideSettings& settings, double bytes) {
  if (settings.merge) return std::make_unique<MergingGuide>(town, settings, bytes);
  return (settings.method == GuideSettings::Method::kBrtdp ? brtdp_guide : iteration_guide)(
      town, settings, bytes);
}

}  // namespace rondo::parking
