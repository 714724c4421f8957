#include "tests/support/fuzz.h"

#include <nlohmann/json.hpp>

#include "core/parking/read_town.h"
#include "core/repair/inspections.h"
#include "core/rota/read/match_rota.h"
#include "core/rota/read/read_request.h"
#include "core/service/read/read_plan.h"
#include "core/service/read/read_problem.h"
#include "tests/support/archives.h"
#include "tests/support/fleets.h"
#include "tests/support/maps.h"
#include "tests/support/rotas.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace repair;
using namespace rota;
using namespace service;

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

TEST(Fuzz, ContractsInWords) {
  fuzz({"id,lat,lon,every,open,apart\ny,1,1,,,\n"
        "a,1,1.1,twice a week,\"Mo-Fr 09:00-12:00,13:00-18:00; Sa 10:00-13:00; PH off\",\n"
        "b,1,1.2,every 2 weeks,Apr-Oct Mo-Su 08:00-sunset; Dec 24 off,\n"
        "c,1,1.1,3 times a month,\"21:00-05:00, 07:00-10:00\",\n"},
       [](const std::string& file) { rota_from(kSites, file); });
}

TEST(Fuzz, MapFiles) {
  fuzz(
      {R"(<kml><Folder><Placemark><name>y</name><Point><coordinates>14.2,50.5,0</coordinates></Point>
<ExtendedData><Data name="service"><value>20min</value></Data></ExtendedData></Placemark>
<Placemark><name>b</name><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark></Folder></kml>)",
       R"(<gpx><wpt lat="50.5" lon="14.25"><name>y</name><extensions><a:load>2</a:load></extensions></wpt></gpx>)"},
      [](const std::string& file) {
        std::string config = kSites;
        rota_from(config.insert(config.find('}'), ", columns: {id: name}"), file);
      });
}

TEST(Fuzz, Workbooks) {
  const std::map<std::string, std::string> whole{
      {"_rels/.rels",
       "<Relationships><Relationship Id='b' Type='x/officeDocument' Target='book.xml'/>"
       "</Relationships>"},
      {"_rels/book.xml.rels",
       "<Relationships><Relationship Id='s' Type='x/worksheet' Target='sheet.xml'/>"
       "<Relationship Id='w' Type='x/sharedStrings' Target='words.xml'/>"
       "<Relationship Id='t' Type='x/styles' Target='looks.xml'/></Relationships>"},
      {"book.xml", "<workbook><sheets><sheet name='Sites' r:id='s'/></sheets></workbook>"},
      {"words.xml",
       "<sst><si><t>id</t></si><si><t>lat</t></si><si><r><t>l</t></r><r><t>on</t></r></si>"
       "<si><t>service</t></si><si><t>last_x005F_visit</t></si></sst>"},
      {"looks.xml",
       "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[h]:mm;@'/></numFmts><cellXfs>"
       "<xf numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='14'/></cellXfs></styleSheet>"},
      {"sheet.xml",
       "<worksheet><cols><col min='6' max='9' hidden='1'/></cols><sheetData><row r='1'>"
       "<c r='A1' t='s'><v>0</v></c><c t='s'><v>1</v></c><c t='s'><v>2</v></c>"
       "<c t='s'><v>3</v></c><c r='E1' t='s'><v>4</v></c></row>"
       "<row r='2'><c t='inlineStr'><is><t>y</t></is></c><c><v>1</v></c><c><v>1</v></c></row>"
       "<row r='4'><c t='str'><f>1</f><v>a</v></c><c><v>1</v></c><c><v>1.1</v></c>"
       "<c s='1'><v>0.02</v></c><c r='E4' s='2'><v>46380</v></c></row></sheetData>"
       "<mergeCells><mergeCell ref='F2:G4'/></mergeCells></worksheet>"}};
  fuzz({zip_of(whole)}, [](const std::string& file) { rota_from(kSites, file); });
  // A checksum stops most damage to the archive, so each part is also damaged before it is packed.
  for (const char* part : {"words.xml", "looks.xml", "sheet.xml"}) {
    fuzz({whole.at(part)}, [&](const std::string& xml) {
      auto parts = whole;
      parts[part] = xml;
      rota_from(kSites, zip_of(parts));
    });
  }
}

/// Reads a small firm and the request for its plan. `calendar` and `plan` may name the file.
void read_firm(const std::string& calendar, const std::string& plan, const std::string& file) {
  Config config({"firm.yaml", fmt::format(R"(
problem: service
unit: minute
sites: [{{id: y, x: 0, y: 0}}, {{id: a, x: 1, y: 1, every: 7d}}]
travel: {{metric: euclidean}}
calendar: {{depot: y, cycle: 1w, shift: 8-16, time_zone: Europe/Prague, crews: [{{name: Ann}}], {}}}
plan: {{start: 2027-03-10, {}}})",
                                          calendar, plan)},
                {{"data", {"data", file}}, {"data.ics", {"data.ics", file}}});
  read_plan_request(config, read_rota_problem(config), std::chrono::year(2027) / 3 / 1);
}

TEST(Fuzz, DaysOff) {
  const auto calendar_of = [](const std::string& event) {
    return "BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:1\nSUMMARY:Ann\n" + event +
           "\nEND:VEVENT\nEND:VCALENDAR\n";
  };
  fuzz({"crew,from,to\nAnn,2027-04-05,16 Apr 2027\n", "crew,date\nAnn,2027-04-05\n"},
       [](const std::string& file) { read_firm("away: {file: data}", "days: 7", file); });
  fuzz({calendar_of("DTSTART;VALUE=DATE:20270501\nDTEND;VALUE=DATE:20270503\n"
                    "RRULE:FREQ=YEARLY;BYMONTH=5;BYDAY=-1MO,2TU;UNTIL=20300101\nEXDATE:20280509"),
        calendar_of("DTSTART:20270301T230000Z\nDURATION:P1DT2H\nRDATE:20270601T100000Z\n"
                    "RRULE:FREQ=MONTHLY;INTERVAL=2;COUNT=9;BYMONTHDAY=1,-2;BYSETPOS=1"),
        calendar_of("DTSTART:20270301\nRRULE:FREQ=WEEKLY;INTERVAL=3;COUNT=4;WKST=SU;BYDAY=MO,FR")},
       [](const std::string& file) { read_firm("away: data.ics", "days: 7", file); });
}

TEST(Fuzz, VisitsDoneAndPinned) {
  fuzz({"site,date,status\na,2027-03-02,done\na,9 Mar 2027 10:15,missed\n"},
       [](const std::string& file) { read_firm("start: 2027-03-01", "done: {file: data}", file); });
  fuzz({"site,date,crew,time,extra\na,2027-03-11,Ann,09:00-11:00,no\na,15/03/2027,,10:15,yes\n"},
       [](const std::string& file) {
         read_firm("start: 2027-03-01", "pinned: {file: data}", file);
       });
}

TEST(Fuzz, StreetMaps) {
  GridMap map(2);
  const int south = map.add_way({0, 1}, {{"maxspeed", "20 mph"}, {"lanes", "2"}});
  const int east = map.add_way({1, 3}, {{"highway", "primary"}, {"maxheight", "12'6&quot;"}});
  map.add_way({3, 2, 0}, {{"name", "Mill Lane"}, {"width", "4.5 m"}});
  map.add_way({0, 3}, {{"route", "ferry"}, {"duration", "00:20"}});
  map.restrict(south, 1, east, {{"restriction", "no_left_turn"}});
  map.tag(2, {{"highway", "traffic_signals"}});
  const auto with_map = [](const std::string& yaml, const std::string& xml) {
    return Config({"town.yaml", yaml}, {{"town.osm", {"town.osm", xml}}});
  };
  constexpr double kShare = 0.3;
  for (const char* profile : {", profile: car", ", profile: bike", ", profile: foot"}) {
    fuzz(
        {map.xml()},
        [&](const std::string& xml) {
          Config config = with_map(GridMap::config({{0, 0.004}, {0.01, 0.004}}, profile), xml);
          read_service_problem(config);
        },
        kShare);
  }
  fuzz(
      {map.xml()},
      [&](const std::string& xml) {
        Config config = with_map(
            "problem: parking\nmap: {file: town.osm}\nstart: {lat: 0.004, lon: 0}\nspots: [{id: p, "
            "lat: 0.01, lon: 0.004, free: true, free_for: 60, taken_for: 60, walk: 5}]",
            xml);
        const parking::TownReader reader(config);
      },
      kShare);
}

TEST(Fuzz, TravelFiles) {
  const std::string weights =
      "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "
      "UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\n3\n";
  fuzz(
      {"title\n,a,b\nb,1.5,\na,0,2min\n", "0;1\n2;0\n", "from,to,time\na,b,1\nb,a,2\n",
       R"({"code": "Ok", "durations": [[0, 1], [null, 0]], "sources": [{"location": [1, 2]}, {"location": [3, 4]}]})",
       R"({"sources_to_targets": [[{"time": 0, "distance": 0}, {"time": 120, "distance": 0.9}], [{"time": 9, "distance": 1}, {"time": 0, "distance": 0}]]})",
       R"({"times": [[0, 120], [180, 0]], "distances": [[0, 900], [1500, 0]]})",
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
