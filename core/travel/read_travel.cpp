#include "core/travel/read_travel.h"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "core/graph/square_matrix.h"
#include "core/io/config/names.h"
#include "core/io/positions.h"
#include "core/io/text/text.h"
#include "core/io/text/unicode.h"

namespace rondo {
namespace {

std::vector<Time> no_moves(const service::ServiceProblem& problem) {
  std::vector<Time> times(problem.sites.size() * problem.sites.size(),
                          service::ServiceProblem::kNoMove);
  return times;
}

std::vector<Time> from_matrix(const Setting& matrix, const service::ServiceProblem& problem) {
  std::vector<Time> times = no_moves(problem);
  const size_t sites = problem.sites.size();
  const auto rows =
      matrix.items(sites, fmt::format("a matrix of {} rows, one for each site", sites));
  for (int from = 0; from < problem.size(); ++from) {
    const auto row = rows[from].items(sites, fmt::format("{} times, one for each site", sites));
    for (int to = 0; to < problem.size(); ++to) {
      if (!row[to].given()) continue;
      const double time = problem.clock.duration(row[to]);
      if (from != to || time > 0) times[problem.pair(from, to)] = problem.clock.round(time);
    }
  }
  return times;
}

/// Floor plans list a neighbour twice where two corridors lead to it; in a config that is a slip.
std::vector<Time> from_edges(const Setting& edges, const service::ServiceProblem& problem,
                             bool may_repeat) {
  std::vector<Time> times = no_moves(problem);
  const Names site(problem.sites, "site");
  for (const Setting& edge : edges.items()) {
    const std::vector<Setting> parts = edge.items(3, "[from, to, time]");
    Time& known = times[problem.pair(site(parts[0]), site(parts[1]))];
    const Time time = problem.clock.whole_duration(parts[2]);
    if (known != service::ServiceProblem::kNoMove && known != time && !may_repeat) {
      edge.fail(fmt::format("gives a second time for the move from \"{}\" to \"{}\"; keep one",
                            parts[0].text(), parts[1].text()));
    }
    known = known == service::ServiceProblem::kNoMove ? time : std::min(known, time);
  }
  return times;
}

/// For each site, its row in the file's matrix.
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

std::vector<Time> from_file(const TravelFile& file, const Setting& path,
                            const std::vector<Entry>& entries,
                            const service::ServiceProblem& problem) {
  if (file.matrix.empty()) return from_edges(Setting(file.edges, "move"), problem, true);
  const std::vector<int> rows = rows_in(file, path, entries);
  std::vector<Time> times = no_moves(problem);
  for (int from = 0; from < problem.size(); ++from) {
    for (int to = 0; to < problem.size(); ++to) {
      const double time = file.matrix[rows[from] * file.sites.size() + rows[to]];
      if (time > 0 || (time == 0 && from != to))
        times[problem.pair(from, to)] = problem.clock.round(time);
    }
  }
  return times;
}

struct Position {
  double first = 0;
  double second = 0;
};

Position position_of(const Setting& site, const Setting& travel) {
  const bool by_speed = travel["speed"].given();
  const auto [first, second] = by_speed ? std::pair("lat", "lon") : std::pair("x", "y");
  for (const char* key : {first, second}) {
    if (site[key].given()) continue;
    const std::string need = fmt::format("travel.{} needs {} and {} for every site",
                                         by_speed ? "speed" : "metric", first, second);
    if (site.name().empty() && site.node().find(key) == nullptr) {
      throw InputError(fmt::format(
          "{}: no column is headed {}, and {}; name its header with sites.columns: {{{}: ...}}",
          *site.node().file, key, need, key));
    }
    site[key].reject(need);
  }
  return {site[first].number(), site[second].number()};
}

std::vector<Position> positions(const std::vector<Entry>& entries, const Setting& travel) {
  std::vector<Position> found;
  Faults faults;
  for (const Entry& entry : entries)
    faults.attempt([&] { found.push_back(position_of(entry.setting(), travel)); });
  faults.raise();
  return found;
}

template <typename Place, typename Measure>
std::vector<Time> between_all(const std::vector<Place>& places, const Setting& user,
                              const service::ServiceProblem& problem, Measure measure) {
  std::vector<Time> times = no_moves(problem);
  parallel_for(problem.size(), [&](std::int64_t job) {
    const int from = static_cast<int>(job);
    for (int to = 0; to < from; ++to) {
      const double time = measure(places[to], places[from]);
      if (time > static_cast<double>(kLongestDuration)) {
        user.fail(fmt::format("puts \"{}\" more than {} units from \"{}\"; use a larger unit",
                              problem.sites[from].id, kLongestDuration, problem.sites[to].id));
      }
      times[problem.pair(from, to)] = problem.clock.round(time);
    }
  });
  for_each_mirrored_pair(places.size(),
                         [&](size_t below, size_t above) { times[above] = times[below]; });
  return times;
}

std::vector<Time> from_metric(const Setting& travel, const std::vector<Entry>& entries,
                              const service::ServiceProblem& problem) {
  const Setting metric = travel["metric"];
  const bool euclidean = metric.choice({"euclidean", "manhattan"}) == 0;
  return between_all(positions(entries, travel), metric, problem,
                     [euclidean](const Position& a, const Position& b) {
                       const double dx = std::abs(a.first - b.first);
                       const double dy = std::abs(a.second - b.second);
                       return euclidean ? std::sqrt(dx * dx + dy * dy) : dx + dy;
                     });
}

std::vector<Time> from_speed(const Setting& travel, const std::vector<Entry>& entries,
                             const service::ServiceProblem& problem) {
  const Setting speed = travel["speed"];
  const double pace = read_kilometres_an_hour(speed);
  if (problem.clock.unit.empty()) speed.fail("needs a unit in the config, as in unit: minute");
  const double detour = travel["detour"].given() ? travel["detour"].positive() : 1.3;
  const double units_an_hour = 3600 / problem.clock.unit_seconds;
  std::vector<EarthPoint> points;
  for (const Position& position : positions(entries, travel))
    points.emplace_back(LatLon{position.first, position.second});
  return between_all(points, speed, problem, [&](const EarthPoint& a, const EarthPoint& b) {
    return a.kilometres_to(b) * detour / pace * units_an_hour;
  });
}

}  // namespace

double read_kilometres_an_hour(const Setting& speed) {
  static const std::map<std::string, double> factors = {
      {"km/h", 1}, {"kmh", 1}, {"kph", 1}, {"mph", 1.609344}, {"m/s", 3.6}};
  const std::string text = lower_case(speed.text());
  const size_t split = text.find_last_of("0123456789") + 1;
  const double count = parse_number(trim(text.substr(0, split))).value_or(0);
  const auto factor = factors.find(std::string(trim(text.substr(split))));
  if (count <= 0 || factor == factors.end()) {
    speed.reject("write a positive speed with its unit, such as 30 km/h, 20 mph or 1.5 m/s");
  }
  return count * factor->second;
}

void expect_position(const Setting& site, const Setting& travel) {
  if (travel["speed"].given() || travel["metric"].given()) position_of(site, travel);
}

std::vector<Time> read_travel(const Setting& travel, const TravelFile& file,
                              const std::vector<Entry>& entries,
                              const service::ServiceProblem& problem) {
  std::string source;
  for (const char* key : {"matrix", "edges", "metric", "speed", "file"}) {
    if (!travel[key].given()) continue;
    if (!source.empty()) travel[key].fail(fmt::format("stands beside \"{}\"; keep one", source));
    source = key;
  }
  if (travel["detour"].given() && source != "speed") {
    travel["detour"].fail("applies only to travel by speed; remove it");
  }
  if (source == "matrix") return from_matrix(travel["matrix"], problem);
  if (source == "edges") return from_edges(travel["edges"], problem, false);
  if (source == "metric") return from_metric(travel, entries, problem);
  if (source == "speed") return from_speed(travel, entries, problem);
  if (source == "file") return from_file(file, travel["file"], entries, problem);
  travel.fail("needs one of: speed, metric, matrix, edges or file, as in travel: {speed: 30 km/h}");
}

}  // namespace rondo
