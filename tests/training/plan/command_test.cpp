#include <nlohmann/json.hpp>

#include "core/io/files.h"
#include "tests/training/plan/firm.h"

// A plan's inputs and its run folder, as a user meets them.
namespace rondo::test {
namespace {

class PlanCommand : public Firm {
 protected:
  PlanCommand() { train_rota(12); }

  static std::vector<std::string> changed_in(const rota::RotaResult& plan) {
    std::vector<std::string> sites;
    for (const rota::VisitChange& change : present(plan.plan).changes) sites.push_back(change.site);
    return sites;
  }

  /// Gives the first week's visits as rows, with `mark` after each but the first, which has
  /// `first_mark`.
  std::string first_week(const std::string& first_mark, const std::string& mark) {
    std::string rows;
    for (const rota::PlannedShift& shift :
         plan({.start = "2027-03-01", .days = "1w"}).schedule.shifts) {
      for (const service::Visit& visit : shift.visits) {
        if (rows.empty()) first_site = visit.site;
        rows += fmt::format("{},{},{}\n", visit.site, iso_date(present(shift.date)),
                            rows.empty() ? first_mark : mark);
      }
    }
    return rows;
  }

  rota::RotaResult after(const std::string& table) {
    return plan({.start = "2027-03-08", .days = "7", .done = scratch.write("done.csv", table)});
  }

  std::string first_site;
};

TEST_F(PlanCommand, TakesTicksOrCrossesForWhatWasDone) {
  const std::string ticked = first_week("", "x");
  const std::vector<std::string> only_first{first_site};
  EXPECT_EQ(changed_in(after("site,date,done\n" + ticked)), only_first);
  EXPECT_EQ(changed_in(after("site,date,status\n" + first_week("Missed", ""))), only_first);
  EXPECT_EQ(changed_in(after("site,date,status\n" + first_week("gold", "silver"))).size(), 0U);
  EXPECT_TRUE(refuses([&] { after("site,date,done\n" + first_week("partly", "yes")); },
                      {"done.csv:2", "partly", "done or missed"}));
}

TEST_F(PlanCommand, SaysWhichRowsItPassesOver) {
  after("site,date,note\n" + first_week("", "") + "c99,2027-03-02,\nc01,2027-03-08,\n");
  EXPECT_NE(said.find("\"c99\""), std::string::npos) << said;
  EXPECT_NE(said.find("rows from 2027-03-08 on, 1 in all"), std::string::npos) << said;
}

TEST_F(PlanCommand, RefusesWhatItCannotUse) {
  const auto asking = [&](const api::PlanSettings& request, const std::string& key = "") {
    return [=, this] {
      plan(request, {.overrides = key.empty() ? std::vector<std::string>() : std::vector{key}});
    };
  };
  EXPECT_TRUE(refuses(asking({.start = "soon"}), {"plan.start", "2026-03-31"}));
  EXPECT_TRUE(refuses(asking({.days = "400"}), {"plan.days", "366"}));
  EXPECT_TRUE(refuses(asking({.freeze = "36h"}), {"plan.freeze", "whole days"}));
  EXPECT_TRUE(refuses(asking({.done = scratch.write("done.csv", "site,when\nc01,2027-03-01\n")}),
                      {"done.csv", "\"date\"", "plan.done.columns.date"}));
  EXPECT_TRUE(refuses(asking({}, "plan.pins=[{site: yard, date: 2027-03-02}]"), {"depot"}));
  EXPECT_TRUE(refuses(asking({}, "calendar.cycle=2w"), {"28 days", "14 days"}));
  const auto later = plan({.start = "2027-03-08"}).run;
  EXPECT_TRUE(
      refuses(asking({.rota = later, .start = "2027-03-01"}), {"2027-03-08", "older plan"}));
  EXPECT_TRUE(refuses([&] { api::resume(later); }, {"rondo plan"}));
}

TEST_F(PlanCommand, GivesOnePlanFromARunOrAnyOfItsFiles) {
  const auto shifts_from = [&](const std::filesystem::path& basis, int threads = 0) {
    write_config();
    const api::RunSettings settings{.out = scratch / "same", .overwrite = true};
    return to_json(api::plan(config, {basis, "2027-03-22", "2w"}, settings,
                             {.threads = threads}))["plan"]["shifts"];
  };
  const auto exported = [&](const std::filesystem::path& run, const std::string& name) {
    return scratch.write(name, api::export_run(run, api::format_of(name)));
  };
  const Json shifts = shifts_from(rota);
  EXPECT_EQ(shifts_from(rota, 1), shifts);
  EXPECT_EQ(shifts_from(exported(rota, "rota.json")), shifts);
  EXPECT_EQ(shifts_from(exported(rota, "rota.csv")), shifts);
  EXPECT_EQ(shifts_from(exported(scratch / "same", "plan.json")), shifts);
  EXPECT_EQ(shifts_from(scratch / "same"), shifts);
}

TEST_F(PlanCommand, ListsWhatANewRotaChangesInTheEarlierPlan) {
  const rota::RotaResult before = plan({.start = "2027-03-01"});
  ImportedCalendar calendar;
  calendar.import(before.run);
  api::train(config, {.steps = 1,
                      .restarts = 1,
                      .search_effort = 0.1,
                      .overrides = {"calendar.workdays=[tue, thu]"},
                      .device = "cpu",
                      .out = scratch / "other",
                      .from = before.run});
  const rota::RotaResult after = plan({scratch / "other", "2027-03-01"}, {.from = before.run});
  EXPECT_FALSE(present(after.plan).changes.empty());
  calendar.import(after.run);
  EXPECT_EQ(calendar.during(after), ImportedCalendar::expected_of(after));
}

TEST_F(PlanCommand, KeepsPinsFromTheConfigAndFromATable) {
  const rota::RotaResult pinned =
      plan({.start = "2027-03-01",
            .pinned = scratch.write("pins.csv", "site;date;crew;time\nc01;4.3.2027;south;10:15\n")},
           {.overrides = {"plan.pins=[{site: c02, date: 2027-03-06}]"}});
  EXPECT_TRUE(ImportedCalendar::expected_of(pinned, "south").contains({"c01", "20270304T101500"}));
  ASSERT_EQ(pinned.unmet.size(), 1U);
  EXPECT_EQ(pinned.unmet[0].site, "c02");
  EXPECT_THROW(api::refuse_broken_rules(pinned), Infeasible);
  EXPECT_EQ(std::get<rota::RotaResult>(api::best_result(pinned.run)).unmet.size(), 1U);
}

}  // namespace
}  // namespace rondo::test
