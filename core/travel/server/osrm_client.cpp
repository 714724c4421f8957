#include "core/travel/server/osrm_client.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>
#include <utility>

#include "core/io/errors.h"
#include "core/travel/matrix_reply.h"

namespace rondo {
namespace {

constexpr long kHttpOk = 200;
constexpr long kHttpUriTooLong = 414;

/// Returns nothing if the body is not a JSON object with this text in it.
std::string text_in(const HttpClient::Response& response, const char* key) {
  const nlohmann::json body = nlohmann::json::parse(response.body, nullptr, false);
  const auto found = body.find(key);
  return found != body.end() && found->is_string() ? found->get<std::string>() : "";
}

bool is_too_large(const HttpClient::Response& response) {
  return response.status == kHttpUriTooLong ||
         (response.status != kHttpOk && text_in(response, "code") == "TooBig");
}

std::string numbers_from(int first, int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), first);
  return fmt::format("{}", fmt::join(numbers, ";"));
}

}  // namespace

void OsrmClient::refuse(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", settings_.url.shown, cause));
}

HttpClient::Response OsrmClient::ask(std::string_view service, std::span<const LatLon> points,
                                     std::string_view options) {
  std::vector<std::string> pairs;
  pairs.reserve(points.size());
  for (const LatLon& point : points)
    pairs.push_back(fmt::format("{:.6f},{:.6f}", std::remainder(point[1], 360), point[0]));
  const Url& url = settings_.url;
  try {
    // A server has one profile, and ignores the name that a request must give.
    return http_.get(fmt::format("{}/{}/v1/driving/{}?generate_hints=false&{}{}{}", url.base,
                                 service, fmt::join(pairs, ";"), options,
                                 url.query.empty() ? "" : "&", url.query));
  } catch (const HttpFailure& failure) {
    refuse(
        fmt::format("the OSRM server cannot be asked: {}; check that it runs there, or raise "
                    "travel.timeout if it is slow",
                    failure.what()));
  }
}

void OsrmClient::expect_success(const HttpClient::Response& response) const {
  if (response.status == kHttpOk) return;
  const std::string code = text_in(response, "code");
  if (code.empty() || code == "InvalidUrl" || code == "InvalidService") {
    refuse(
        fmt::format("the server answered HTTP {}{}; give the address of an OSRM server, up to "
                    "where /table/v1 would follow",
                    response.status, code.empty() ? "" : ", " + code));
  }
  refuse(fmt::format("OSRM answered {}: {}", code, text_in(response, "message")));
}

bool OsrmClient::fill(RoadTable& table, std::span<const LatLon> sites, Block origins,
                      Block destinations) {
  std::vector<LatLon> points;
  for (const Block& block : {origins, destinations})
    std::ranges::copy(sites.subspan(block.first, block.count), std::back_inserter(points));
  const HttpClient::Response response = ask(
      "table", points,
      fmt::format("annotations=duration,distance&sources={}&destinations={}",
                  numbers_from(0, origins.count), numbers_from(origins.count, destinations.count)));
  if (is_too_large(response) && std::max(origins.count, destinations.count) > 1) return false;
  expect_success(response);
  if (!response.body.starts_with('{'))
    refuse("the server's answer is not JSON; give the address of an OSRM server");
  const MatrixReply reply = MatrixReply::parse(response.body, settings_.url.shown);
  if (std::cmp_not_equal(reply.rows, origins.count) ||
      std::cmp_not_equal(reply.columns, destinations.count) || reply.km.empty())
    refuse("the server's table lacks some times or distances; it must be OSRM 5.18 or later");
  size_t cell = 0;
  for (int from = origins.first; from < origins.first + origins.count; ++from) {
    for (int to = destinations.first; to < destinations.first + destinations.count; ++to, ++cell) {
      if (to == from || reply.seconds[cell] == MatrixReply::kNoRoute) continue;
      table.seconds[table.pair(from, to)] = static_cast<float>(reply.seconds[cell]);
      table.km[table.pair(from, to)] = reply.km[cell];
    }
  }
  for (size_t row = 0; row < reply.sources.size(); ++row) {
    if (const std::optional<Waypoint>& source = reply.sources[row])
      table.off_road_km[origins.first + row] = static_cast<float>(source->moved_km.value_or(0));
  }
  return true;
}

RoadTable OsrmClient::table(std::span<const LatLon> sites) {
  RoadTable table(sites.size());
  const auto fill_in_blocks_of = [&](int size) {
    const auto block_at = [&](int first) {
      return Block{first, std::min(size, table.sites() - first)};
    };
    for (int from = 0; from < table.sites(); from += size) {
      for (int to = 0; to < table.sites(); to += size) {
        if (!fill(table, sites, block_at(from), block_at(to))) return false;
      }
    }
    return true;
  };
  int size = std::min(settings_.table_limit, table.sites());
  while (!fill_in_blocks_of(size)) size /= 2;
  return table;
}

std::vector<Line> OsrmClient::route(std::span<const LatLon> points) {
  // As in a table, a route may leave each point in either direction.
  const HttpClient::Response response =
      ask("route", points, "continue_straight=false&overview=false&steps=true&geometries=geojson");
  if (is_too_large(response) && points.size() > 2) {
    const size_t middle = points.size() / 2;
    std::vector<Line> lines = route(points.first(middle + 1));
    std::ranges::move(route(points.subspan(middle)), std::back_inserter(lines));
    return lines;
  }
  expect_success(response);
  std::vector<Line> lines(points.size() - 1);
  try {
    const nlohmann::json reply = nlohmann::json::parse(response.body);
    for (size_t leg = 0; leg < lines.size(); ++leg) {
      for (const auto& step : reply.at("routes").at(0).at("legs").at(leg).at("steps")) {
        for (const auto& point : step.at("geometry").at("coordinates"))
          lines[leg].push_back({point.at(1).get<double>(), point.at(0).get<double>()});
      }
    }
  } catch (const nlohmann::json::exception&) {
    refuse("the server's answer is no route of OSRM's");
  }
  return lines;
}

}  // namespace rondo
