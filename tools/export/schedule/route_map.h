#pragma once

#include <string>
#include <utility>
#include <vector>

#include "tools/export/markup.h"
#include "tools/export/request.h"
#include "tools/export/schedule/itinerary.h"

namespace rondo {

/// What a page's map shows. Trips and legs refer to the sites by their numbers.
struct MapContent {
  struct Site {
    std::string name;
    service::Position position;
    std::string kind;  ///< This is its class in the style sheet.
    /// A click on the site shows these. A fact with no text is left out.
    std::string status;
    Named<std::string> facts;
  };
  struct Trip {
    std::string name;
    int day = 0;
    int crew = 0;
    std::vector<size_t> path;
    std::vector<std::pair<size_t, std::string>> stops;  ///< Each site, with the time.
  };

  std::vector<Site> sites;
  std::vector<Trip> trips;
  Shapes legs;
  Backdrop backdrop;
  bool has_days = false;
  Named<std::string> key;  ///< The words for each kind of site, where the map has any.
  std::string hint;
  std::string site_noun = "site";
};

/// The frame of a page's map, the data that route_map.js draws in it, and its key. Throws an
/// InputError if the request names a tile server in a form that a browser cannot use.
std::string route_map(const MapContent& content, const ExportRequest& request);
std::string route_map(const Itinerary& itinerary, const ExportRequest& request);

/// The style and the scripts of a page that has such a map.
PageAssets map_page_assets();

}  // namespace rondo
