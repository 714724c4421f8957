#include "core/travel/read_travel.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/config/names.h"
#include "core/io/config/text_files.h"
#include "core/io/text/text.h"
#include "core/travel/straight_lines.h"
#include "core/travel/through.h"

namespace rondo {
namespace {

TravelMatrix from_matrix(const Setting& matrix, const std::vector<Entry>& entries,
                         const Clock& clock) {
  TravelMatrix times(entries.size());
  const size_t sites = entries.size();
  const auto rows =
      matrix.items(sites, fmt::format("a matrix of {} rows, one for each site", sites));
  for (int from = 0; from < times.sites; ++from) {
    const auto row = rows[from].items(sites, fmt::format("{} times, one for each site", sites));
    for (int to = 0; to < times.sites; ++to) {
      if (!row[to].given()) continue;
      const double time = clock.duration(row[to]);
      if (from != to || time > 0) times(from, to) = clock.round(time);
    }
  }
  return times;
}

/// A floor plan lists a neighbour twice where two corridors lead to it. In a config, that is a
/// mistake.
TravelMatrix from_edges(const Setting& edges, const std::vector<Entry>& entries, const Clock& clock,
                        bool may_repeat) {
  TravelMatrix times(entries.size());
  const Names site(entries, "site");
  for (const Setting& edge : edges.items()) {
    const std::vector<Setting> parts = edge.items(3, "[from, to, time]");
    Time& known = times(site(parts[0]), site(parts[1]));
    const Time time = clock.whole_duration(parts[2]);
    if (known != TravelMatrix::kNoMove && known != time && !may_repeat) {
      edge.fail(fmt::format("gives a second time for the move from \"{}\" to \"{}\"; keep one",
                            parts[0].text(), parts[1].text()));
    }
    known = known == TravelMatrix::kNoMove ? time : std::min(known, time);
  }
  return times;
}

/// Finds each site's row in the file's matrix.
std::vector<int> rows_in(const TravelFile& file, const Setting& path,
                         const std::vector<Entry>& entries) {
  std::vector<Entry> named;
  named.reserve(file.sites.size());
  for (const Node& site : file.sites) named.push_back({.id = site.children.front().text});
  const Names labels(named, "row");
  const auto unknown =
      std::ranges::find_if(entries, [&](const Entry& entry) { return !labels.knows(entry.id); });
  // Without an id column, the sites have only their order to go by.
  const bool unnamed = std::ranges::none_of(
      entries, [](const Entry& entry) { return entry.keys.find("id") != nullptr; });
  const bool by_id = file.match != TravelFile::Match::kByOrder && unknown == entries.end();
  if (!by_id && file.match == TravelFile::Match::kById && !unnamed) {
    std::vector<std::string> ids(named.size());
    std::ranges::transform(named, ids.begin(), &Entry::id);
    unknown->setting()["id"].fail(fmt::format("is \"{}\", which {} has no label for; {}",
                                              unknown->id, path.text(), suggest(unknown->id, ids)));
  }
  if (!by_id && entries.size() != named.size()) {
    path.reject(
        fmt::format("it has times for {} sites, and the config has {}; give both the same sites, "
                    "in the same order",
                    named.size(), entries.size()));
  }
  std::vector<int> rows;
  rows.reserve(entries.size());
  for (const Entry& entry : entries)
    rows.push_back(by_id ? labels.find(entry.id) : static_cast<int>(rows.size()));
  return rows;
}

TravelMatrix from_file(const TravelFile& file, const Setting& path,
                       const std::vector<Entry>& entries, const Clock& clock) {
  if (file.matrix.empty()) return from_edges(Setting(file.edges, "move"), entries, clock, true);
  const std::vector<int> rows = rows_in(file, path, entries);
  TravelMatrix times(entries.size());
  for (int from = 0; from < times.sites; ++from) {
    for (int to = 0; to < times.sites; ++to) {
      const double time = file.matrix[rows[from] * file.sites.size() + rows[to]];
      if (time > 0 || (time == 0 && from != to)) times(from, to) = clock.round(time);
    }
  }
  return times;
}

TravelMatrix from_the_one_source(const Setting& travel, const TravelFile& file,
                                 const std::vector<Entry>& entries, const Clock& clock) {
  std::string source;
  for (const char* key : {"matrix", "edges", "metric", "speed", "file"}) {
    if (!travel[key].given()) continue;
    if (!source.empty()) travel[key].fail(fmt::format("stands beside \"{}\"; keep one", source));
    source = key;
  }
  if (travel["detour"].given() && source != "speed") {
    travel["detour"].fail("applies only to travel by speed; remove it");
  }
  if (source == "matrix") return from_matrix(travel["matrix"], entries, clock);
  if (source == "edges") return from_edges(travel["edges"], entries, clock, false);
  if (source == "metric") return travel_by_metric(travel, entries, clock);
  if (source == "speed") return travel_by_speed(travel, entries, clock);
  if (source == "file") return from_file(file, travel["file"], entries, clock);
  travel.fail("needs one of: speed, metric, matrix, edges or file, as in travel: {speed: 30 km/h}");
}

Through read_through(const Setting& root, const TravelFile& file, std::span<const Time> times,
                     int sites) {
  // Finding the quickest ways examines every move once for every site.
  constexpr std::int64_t kMostSitesTimesMoves = 4'000'000'000;
  const Setting travel = root["travel"];
  if (!travel["through"].given()) {
    const bool listed = travel["edges"].given() || (travel["file"].given() && file.matrix.empty());
    return listed && root["calendar"].given() ? Through::kWhereNoMoveIsListed : Through::kNowhere;
  }
  // A straight line is the quickest way already.
  if (!travel["through"].flag() || travel["speed"].given() || travel["metric"].given())
    return Through::kNowhere;
  const std::int64_t moves = std::ssize(times) - std::ranges::count(times, TravelMatrix::kNoMove);
  if (moves * sites > kMostSitesTimesMoves) {
    travel["through"].reject(fmt::format(
        "with {} sites it takes at most {} moves, and there are {}; list only the direct ones",
        sites, kMostSitesTimesMoves / sites, moves));
  }
  return Through::kEverywhere;
}

}  // namespace

void TravelReader::check_keys(const Setting& travel) {
  travel.allow({"speed", "detour", "metric", "matrix", "edges", "file", "labels", "sheet",
                "encoding", "decimal", "round", "cost_per_time", "through"});
}

const TravelFile& TravelReader::file(std::optional<size_t> sites) {
  const Setting travel = config_.root()["travel"];
  if (!file_) {
    file_ = travel["file"].given()
                ? read_travel_file(open_text_file(config_, travel), travel, clock_, sites)
                : TravelFile();
  }
  return *file_;
}

std::vector<Time> TravelReader::direct_times(const std::vector<Entry>& sites) {
  return from_the_one_source(config_.root()["travel"], file(sites.size()), sites, clock_).times;
}

void TravelReader::add_indirect_times(std::span<Time> times, int sites) {
  allow_passing(read_through(config_.root(), file(sites), times, sites), times, sites);
}

}  // namespace rondo
