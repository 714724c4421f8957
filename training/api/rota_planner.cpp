#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/config/text_files.h"
#include "core/io/errors.h"
#include "core/io/files.h"
#include "core/io/text/text.h"
#include "core/rota/model/cycle.h"
#include "core/rota/read/read_calendar.h"
#include "core/rota/report.h"
#include "core/run/parallel.h"
#include "core/service/model/warnings.h"
#include "training/api/api.h"
#include "training/api/planner.h"
#include "training/tasks/rota/rota_task.h"

namespace rondo {
namespace {

using namespace rota;
using namespace service;

class RotaPlanner : public Planner {
 public:
  RotaPlanner(Config its_config, Progress& progress)
      : Planner(std::move(its_config)), progress_(progress) {
    Faults faults;
    faults.attempt([&] {
      problem_ = read_rota_problem(config_to_read());
      if (const Setting from = config().root()["from"]; from.given()) read_earlier(from);
    });
    faults.attempt([&] { settings_ = RotaSettings::read(config().root()); });
    faults.raise();
  }

  [[nodiscard]] const LoopSettings& loop() const override { return settings_.loop; }
  [[nodiscard]] const ServiceProblem* places() const override { return &problem_.base; }

  std::vector<std::string> warnings() override {
    std::vector<std::string> warnings = Planner::warnings();
    std::ranges::copy(warnings_about(problem_.base), std::back_inserter(warnings));
    std::ranges::copy(check_feasibility(problem_, feasibility()), std::back_inserter(warnings));
    const Demand demand = demand_of(problem_, feasibility());
    if (demand.time > 1) warnings.push_back(overwork_text(demand.time, "of the crews' time"));
    if (demand.capacity > 1)
      warnings.push_back(overwork_text(demand.capacity, "of the crews' capacity"));
    return warnings;
  }

  Json size() override {
    const Demand demand = demand_of(problem_, feasibility());
    int shifts = 0;
    for (int slot = 0; slot < problem_.slots(); ++slot) shifts += problem_.is_workday(slot) ? 1 : 0;
    return {{"sites", problem_.size()},
            {"required_sites", std::ranges::count(problem_.base.sites, true, &Site::required)},
            {"crews", problem_.crew_count()},
            {"cycle_days", problem_.days},
            {"shifts", shifts},
            {"visits", demand.visits},
            {"least_share_of_time", demand.time}};
  }

  void keep_choices_of(const Checkpoint& checkpoint) override {
    const int days = RotaTask::cycle_in(checkpoint, problem_);
    if (days == problem_.days) return;
    problem_.set_cycle(days);
    if (!earlier_) return;
    for (VisitRules& rules : problem_.rules) rules.earlier_days.reset();
    read_earlier(config().root()["from"]);
  }

  std::unique_ptr<Task> task(std::optional<c10::Device> device) override {
    feasibility();
    return std::make_unique<RotaTask>(std::move(problem_), std::move(feasibility_),
                                      std::move(earlier_), settings_, device.value_or(c10::kCPU));
  }

  Json solve(const Deadline& /*deadline*/, Progress& /*progress*/) override {
    refuse(fmt::format("a rota is not solved exactly; \"rondo train {}\" finds one, with a bound",
                       config().file().name));
  }

  Json evaluate(const InputFile& plan) override {
    const WrittenRota written = match_rota(read_rota_file(plan, problem_), problem_);
    if (const std::vector<std::string> broken = broken_rules(problem_, written); !broken.empty()) {
      throw InputError(fmt::format("{} breaks {} rule{}{}", plan.name, broken.size(),
                                   broken.size() == 1 ? "" : "s", as_lines(broken)));
    }
    Json result = rota_report(problem_, written);
    if (earlier_) result["changes"] = changes_report(problem_, written.rota, *earlier_);
    return result;
  }

 private:
  /// Settles the cycle too, which `evaluate` must leave to its file.
  const std::vector<SiteFeasibility>& feasibility() {
    if (problem_.days == 0) {
      choose_cycle(problem_);
      progress_.note(fmt::format("cycle: {} days", problem_.days));
    }
    if (feasibility_.empty()) feasibility_ = site_feasibility(problem_);
    return feasibility_;
  }

  void read_earlier(const Setting& from) {
    InputFile file = config_to_read().open(from, [](const std::filesystem::path& path) {
      if (!std::filesystem::is_directory(path)) return InputFile{path.string(), read_file(path)};
      const Json result = best_result(path, {.threads = thread_count()});
      return InputFile{(path / "result.json").string(),
                       json_text({{"schedule", result.value("schedule", Json())}})};
    });
    if (const auto warning = adopt_encoding_of_sites(file, config()))
      config_to_read().warn(*warning);
    earlier_ = follow_on(read_rota_file(file, problem_), problem_);
    if (!config().root()["calendar"]["prefer"]["same_days"].given())
      problem_.prefer.same_days = usual_change_cost(problem_);
  }

  RotaProblem problem_;
  RotaSettings settings_;
  Progress& progress_;
  std::vector<SiteFeasibility> feasibility_;
  std::optional<EarlierRota> earlier_;
};

}  // namespace

std::unique_ptr<Planner> rota_planner(Config config, Progress& progress) {
  return std::make_unique<RotaPlanner>(std::move(config), progress);
}

}  // namespace rondo
