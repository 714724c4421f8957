#include "core/parking/directions.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/travel/map/geometry.h"

namespace rondo::parking {
namespace {

/// Each kind of turn bends by up to so many degrees. Anything more is a U-turn.
constexpr double kStraightDegrees = 25, kSlightDegrees = 50, kPlainDegrees = 135,
                 kSharpDegrees = 170;

const Signpost& sign_of(const Town& town, int street) {
  static const Signpost blank;
  return town.signs.empty() ? blank : town.signs[street];
}

/// What a sentence calls the street.
std::string called(const Town& town, int street) {
  const Signpost& sign = sign_of(town, street);
  if (!sign.name.empty()) return sign.name;
  if (sign.roundabout) return "the roundabout";
  return sign.kind.empty() ? town.streets[street].id : sign.kind;
}

Instruction instruction(Manoeuvre turn, const Town& town, int street, std::string say) {
  const std::string& name = sign_of(town, street).name;
  return {turn, name.empty() ? std::nullopt : std::optional(name), std::move(say)};
}

/// In degrees to the right, where both headings are known.
std::optional<double> bend_into(const Town& town, int from, int to) {
  const std::optional<double> before = sign_of(town, from).last_heading;
  const std::optional<double> after = sign_of(town, to).first_heading;
  if (!before || !after) return std::nullopt;
  return bend_between(*before, *after);
}

/// If the road forks here, this gives the other branch's bend. A side street does not make a fork
/// of a road that keeps its name.
std::optional<double> other_branch(const Town& town, int from, int to) {
  const auto keeps_name = [&](int street) { return called(town, street) == called(town, from); };
  for (const int other : sign_of(town, from).ways_on) {
    const std::optional<double> bend = bend_into(town, from, other);
    if (other != to && bend && std::abs(*bend) <= kSlightDegrees &&
        (keeps_name(other) || !keeps_name(to)))
      return bend;
  }
  return std::nullopt;
}

Manoeuvre manoeuvre_into(const Town& town, int from, int to) {
  using enum Manoeuvre;
  const Signpost& here = sign_of(town, from);
  if (sign_of(town, to).roundabout) return here.roundabout ? kStraight : kRoundabout;
  if (here.roundabout) return kExit;
  const std::optional<double> bend = bend_into(town, from, to);
  if (!bend) return here.metres ? kStraight : kOnward;
  const double degrees = std::abs(*bend);
  if (degrees > kSharpDegrees) return kUTurn;
  if (!here.ends_at_a_junction) return kStraight;
  if (degrees > kPlainDegrees) return *bend < 0 ? kSharpLeft : kSharpRight;
  if (degrees > kSlightDegrees) return *bend < 0 ? kLeft : kRight;
  if (const std::optional<double> other = other_branch(town, from, to))
    return *bend < *other ? kSlightLeft : kSlightRight;
  const bool follows_the_road = !here.name.empty() && here.name == sign_of(town, to).name;
  if (degrees <= kStraightDegrees || follows_the_road) return kStraight;
  return *bend < 0 ? kSlightLeft : kSlightRight;
}

std::string_view verb_of(Manoeuvre turn) {
  switch (turn) {
    case Manoeuvre::kSlightLeft:
      return "Bear left";
    case Manoeuvre::kLeft:
      return "Turn left";
    case Manoeuvre::kSharpLeft:
      return "Turn sharp left";
    case Manoeuvre::kSlightRight:
      return "Bear right";
    case Manoeuvre::kRight:
      return "Turn right";
    case Manoeuvre::kSharpRight:
      return "Turn sharp right";
    case Manoeuvre::kUTurn:
      return "Make a U-turn";
    case Manoeuvre::kExit:
      return "Leave the roundabout";
    default:
      return "Continue";
  }
}

std::string sentence_for(Manoeuvre turn, const Town& town, int from, int to) {
  const Signpost& next = sign_of(town, to);
  const std::string street = called(town, to);
  if (next.roundabout)
    return turn == Manoeuvre::kRoundabout ? "Enter the roundabout" : "Stay on the roundabout";
  const bool alike = street == called(town, from) && turn != Manoeuvre::kExit;
  if (turn == Manoeuvre::kOnward && !next.junction.empty())
    return fmt::format("At {}, {} {}", next.junction, alike ? "go on along" : "drive into", street);
  if (alike && (turn == Manoeuvre::kStraight || turn == Manoeuvre::kUTurn))
    return fmt::format("{} on {}", verb_of(turn), street);
  // Two streets with no name are seldom one road.
  return fmt::format("{} {} {}", verb_of(turn), alike && !next.name.empty() ? "to stay on" : "into",
                     street);
}

std::string ordinal(int number) {
  constexpr std::array<std::string_view, 4> kEndings{"th", "st", "nd", "rd"};
  const bool regular = number % 10 > 3 || number / 10 % 10 == 1;
  return fmt::format("{}{}", number, kEndings.at(regular ? 0 : number % 10));
}

Instruction instruction_to_start(const Town& town, int street) {
  constexpr std::array<std::string_view, 8> kCompass{"north", "north-east", "east", "south-east",
                                                     "south", "south-west", "west", "north-west"};
  std::string say = "Start on " + called(town, street);
  if (const std::optional<double> degrees = sign_of(town, street).last_heading)
    say += fmt::format(", heading {}",
                       kCompass.at(std::lround((*degrees + 360) / 45) % kCompass.size()));
  return instruction(Manoeuvre::kStart, town, street, std::move(say));
}

/// Joins the instruction for each street to those before it, as far as a driver would.
class Narrator {
 public:
  Narrator(const Town& town, int start) : town_(town), here_(start) {
    begin(instruction_to_start(town, start));
  }

  void drive(int street) {
    ++step_;
    const Instruction next = instruction_to_drive(town_, here_, street);
    const bool circles =
        sign_of(town_, here_).roundabout && directions_.back().turn == Manoeuvre::kRoundabout;
    const bool goes_without_saying =
        next.turn == Manoeuvre::kStraight && called(town_, street) == called(town_, here_);
    if (circles) {
      pass_an_exit(street);
    } else if (!goes_without_saying) {
      begin(next);
    }
    Direction& direction = directions_.back();
    direction.seconds += std::ranges::find(town_.exits[here_], street, &Exit::street)->time;
    if (const std::optional<double> metres = sign_of(town_, street).metres)
      direction.metres = direction.metres.value_or(0) + *metres;
    for (const int spot : town_.spots_on[street]) direction.spots.push_back(town_.spots[spot].id);
    here_ = street;
  }

  std::vector<Direction> end_with(const Instruction& last) && {
    ++step_;
    begin(last);
    for (Direction& direction : directions_) {
      if (direction.metres) direction.metres = std::round(*direction.metres);
    }
    return std::move(directions_);
  }

 private:
  void begin(const Instruction& next) {
    directions_.push_back({next, step_});
    exits_passed_ = 0;
  }

  void pass_an_exit(int street) {
    const auto leaves = [&](int next) { return !sign_of(town_, next).roundabout; };
    if (std::ranges::any_of(sign_of(town_, here_).ways_on, leaves)) ++exits_passed_;
    if (!leaves(street)) return;
    static_cast<Instruction&>(directions_.back()) =
        instruction(Manoeuvre::kRoundabout, town_, street,
                    fmt::format("At the roundabout, take the {} exit into {}",
                                ordinal(exits_passed_), called(town_, street)));
  }

  const Town& town_;
  int here_;
  size_t step_ = 0;
  int exits_passed_ = 0;
  std::vector<Direction> directions_;
};

}  // namespace

bool has_signposts(const Town& town) {
  return std::ranges::any_of(
      town.signs, [](const Signpost& sign) { return !sign.name.empty() || sign.first_heading; });
}

Instruction instruction_to_drive(const Town& town, int from, int to) {
  const Manoeuvre turn = manoeuvre_into(town, from, to);
  return instruction(turn, town, to, sentence_for(turn, town, from, to));
}

Instruction instruction_to_park(const Town& town, int spot) {
  const Spot& its = town.spots[spot];
  return instruction(Manoeuvre::kPark, town, its.street,
                     fmt::format("Take spot {} on {}", its.id, called(town, its.street)));
}

std::vector<Direction> directions_along(const Town& town, const LikelyRoute& route) {
  Narrator narrator(town, route.streets.front());
  for (size_t step = 1; step < route.streets.size(); ++step) narrator.drive(route.streets[step]);
  if (route.take >= 0) return std::move(narrator).end_with(instruction_to_park(town, route.take));
  const int street = route.streets.back();
  return std::move(narrator).end_with(instruction(
      Manoeuvre::kCircle, town, street,
      fmt::format("Go round again from {}, until a spot comes free", called(town, street))));
}

}  // namespace rondo::parking
