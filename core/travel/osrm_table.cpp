#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/io/limits.h"
#include "core/io/text/encoding.h"
#include "core/travel/travel_file.h"

namespace rondo {
namespace {

using Reply = nlohmann::json;

/// Returns each waypoint's [longitude, latitude], or none if the reply leaves them out.
std::vector<std::array<double, 2>> locations(const Reply& reply, const char* key) {
  std::vector<std::array<double, 2>> found;
  if (!reply.contains(key)) return found;
  for (const Reply& waypoint : reply[key]) {
    const auto location = waypoint.find("location");
    if (location == waypoint.end() || !location->is_array() || location->size() < 2 ||
        !(*location)[0].is_number() || !(*location)[1].is_number())
      return {};
    found.push_back({(*location)[0], (*location)[1]});
  }
  return found;
}

}  // namespace

// A tree of Nodes would take ten times the memory, so messages give rows and columns, not lines.
TravelFile read_osrm_table(const InputFile& file, const Clock& clock) {
  const auto refuse = [&](const std::string& reason) {
    throw InputError(file.name + ": " + reason);
  };
  const Reply reply = Reply::parse(decode_text(file), nullptr, false);
  if (!reply.is_object()) refuse("this is not valid JSON; save OSRM's whole reply");
  if (reply.contains("code") && reply["code"].is_string() && reply["code"] != "Ok")
    refuse(
        fmt::format("OSRM answered {} and gave no times; mend the request", reply["code"].dump()));
  if (!reply.contains("durations") || !reply["durations"].is_array() || reply["durations"].empty())
    refuse(
        "this JSON has no \"durations\"; give a reply of OSRM's table service, asked with "
        "annotations=duration");
  if (clock.unit.empty())
    refuse("OSRM's times are seconds, so the config needs a unit, as in unit: minute");
  const Reply& rows = reply["durations"];
  if (rows.size() > kMostSites)
    refuse(fmt::format("it has {} sites, and the limit is {}", rows.size(), kMostSites));
  const auto sources = locations(reply, "sources");
  const auto destinations = locations(reply, "destinations");
  if (!sources.empty() && !destinations.empty() && sources != destinations)
    refuse("its sources and destinations differ; ask for the table without either");

  TravelFile travel;
  const Node location{.file = std::make_shared<std::string>(file.name)};
  for (size_t from = 0; from < rows.size(); ++from) {
    if (!rows[from].is_array() || rows[from].size() != rows.size())
      refuse(fmt::format("durations[{}] is not a row of {} times; the matrix must be square", from,
                         rows.size()));
    for (const Reply& cell : rows[from]) {
      const double units = cell.is_number() ? cell.get<double>() / clock.unit_seconds : -1;
      if (!cell.is_null() && (units < 0 || units > kLongestDuration))
        refuse(fmt::format("durations[{}][{}] must be null, or seconds from 0 on", from,
                           travel.matrix.size() % rows.size()));
      travel.matrix.push_back(cell.is_null() ? TravelFile::kNoMove : units);
    }
    Node& site = travel.add_site(location, std::to_string(from + 1));
    for (size_t axis = 0; axis < 2 && sources.size() == rows.size(); ++axis) {
      site.put({.kind = Node::Kind::kScalar,
                .file = location.file,
                .key = axis == 0 ? "lon" : "lat",
                .text = fmt::format("{}", sources[from][axis])});
    }
  }
  return travel;
}

}  // namespace rondo
