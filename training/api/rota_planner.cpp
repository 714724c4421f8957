#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/io/files.h"
#include "core/io/text.h"
#include "core/run/parallel.h"
#include "core/service/calendar/cycle.h"
#include "core/service/calendar/read_calendar.h"
#include "core/service/calendar/rota_report.h"
#include "core/service/doubts.h"
#include "training/api/api.h"
#include "training/api/planner.h"
#include "training/rota/rota_task.h"

namespace rondo {
namespace {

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
  [[nodiscard]] const ServiceProblem* places() const override { return &problem_.places; }

  std::vector<std::string> doubts() override {
    std::vector<std::string> doubts = Planner::doubts();
    std::ranges::copy(doubts_about(problem_.places), std::back_inserter(doubts));
    std::ranges::copy(check_prospects(problem_, prospects()), std::back_inserter(doubts));
    const Demand demand = demand_of(problem_, prospects());
    if (demand.time > 1) doubts.push_back(overwork_text(demand.time, "of the crews' time"));
    if (demand.capacity > 1)
      doubts.push_back(overwork_text(demand.capacity, "of the crews' capacity"));
    return doubts;
  }

  Json size() override {
    const Demand demand = demand_of(problem_, prospects());
    int shifts = 0;
    for (int slot = 0; slot < problem_.slots(); ++slot) shifts += problem_.is_workday(slot) ? 1 : 0;
    return {{"sites", problem_.size()},
            {"required_sites", std::ranges::count(problem_.places.sites, true, &Site::required)},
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
    prospects();
    return std::make_unique<RotaTask>(std::move(problem_), std::move(prospects_),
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
  const std::vector<Prospect>& prospects() {
    if (problem_.days == 0) {
      choose_cycle(problem_);
      progress_.note(fmt::format("cycle: {} days", problem_.days));
    }
    if (prospects_.empty()) prospects_ = prospects_of(problem_);
    return prospects_;
  }

  void read_earlier(const Setting& from) {
    const InputFile& file = config_to_read().open(from, [](const std::filesystem::path& path) {
      if (!std::filesystem::is_directory(path)) return InputFile{path.string(), read_file(path)};
      const Json result = best_result(path, {.threads = thread_count()});
      return InputFile{(path / "result.json").string(),
                       json_text({{"schedule", result.value("schedule", Json())}})};
    });
    earlier_ = follow_on(read_rota_file(file, problem_), problem_);
    if (!config().root()["calendar"]["prefer"]["same_days"].given())
      problem_.prefer.same_days = usual_change_cost(problem_);
  }

  RotaProblem problem_;
  RotaSettings settings_;
  Progress& progress_;
  std::vector<Prospect> prospects_;
  std::optional<EarlierRota> earlier_;
};

}  // namespace

std::unique_ptr<Planner> rota_planner(Config config, Progress& progress) {
  return std::make_unique<RotaPlanner>(std::move(config), progress);
}

}  // namespace rondo
