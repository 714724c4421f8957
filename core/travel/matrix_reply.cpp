#include "core/travel/matrix_reply.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/io/limits.h"

namespace rondo {
namespace {

using Reply = nlohmann::json;

/// Returns null for a key that is not there, whatever `parent` is.
const Reply& member(const Reply& parent, const char* key) {
  static const Reply nothing;
  const auto found = parent.find(key);
  return found == parent.end() ? nothing : *found;
}

/// Reads [longitude, latitude].
std::optional<LatLon> pair_in(const Reply& pair) {
  if (!pair.is_array() || pair.size() < 2 || !pair[0].is_number() || !pair[1].is_number())
    return std::nullopt;
  return LatLon{pair[1].get<double>(), pair[0].get<double>()};
}

std::optional<Waypoint> waypoint_in(const Reply& place) {
  if (member(place, "lat").is_number() && member(place, "lon").is_number())
    return Waypoint{{place["lat"].get<double>(), place["lon"].get<double>()}};
  const std::optional<LatLon> location = pair_in(member(place, "location"));
  if (!location) return std::nullopt;
  Waypoint waypoint{*location};
  for (const char* key : {"distance", "snapped_distance"}) {
    if (member(place, key).is_number()) waypoint.moved_km = place[key].get<double>() / 1000;
  }
  return waypoint;
}

std::vector<std::optional<Waypoint>> waypoints_in(const Reply& places, size_t count) {
  // Older releases of Valhalla put the list inside another.
  if (places.is_array() && places.size() == 1 && places[0].is_array())
    return waypoints_in(places[0], count);
  std::vector<std::optional<Waypoint>> found;
  if (!places.is_array() || places.size() != count) return found;
  for (const Reply& place : places) found.push_back(waypoint_in(place));
  if (std::ranges::none_of(found, &std::optional<Waypoint>::has_value)) found.clear();
  return found;
}

/// Where a reply keeps one of its matrices.
struct ReplyMatrix {
  const Reply* rows = nullptr;
  const char* name = "";
  const char* key_in_cell = nullptr;  ///< It is null if the cells are bare numbers.

  [[nodiscard]] const Reply& cell(size_t row, size_t column) const {
    const Reply& whole = (*rows)[row][column];
    return key_in_cell == nullptr ? whole : member(whole, key_in_cell);
  }
};

// A tree of Nodes would take ten times the memory, so messages give rows and columns, not lines.
class ReplyReader {
 public:
  ReplyReader(std::string_view json, std::string name)
      : name_(std::move(name)), whole_(Reply::parse(json, nullptr, false)) {}

  [[nodiscard]] MatrixReply read() const {
    if (!whole_.is_object()) refuse("this is not valid JSON; save the engine's whole reply");
    refuse_a_failure();
    const auto [times, distances] = find_matrices();
    MatrixReply reply{.rows = times.rows->size(), .columns = times.rows->front().size()};
    if (std::max(reply.rows, reply.columns) > kMostSites)
      refuse(fmt::format("it has {} sites, and the limit is {}",
                         std::max(reply.rows, reply.columns), kMostSites));
    read_times(times, reply);
    if (has_shape_of(distances, reply)) read_distances(distances, reply);
    reply.sources = waypoints_in(member(whole_, "sources"), reply.rows);
    reply.destinations = waypoints_in(
        member(whole_, whole_.contains("targets") ? "targets" : "destinations"), reply.columns);
    return reply;
  }

 private:
  [[noreturn]] void refuse(std::string_view reason) const {
    throw InputError(fmt::format("{}: {}", name_, reason));
  }

  void refuse_a_failure() const {
    const Reply& code = member(whole_, "code");
    if (code.is_string() && code != "Ok")
      refuse(fmt::format("OSRM answered {} and gave no times; mend the request", code.dump()));
  }

  /// Returns the times and the distances.
  [[nodiscard]] std::array<ReplyMatrix, 2> find_matrices() const {
    const Reply& valhalla = member(whole_, "sources_to_targets");
    if (valhalla.is_array() && !valhalla.empty())
      return {{{&valhalla, "sources_to_targets", "time"},
               {&valhalla, "sources_to_targets", "distance"}}};
    // GraphHopper wraps the answer to a batch request as its "solution".
    for (const Reply* holder : {&whole_, &valhalla, &member(whole_, "solution")}) {
      for (const char* key : {"durations", "times"}) {
        const Reply& rows = member(*holder, key);
        if (rows.is_array() && !rows.empty())
          return {{{&rows, key}, {&member(*holder, "distances"), "distances"}}};
      }
    }
    const Reply& error = member(whole_, "error");
    for (const Reply* message : {&error, &member(error, "message"), &member(whole_, "message")}) {
      if (message->is_string())
        refuse(fmt::format("the engine answered {} and gave no times; mend the request",
                           message->dump()));
    }
    refuse(
        "this JSON has no \"durations\", \"times\" or \"sources_to_targets\"; give a matrix reply "
        "of OSRM, Valhalla, GraphHopper or openrouteservice that was asked for times");
  }

  static bool has_shape_of(const ReplyMatrix& matrix, const MatrixReply& reply) {
    return matrix.rows->is_array() && matrix.rows->size() == reply.rows &&
           std::ranges::all_of(*matrix.rows, [&](const Reply& row) {
             return row.is_array() && row.size() == reply.columns;
           });
  }

  void read_times(const ReplyMatrix& times, MatrixReply& reply) const {
    // Rounding makes OSRM give a little less than 0 for close places. Other tools write -1 for no
    // route, which must never be taken for no time.
    constexpr double kBelowRounding = -1;
    reply.seconds.reserve(reply.rows * reply.columns);
    for (size_t from = 0; from < reply.rows; ++from) {
      const Reply& row = (*times.rows)[from];
      if (!row.is_array() || row.size() != reply.columns)
        refuse(fmt::format("{}[{}] is not a row of {} times; the matrix must be square", times.name,
                           from, reply.rows));
      for (size_t to = 0; to < reply.columns; ++to) {
        const Reply& cell = times.cell(from, to);
        if (!cell.is_null() && (!cell.is_number() || cell.get<double>() <= kBelowRounding))
          refuse(
              fmt::format("{}[{}][{}] must be null, or seconds from 0 on", times.name, from, to));
        reply.seconds.push_back(cell.is_null() ? MatrixReply::kNoRoute
                                               : std::max(0.0, cell.get<double>()));
      }
    }
  }

  /// Valhalla and openrouteservice give distances in the unit that they were asked for.
  [[nodiscard]] double kilometres_in_a_unit() const {
    constexpr double kMile = 1.609344;
    const bool valhalla = whole_.contains("sources_to_targets");
    const Reply& unit =
        member(valhalla ? whole_ : member(member(whole_, "metadata"), "query"), "units");
    if (unit == "mi" || unit == "miles") return kMile;
    return valhalla || unit == "km" ? 1 : 1e-3;
  }

  /// Leaves the distances out unless every route has one.
  void read_distances(const ReplyMatrix& distances, MatrixReply& reply) const {
    const double unit = kilometres_in_a_unit();
    std::vector<float> km(reply.seconds.size());
    for (size_t at = 0; at < km.size(); ++at) {
      if (reply.seconds[at] == MatrixReply::kNoRoute) continue;
      const Reply& cell = distances.cell(at / reply.columns, at % reply.columns);
      if (!cell.is_number()) return;
      km[at] = static_cast<float>(std::max(0.0, unit * cell.get<double>()));
    }
    reply.km = std::move(km);
  }

  std::string name_;
  Reply whole_;
};

}  // namespace

MatrixReply MatrixReply::parse(std::string_view json, const std::string& name) {
  return ReplyReader(json, name).read();
}

}  // namespace rondo
