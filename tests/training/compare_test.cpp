#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/run/run_folder.h"
#include "rondo/api.h"
#include "tests/support/support.h"
#include "tests/support/ticking_clock.h"

namespace rondo::test {
namespace {

using api::Outcome;
using api::Variation;
using Texts = std::vector<std::string>;

/// Each site is 30 minutes from the yard and takes 3 hours, so a shift serves one, and a crew two
/// in a week. A visit is 4 hours at 10, and a shift costs 5.
constexpr const char* kThreeSites = R"(problem: service
unit: minute
sites:
  - {id: yard, x: 0, y: 0}
  - {id: a, x: 30, y: 0, service: 3h, every: 1w, pays: 100}
  - {id: b, x: 0, y: 30, service: 3h, every: 1w, pays: 100}
  - {id: c, x: -30, y: 0, service: 3h, every: 1w, pays: 100}
travel: {metric: euclidean}
calendar: {depot: yard, cycle: 1w, workdays: [mon, thu], shift: 8-13, contracts: hard,
           cost_per_hour: 10, shift_cost: 5}
training: {steps: 2, restarts: 1}
search: {effort: 0.05}
)";

class Comparisons : public ::testing::Test {
 protected:
  api::Comparison compared(const Texts& vary, int seeds = 1, api::RunContext context = {}) {
    api::CompareSettings wishes{.seeds = seeds};
    for (const std::string& text : vary) wishes.vary.push_back(Variation::parse(text));
    return api::compare(config, wishes, settings, std::move(context));
  }

  Scratch scratch;
  ConfigSource config = ConfigSource::from_text(kThreeSites);
  api::RunSettings settings{.device = "cpu", .out = scratch / "out", .overwrite = true};
};

api::Variant variant_costing(const std::string& name, const std::vector<double>& costs) {
  api::Variant variant{.name = name};
  for (const double cost : costs)
    variant.add({.outcome = Outcome::kComplete, .figures = {.cost = cost, .crews = 1}});
  return variant;
}

TEST(Variations, SplitOnlyAtCommasBetweenValues) {
  const auto values = [](const std::string& text) { return Variation::parse("k=" + text).values; };
  EXPECT_EQ(values("3..5, 9"), (Texts{"3", "4", "5", "9"}));
  EXPECT_EQ(values("4w..2w,90min"), (Texts{"4w", "3w", "2w", "90min"}));
  EXPECT_EQ(values("-1..+1"), (Texts{"-1", "+0", "+1"}));
  EXPECT_EQ(values(R"([a, b],{c: [1, 2], d: "],"},"x\", y",'it''s, so')"),
            (Texts{"[a, b]", R"({c: [1, 2], d: "],"})", R"("x\", y")", "'it''s, so'"}));
  EXPECT_EQ(values("St John's,../a.csv,a=b"), (Texts{"St John's", "../a.csv", "a=b"}));
  EXPECT_TRUE(refuses([&] { values("[a,b"); }, {"k=[a,b", "brackets"}));
  EXPECT_TRUE(refuses([&] { values("1,,2"); }, {"a value is missing"}));
  EXPECT_TRUE(refuses([&] { values("1d..4w"); }, {"same unit"}));
  EXPECT_TRUE(refuses([&] { values("1..1000000000"); }, {"the limit is 100"}));
  EXPECT_TRUE(refuses([] { Variation::parse("crews"); }, {"key=a,b,c"}));
}

TEST(Variations, CombineUpToALimit) {
  const auto combined = [](std::vector<Variation> vary) {
    return api::CompareSettings{std::move(vary)}.combinations();
  };
  EXPECT_EQ(combined({{"a", {"1", "2"}}, {"b", {"x", "y"}}}),
            (std::vector<Texts>{{"1", "x"}, {"1", "y"}, {"2", "x"}, {"2", "y"}}));
  EXPECT_TRUE(refuses([&] { combined({Variation::parse("a=1..11"), Variation::parse("b=1..10")}); },
                      {"110 variants"}));
  EXPECT_TRUE(refuses([&] { combined({{"a", {"1"}}, {"a", {"2"}}}); }, {"key is given twice"}));
  EXPECT_TRUE(refuses([&] { combined({Variation::parse("a=1..3,2")}); }, {"2 is given twice"}));
  EXPECT_TRUE(refuses([&] { combined({}); }, {"nothing to compare"}));
}

TEST_F(Comparisons, GiveFiguresForEachWeekWhateverTheCycle) {
  settings.overrides = {"calendar.crews=2"};
  const api::Comparison result = compared({"calendar.cycle=1w,3w", "unit=minute,hour"});
  ASSERT_EQ(result.variants.size(), 4);
  EXPECT_TRUE(result.weekly);
  EXPECT_EQ(result.variants[2].name, "cycle=3w & unit=minute");
  for (const size_t by_minute : {0, 2}) {
    const api::Figures& week = result.variants[by_minute].mean;
    EXPECT_NEAR(week.hours.value_or(0), 12, 1e-9);
    EXPECT_NEAR(week.cost.value_or(0), 135, 1e-9);
    EXPECT_NEAR(week.value.value_or(0), 300 - 135, 1e-6);
    EXPECT_EQ(week.late_visits, 0);
    EXPECT_FALSE(week.km);
  }
  // In hours the sites are 30 hours away, which the check finds without any training.
  const api::Variant& far = result.variants[1];
  EXPECT_EQ(far.outcome, Outcome::kInfeasible);
  ASSERT_EQ(far.runs.size(), 1);
  EXPECT_EQ(far.runs[0].reasons.size(), 3);
  EXPECT_TRUE(far.runs[0].run.empty());
  EXPECT_EQ(to_json(from_json<api::Comparison>(to_json(result))), to_json(result));
}

TEST_F(Comparisons, KeepAnInfeasibleVariantAsARowAndARun) {
  const api::Comparison result = compared({"calendar.crews=1,2"});
  const api::Variant& one = result.variants[0];
  EXPECT_EQ(one.outcome, Outcome::kInfeasible);
  EXPECT_EQ(one.mean.left_out, 1);
  EXPECT_EQ(one.mean.cost, 90);
  EXPECT_NE(one.runs[0].reasons.at(0).find(one.runs[0].left_out.at(0)), std::string::npos);
  EXPECT_TRUE(std::get<rota::RotaResult>(api::best_result(one.runs[0].run)).partial());
  EXPECT_EQ(result.best(), 1);

  const Result trained = api::train(
      config, {.overrides = {"calendar.crews=2"}, .device = "cpu", .out = scratch / "alone"});
  EXPECT_EQ(api::export_run(result.variants[1].runs[0].run, api::Format::kCsv),
            api::export_run(base_of(trained).run, api::Format::kCsv));
}

TEST_F(Comparisons, NeverFavourAVariantThatIsCheapByLeavingSitesOut) {
  settings.overrides = {"calendar.contracts=drop"};
  const api::Comparison result = compared({"calendar.crews=1,2"});
  EXPECT_EQ(result.variants[0].outcome, Outcome::kLeavesOut);
  EXPECT_LT(result.variants[0].mean.cost, result.variants[1].mean.cost);
  EXPECT_EQ(result.best(), 1);
  EXPECT_NE(api::comparison_text(result).find("Only crews=2 serves every site on time."),
            std::string::npos);
}

TEST_F(Comparisons, AddToNamedCrewsAndTakeFromThem) {
  settings.overrides = {"calendar.crews=[north, {name: 'south, 2', workdays: [mon]}]"};
  const api::Comparison result = compared(
      {"calendar.crews=same,1,3,+north,-north,-1,+'south, 2',+{name: late, workdays: [sat]}"});
  const std::vector<Texts> names{{},
                                 {"north"},
                                 {"north", "south, 2", "south, 2 (2)"},
                                 {"north", "south, 2", "north (2)"},
                                 {"south, 2"},
                                 {"north"},
                                 {"north", "south, 2", "south, 2 (2)"},
                                 {"north", "south, 2", "late"}};
  // The southern crew keeps its one workday, and so serves only one site.
  const std::vector<double> left_out{0, 1, 0, 0, 2, 1, 0, 0};
  for (size_t at = 0; at < names.size(); ++at) {
    EXPECT_EQ(result.variants.at(at).crew_names, names[at]);
    EXPECT_EQ(result.variants.at(at).mean.left_out, left_out[at]);
  }
  settings.overrides = {};
  EXPECT_EQ(compared({"calendar.crews=+1"}).variants[0].mean.crews, 2);
}

TEST_F(Comparisons, RefuseBeforeAnyTraining) {
  EXPECT_TRUE(refuses([&] { compared({"calendar.crews=2,3", "calendar.shift=8-13,soon"}); },
                      {"calendar.shift is \"soon\""}));
  EXPECT_TRUE(refuses([&] { compared({"calendar.crews=2,-nort,-1"}); }, {"-nort", "leaves none"}));
  settings.overrides = {"sites.1.crew=1"};
  EXPECT_TRUE(refuses([&] { compared({"calendar.crews=2,1"}); }, {"crew", "no crew has this id"}));
  settings.time_limit = "10s";
  EXPECT_TRUE(refuses([&] { compared({"calendar.crews=2..11"}, 3); }, {"too short for 30 runs"}));
  EXPECT_TRUE(refuses([&] { compared({"training.time_limit=1s,2s"}); }, {"its own"}));
  EXPECT_FALSE(std::filesystem::exists(settings.out));
}

TEST_F(Comparisons, TellEachWarningOnceWithItsVariant) {
  Texts warnings;
  compared({"calendar.crews=1,2"}, 2,
           {.progress = Progress::with_events([&](const Progress::Event& event) {
              if (const auto* warning = std::get_if<Progress::Warning>(&event))
                warnings.push_back(warning->message);
            })});
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_TRUE(warnings[0].starts_with("with crews=1: there is more work"));
}

TEST_F(Comparisons, ShareOneTimeLimitEvenly) {
  const TickingClock clock(1e-3);
  settings.overrides = {"training={}", "calendar.contracts=priced"};
  settings.time_limit = "8s";
  const api::Comparison result = compared({"calendar.shift_cost=1,2"}, 2, {.threads = 1});
  EXPECT_LE(TickingClock::seconds(), 8);
  EXPECT_NEAR(result.seconds_each.value_or(0), 1.9, 0.1);
  for (const api::Variant& variant : result.variants) {
    ASSERT_EQ(variant.runs.size(), 2);
    EXPECT_EQ(variant.runs[1].seed, 1);
    for (const api::VariantRun& run : variant.runs) {
      // What one run takes over its share comes off those that follow.
      const Config stored = RunFolder::open_to_read(run.run).config();
      EXPECT_NEAR(stored.root()["training"]["time_limit"].number(), 1.9, 0.15);
    }
  }
}

TEST_F(Comparisons, KeepTheRowsSoFarWhenStopped) {
  const TickingClock clock(0.2);
  settings.overrides = {"training.time_limit=1000d"};
  std::stop_source stop;
  const auto stop_at_the_second = [&](const Progress::Event& event) {
    const auto* update = std::get_if<Progress::Update>(&event);
    if (update != nullptr && update->status.starts_with("crews=3:")) stop.request_stop();
  };
  const api::Comparison result = compared({"calendar.crews=2..4"}, 2,
                                          {.stop = stop.get_token(),
                                           .threads = 1,
                                           .progress = Progress::with_events(stop_at_the_second)});
  EXPECT_EQ(result.stopped, StopReason::kInterrupted);
  EXPECT_EQ(result.variants[0].outcome, Outcome::kComplete);
  EXPECT_EQ(result.variants[1].outcome, Outcome::kInterrupted);
  EXPECT_EQ(result.variants[2].outcome, Outcome::kNotRun);
  EXPECT_EQ(result.best(), 0);
  EXPECT_NE(api::comparison_text(result).find("only 1 of 2 seeds"), std::string::npos);
  EXPECT_NE(api::export_comparison(result, api::Format::kHtml).find("not run"), std::string::npos);
}

TEST_F(Comparisons, GiveAgentsTheColumnsThatTheyHave) {
  config = ConfigSource::from_text(R"(problem: service
sites: [{x: 0, y: 0, every: 2}, {x: 1, y: 0, every: 2}, {x: 50, y: 0, every: 2}, {x: 51, y: 0, every: 2}]
travel: {metric: euclidean}
training: {steps: 2, restarts: 1}
search: {effort: 0.05}
)");
  const api::Comparison result = compared({"agents=1,2"});
  EXPECT_FALSE(result.weekly);
  // Each agent goes to and fro between two sites, which pay 1 in every 2 units.
  EXPECT_EQ(result.variants[1].mean.value, 2);
  EXPECT_EQ(result.best(), 1);
  EXPECT_TRUE(
      api::export_comparison(result, api::Format::kCsv)
          .starts_with("variant,outcome,agents,value,late_sites,left_out,crews,gap_percent,"));
}

TEST(ComparedSeeds, TellADifferenceFromNoise) {
  const api::Comparison result{
      .seeds = 2,
      .variants = {variant_costing("a", {100, 110}), variant_costing("b", {98, 102}),
                   variant_costing("c", {120, 132})}};
  const std::string text = api::comparison_text(result);
  for (const char* part : {"-5 (-4.8%) ~\n", "+21 (+20.0%)\n", "98 to 102", "b costs the least",
                           "Its lead over a is within noise."})
    EXPECT_NE(text.find(part), std::string::npos) << part << '\n' << text;

  api::Variant cut_short = variant_costing("d", {100});
  cut_short.add({.outcome = Outcome::kInterrupted, .figures = {.cost = 500}});
  EXPECT_EQ(cut_short.mean.cost, 100);
  EXPECT_EQ(cut_short.outcome, Outcome::kComplete);
}

}  // namespace
}  // namespace rondo::test
