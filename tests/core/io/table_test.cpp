#include "core/io/table/table.h"

#include <string>

#include "tests/support/support.h"

namespace rondo::test {
namespace {

using namespace service;

ServiceProblem sites_from(const std::string& table, const std::string& more = "") {
  return problem_from(
      "problem: service\ntravel: {metric: euclidean}\nsites: {file: data" + more + "}", table);
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

TEST(Table, ReadsEveryDialectAlike) {
  const std::vector<std::string> dialects = {
      "id,x,y\nCafé,1.5,2\n007,1200.25,-4\n",
      "\xEF\xBB\xBFID,X,Y\r\nCafé,1.5,2\r\n007,1200.25,-4",
      "id,x,y\rCafé,1.5,2\r007,1200.25,-4\r",
      "id;x;y\nCaf\xE9;1,5;2\n007;1.200,25;-4\n",
      "sep=;\nid;x;y\nCafé;1,5;2\n007;1 200,25;−4\n",
      "id,x,y\nCafé,\"1,5\",2\n007,\"1200,25\",-4\n",
      "id,x,y\nCafé,1.5,2\n007,\"1,200.25\",-4\n",
      "Sites; as of May, all\n\n id , x , y ,,\n,,,,\nCafé, 1.5, 2,,\n\n007,1200.25,-4,,\n,,,,\n",
      "note,id,x,y\n\"two\nlines, \"\"quoted\"\"\",Café,1.5,2\n5\" pipe,007,1200.25,-4\n",
      utf16(u"\uFEFFid\tx\ty\r\nCafé\t1,5\t2\r\n007\t1200,25\t-4\r\n", false),
      utf16(u"\uFEFFid,x,y\nCafé,1.5,2\n007,1200.25,-4\n", true),
      utf16(u"id,x,y\nCafé,1.5,2\n007,1200.25,-4\n", false),
  };
  for (const std::string& table : dialects) {
    SCOPED_TRACE(table);
    const ServiceProblem problem = sites_from(table);
    ASSERT_EQ(problem.size(), 2);
    EXPECT_EQ(problem.sites[0].id, "Café");
    EXPECT_EQ(problem.sites[1].id, "007");
    EXPECT_EQ(problem.sites[0].x, 1.5);
    EXPECT_EQ(problem.sites[1].x, 1200.25);
    EXPECT_EQ(problem.sites[1].y, -4);
  }
}

TEST(Table, AsksAboutACommaThatMayMarkThousands) {
  const std::string table = "x,y\n\"1,200\",0\n5,0\n";
  EXPECT_TRUE(
      refuses([&] { sites_from(table); }, {"data:2", "1,200", "thousands", "decimal: comma"}));
  EXPECT_EQ(sites_from(table, ", decimal: comma").sites[0].x, 1.2);
  EXPECT_EQ(sites_from(table, ", decimal: point").sites[0].x, 1200);
}

TEST(Table, SettlesAMarkByTheRestOfItsColumn) {
  EXPECT_EQ(sites_from("x;y\n1.200;0\n3,5;0\n").sites[0].x, 1200);
  EXPECT_EQ(sites_from("x;y\n1.200;0,5\n3.5;0\n").sites[0].x, 1.2);
}

TEST(Table, NamesTheLineOfEachFault) {
  EXPECT_TRUE(refuses([] { sites_from("id,x,y\n\"a\nb\",1,2\nc,,2\n"); },
                      {"data:4", "column \"x\"", "empty"}));
  EXPECT_TRUE(refuses([] { sites_from("id,x,y\na,1,5,2\n"); }, {"data:2", "4 cells"}));
  EXPECT_TRUE(refuses([] { sites_from("id,x,y\na,1,2\n\"b,1,2\nc,1,2\n"); }, {"data:3", "quote"}));
  EXPECT_TRUE(refuses([] { sites_from("id,x,y\n\"a,1,2\n\"b\",1,2\n"); }, {"data:2", "quote"}));
  EXPECT_TRUE(refuses([] { sites_from("id,x,y\na,1,2\na,3,4\n"); }, {"data:3", "\"a\"", "data:2"}));
  EXPECT_TRUE(refuses([] { sites_from("x,y,X\n1,2,3\n"); }, {"data:1", "both headed"}));
  EXPECT_TRUE(refuses([] { sites_from("x,y\n1,2,\n1.2.3,4\n"); }, {"data:3", "1.2.3"}));
  EXPECT_TRUE(refuses([] { sites_from("east,y\n1,2\n"); }, {"data: no column", "columns: {x:"}));
  EXPECT_TRUE(refuses([] { sites_from("PK\x03\x04"); }, {"workbook", "CSV"}));
}

TEST(Table, TakesColumnsDefaultsAndAddedSites) {
  const ServiceProblem problem = sites_from(
      "NÚMERO,x,y,service,owner\n7,0,0,,north\n8,3,4,2,south\n",
      ", columns: {id: Número}, defaults: {service: 9, every: 50}, add: [{id: depot, x: 0, y: 1}]");
  ASSERT_EQ(problem.size(), 3);
  EXPECT_EQ(problem.sites[0].id, "7");
  EXPECT_EQ(problem.sites[0].service, 9);
  EXPECT_EQ(problem.sites[1].service, 2);
  EXPECT_EQ(problem.sites[1].payoff(50), 1);
  EXPECT_EQ(problem.sites[1].notes.at(0).second, "south");
  EXPECT_EQ(problem.sites[2].service, 0);
}

TEST(Table, NumbersTheRowsWhenThereIsNoId) {
  EXPECT_EQ(sites_from("Title\n\nx,y\n0,0\n\n1,1\n").sites[1].id, "2");
}

TEST(Csv, KeepsTextFromBecomingAFormula) {
  EXPECT_EQ(csv_text("=1+1"), "\"'=1+1\"");
  EXPECT_EQ(csv_text("a \"b\", c"), "\"a \"\"b\"\", c\"");
  EXPECT_EQ(csv_text("plain"), "plain");
}

}  // namespace
}  // namespace rondo::test
