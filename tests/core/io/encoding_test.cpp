#include "core/io/text/encoding.h"

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "core/collection/read_collection.h"
#include "core/io/config/text_files.h"
#include "core/service/read/read_problem.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// The bytes of UTF-16 or UTF-32 text.
template <typename Unit>
std::string wide_bytes(const Unit* text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : std::basic_string_view<Unit>(text)) {
    for (size_t at = 0; at < sizeof(Unit); ++at)
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof(Unit) - 1 - at : at));
  }
  return bytes;
}

struct IdsRead {
  std::vector<std::string> ids, warnings;
};

IdsRead read_ids(const std::string& yaml, const std::string& data) {
  Config config({"plan.yaml", "problem: service\n" + yaml}, {{"data", {"data", data}}});
  IdsRead read;
  for (const service::Site& site : service::read_service_problem(config).sites)
    read.ids.push_back(site.id);
  read.warnings = config.warnings();
  return read;
}

IdsRead read_table_ids(const std::string& table, const std::string& keys = "") {
  return read_ids("travel: {metric: euclidean}\nsites: {file: data" + keys + "}", table);
}

const char* const kCzechTable = "id,x,y\n\x8E\xEF\xE1r,1,2\n";

TEST(Encoding, ObeysTheKeyOfATable) {
  const std::vector<std::array<std::string, 3>> cases = {{"windows-1250", "T\xF8\xE8\xE1", "Třčá"},
                                                         {"Latin2", "\xAE\xEF", "Žď"},
                                                         {"cp852", "\xA6\xD4", "Žď"},
                                                         {"CP1251", "\xCC\xE8\xF0", "Мир"},
                                                         {"macintosh", "Z\x9Frich", "Zürich"},
                                                         {"shift_jis", "\x95\x5C\x83\x7C", "表ポ"},
                                                         {"windows-1252", "\x80\xE9", "€é"},
                                                         {"utf-8", "Žď", "Žď"}};
  for (const auto& [encoding, bytes, id] : cases) {
    const IdsRead read = read_table_ids("id,x,y\n" + bytes + ",1,2\n", ", encoding: " + encoding);
    EXPECT_THAT(read.ids, ElementsAre(id)) << encoding;
    EXPECT_THAT(read.warnings, IsEmpty()) << encoding;
  }
}

TEST(Encoding, SaysWhichWasTakenAndNamesTheKey) {
  // Windows-1252 leaves 0x81 undefined, and Windows reads it as the control of that number.
  const IdsRead read = read_table_ids("id,x,y\nPe\xF1\x61lver \x80\x81,1,2\n");
  EXPECT_THAT(read.ids, ElementsAre("Peñalver €\xC2\x81"));
  EXPECT_THAT(read.warnings, ElementsAre(AllOf(HasSubstr("data:"), HasSubstr("windows-1252"),
                                               HasSubstr("sites.encoding"))));
}

TEST(Encoding, ReadsEveryFormOfUnicodeWithoutAWord) {
  for (const bool big_endian : {false, true}) {
    for (const std::string& table :
         {wide_bytes(u"\uFEFFid\tx\ty\r\nŽď𝄞\t1\t2\r\n", big_endian),
          wide_bytes(u"id\tx\ty\r\nŽď𝄞\t1\t2\r\n", big_endian),
          wide_bytes(u"Остановки\nid,x,y\nŽď𝄞,1,2\n", big_endian) + '\x1A',
          wide_bytes(U"\uFEFFid,x,y\nŽď𝄞,1,2\n", big_endian),
          std::string("id,x,y\nŽď𝄞,1,2\n\x1A")}) {
      const IdsRead read = read_table_ids(table);
      EXPECT_THAT(read.ids, ElementsAre("Žď𝄞")) << table;
      EXPECT_THAT(read.warnings, IsEmpty()) << table;
    }
  }
}

TEST(Encoding, LetsAByteOrderMarkOverruleTheKey) {
  for (const std::string& table :
       {std::string("\uFEFFid,x,y\nŽď,1,2\n"), wide_bytes(u"\uFEFFid,x,y\nŽď,1,2\n", false)}) {
    const IdsRead read = read_table_ids(table, ", encoding: windows-1250");
    EXPECT_THAT(read.ids, ElementsAre("Žď"));
    EXPECT_THAT(read.warnings, IsEmpty());
  }
}

TEST(Encoding, WarnsOfAKeyThatOutlivedItsFile) {
  const IdsRead read = read_table_ids("id,x,y\né,1,2\n", ", encoding: windows-1252");
  EXPECT_THAT(read.ids, ElementsAre("Ã©"));
  EXPECT_THAT(read.warnings, ElementsAre(HasSubstr("looks like UTF-8")));
}

TEST(Encoding, RefusesWhatItCannotDecode) {
  EXPECT_TRUE(refuses([] { read_table_ids(kCzechTable, ", encoding: czech"); },
                      {"plan.yaml:3", "sites.encoding", "czech", "windows-1250"}));
  EXPECT_TRUE(
      refuses([] { read_table_ids(kCzechTable, ", encoding: utf-8"); }, {"data:2", "utf-8"}));
  EXPECT_TRUE(refuses([] { read_table_ids(std::string("id,x,y\na,1") + '\0' + ",2\nb,3,4\n"); },
                      {"not a text file"}));
}

TEST(Encoding, AppliesToTravelFiles) {
  const std::string matrix = ",\x8E\xEF,q\n\x8E\xEF,0,1\nq,2,0\n";
  EXPECT_THAT(read_ids("travel: {file: data, encoding: cp1250}", matrix).ids,
              ElementsAre("Žď", "q"));
  EXPECT_THAT(read_ids("travel: {file: data}", matrix).warnings,
              ElementsAre(HasSubstr("travel.encoding")));
}

TEST(Encoding, AppliesToATableOfEdges) {
  Config config({"plan.yaml",
                 "problem: collection\nnodes: [{id: Žď, rate: 1, survival: 0.5}]\nstart: Žď\n"
                 "edges: {file: data, encoding: cp1250}"},
                {{"data", {"data", "from,to\n\x8E\xEF,\x8E\xEF\n"}}});
  EXPECT_NO_THROW(collection::read_collection(config));
}

TEST(Encoding, WarnsOfAConfigThatIsNotUnicode) {
  const IdsRead read = read_ids("sites: [{id: Caf\xE9}]\ntravel: {matrix: [[1]]}", "");
  EXPECT_THAT(read.ids, ElementsAre("Café"));
  EXPECT_THAT(read.warnings, ElementsAre(AllOf(HasSubstr("plan.yaml"), HasSubstr("windows-1252"))));
}

TEST(Encoding, GivesAScheduleThatOfTheSitesUnlessItIsUnicode) {
  const Config config({"plan.yaml", "sites: {file: data, encoding: cp1250}"});
  InputFile legacy{"visits.csv", "\x8E\xEF"};
  EXPECT_THAT(adopt_encoding_of_sites(legacy, config).value_or(""), HasSubstr("cp1250"));
  EXPECT_EQ(decode_text(legacy), "Žď");
  InputFile unicode{"visits.csv", "Žď"};
  EXPECT_FALSE(adopt_encoding_of_sites(unicode, config));
  EXPECT_EQ(decode_text(unicode), "Žď");
}

TEST(Unicode, FindsAnIdHoweverItsAccentsAreComposed) {
  const auto move_to = [](const std::string& id, const std::string& written) {
    problem_from("problem: service\nsites: [{id: a}, {id: " + id + "}]\ntravel: {edges: [[a, " +
                 written + ", 1]]}");
  };
  EXPECT_NO_THROW(move_to("Mal\u00E1", "Mala\u0301"));
  EXPECT_NO_THROW(move_to("Vie\u0323\u0302t", "Vi\u1EC7t"));
  EXPECT_NO_THROW(move_to("\u0439", "\u0438\u0306"));
  for (const char* unlike : {"Mal\u00E4", "Mala\u0308", "Mala"})
    EXPECT_TRUE(refuses([&] { move_to("Mal\u00E1", unlike); }, {"no site has this id"}));
}

TEST(Unicode, FindsAHeaderInAnyCaseAndComposition) {
  EXPECT_THAT(read_table_ids("NU\u0301MERO,x,y\na,1,2\n", ", columns: {id: número}").ids,
              ElementsAre("a"));
  EXPECT_THAT(read_table_ids("ȘIR,x,y\na,1,2\n", ", columns: {id: șir}").ids, ElementsAre("a"));
}

TEST(Unicode, CutsTextOnlyBetweenCodePoints) {
  const std::string text = "a€b";  // The euro sign takes bytes 1 to 3.
  EXPECT_EQ(count_code_points(text), 3U);
  EXPECT_EQ(boundary_before(text, 3), 1U);
  EXPECT_EQ(boundary_before(text, 9), 5U);
}

}  // namespace
}  // namespace rondo::test
