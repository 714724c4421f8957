#include "core/service/strategy_policy.h"

#include <nlohmann/json.hpp>

#include "tests/support/support.h"

namespace rondo::test {
namespace {

const service::StrategyTable kLottery{
    {{.from = "a", .to = "b", .probability = 0.25, .to_memory = 2},
     {.from = "a", .to = "a", .probability = 0.75, .wait = 0.8},
     {.from = "b", .to = "a", .probability = 1, .from_memory = 2}}};

std::string draws_of(std::optional<std::uint64_t> seed) {
  service::StrategyPolicy policy(kLottery, seed);
  std::string sites;
  for (int draw = 0; draw < 200; ++draw) sites += policy.next("a", 0).site;
  return sites;
}

TEST(StrategyPolicy, DrawsMovesAndWaitsWithTheirChances) {
  constexpr int kDraws = 40'000;
  service::StrategyPolicy policy(kLottery, 1);
  double stays = 0;
  double waited = 0;
  for (int draw = 0; draw < kDraws; ++draw) {
    const service::StrategyPolicy::Step step = policy.next("a", 0);
    ASSERT_EQ(step.memory, step.site == "b" ? 2 : 0);
    stays += step.site == "a" ? 1 : 0;
    waited += static_cast<double>(step.wait);
  }
  EXPECT_NEAR(stays / kDraws, 0.75, 0.01);
  EXPECT_NEAR(waited / stays, 0.8 / (1 - 0.8), 0.1);
}

TEST(StrategyPolicy, RepeatsItselfOnlyWithASeed) {
  EXPECT_EQ(draws_of(7), draws_of(7));
  EXPECT_NE(draws_of(7), draws_of(8));
  EXPECT_NE(draws_of(std::nullopt), draws_of(std::nullopt));
}

TEST(StrategyPolicy, NamesWhatIsWrongWithAState) {
  service::StrategyPolicy policy(kLottery, 1);
  const auto answer = [&](const std::string& line) {
    return policy(Setting(parse_json_line({"line 1", line})));
  };
  EXPECT_EQ(answer(R"({"site": "b", "memory": 2, "wait": 5})").dump(),
            R"({"site":"a","memory":0,"wait":0})");
  EXPECT_TRUE(refuses([&] { answer(R"({"site": "c"})"); }, {"line 1", "site"}));
  EXPECT_TRUE(refuses([&] { answer(R"({"site": "b"})"); }, {"memory", "give 2"}));
  EXPECT_TRUE(refuses([&] { answer(R"({"site": "a", "memory": 1})"); }, {"memory is 1"}));
}

}  // namespace
}  // namespace rondo::test
