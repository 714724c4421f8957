#include <fmt/format.h>

#include "core/io/files.h"
#include "tests/support/runs.h"
#include "tests/support/support.h"
#include "tools/export/export.h"

namespace rondo::test {
namespace {

namespace fs = std::filesystem;

class Rotas : public ::testing::Test {
 protected:
  Rotas() {
    Random random(1);
    for (int site = 0; site < 20; ++site) {
      table += fmt::format("s{},{},{},{}d,{},\"Street {}, rear\"\n", site, random.below(60) - 30,
                           random.below(60) - 30, site % 3 == 0 ? 7 : 14,
                           site < 4 ? "2026-12-28" : "", site);
    }
    scratch.write("sites.csv", table);
  }

  Json trained(const std::string& run, const std::vector<std::string>& more = {},
               const fs::path& from = {}) {
    Options options{.out = scratch / run, .overrides = short_run, .device = "cpu", .from = from};
    options.overrides.insert(options.overrides.end(), more.begin(), more.end());
    return without_run(train(config, options));
  }

  Scratch scratch;
  std::string table = "id,x,y,every,last_visit,address\n";
  fs::path config = scratch.write("rota.yaml", R"(problem: service
unit: minute
sites: {file: sites.csv, defaults: {service: 30}, add: [{id: yard, x: 0, y: 0}]}
travel: {metric: euclidean}
calendar: {depot: yard, crews: [=east, west], cycle: 2w, workdays: mon-fri, shift: 8-12, break: 15}
)");
  std::vector<std::string> short_run = {"training.steps=5", "training.restarts=2",
                                        "search.effort=0.5"};
};

TEST_F(Rotas, EndAlikeOnAnyThreadsAndAfterAnyInterruption) {
  const Json unbroken = trained("unbroken");
  EXPECT_EQ(unbroken["gap"], 0);
  for (const int cut : {3, 20}) {
    const fs::path run = scratch / fmt::format("cut{}", cut);
    EXPECT_EQ(train_for_units(Config::load(config, short_run), run, cut)["stopped"], "interrupted");
    EXPECT_EQ(without_run(resume(run, {.device = "cpu", .threads = cut == 3 ? 1 : 3})), unbroken);
    EXPECT_EQ(metrics_of(run), metrics_of(scratch / "unbroken"));
  }
}

TEST_F(Rotas, LogAnEstimateThatDaysOffDoNotSpoil) {
  // These are more sites than a leg of the round trip reaches past.
  for (int site = 20; site < 120; ++site)
    table += fmt::format("s{},{},{},14d,,\n", site, site % 10, site / 10);
  scratch.write("sites.csv", table);
  const auto first_estimate = [&](const std::string& run, const std::string& workdays) {
    trained(run, {"search.enabled=false", "calendar.crews=6", "calendar.workdays=" + workdays});
    return metrics_of(scratch / run).at(0)["estimate"].get<double>();
  };
  const double without_days_off = first_estimate("all", "mon-sun");
  EXPECT_NEAR(first_estimate("five", "mon-fri"), without_days_off, std::abs(without_days_off));
}

TEST_F(Rotas, ReadBackFromEachExportAsTheyWere) {
  for (const std::string start : {"calendar.start=", "calendar.start=2027-01-07"}) {
    const Json result = trained("run", {start});
    for (const std::string format : {"csv", "json"}) {
      const fs::path file = scratch.write("rota." + format, export_run(scratch / "run", format));
      const Json again = evaluate(config, file, {.overrides = {start}});
      EXPECT_EQ(again["value"], result["value"]);
      EXPECT_EQ(again["schedule"], result["schedule"]);
    }
    fs::remove_all(scratch / "run");
  }
  EXPECT_TRUE(read_file(scratch / "rota.csv")
                  .starts_with("date,weekday,crew,order,arrival,site,week,day,cycle_days,address,x,"
                               "y,as_exported\n2027-01-"));
}

TEST_F(Rotas, StartWithWhatIsDueAndListWhatIsStillLate) {
  // s0 and s3 were due on Monday the 4th; s1 and s2 are due on the 11th.
  const Json overdue = trained("run", {"calendar.start=2027-01-07"})["overdue"];
  ASSERT_EQ(overdue.size(), 2);
  EXPECT_EQ(
      overdue[1],
      Json({{"site", "s3"}, {"due", "2027-01-04"}, {"first_visit", "2027-01-07"}, {"days", 3}}));
}

TEST_F(Rotas, KeepCustomersOnTheirDaysNextMonth) {
  const Json first = trained("first", {"calendar.start=2027-01-04"});
  scratch.write("first.csv", export_run(scratch / "first", "csv"));
  table.replace(table.find("s19,"), 3, "new");
  table.replace(table.find("14d"), 3, "7d");
  scratch.write("sites.csv", table);
  for (const std::string from : {"first", "first.csv"}) {
    const Json next =
        trained("after-" + from, {"calendar.start=2027-01-11", "training.seed=9"}, scratch / from);
    EXPECT_EQ(next["gap"], 0);
    EXPECT_EQ(next["schedule"]["start_day"], (first["schedule"].value("start_day", 0) + 7) % 14);
    EXPECT_EQ(next["changes"]["added"], Json({"new"}));
    EXPECT_EQ(next["changes"]["dropped"], Json({"s19"}));
    EXPECT_EQ(next["changes"]["changed_days"], 1);
    EXPECT_EQ(next["changes"]["moved"][0]["site"], "s1");
  }
}

TEST_F(Rotas, KeepThePartialPlanWhenTheRulesCannotBeMet) {
  try {
    trained("run", {"sites.defaults={required: true, load: 1}", "calendar.capacity=1",
                    "calendar.workdays=mon"});
    FAIL();
  } catch (const Infeasible& error) {
    EXPECT_NE(std::string(error.what())
                  .find("is required, but no shift that could take it has the capacity"),
              std::string::npos);
  }
  const Json partial = best_result(scratch / "run");
  EXPECT_EQ(partial["partial"], true);
  EXPECT_EQ(partial["unmet"].size(), 20 - 4);
  EXPECT_FALSE(partial.contains("bound"));
}

TEST_F(Rotas, TakeMoreGradientStepsWhenAskedTo) {
  const Json first = trained("run");
  EXPECT_GE(resume(scratch / "run", {.overrides = {"training.steps=9"}})["value"], first["value"]);
  const std::vector<Json> lines = metrics_of(scratch / "run");
  EXPECT_EQ(
      std::ranges::count_if(lines, [](const Json& line) { return line["stage"] == "gradient"; }),
      9);
  EXPECT_EQ(lines.back()["step"], 9);
}

TEST_F(Rotas, KeepTheCycleOfAnOldRunAndMendItsRota) {
  // It chose 56 days, left the depot before that opened, and stopped amid the gradient.
  const fs::path run = scratch.copy_of_sample("rota-auto-format-1");
  const Json stored = best_result(run);
  const Json resumed = resume(run, {.overrides = {"training.steps=3"}});
  EXPECT_EQ(resumed["schedule"]["period"], 56 * 1440);
  EXPECT_NEAR(resumed["value"], stored["value"], 1e-12);
  for (const Json& shift : resumed["schedule"]["shifts"]) EXPECT_GE(shift["leaves"], 9 * 60);
}

TEST_F(Rotas, StillOpenARunOfFormat1) {
  const fs::path run = scratch.copy_of_sample("rota-format-1");
  const Json stored = best_result(run);
  fs::remove(run / "result.json");
  EXPECT_EQ(best_result(run)["schedule"], stored["schedule"]);
  EXPECT_EQ(resume(run)["stopped"], "finished");
}

}  // namespace
}  // namespace rondo::test
