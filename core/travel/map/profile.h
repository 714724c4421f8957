#pragma once

#include <optional>
#include <string>

#include "core/travel/map/extract.h"

namespace rondo {

/// How a way is travelled in one direction.
struct Passage {
  double speed = 0;  ///< In km/h.
  /// A ferry may state the seconds for the whole way, which then stand in for the speed.
  std::optional<double> crossing_seconds;
  /// In the choice of a route, a second here counts as this many.
  double reluctance = 1;
  bool restricted = false;  ///< It is only for those who have business there.
  bool may_stop = true;
};

/// The change from one street to the next.
struct Turn {
  double degrees = 0;        ///< To the right. A left turn has less than 0.
  bool at_junction = false;  ///< More than two roads meet here.
  bool back = false;         ///< It is a U-turn.
  bool on_roundabout = false;
};

/// What a map's tags mean for one way of getting about.
class Profile {
 public:
  virtual ~Profile() = default;

  /// Returns nothing if the way is closed in this direction, along it or against it.
  [[nodiscard]] virtual std::optional<Passage> passage(const Tags& way, bool forward) const = 0;
  /// The seconds that are lost at a gate, a signal or a sign. Returns nothing for a barrier.
  [[nodiscard]] virtual std::optional<double> delay(const Tags& node, bool forward) const = 0;
  [[nodiscard]] virtual double turn_seconds(const Turn& turn) const = 0;
  /// Returns a value such as "no_left_turn", or nothing if the relation does not apply.
  [[nodiscard]] virtual std::string restriction(const Tags& relation) const = 0;
  /// A U-turn is always allowed at a dead end. This allows it wherever a two-way road ends.
  [[nodiscard]] virtual bool turns_back_beside_one_way_roads() const { return true; }
};

// The rules and figures of these three are those of OSRM 26.10's car.lua, bicycle.lua and foot.lua.

class CarProfile : public Profile {
 public:
  explicit CarProfile(bool keep_left = false) : keep_left_(keep_left) {}

  [[nodiscard]] std::optional<Passage> passage(const Tags& way, bool forward) const override;
  [[nodiscard]] std::optional<double> delay(const Tags& node, bool forward) const override;
  [[nodiscard]] double turn_seconds(const Turn& turn) const override;
  [[nodiscard]] std::string restriction(const Tags& relation) const override;

 private:
  bool keep_left_;
};

class BikeProfile : public Profile {
 public:
  explicit BikeProfile(bool keep_left = false) : keep_left_(keep_left) {}

  [[nodiscard]] std::optional<Passage> passage(const Tags& way, bool forward) const override;
  [[nodiscard]] std::optional<double> delay(const Tags& node, bool forward) const override;
  [[nodiscard]] double turn_seconds(const Turn& turn) const override;
  [[nodiscard]] std::string restriction(const Tags& relation) const override;

 private:
  bool keep_left_;
};

class FootProfile : public Profile {
 public:
  [[nodiscard]] std::optional<Passage> passage(const Tags& way, bool forward) const override;
  [[nodiscard]] std::optional<double> delay(const Tags& node, bool forward) const override;
  [[nodiscard]] double turn_seconds(const Turn& turn) const override;
  [[nodiscard]] std::string restriction(const Tags& /*relation*/) const override { return ""; }
};

/// Whether a node stops a cyclist or a walker, whose most specific access tag has this value.
bool stops_people(const Tags& node, const std::string& access);
/// Whether this value of an access tag shuts out a cyclist or a walker.
bool shuts_out_people(const std::string& access);

constexpr double kSecondsAtASignal = 2;
constexpr double kSecondsToTurnBack = 20;
/// In km/h, for a ferry that states no time and for a movable bridge.
constexpr double kCrossingSpeed = 5;

}  // namespace rondo
