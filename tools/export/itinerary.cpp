#include "tools/export/itinerary.h"

#include <map>

#include "tools/export/rota_export.h"

namespace rondo {

std::vector<size_t> Itinerary::Trip::path() const {
  std::vector<size_t> way;
  if (depot) way.push_back(*depot);
  for (const Visit& visit : visits) way.push_back(visit.place);
  way.push_back(way.front());
  return way;
}

Itinerary::Itinerary(const Json& result, const Json& about)
    : name(about["name"]),
      clock(clock_of(result)),
      period(result["schedule"]["period"]),
      has_shifts(is_rota(result)),
      partial(result.value("partial", false)) {
  std::map<std::string, size_t> numbers;
  for (const Json& site : about["sites"]) {
    numbers[site["site"]] = places.size();
    places.push_back({site["site"], site});
  }
  for (const Json& site : result["summary"]["sites"])
    places[numbers.at(site["site"])].summary = site;
  const auto visits_of = [&](const Json& round) {
    std::vector<Visit> visits;
    for (const Json& visit : round["visits"])
      visits.push_back({numbers.at(visit["site"]), visit["time"]});
    return visits;
  };
  if (!has_shifts) {
    trips.push_back({visits_of(result["schedule"])});
    return;
  }
  const Json& crews = result["summary"]["crews"];
  for (const Json& crew : crews) places[numbers.at(crew["depot"])].is_depot = true;
  for (const Json& shift : result["schedule"]["shifts"])
    trips.push_back(
        {visits_of(shift), shift, numbers.at(crews[shift["crew"].get<size_t>()]["depot"])});
}

std::string Itinerary::time_text(Time time) const {
  return has_shifts ? clock.time_of_day(time) : clock.format(time);
}

}  // namespace rondo
