#pragma once

#include <optional>

#include "core/travel/map/profile.h"

/// What OpenStreetMap's tags mean for a driver who is looking for somewhere to park.
namespace rondo {

/// The car's profile on public roads alone, at the speed limit, and with one time for every turn.
class ParkingProfile : public Profile {
 public:
  /// `turn_time` is for a change of direction at a junction.
  explicit ParkingProfile(double turn_time) : turn_time_(turn_time) {}

  [[nodiscard]] std::optional<Passage> passage(const Tags& way, bool forward) const override;
  [[nodiscard]] std::optional<double> delay(const Tags& node, bool forward) const override;
  [[nodiscard]] double turn_seconds(const Turn& turn) const final;
  [[nodiscard]] std::string restriction(const Tags& relation) const override;
  [[nodiscard]] bool turns_back_beside_one_way_roads() const final { return false; }

 private:
  double turn_time_;
  CarProfile car_;
};

/// The rules by which a run folder of format 1 was solved. They know fewer barriers and tags, and
/// its streets' ids and its policy depend on them.
class Format1ParkingProfile : public ParkingProfile {
 public:
  using ParkingProfile::ParkingProfile;

  [[nodiscard]] std::optional<Passage> passage(const Tags& way, bool forward) const override;
  [[nodiscard]] std::optional<double> delay(const Tags& node, bool forward) const override;
  [[nodiscard]] std::string restriction(const Tags& relation) const override;
};

}  // namespace rondo
