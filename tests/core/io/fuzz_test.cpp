#include <cstdlib>
#include <nlohmann/json.hpp>

#include "core/repair/inspections.h"
#include "core/rota/read/match_rota.h"
#include "core/service/read/read_plan.h"
#include "tests/support/fleets.h"
#include "tests/support/rotas.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace repair;
using namespace rota;
using namespace service;

std::string mutated(std::string text, Random& random) {
  static const std::vector<std::string> pieces = {",",
                                                  ";",
                                                  "\t",
                                                  "\n",
                                                  "\"",
                                                  "=\"",
                                                  "-",
                                                  ":",
                                                  ".",
                                                  " ",
                                                  "/",
                                                  "0",
                                                  "7",
                                                  "1e308",
                                                  "-1e308",
                                                  "99999999999999999999",
                                                  "null",
                                                  "[",
                                                  "]",
                                                  "{",
                                                  "}",
                                                  "[]",
                                                  "{}",
                                                  "°",
                                                  "\xFF",
                                                  "\xC3",
                                                  std::string(1, '\0'),
                                                  "pm",
                                                  "h",
                                                  "mon",
                                                  "N",
                                                  "'",
                                                  "*a",
                                                  "&a ",
                                                  "_SECTION",
                                                  "(",
                                                  "sep="};
  for (int changes = 1 + random.below(3); changes > 0; --changes) {
    const size_t at = random.below(text.size() + 1);
    const size_t length = random.below(random.chance(0.8) ? 4 : 40);
    const std::string copied = text.substr(random.below(text.size() + 1), random.below(30));
    text.replace(at, length,
                 random.chance(0.3) ? "" : (random.chance(0.8) ? random.pick(pieces) : copied));
  }
  return text;
}

/// A damaged file may be read or refused, but nothing else. RONDO_FUZZ_ROUNDS makes the run longer.
void fuzz(const std::vector<std::string>& samples,
          const std::function<void(const std::string&)>& read) {
  const char* wanted = std::getenv("RONDO_FUZZ_ROUNDS");
  const long rounds = wanted != nullptr ? std::strtol(wanted, nullptr, 10) : 1500;
  for (const std::string& sample : samples) ASSERT_NO_THROW(read(sample)) << sample;
  Random random(1);
  long refused = 0;
  for (long round = 0; round < rounds; ++round) {
    const std::string file = mutated(random.pick(samples), random);
    Faults faults;
    ASSERT_NO_THROW(refused += faults.attempt([&] { read(file); }) ? 0 : 1) << file;
  }
  EXPECT_GT(refused, rounds / 20);
  EXPECT_LT(refused, rounds);
}

const std::string kSites =
    "sites: {file: data}\ntravel: {speed: 30 km/h}\ncalendar: {depot: y, cycle: 2w, shift: 8-16, "
    "start: 2027-01-04}";

TEST(Fuzz, TablesOfSites) {
  fuzz(
      {"id;position;every (d);max_gap;days;open;patterns;load;last_visit;service\ny;50°30'N "
       "14°15'E;;;;;;;;\n"
       "\"a;b\";50,1 14,2;7;1w 2d;mon-wed,fri;9:00 am-1 pm;0 7|1 8;1.200,5;25 Dec 2026;1:30\n",
       R"({"type": "FeatureCollection", "features": [{"id": "y", "geometry": {"type": "Point", "coordinates": [1, 2]}, "properties": {"a": [[1], {"b": 2}]}}]})"},
      [](const std::string& file) { rota_from(kSites, file); });
}

TEST(Fuzz, TravelFiles) {
  const std::string weights =
      "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "
      "UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\n3\n";
  fuzz(
      {"title\n,a,b\nb,1.5,\na,0,2min\n", "0;1\n2;0\n", "from,to,time\na,b,1\nb,a,2\n",
       R"({"code": "Ok", "durations": [[0, 1], [null, 0]], "sources": [{"location": [1, 2]}, {"location": [3, 4]}]})",
       "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 1.3 2\n2 3 4\nEOF\n", weights,
       "2\n9 9 1 0 0\n0 1 1 1 1 N 5\n1 2 2 1 0 S 5\n"},
      [](const std::string& file) {
        problem_from("problem: service\nunit: minute\ntravel: {file: data}", file);
      });
}

TEST(Fuzz, Schedules) {
  const RotaProblem rota = rota_from(kSites, "id,lat,lon\ny,1,1\na,1,1.1\n");
  fuzz(
      {"date,weekday,crew,order,arrival,site,week,day,cycle_days\n2027-01-05,tue,0,1,09:00,a,1,1,"
       "14\n",
       R"({"schedule": {"period": 20160, "start": "2027-01-04", "shifts": [{"day": 1, "crew": 0, "visits": [{"site": "a", "time": 540}]}]}})"},
      [&](const std::string& file) {
        RotaProblem problem = rota;
        const RotaFile read = read_rota_file({"plan", file}, problem);
        follow_on(read, problem);
        broken_rules(problem, match_rota(read, problem));
      });
  const ServiceProblem single = problem_from(kFigure1);
  fuzz({"site,time,period\nv,0,4\nu,1,4\n"},
       [&](const std::string& file) { read_plan({"plan", file}, single); });
}

TEST(Fuzz, FleetsAndInspections) {
  fuzz({"id,condition,drops,shape,scale\na,50,0.5 0.5,,\nb,,,2,8\n"}, [](const std::string& file) {
    fleet_from("horizon: 9\nbudget: 1\nassets: {file: data}", file);
  });
  fuzz({"id,2001,2002-06\na,90,80\n", "id,date,ci\na,13/01/2020,9\na,4 Mar 21,8\n"},
       [](const std::string& file) { read_inspections({"records", file}, {}); });
}

}  // namespace
}  // namespace rondo::test
