#include <fmt/format.h>

#include <algorithm>

#include "core/io/config/text_files.h"
#include "core/io/errors.h"
#include "core/io/text/text.h"
#include "core/rota/bound.h"
#include "core/rota/model/cycle.h"
#include "core/rota/model/prepare.h"
#include "core/rota/read/read_calendar.h"
#include "core/rota/report.h"
#include "core/service/model/warnings.h"
#include "core/service/report.h"
#include "training/api/kinds/kinds.h"
#include "training/api/stored_run.h"
#include "training/backend/backend.h"

namespace rondo::rota {
namespace {

std::vector<std::string> hours_by_weekday(const RotaProblem& problem, int site) {
  std::vector<std::string> words;
  for (int weekday = 0; weekday < kDaysInWeek; ++weekday) {
    const std::span<const Hours> windows = problem.rules[site].open.on(weekday);
    TimeWindows::Week week;
    week.fill({windows.begin(), windows.end()});
    const TimeWindows that_day = TimeWindows(week).until(problem.day_length);
    words.push_back(that_day == problem.whole_day() ? "" : that_day.text(problem.base.clock));
  }
  return words;
}

class Crews : public Problem, public Trainable, public Evaluable, public HasCalendar {
 public:
  /// The cycle must be settled in a problem that is to be planned.
  Crews(std::string name, RotaProblem problem, std::optional<EarlierRota> earlier,
        const RotaSettings& settings, bool to_plan)
      : Problem(std::move(name)),
        problem_(std::move(problem)),
        earlier_(std::move(earlier)),
        settings_(settings) {
    if (to_plan) feasibility_ = site_feasibility(problem_);
  }

  [[nodiscard]] std::vector<std::string> validate() const override {
    std::vector<std::string> warnings =
        service::warnings_about(problem_.base, depots_of(problem_.crews));
    std::ranges::copy(check_feasibility(problem_, feasibility_), std::back_inserter(warnings));
    const Demand demand = demand_of(problem_, feasibility_);
    if (demand.time > 1)
      warnings.push_back(service::overwork_text(demand.time, "of the crews' time"));
    if (demand.capacity > 1)
      warnings.push_back(service::overwork_text(demand.capacity, "of the crews' capacity"));
    return warnings;
  }

  [[nodiscard]] api::ProblemSize size() const override {
    const Demand demand = demand_of(problem_, feasibility_);
    int shifts = 0;
    for (int slot = 0; slot < problem_.slots(); ++slot) shifts += problem_.is_workday(slot) ? 1 : 0;
    return {
        {"sites", problem_.size()},
        {"required_sites", std::ranges::count(problem_.base.sites, true, &service::Site::required)},
        {"crews", problem_.crew_count()},
        {"cycle_days", problem_.days},
        {"shifts", shifts},
        {"visits", demand.visits},
        {"least_share_of_time", demand.time}};
  }

  [[nodiscard]] std::vector<service::SiteDescription> sites() const override {
    std::vector<service::SiteDescription> sites = service::site_descriptions(problem_.base.sites);
    for (int site = 0; site < problem_.size(); ++site) {
      sites[site].load = problem_.rules[site].load;
      sites[site].open = hours_by_weekday(problem_, site);
    }
    return sites;
  }
  [[nodiscard]] const RotaProblem& as_rota() const override { return problem_; }
  [[nodiscard]] const service::ServiceProblem* sites_and_travel() const override {
    return &problem_.base;
  }
  [[nodiscard]] const LoopSettings& loop() const override { return settings_.loop; }

  [[nodiscard]] std::unique_ptr<Task> task(const c10::Device* device) const override {
    return backend().task(problem_, feasibility_, earlier_, settings_, device);
  }

  [[nodiscard]] Result evaluate(const InputFile& plan) const override {
    // The file may set the cycle, and the day of it on which the start date falls.
    RotaProblem problem = problem_;
    const WrittenRota written = match_rota(read_rota_file(plan, problem), problem);
    if (const std::vector<std::string> broken = broken_rules(problem, written); !broken.empty()) {
      throw InputError(fmt::format("{} breaks {} rule{}{}", plan.name, broken.size(),
                                   broken.size() == 1 ? "" : "s", as_lines(broken)));
    }
    RotaResult result = rota_report(problem, written);
    if (earlier_) result.changes = changes_report(problem, written.rota, *earlier_);
    return result;
  }

 private:
  RotaProblem problem_;
  std::optional<EarlierRota> earlier_;
  RotaSettings settings_;
  std::vector<SiteFeasibility> feasibility_;
};

/// Makes the problem follow on from the rota in the config's `from`, if it has one.
std::optional<EarlierRota> read_earlier(Config& config, RotaProblem& problem) {
  const Setting root = config.root();
  if (!root["from"].given()) return std::nullopt;
  InputFile file = config.open(root["from"], earlier_plan_file);
  config.warn_of_encoding(adopt_encoding_of_sites(file, config));
  EarlierRota earlier = follow_on(read_rota_file(file, problem), problem);
  if (!root["calendar"]["prefer"]["same_days"].given())
    problem.prefer.same_days = usual_change_cost(problem);
  return earlier;
}

void settle_cycle(RotaProblem& problem, Progress& progress) {
  if (problem.days > 0) return;
  choose_cycle(problem);
  progress.note(fmt::format("cycle: {} days", problem.days));
}

}  // namespace

std::unique_ptr<Problem> read_problem(Config& config, const Purpose& purpose, Progress& progress) {
  RotaProblem problem;
  std::optional<EarlierRota> earlier;
  RotaSettings settings;
  Faults faults;
  faults.attempt([&] {
    problem = read_rota_problem(config);
    earlier = read_earlier(config, problem);
  });
  faults.attempt([&] { settings = RotaSettings::read(config.root()); });
  faults.raise();
  const int days = purpose.checkpoint != nullptr
                       ? slots_in(*purpose.checkpoint) / problem.crew_count()
                       : problem.days;
  if (days != problem.days) {
    problem.set_cycle(days);
    for (VisitRules& rules : problem.rules) rules.earlier_days.reset();
    earlier = read_earlier(config, problem);
  }
  if (purpose.to_plan) settle_cycle(problem, progress);
  return std::make_unique<Crews>(config.file().name, std::move(problem), std::move(earlier),
                                 settings, purpose.to_plan);
}

std::unique_ptr<Problem> make_problem(RotaProblem problem, const Config& config,
                                      Progress& progress) {
  config.root().allow({"training", "search"});
  problem = prepared(std::move(problem));
  settle_cycle(problem, progress);
  return std::make_unique<Crews>(config.file().name, std::move(problem), std::nullopt,
                                 RotaSettings::read(config.root()), true);
}

}  // namespace rondo::rota
