#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/travel/road_table.h"
#include "core/travel/roads.h"
#include "core/travel/server/http_client.h"

namespace rondo {

struct OsrmSettings {
  Url url;
  /// The most origins, and the most destinations, in one request. This is osrm-routed's default.
  int table_limit = 100;
  HttpPatience patience;
};

/// Asks an OSRM server, by version 1 of its HTTP interface. Any failure is an InputError that names
/// the server and the cause.
class OsrmClient {
 public:
  explicit OsrmClient(OsrmSettings settings)
      : settings_(std::move(settings)), http_(settings_.patience) {}

  /// Asks in blocks, which shrink for as long as the server finds them too large.
  RoadTable table(std::span<const LatLon> sites);

  /// Returns the line from each of these points to the next.
  std::vector<Line> route(std::span<const LatLon> points);

 private:
  /// A run of sites with consecutive numbers.
  struct Block {
    int first = 0;
    int count = 0;
  };

  /// Returns false if the server finds the request too large.
  bool fill(RoadTable& table, std::span<const LatLon> sites, Block origins, Block destinations);
  HttpClient::Response ask(std::string_view service, std::span<const LatLon> points,
                           std::string_view options);
  void expect_success(const HttpClient::Response& response) const;
  [[noreturn]] void refuse(std::string_view cause) const;

  OsrmSettings settings_;
  HttpClient http_;
};

}  // namespace rondo
