#include "core/io/config/config.h"

#include "core/io/time/duration.h"
#include "tests/support/support.h"

namespace rondo::test {
namespace {

Config config_of(const std::string& text, std::vector<std::string> overrides = {}) {
  return Config({"plan.yaml", text}, {}, std::move(overrides));
}

TEST(Config, RefusesARepeatedKeyInYamlAndJson) {
  EXPECT_TRUE(refuses([] { config_of("a: 1\nb: 2\na: 3\n"); }, {"plan.yaml:3", "\"a\"", "line 1"}));
  EXPECT_TRUE(refuses([] { config_of("{\"a\": 1,\n\"a\": 3\n}"); }, {"plan.yaml:2", "line 1"}));
}

TEST(Config, SuggestsTheNearestKey) {
  const Config config = config_of("training:\n  stpes: 5\n");
  EXPECT_TRUE(refuses([&] { config.root()["training"].allow({"seed", "steps"}); },
                      {"plan.yaml:2", "training.stpes", "did you mean \"steps\""}));
}

TEST(Config, RefusesNumbersThatAreNotFinite) {
  for (const std::string text : {".nan", "nan", ".inf", "1e999", "12abc", "[1]"}) {
    const Config config = config_of("a: " + text);
    EXPECT_TRUE(refuses([&] { static_cast<void>(config.root()["a"].number()); },
                        {"plan.yaml:1", "finite"}));
  }
}

TEST(Config, NamesTheLineOfBrokenYaml) {
  EXPECT_TRUE(refuses([] { config_of("a: 1\nb: [1, 2\nc: }\n"); }, {"plan.yaml:", "YAML"}));
  EXPECT_TRUE(refuses([] { config_of("a: 1\n---\nb: 2\n"); }, {"second document"}));
  EXPECT_TRUE(refuses([] { config_of(""); }, {"plan.yaml", "problem: service"}));
}

TEST(Config, FollowsAnchorsAndMergeKeys) {
  const Config config = config_of("base: &base {x: 1, y: 2}\nother: {<<: *base, y: 3}\n");
  EXPECT_EQ(config.root()["other"]["x"].number(), 1);
  EXPECT_EQ(config.root()["other"]["y"].number(), 3);
  EXPECT_TRUE(refuses([] { config_of("a: &a [*a]"); }, {"alias"}));
}

TEST(Config, KeepsIdsAsText) {
  const Config yaml = config_of("ids: [007, 1.10, no]");
  EXPECT_EQ(yaml.root()["ids"].items()[0].text(), "007");
  EXPECT_EQ(yaml.root()["ids"].items()[1].text(), "1.10");
  EXPECT_EQ(yaml.root()["ids"].items()[2].text(), "no");
  EXPECT_EQ(config_of(R"({"id": "\ud83d\udeb2"})").root()["id"].text(), "🚲");
}

TEST(Config, OverridesReachIntoMapsAndLists) {
  const Config config = config_of("sites: [{x: 1}]", {"sites.0.x=5", "training.betas=[0.5, 0.6]"});
  EXPECT_EQ(config.root()["sites"].items()[0]["x"].number(), 5);
  EXPECT_EQ(config.root()["training"]["betas"].items()[1].number(), 0.6);
  EXPECT_TRUE(refuses([] { config_of("a: 1", {"a"}); }, {"override a", "key=value"}));
  EXPECT_TRUE(refuses([] { config_of("a: [1]", {"a.1=2"}); }, {"override a.1=2", "position"}));
}

TEST(Durations, ConvertToTheUnitAndRoundUp) {
  const Config config = config_of("unit: minute\ntimes: [90s, 1.1h, 14d, 4w, 2.5, 2 days]");
  const Clock clock = Clock::read(config.root()["unit"], config.root()["round"]);
  std::vector<Time> times;
  for (const Setting& time : config.root()["times"].items())
    times.push_back(clock.whole_duration(time));
  EXPECT_EQ(times, (std::vector<Time>{2, 66, 20160, 40320, 3, 2880}));
  EXPECT_EQ(clock.format(1510), "1d 1h 10min");
}

}  // namespace
}  // namespace rondo::test
