#include "training/api/compare/comparison.h"

#include <algorithm>
#include <cmath>

#include "core/run/statistics.h"

namespace rondo::api {
namespace {

constexpr std::array<std::string_view, 7> kOutcomeNames{
    "complete", "late", "leaves out", "infeasible", "failed", "interrupted", "not run"};
constexpr double kHoursInWeek = 24 * rota::kDaysInWeek;
constexpr double kSecondsInWeek = 3600 * kHoursInWeek;

std::optional<double> gap_percent(double value, std::optional<double> bound) {
  if (!bound) return std::nullopt;
  return *bound == value ? 0 : 100 * (*bound - value) / std::max(std::abs(*bound), std::abs(value));
}

std::optional<double> units_in_week(const service::ScheduleResult& result) {
  if (result.unit.empty()) return std::nullopt;
  return kSecondsInWeek / result.clock().unit_seconds;
}

Figures schedule_figures(const service::ScheduleResult& result) {
  return {
      .late_sites = std::ranges::count_if(
          result.summary.sites, [](const service::SiteSummary& site) { return site.late_by > 0; }),
      .left_out = result.summary.left_out.size(),
      .value = result.value * units_in_week(result).value_or(1),
      .gap_percent = gap_percent(result.value, result.bound)};
}

void measure(const rota::RotaResult& result, VariantRun& run) {
  const rota::Totals totals = result.totals.value_or(rota::Totals());
  const double weeks = static_cast<double>(result.cycle_days()) / rota::kDaysInWeek;
  Figures& figures = run.figures = schedule_figures(result);
  figures.cost = totals.cost / weeks;
  if (totals.km) figures.km = *totals.km / weeks;
  figures.hours = totals.hours / weeks;
  figures.late_visits = static_cast<double>(totals.late_visits.value_or(0)) / weeks;
  figures.crews = std::ranges::count_if(
      result.crews, [](const rota::CrewSummary& crew) { return crew.shifts > 0; });
  run.left_out = result.summary.left_out;
  for (const rota::UnmetSite& site : result.unmet) run.reasons.push_back(site.message);
  for (const rota::UnmetSite& site : result.reasons) run.reasons.push_back(site.message);
  if (result.partial()) run.outcome = Outcome::kInfeasible;
}

void measure(const service::CycleResult& result, VariantRun& run) {
  const std::vector cycles = result.agents.empty() ? std::vector{result.schedule} : result.agents;
  Figures& figures = run.figures = schedule_figures(result);
  figures.crews = cycles.size();
  run.left_out = result.summary.left_out;
  const std::optional<double> week = units_in_week(result);
  if (!week) return;
  figures.hours = result.work * kHoursInWeek * static_cast<double>(cycles.size());
  for (const service::Cycle& cycle : cycles) {
    if (cycle.km)
      figures.km = figures.km.value_or(0) + *cycle.km * *week / static_cast<double>(cycle.period);
  }
}

void measure(const patrol::PatrolResult& result, VariantRun& run) {
  run.figures = {.value = result.value, .gap_percent = gap_percent(result.value, result.bound)};
}

void measure(const repair::RepairResult& result, VariantRun& run) {
  run.figures = {
      .repairs = result.figures.repairs, .spent = result.figures.spent, .value = result.value};
}

void measure(const ResultBase& result, VariantRun& run) { run.figures = {.value = result.value}; }

/// The least is the best.
std::array<double, 4> rank_of(const Figures& figures) {
  if (!figures.cost) return {-figures.value.value_or(0), figures.hours.value_or(0)};
  return {figures.left_out.value_or(0), figures.late_visits.value_or(0), *figures.cost,
          figures.hours.value_or(0)};
}

void map_folder(JsonMap json, std::string_view key, std::filesystem::path& folder) {
  std::string text = folder.string();
  json.field_unless_blank(key, text);
  if (json.is_reading()) folder = text;
}

}  // namespace

std::string_view name_of(Outcome outcome) { return kOutcomeNames.at(static_cast<size_t>(outcome)); }

VariantRun VariantRun::of(const Result& result, std::uint64_t seed) {
  VariantRun run{.seed = seed, .outcome = Outcome::kComplete, .run = base_of(result).run};
  std::visit([&](const auto& typed) { measure(typed, run); }, result);
  if (run.figures.late_sites > 0) run.outcome = std::max(run.outcome, Outcome::kLate);
  if (run.figures.left_out > 0) run.outcome = std::max(run.outcome, Outcome::kLeavesOut);
  if (base_of(result).stopped == StopReason::kInterrupted) run.outcome = Outcome::kInterrupted;
  return run;
}

void Variant::add(VariantRun run) {
  runs.push_back(std::move(run));
  if (runs.back().outcome == Outcome::kInterrupted && runs.size() > 1) return;
  outcome = std::ranges::max_element(runs, {}, &VariantRun::outcome)->outcome;
  counted_runs = static_cast<int>(runs.size());
  for (const auto& [key, figure] : kFigures) {
    std::vector<double> numbers;
    for (const VariantRun& each : runs) {
      if (const std::optional<double> number = each.figures.*figure) numbers.push_back(*number);
    }
    if (numbers.empty()) continue;
    const auto [low, high] = std::ranges::minmax(numbers);
    least.*figure = low;
    most.*figure = high;
    // Rounding must not take the mean of equal numbers away from them.
    mean.*figure = std::clamp(mean_of(numbers), low, high);
  }
}

bool Variant::is_within_noise_of(const Variant& other, Figure figure) const {
  return counted_runs > 1 && other.counted_runs > 1 && mean.*figure && other.mean.*figure &&
         least.*figure <= other.most.*figure && other.least.*figure <= most.*figure;
}

std::optional<size_t> Comparison::best() const {
  std::optional<size_t> found;
  for (size_t at = 0; at < variants.size(); ++at) {
    if (keeps_the_rules(variants[at].outcome) &&
        (!found || rank_of(variants[at].mean) < rank_of(variants[*found].mean)))
      found = at;
  }
  return found;
}

static void map_json(JsonMap json, Outcome& outcome) { json.choice(outcome, kOutcomeNames); }

static void map_json(JsonMap json, Figures& figures) {
  std::ignore = json.object();
  for (const auto& [key, figure] : kFigures) json.field(key, figures.*figure);
}

static void map_json(JsonMap json, VariantRun& run) {
  json.field("seed", run.seed);
  json.field("outcome", run.outcome);
  json.field("figures", run.figures);
  json.field_unless_blank("left_out", run.left_out);
  json.field_unless_blank("reasons", run.reasons);
  map_folder(json, "run", run.run);
}

static void map_json(JsonMap json, Variant& variant) {
  json.field("name", variant.name);
  json.field("values", variant.values);
  json.field_unless_blank("crew_names", variant.crew_names);
  json.field("outcome", variant.outcome);
  json.field("mean", variant.mean);
  json.field("least", variant.least);
  json.field("most", variant.most);
  json.field("counted_runs", variant.counted_runs);
  json.field("runs", variant.runs);
}

void map_json(JsonMap json, Comparison& comparison) {
  json.field("name", comparison.name);
  json.field("problem", comparison.problem);
  json.field("weekly", comparison.weekly);
  json.field("seeds", comparison.seeds);
  json.field("seconds_each", comparison.seconds_each);
  json.field("variants", comparison.variants);
  json.derived("best", comparison.best());
  json.field("stopped", comparison.stopped);
  map_folder(json, "folder", comparison.folder);
}

}  // namespace rondo::api
