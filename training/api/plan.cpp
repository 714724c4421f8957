#include "core/rota/dates/plan.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/config/text_files.h"
#include "core/io/files.h"
#include "core/io/text/text.h"
#include "core/io/time/zones.h"
#include "core/rota/read/read_request.h"
#include "training/api/call.h"
#include "training/api/solving.h"
#include "training/api/stored_run.h"
#include "training/api/typed_api.h"

namespace rondo::api {
namespace {

/// The request becomes keys of the config, so that one reader checks it, and the run stores it.
RunSettings with_request(RunSettings settings, const PlanSettings& plan) {
  const auto add = [&](std::string_view key, const std::string& value) {
    if (!value.empty())
      settings.overrides.push_back(fmt::format("plan.{}={}", key, json_line(value)));
  };
  const auto add_file = [&](std::string_view key, const std::filesystem::path& file) {
    if (!file.empty()) add(key, std::filesystem::absolute(file).string());
  };
  add("start", plan.start);
  add("days", plan.days);
  add("freeze", plan.freeze);
  add_file("done.file", plan.done);
  add_file("pinned.file", plan.pinned);
  // Here `from` names an earlier plan, which is nothing to train from.
  settings.from.clear();
  return settings;
}

Date today_by(const Setting& zone) {
  const auto now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  return std::chrono::floor<std::chrono::days>(zone.given() ? clock_time(zone.text(), now) : now);
}

/// Reads a run or a file, and keeps a copy of it among the config's files under this name.
rota::RotaResult read_basis(const std::filesystem::path& path, const std::string& name,
                            Config& config, const rota::RotaProblem& problem, Progress& progress) {
  if (std::filesystem::is_directory(path)) {
    Result result = best_stored_result(path, progress);
    auto* rota = std::get_if<rota::RotaResult>(&result);
    if (rota == nullptr) {
      throw InputError(fmt::format(
          "{}: this run has no rota; train one from a config with a calendar", path.string()));
    }
    config.derive(name, [&] {
      return InputFile{(path / "result.json").string(), json_text(to_json(result))};
    });
    return std::move(*rota);
  }
  InputFile file = config.derive(name, [&] { return InputFile{path.string(), read_file(path)}; });
  if (const Json json = Json::parse(file.bytes, nullptr, false); json.contains("plan")) {
    try {
      return from_json<rota::RotaResult>(json);
    } catch (const JsonMismatch& mismatch) {
      throw InputError(fmt::format("{}: this is not a whole plan, since it has {}; export it again",
                                   file.name, mismatch.what()));
    }
  }
  if (const auto warning = adopt_encoding_of_sites(file, config)) progress.warn(*warning);
  return rota::rota_in_file(file, problem, progress);
}

}  // namespace

rota::RotaResult plan(const ConfigSource& config, const PlanSettings& plan,
                      const RunSettings& settings, RunContext context) {
  Call call(std::move(context), with_request(settings, plan));
  if (!settings.out.empty()) RunFolder::expect_room(settings.out, settings.overwrite);
  rota::PlanRequest request;
  rota::PlanBasis basis;
  const auto loaded = call.look_at(config, [&](LoadedProblem& firm) {
    Config& read = firm.config();
    const rota::RotaProblem& problem = firm.with_calendar().as_rota();
    request =
        rota::read_plan_request(read, problem, today_by(read.root()["calendar"]["time_zone"]));
    call.warn_of(read);
    basis.rota = read_basis(plan.rota, "the rota", read, problem, call.progress());
    if (!settings.from.empty())
      basis.earlier = read_basis(settings.from, "the earlier plan", read, problem, call.progress());
  });
  Result result;
  try {
    result = rota::plan_on_dates(loaded->with_calendar().as_rota(), std::move(basis), request,
                                 call.deadline(), Random(loaded->trainable().loop().seed),
                                 call.progress());
  } catch (const std::out_of_range&) {
    refuse_damaged_result(plan.rota);
  }
  const std::filesystem::path out = settings.out.empty()
                                        ? RunFolder::fresh_path("plan-" + iso_date(request.start))
                                        : settings.out;
  return std::get<rota::RotaResult>(
      store_solution({std::move(result)}, out, "plan", *loaded, call.deadline(), call));
}

void refuse_broken_rules(const rota::RotaResult& plan) {
  if (plan.unmet.empty()) return;
  std::vector<std::string> messages(plan.unmet.size());
  std::ranges::transform(plan.unmet, messages.begin(), &rota::UnmetSite::message);
  throw Infeasible(
      fmt::format("no plan was found that keeps every hard rule{}\nThe best one is kept. Get it "
                  "with \"rondo export {}\"",
                  as_lines(messages), plan.run.string()));
}

}  // namespace rondo::api
