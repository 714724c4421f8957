#include "core/travel/map/street_map.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/run/cutoff.h"
#include "core/travel/map/geometry.h"
#include "core/travel/map/road_rules.h"
#include "core/travel/map/tag_values.h"

namespace rondo {
namespace {

std::optional<double> delay_at(const Extract& extract, const Profile& profile, OsmId node,
                               bool forward) {
  const auto tags = extract.node_tags.find(node);
  return tags == extract.node_tags.end() ? 0 : profile.delay(tags->second, forward);
}

Line line_of(const Extract& extract, const std::vector<OsmId>& nodes) {
  Line line;
  for (const OsmId node : nodes) {
    if (const auto known = extract.positions.find(node); known != extract.positions.end())
      line.push_back(known->second);
  }
  return line;
}

}  // namespace

StreetMap::StreetMap(const Extract& extract, const Profile& profile) {
  cut_ways(extract, profile);
  join(extract, profile);
  // A restriction with via ways copies streets, so the other restrictions must be applied first.
  for (const bool through_ways : {false, true}) {
    for (const Extract::Restriction& rule : extract.restrictions) {
      if (rule.via_ways.empty() != through_ways) apply(rule, profile.restriction(rule.tags));
    }
  }
  forbid_u_turns(profile);
  if (!streets_.empty()) find_bulk();
}

StreetMap::StreetMap(const Extract& extract, double turn_time)
    : StreetMap(extract, ParkingProfile(turn_time)) {}

void StreetMap::cut_ways(const Extract& extract, const Profile& profile) {
  std::vector<std::pair<const Extract::Way*, Passages>> open;
  std::unordered_map<OsmId, int> uses;
  for (const Extract::Way& way : extract.ways) {
    check_cutoff();
    const Passages passages{profile.passage(way.tags, true), profile.passage(way.tags, false)};
    if (!passages[0] && !passages[1]) continue;
    open.emplace_back(&way, passages);
    for (const OsmId node : way.nodes) ++uses[node];
  }
  const auto ends_a_street = [&](OsmId node) {
    return uses.at(node) > 1 || delay_at(extract, profile, node, true) != 0 ||
           delay_at(extract, profile, node, false) != 0;
  };
  for (const auto& [way, passages] : open) {
    check_cutoff();
    if (!streets_of_way_.contains(way->id)) cut_way(extract, *way, passages, ends_a_street);
  }
}

/// A way is also cut where its nodes leave the extract.
void StreetMap::cut_way(const Extract& extract, const Extract::Way& way, Passages passages,
                        const std::function<bool(OsmId)>& ends_a_street) {
  for (std::optional<Passage>& passage : passages) {
    if (!passage || !passage->crossing_seconds) continue;
    if (const double km = kilometres_along(line_of(extract, way.nodes)); km > 0)
      passage->speed = 3600 * km / *passage->crossing_seconds;
  }
  std::vector<OsmId> nodes;
  int pieces = 0;
  const auto end_piece = [&] {
    if (nodes.size() < 2) return;
    Line line = line_of(extract, nodes);
    Origin origin{.way = way.id,
                  .from = nodes.front(),
                  .to = nodes.back(),
                  .piece = static_cast<int>(streets_.size()),
                  .km = kilometres_along(line),
                  .two_way = passages[0] && passages[1],
                  .roundabout = is_roundabout(way.tags)};
    for (const std::optional<Passage>& passage : passages) {
      if (passage) {
        // Two nodes may lie on one point, but every street must take some time.
        constexpr double kShortestDrive = 0.1;
        origin.passage = *passage;
        streets_of_way_[way.id].push_back(static_cast<int>(streets_.size()));
        streets_.push_back({fmt::format("w{}.{}{}", way.id, pieces, origin.forward ? "" : "r"),
                            std::max(kShortestDrive, 3600 * origin.km / passage->speed), line});
        origins_.push_back(origin);
      }
      std::ranges::reverse(line);
      std::swap(origin.from, origin.to);
      origin.forward = false;
    }
    ++pieces;
  };
  for (const OsmId node : way.nodes) {
    if (!nodes.empty() && nodes.back() == node) continue;
    const bool known = extract.positions.contains(node);
    if (known) nodes.push_back(node);
    if (known && !ends_a_street(node)) continue;
    end_piece();
    nodes.assign(known ? 1 : 0, node);
  }
  end_piece();
}

void StreetMap::join(const Extract& extract, const Profile& profile) {
  std::unordered_map<OsmId, std::vector<int>> leaving;
  std::unordered_map<OsmId, int> arms;
  for (int street = 0; street < std::ssize(origins_); ++street) {
    const Origin& origin = origins_[street];
    leaving[origin.from].push_back(street);
    if (origin.piece != street) continue;
    ++arms[origin.from];
    ++arms[origin.to];
  }
  exits_.resize(streets_.size());
  for (int street = 0; street < std::ssize(origins_); ++street) {
    check_cutoff();
    const Origin& origin = origins_[street];
    const Line& line = streets_[street].line;
    const double arriving = heading(line[line.size() - 2], line.back());
    const std::optional<double> delay = delay_at(extract, profile, origin.to, origin.forward);
    for (const int next : leaving[origin.to]) {
      const Line& onward = streets_[next].line;
      const Turn turn{.degrees = bend_between(arriving, heading(onward[0], onward[1])),
                      .at_junction = arms[origin.to] > 2,
                      .back = turns_back(street, next),
                      .on_roundabout = origin.roundabout || origins_[next].roundabout};
      if (delay || turn.back)
        exits_[street].push_back(
            {next, streets_[next].time + profile.turn_seconds(turn) + delay.value_or(0)});
    }
  }
}

void StreetMap::forbid_u_turns(const Profile& profile) {
  std::unordered_map<OsmId, int> two_way_arms;
  for (const Origin& origin : origins_) two_way_arms[origin.to] += origin.two_way && !origin.copy;
  for (int street = 0; street < std::ssize(exits_); ++street) {
    const auto is_u_turn = [&](const Exit& turn) { return turns_back(street, turn.street); };
    const bool allowed =
        std::ranges::all_of(exits_[street], is_u_turn) ||
        (profile.turns_back_beside_one_way_roads() && two_way_arms[origins_[street].to] == 1);
    if (!allowed) std::erase_if(exits_[street], is_u_turn);
  }
}

void StreetMap::find_bulk() {
  component_sizes_ = rondo::component_sizes(exits_);
  const auto hub = std::ranges::max_element(component_sizes_) - component_sizes_.begin();
  std::vector<double> only_the_hub(streets_.size(), kNever);
  only_the_hub[hub] = 0;
  const std::vector<double> to_hub = shortest_times(reversed(exits_), only_the_hub);
  for (size_t street = 0; street < streets_.size(); ++street) {
    leads_to_bulk_.push_back(to_hub[street] < kNever);
    in_bulk_.push_back(leads_to_bulk_.back() && component_sizes_[street] == component_sizes_[hub]);
  }
}

StreetMap::Snap StreetMap::snap(const LatLon& point, const SnapOptions& options) const {
  Snap best;
  double best_score = kNever;
  for (int street = 0; street < std::ssize(streets_); ++street) {
    const bool parking = origins_[street].passage.may_stop && !origins_[street].copy;
    if (options.to_park ? !in_bulk_[street] || !parking : !leads_to_bulk_[street]) continue;
    const Line& line = streets_[street].line;
    for (size_t at = 1; at < line.size(); ++at) {
      const Foot foot = foot_on(line[at - 1], line[at], point);
      if (foot.metres >= best_score) continue;
      // Facing the wrong way counts as this many metres; the wrong kerb only breaks a tie.
      constexpr double kWrongWay = 20;
      const double score =
          foot.metres +
          (options.heading
               ? kWrongWay *
                     std::abs(bend_between(*options.heading, heading(line[at - 1], line[at]))) / 180
               : (foot.on_the_left == options.keep_left ? 0 : 0.01));
      if (score >= best_score) continue;
      best_score = score;
      best = {street, foot.metres};
    }
  }
  return best;
}

}  // namespace rondo
