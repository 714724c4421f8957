#include <fmt/format.h>

#include "core/io/files.h"
#include "core/service/read/init.h"
#include "tests/support/runs.h"
#include "tests/support/tables.h"
#include "tools/export/export.h"

// Contracts and crews as a firm writes them, from the config to the exports.
namespace rondo::test {
namespace {

class Contracts : public ::testing::Test {
 protected:
  void write(const std::string& yaml) {
    scratch.write("firm.yaml", "problem: service\nunit: minute\n" + yaml);
  }

  Json planned(std::vector<std::string> overrides = {}) {
    overrides.insert(overrides.end(),
                     {"training.steps=3", "training.restarts=2", "search.effort=0.2"});
    std::filesystem::remove_all(run);
    return without_run(train(config, {.out = run, .overrides = overrides, .device = "cpu"}));
  }

  /// Evaluates one shift of the first crew on day 0.
  Json evaluated(const std::string& visits) {
    return evaluate(
        config, scratch.write("plan.yaml",
                              "schedule: {shifts: [{day: 0, crew: 0, visits: " + visits + "}]}"));
  }

  /// A yard, and so many weekly bins of which a shift has room for one.
  void write_bins(int bins, const std::string& calendar) {
    std::string yaml = "travel: {metric: manhattan}\nsites:\n  - {id: yard, x: 0, y: 0}\n";
    for (int bin = 0; bin < bins; ++bin)
      yaml += fmt::format("  - {{id: b{}, x: 5, y: {}, service: 300, every: 1w, priority: {}}}\n",
                          bin, bin, bin >= 7 && calendar == "drop" ? "high" : "normal");
    write(yaml + "calendar: {depot: yard, workdays: mon-fri, shift: 8-16, contracts: " + calendar +
          '}');
  }

  Scratch scratch;
  std::filesystem::path config = scratch / "firm.yaml";
  std::filesystem::path run = scratch / "run";
};

const std::string kLine = "travel: {metric: manhattan}\nsites:\n  - {id: yard, x: 0, y: 0}\n";

TEST_F(Contracts, GiveJustTheVisitsThatAreBilled) {
  write(kLine +
        "  - {id: a, x: 5, y: 0, every: 12/year}\n  - {id: b, x: 5, y: 1, every: 3/month}\n"
        "  - {id: c, x: 5, y: 2, every: twice a week}\n  - {id: d, x: 5, y: 3, every: 5/week}\n"
        "calendar: {depot: yard, workdays: mon-fri, shift: 8-16}");
  for (const std::string contracts : {"priced", "hard", "stretch"}) {
    const Json result = planned({"calendar.contracts=" + contracts});
    EXPECT_EQ(result["schedule"]["period"], 91 * 1440);
    std::vector<int> visits;
    for (const Json& site : result["summary"]["sites"]) visits.push_back(site["visits"]);
    EXPECT_EQ(visits, (std::vector{3, 9, 26, 65})) << contracts;
    EXPECT_EQ(result["totals"]["late_sites"], 0) << contracts;
  }
  const Json warnings = check(config, {.overrides = {"calendar.cycle=4w"}})["warnings"];
  EXPECT_TRUE(is_one_with(warnings, {"\"a\" asks for 12 visits a year", "gives it 13", "1 more"}));
}

TEST_F(Contracts, WarnOfAPriorityThatHasNothingToWeigh) {
  write(kLine +
        "  - {id: a, x: 5, y: 0, payoff: {rate: 1, survival: 0.999}, priority: high}\n"
        "  - {id: b, x: 5, y: 1, max_gap: 1w, priority: 3}\n"
        "  - {id: c, x: 5, y: 2, max_gap: 1w, priority: normal}\n"
        "  - {id: d, x: 5, y: 3, every: 1w, priority: low}\n"
        "calendar: {depot: yard, cycle: 1w, shift: 8-16}");
  EXPECT_TRUE(is_one_with(check(config)["warnings"], {" and 1 more: priority is ignored"}));
}

TEST_F(Contracts, StretchFairlyWhereTheWorkDoesNotFit) {
  write_bins(10, "stretch");
  const Json result = planned();
  ASSERT_EQ(result["summary"]["sites"].size(), 10);
  for (const Json& site : result["summary"]["sites"]) EXPECT_EQ(site["longest_gap"], 14 * 1440);
  ASSERT_EQ(result["reasons"].size(), 10);
  EXPECT_EQ(result["reasons"][0]["rule"], "shift");
  EXPECT_NE(export_run(run, "html").find("is late by 7d"), std::string::npos);
}

TEST_F(Contracts, AreDroppedByPriorityAndTheRestKeptOnTime) {
  write_bins(10, "drop");
  const Json result = planned();
  EXPECT_EQ(result["totals"]["late_sites"], 0);
  const Json& left_out = result["summary"]["left_out"];
  ASSERT_EQ(left_out.size(), 5);
  for (const Json& site : left_out) EXPECT_LT(site, "b7");
  EXPECT_EQ(result["reasons"].size(), 5);
  EXPECT_NE(export_run(run, "html").find("is left out: no shift"), std::string::npos);
  write_bins(6, "hard");
  EXPECT_THROW(planned(), Infeasible);
}

TEST_F(Contracts, NameTheRuleThatKeepsASiteOut) {
  const std::string calendar =
      "calendar: {depot: yard, cycle: 1d, shift: 8-16, cost_per_hour: 6, crews: [{name: ann, "
      "skills: gas}, bo]}";
  for (const auto& [keys, rule] : std::vector<std::pair<std::string, std::string>>{
           {"needs: Gas, service: 200, pays: 50", "needs"},
           {"crew: ann, service: 200, pays: 50", "crew"},
           {"crew: ann, service: 10, pays: 50, open: 10-11", "crew"},
           {"service: 200, pays: 1, late: 0", "cost"},
           {"open: 17-18", "impossible"}}) {
    write(
        fmt::format("{}  - {{id: big, x: 5, y: 0, service: 400, crew: ann, max_gap: 1d}}\n  - "
                    "{{id: it, x: 5, y: 1, every: 1d, {}}}\n{}",
                    kLine, keys, calendar));
    const Json reasons = planned()["reasons"];
    ASSERT_EQ(reasons.size(), 1) << keys;
    EXPECT_EQ(reasons[0]["rule"], rule) << keys;
  }
  for (const auto& [keys, words] : {std::pair{"needs: gass", "did you mean \"gas\""},
                                    {"crew: [ann, cy]", "no crew has this id"}}) {
    write(fmt::format("{}  - {{id: it, x: 5, y: 1, {}}}\n{}", kLine, keys, calendar));
    EXPECT_TRUE(refuses([&] { check(config); }, {"firm.yaml:6", words}));
  }
}

const std::string kNightRound =
    R"(travel: {metric: euclidean, speed: 60 km/h, detour: 1, cost_per_km: 0.5}
sites:
  - {id: yard, x: 0, y: 0}
  - {id: a, x: 10000, y: 0, max_gap: 1d, load: 3, service: 20, times: 2, apart: 4h}
  - {id: b, x: 20000, y: 0, max_gap: 1d, load: 3, service: 20, open: "23:00-03:00", needs: [gas]}
  - {id: tip, x: 30000, y: 0}
  - {id: home, x: 40000, y: 0}
calendar:
  depot: yard
  ends: home
  cycle: 1d
  start: 2027-03-01
  shift: "22:00-06:00"
  skills: [gas]
  capacity: 6
  longest_shift: 7h
  cost_per_hour: 30
  overtime: {after: 4h, cost_per_hour: 60}
  reload: {at: [tip], takes: 15min, before_end: true}
  break: [{length: 15min, within: "23:00-01:00"}, {length: 30min, within: "01:00-02:30"}]
)";

TEST_F(Contracts, ShowInEveryExportAndReadBackAsTheyWere) {
  write(kNightRound);
  const Json result = planned();
  const Json& shift = result["schedule"]["shifts"][0];
  ASSERT_EQ(shift["visits"].size(), 5);
  EXPECT_EQ(shift["visits"][4]["reload"], true);
  // It is out for the 10 minutes to a, the 4 hours until a again, and then 20 + 20 + 15 + 10.
  EXPECT_EQ(result["totals"]["hours"], 5.25);
  EXPECT_EQ(result["totals"]["km"], 80);
  EXPECT_EQ(result["totals"]["visits"], 3);
  EXPECT_NEAR(result["totals"]["cost"], 4 * 30 + 1.25 * 60 + 80 * 0.5, 1e-9);
  EXPECT_NEAR(result["value"], -235.0 / 1440, 1e-12);
  EXPECT_EQ(result["summary"]["crews"][0]["overtime"], 75);
  for (const std::string format : {"csv", "json"}) {
    const Json again = evaluate(config, scratch.write("rota." + format, export_run(run, format)));
    EXPECT_EQ(again["value"], result["value"]);
    EXPECT_EQ(again["schedule"]["shifts"][0]["visits"], shift["visits"]);
  }
  EXPECT_NE(read_file(scratch / "rota.csv").find("\"00:00-03:00, 23:00-24:00\",gas"),
            std::string::npos);
  const std::string page = export_run(run, "html");
  for (const char* words :
       {"Reload at tip", "End at home", " +1d", "Break", "235.00", "needs: gas", "apart: 4h"})
    EXPECT_NE(page.find(words), std::string::npos) << words;
  const std::string calendar = export_run(run, "ics");
  for (const char* words : {"SUMMARY:Reload at tip", "DTSTART:20270302T0", "times: 2"})
    EXPECT_NE(calendar.find(words), std::string::npos) << words;
}

TEST_F(Contracts, ShowOnTheMap) {
  write(R"(travel: {speed: 60 km/h}
sites: [{id: yard, lat: 0, lon: 0}, {id: a, lat: 0, lon: 0.1, every: 1d}, {id: far, lat: 9, lon: 0, every: 1d},
        {id: tip, lat: 0, lon: 0.2}, {id: home, lat: 0, lon: 0.3}]
calendar: {depot: yard, ends: home, cycle: 1d, shift: 8-16, reload: {at: tip, before_end: true}})");
  planned();
  const Json features = Json::parse(export_run(run, "geojson"))["features"];
  EXPECT_NE(features[2]["properties"].value("reason", "").find("out of reach"), std::string::npos);
  EXPECT_EQ(features[3]["properties"]["kind"], "depot");
  EXPECT_EQ(features.back()["geometry"]["coordinates"].back()[0], 0.3);
  EXPECT_EQ(features.back()["properties"]["visits"][1]["reload"], true);
}

TEST_F(Contracts, AreEachCheckedByEvaluate) {
  write(kNightRound);
  EXPECT_EQ(evaluated("[a, b, tip, a, tip]")["totals"]["hours"], 5.25);
  for (const auto& [visits, words] : std::vector<std::pair<std::string, std::string>>{
           {"[a, b, tip]", "is visited once on day 0 (mon); its times is 2"},
           {"[a, b, a, tip]", "has a load of 9 before it reloads"},
           {"[a, b, tip, a]", "must reload before it ends"},
           {"[a, home, b, tip, a, tip]", "\"home\" on day 0 (mon) is a depot"},
           {"[{site: a, time: 1340}, b, tip, {site: a, time: 1570}, tip]", "must be 4h apart"},
           {"[a, tip, a, {site: b, time: 1650}, tip]", "is at 03:30 +1d, but it is open"},
           {"[{site: a, time: 1330}, b, tip, {site: a, time: 1730}, tip]",
            "over its longest_shift of 7h"}})
    EXPECT_TRUE(refuses([&] { evaluated(visits); }, {words})) << visits;
}

TEST_F(Contracts, AreHardInAFirstConfigUnlessTheWorkDoesNotFit) {
  const auto first_config = [&](int service) {
    std::string table = "name,lat,lon,frequency,minutes,skills,technician,opening_hours\n";
    for (int site = 0; site < 12; ++site) {
      table += fmt::format(
          "s{},50.{:02},14.4,twice a week,{},{},{},\"Mo-Fr 08:00-12:00,13:00-17:00; PH off\"\n",
          site, site, service, site == 0 ? "gas; heights" : "", site % 2 == 0 ? "Ann" : "Bo");
    }
    const service::InitResult first =
        service::init(scratch.write("sites.csv", table), {.folder = scratch / ""});
    scratch.write("firm.yaml", first.config);
    return first;
  };
  const service::InitResult light = first_config(20);
  EXPECT_NE(light.config.find("contracts: hard"), std::string::npos);
  EXPECT_TRUE(is_one_with(light.warnings, {"sites.csv:2", "11 more", "PH off"}));
  const Json result = planned();
  EXPECT_EQ(result["totals"]["visits"], 24);
  EXPECT_GT(result["totals"]["cost"], 0);
  EXPECT_EQ(result["summary"]["crews"][1]["name"], "Bo");
  EXPECT_EQ(result["summary"]["crews"][1]["visits"], 12);

  const service::InitResult heavy = first_config(230);
  EXPECT_NE(heavy.config.find("contracts: stretch"), std::string::npos);
  EXPECT_NE(heavy.warnings.front().find("the work does not fit"), std::string::npos);
  EXPECT_EQ(planned()["summary"]["sites"].size(), 12);
}

TEST_F(Contracts, KeepTheirOldMeaningInAFolderOfFormat2) {
  for (const auto& [format, sites, visits] : {std::tuple{2, 1, 3}, {3, 2, 2}}) {
    const auto sample = scratch.copy_of_sample(fmt::format("contracts-folder-{}", format));
    const Json resumed = resume(sample, {.overrides = {"training.restarts=2"}});
    ASSERT_EQ(resumed["summary"]["sites"].size(), sites);
    EXPECT_EQ(resumed["summary"]["sites"][0]["visits"], visits);
  }
}

}  // namespace
}  // namespace rondo::test
