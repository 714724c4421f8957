#include "core/parking/read_town.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/io/time/duration.h"
#include "core/travel/map/backdrop.h"
#include "core/travel/map/road_rules.h"
#include "core/travel/read_position.h"
#include "core/travel/straight_lines.h"

namespace rondo::parking {
namespace {

constexpr size_t kMostTurns = 5'000'000;

double read_seconds(const Setting& time, bool may_be_zero = false) {
  constexpr double kShortest = 1e-3;
  constexpr double kLongest = 1e9;
  const double seconds = seconds_in(time);
  if (seconds < (may_be_zero ? 0 : kShortest) || seconds > kLongest) {
    time.reject(fmt::format("it must be {} time in seconds, from {} to {:g}, or one such as 3min",
                            may_be_zero ? "a" : "a positive", may_be_zero ? 0 : kShortest,
                            kLongest));
  }
  return seconds;
}

LatLon read_position(const Setting& keys) {
  return {read_latitude(keys), read_longitude(keys["lon"])};
}

const EntryKind& street_kind() {
  static const EntryKind kind{
      .noun = "street",
      .example = "{id: e1, from: a, to: b, time: 30}",
      .most = kMostStreets,
      .columns = {{"id", {"id", "street id", "street"}, Cells::kText},
                  {"from", {"from"}, Cells::kText},
                  {"to", {"to"}, Cells::kText},
                  {"time", {"time", "seconds"}, Cells::kTimes},
                  {"name", {"name", "street name"}, Cells::kText},
                  {.key = "heading", .headers = {"heading"}, .only_if_named = true}},
      .try_out = [](const Setting& street) { read_seconds(street["time"]); }};
  return kind;
}

EntryKind spot_kind(bool on_a_map) {
  EntryKind kind{
      .noun = "spot",
      .example = "{id: p, street: e1, free: false, free_for: 180, taken_for: 420, walk: 60}",
      .most = kMostSpots,
      .columns = {{"id", {"id", "spot id", "spot"}, Cells::kText},
                  // On a map, a column called "street" holds a name for people to read.
                  {"street", {on_a_map ? "street id" : "street", "street id"}, Cells::kText},
                  {"free", {"free", "available"}, Cells::kText},
                  {"free_for", {"free_for"}, Cells::kTimes},
                  {"taken_for", {"taken_for"}, Cells::kTimes},
                  {"walk", {"walk", "walk time"}, Cells::kTimes}}};
  for (const ColumnKind& column : position_columns()) {
    if (column.cells != Cells::kNumbers) kind.columns.push_back(column);
  }
  return kind;
}

void read_turn(const Setting& turn, const Names& street, Town& town) {
  const std::vector<Setting> parts = turn.items(3, "[from street, to street, extra seconds]");
  std::vector<Exit>& exits = town.exits[street(parts[0])];
  const auto found = std::ranges::find(exits, street(parts[1]), &Exit::street);
  if (found == exits.end()) {
    turn.fail(fmt::format(
        "names a turn from \"{}\" into \"{}\", which does not leave from its end; remove it",
        parts[0].text(), parts[1].text()));
  }
  if (parts[2].given()) {
    found->time = town.streets[found->street].time + read_seconds(parts[2], true);
  } else {
    exits.erase(found);
  }
}

}  // namespace

TownReader::TownReader(Config& config) {
  const Setting root = config.root();
  Faults faults;
  faults.attempt([&] {
    root.allow({"problem", "streets", "turns", "map", "spots", "start", "destination",
                "walking_speed", "tolerance", "method", "prune", "upper_bound", "merge", "simulate",
                "memory_limit_gb", "training"});
  });
  faults.attempt([&] {
    if (root["map"].given()) {
      read_map(config);
    } else {
      read_streets(config, faults);
    }
    faults.attempt([&] { town_.start = read_street(root["start"]); });
    if (root["destination"].given()) {
      root["destination"].allow({"lat", "lon"});
      town_.destination = read_position(root["destination"]);
    }
    if (root["walking_speed"].given())
      walking_speed_ = read_kilometres_an_hour(root["walking_speed"]);
    read_spots(config, faults);
  });
  faults.raise();
  town_.prepare();
}

void TownReader::read_streets(Config& config, Faults& faults) {
  const Setting root = config.root();
  std::vector<std::string> ends;
  std::map<std::string, std::vector<Exit>> leaving;
  for (const Entry& entry : gather_entries(config, street_kind(), faults)) {
    const Setting keys = entry.setting();
    Street& street = town_.streets.emplace_back(Street{entry.id});
    faults.attempt([&] { street.time = read_seconds(keys["time"]); });
    Signpost& sign = town_.signs.emplace_back();
    faults.attempt([&] {
      sign.junction = keys["from"].text();
      leaving[sign.junction].push_back({town_.size() - 1, street.time});
    });
    faults.attempt([&] {
      if (keys["name"].given()) sign.name = keys["name"].text();
      if (keys["heading"].given())
        sign.first_heading = sign.last_heading = keys["heading"].number(-360, 360);
    });
    ends.emplace_back();
    faults.attempt([&] { ends.back() = keys["to"].text(); });
  }
  street_names_ = Names(town_.streets, "street");
  size_t turns = 0;
  for (const std::string& end : ends) {
    turns += town_.exits.emplace_back(leaving[end]).size();
    if (turns > kMostTurns)
      root["streets"].fail(fmt::format(
          "make more than {} turns, which is the limit; use a smaller area", kMostTurns));
  }
  if (!root["turns"].given()) return;
  for (const Setting& turn : root["turns"].items())
    faults.attempt([&] { read_turn(turn, street_names_, town_); });
}

void TownReader::read_map(Config& config) {
  const Setting root = config.root();
  const Setting keys = root["map"];
  for (const char* key : {"streets", "turns"}) {
    if (root[key].given()) root[key].fail("stands beside \"map\"; keep one of the two");
  }
  keys.allow({"file", "turn_time", "drive_on", "snap_metres"});
  keep_left_ = keys["drive_on"].given() && keys["drive_on"].choice({"right", "left"}) == 1;
  if (keys["snap_metres"].given()) farthest_snap_ = keys["snap_metres"].positive();
  constexpr double kPapersTurnTime = 30;
  const Extract extract = Extract::parse(config.open(keys["file"], load_extract));
  const double turn_time =
      keys["turn_time"].given() ? read_seconds(keys["turn_time"], true) : kPapersTurnTime;
  const StreetMap& map = config.predates(2)
                             ? map_.emplace(extract, Format1ParkingProfile(turn_time))
                             : map_.emplace(extract, ParkingProfile(turn_time));
  if (map.streets().empty() || map.streets().size() > kMostStreets) {
    keys["file"].reject(fmt::format("it has {} streets for cars; cut out an area with from 1 to {}",
                                    map.streets().size(), kMostStreets));
  }
  town_.streets = map.streets();
  town_.exits = map.exits();
  town_.signs = signposts_of(map, extract);
  street_names_ = Names(town_.streets, "street");
}

int TownReader::snap(const Setting& keys, StreetMap::SnapOptions options) const {
  if (!map_) keys["lat"].fail("needs a map to lie on; give \"map\", or name a street");
  options.keep_left = keep_left_;
  const LatLon position = read_position(keys);
  const StreetMap::Snap found = map_->snap(position, options);
  if (found.metres <= farthest_snap_) return found.street;
  const bool swapped = map_->snap({position[1], position[0]}, options).metres <= farthest_snap_;
  keys["lat"].fail(
      fmt::format("and lon are {:.0f} m from the nearest usable street; {}", found.metres,
                  swapped ? "swap lat and lon" : "use a larger map, or raise map.snap_metres"));
}

int TownReader::read_street(const Setting& where) const {
  if (!where.is_map()) return street_names_(where);
  where.allow({"lat", "lon", "heading"});
  StreetMap::SnapOptions options;
  if (where["heading"].given()) options.heading = where["heading"].number(-360, 360);
  return snap(where, options);
}

Spot TownReader::read_spot(const Setting& keys) const {
  Faults faults;
  Spot spot;
  faults.attempt([&] { spot.free = keys["free"].flag_or(false); });
  faults.attempt([&] { spot.free_for = read_seconds(keys["free_for"]); });
  faults.attempt([&] { spot.taken_for = read_seconds(keys["taken_for"]); });
  faults.attempt([&] {
    const bool by_position = map_ && !keys["street"].given();
    if (by_position || keys["lat"].given()) spot.position = read_position(keys);
    spot.street = by_position ? snap(keys, {.to_park = true}) : street_names_(keys["street"]);
    if (keys["walk"].given() || !spot.position) {
      spot.walk = read_seconds(keys["walk"], true);
    } else if (town_.destination) {
      spot.walk = 3600 * kUsualDetour *
                  great_circle_kilometres(*spot.position, *town_.destination) / walking_speed_;
    } else {
      keys["walk"].reject(
          "give it in seconds, or give the config a destination: {lat: ..., lon: ...}");
    }
  });
  faults.raise();
  return spot;
}

void TownReader::read_spots(Config& config, Faults& faults) {
  EntryKind kind = spot_kind(map_.has_value());
  kind.try_out = [this](const Setting& keys) { std::ignore = read_spot(keys); };
  for (const Entry& entry : gather_entries(config, kind, faults)) {
    if (!faults.attempt([&] { town_.spots.push_back(read_spot(entry.setting())); })) continue;
    town_.spots.back().id = entry.id;
    town_.spots.back().notes = entry.notes;
  }
}

Backdrop TownReader::backdrop() const {
  if (!map_) return {};
  std::vector<LatLon> places{town_.streets[town_.start].line.back()};
  for (const Spot& spot : town_.spots) places.push_back(town_.streets[spot.street].line.back());
  if (town_.destination) places.push_back(*town_.destination);
  return backdrop_around(places, *map_);
}

Sight TownReader::read_sight(const Setting& line) const {
  line.allow({"street", "free"});
  Sight sight{read_street(line["street"]), std::vector<bool>(town_.spots.size())};
  const Names spot(town_.spots, "spot");
  for (const Setting& id : line["free"].items()) sight.free[spot(id)] = true;
  return sight;
}

}  // namespace rondo::parking
