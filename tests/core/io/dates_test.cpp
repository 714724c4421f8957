#include "core/io/time/dates.h"

#include "tests/support/support.h"

namespace rondo::test {
namespace {

std::string read(const std::string& text, const std::vector<std::string>& neighbours = {}) {
  const Node cell{.kind = Node::Kind::kScalar, .text = text};
  return iso_date(DateReader(neighbours, DateOrder::kUnknown, "")(Setting(cell)));
}

TEST(Dates, ReadAsPeopleWriteThem) {
  for (const char* text : {"2026-03-04", "2026/3/4", "4.3.2026", "04.03.26", "4. 3. 2026",
                           "4 Mar 2026", "04-Mar-26", "March 4th, 2026", "Wed, 4 March 2026",
                           "20260304", "46085", "2026-03-04T08:30:00Z", "2026-03-04 00:00"}) {
    EXPECT_EQ(read(text), "2026-03-04") << text;
  }
}

TEST(Dates, TakeTheirOrderFromTheirNeighboursOrAsk) {
  EXPECT_EQ(read("03/04/2026", {"25/12/2026"}), "2026-04-03");
  EXPECT_EQ(read("03/04/2026", {"12/25/2026"}), "2026-03-04");
  EXPECT_TRUE(refuses([] { read("03/04/2026"); }, {"2026-04-03", "2026-03-04"}));
  EXPECT_TRUE(refuses([] { read("12/25/2026", {"25/12/2026"}); }, {"day first"}));
  for (const char* text : {"2026-02-30", "soon", "4 Mar", "1/2/3/4", "99999999999", "2026-13-01"})
    EXPECT_TRUE(refuses([&] { read(text); }, {"must be a date"})) << text;
}

}  // namespace
}  // namespace rondo::test
