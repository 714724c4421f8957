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
    : name(about.at("name")),
      clock(clock_of(result)),
      period(result.at("schedule").at("period")),
      has_shifts(is_rota(result)),
      partial(result.value("partial", false)) {
  std::map<std::string, size_t> numbers;
  for (const Json& site : about.at("sites")) {
    numbers[site.at("site")] = places.size();
    places.push_back({site.at("site"), site});
  }
  for (const Json& site : result.at("summary").at("sites"))
    places[numbers.at(site.at("site"))].summary = site;
  const auto visits_of = [&](const Json& round) {
    std::vector<Visit> visits;
    for (const Json& visit : round.at("visits"))
      visits.push_back({numbers.at(visit.at("site")), visit.at("time")});
    return visits;
  };
  if (!has_shifts) {
    trips.push_back({visits_of(result.at("schedule"))});
    return;
  }
  const Json& crews = result.at("summary").at("crews");
  for (const Json& crew : crews) places[numbers.at(crew.at("depot"))].is_depot = true;
  for (const Json& shift : result.at("schedule").at("shifts"))
    trips.push_back({visits_of(shift), shift,
                     numbers.at(crews.at(shift.at("crew").get<size_t>()).at("depot"))});
}

std::string Itinerary::time_text(Time time) const {
  return has_shifts ? clock.time_of_day(time) : clock.format(time);
}

}  // namespace rondo
