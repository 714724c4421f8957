#include "tests/support/archives.h"
#include "tests/support/tables.h"

namespace rondo::test {
namespace {

const std::string kKmlSites = R"(<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><name>North</name>
<Placemark><name><![CDATA[Tom & Co]]></name>
  <ExtendedData><Data name="every"><value>2d</value></Data></ExtendedData>
  <Point><coordinates>
    14.25,50.5,0
  </coordinates></Point></Placemark>
<Placemark><name>Drive</name><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>
</Folder>
<Placemark><name>b</name>
  <ExtendedData><SchemaData><SimpleData name="every">7d</SimpleData></SchemaData></ExtendedData>
  <MultiGeometry><Point><coordinates>14.3,50.6</coordinates></Point></MultiGeometry></Placemark>
</Document></kml>)";

const std::string kGpxSites = R"(<gpx version="1.1" xmlns:ogr="http://osgeo.org/gdal">
<wpt lat="50.5" lon="14.25"><name>Tom &amp; Co</name><extensions><ogr:every>2d</ogr:every></extensions></wpt>
<wpt lat="50.6" lon="14.3"><name>b</name></wpt>
<trk><name>Drive</name><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx>)";

TEST(MapFiles, GiveTheirPointsAndNameTheirShapes) {
  for (const std::string& file : {kKmlSites, zip_of({{"doc.kml", kKmlSites}}), kGpxSites}) {
    const ReadSites read = read_sites(file, ", columns: {id: name}");
    ASSERT_EQ(read.sites.size(), 2);
    EXPECT_EQ(read.sites[0].id, "Tom & Co");
    EXPECT_EQ(read.sites[0].lat, 50.5);
    EXPECT_EQ(read.sites[1].lon, 14.3);
    EXPECT_EQ(read.sites[0].payoff.latest, 2 * 1440);
    EXPECT_TRUE(is_one_with(read.warnings, {"left out", "\"Drive\""}));
  }
}

TEST(MapFiles, NameWhatIsWrong) {
  EXPECT_TRUE(refuses([] { read_sites("<kml>\n<Placemark>\n</kml>"); }, {"data:3", "damaged"}));
  EXPECT_TRUE(refuses([] { read_sites("<gpx><trk/></gpx>"); }, {"no points"}));
  EXPECT_TRUE(refuses(
      [] { read_sites("<kml>\n\n<Placemark><address>Main st</address></Placemark></kml>"); },
      {"data:3", "\"lat\" is empty"}));
}

const std::string kVrplibSites =
    "NAME : t\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 10\n"
    "NODE_COORD_SECTION\n1 0 0\n2 30 0\n3 30 40\nDEMAND_SECTION\n1 0\n3 5\n2 4\n"
    "SERVICE_TIME_SECTION\n1 0\n2 100\n3 200\nTIME_WINDOW_SECTION\n1 0 1000\n2 300 400\n3 500 600\n"
    "DEPOT_SECTION\n1\n-1\nEOF\n";

TEST(Vrplib, IsReadAsATableOfSites) {
  const ReadSites read = read_sites(
      kVrplibSites, ", columns: {open: [window start, window end]}, units: {open: minutes}",
      "{file: data}\ncalendar: {depot: 1, shift: 00:00-16:00}");
  EXPECT_EQ(read.sites[2].service, 200);
  EXPECT_EQ(read.rules[2].load, 5);
  EXPECT_EQ(read.rules[2].open.span().from, 500);
  EXPECT_TRUE(is_one_with(read.warnings, {"not read: CAPACITY;"}));
}

TEST(Vrplib, NamesWhatATravelFileDoesNotGive) {
  const ReadSites read = read_sites(
      Config({"plan.yaml", "problem: service\nsites: {defaults: {every: 9}}\ntravel: {file: data}"},
             {{"data", {"data", kVrplibSites}}}));
  EXPECT_TRUE(is_one_with(read.warnings,
                          {"DEMAND_SECTION", "SERVICE_TIME_SECTION", "TIME_WINDOW_SECTION"}));
}

}  // namespace
}  // namespace rondo::test
