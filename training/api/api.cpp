#include "training/api/api.h"

#include <fmt/format.h>

#include <algorithm>
#include <istream>
#include <ostream>

#include "core/io/config/text_files.h"
#include "core/io/files.h"
#include "core/io/text/text.h"
#include "core/service/report.h"
#include "training/api/planner.h"
#include "training/api/set_up.h"
#include "training/loop/device.h"
#include "training/tasks/cycle/service_task.h"

namespace rondo {
namespace {

namespace fs = std::filesystem;

/// The options' overrides, with the flags that stand for keys as overrides too.
std::vector<std::string> all_overrides(const Options& options) {
  std::vector<std::string> overrides = options.overrides;
  if (options.seed) overrides.push_back(fmt::format("training.seed={}", *options.seed));
  if (options.time_limit) overrides.push_back("training.time_limit=" + *options.time_limit);
  if (!options.from.empty())
    overrides.push_back("from=" + json_line(fs::absolute(options.from).string()));
  return overrides;
}

std::unique_ptr<Planner> planner_for(Config config, Options& options) {
  use_threads(options.threads);
  return Planner::read(std::move(config), options.progress);
}

std::unique_ptr<Planner> planner_for(const fs::path& config, Options& options) {
  return planner_for(Config::load(config, all_overrides(options)), options);
}

Stopwatch watch_of(const Options& options) { return options.started.value_or(Stopwatch()); }

/// A bad limit is reported later, with the config's other faults.
Deadline deadline_in(const Config& config, Stopwatch watch) {
  Deadline deadline{watch};
  Faults().attempt(
      [&] { deadline.limit = LoopSettings::read_time_limit(config.root()["training"]); });
  return deadline;
}

/// The deadline that is known before the config is read.
Deadline deadline_in(const Options& options, Stopwatch watch) {
  return deadline_in(Config({"", "{}"}, {}, all_overrides({.time_limit = options.time_limit})),
                     watch);
}

/// Reads a config and runs `prepare` on its planner, within the time limit.
std::unique_ptr<Planner> set_up(const fs::path& path, Options& options, Stopwatch watch,
                                const std::function<void(Planner&)>& prepare) {
  std::unique_ptr<Config> config;
  set_up_in_time(path.string(), deadline_in(options, watch), [&] {
    config = std::make_unique<Config>(Config::load(path, all_overrides(options)));
  });
  std::unique_ptr<Planner> planner;
  set_up_in_time(path.string(), deadline_in(*config, watch), [&] {
    planner = planner_for(std::move(*config), options);
    prepare(*planner);
  });
  return planner;
}

Team& team_of(const Options& options) {
  return options.team != nullptr ? *options.team : Team::alone();
}

void pass_on_warnings(Planner& planner, Progress& progress) {
  for (const std::string& warning : planner.warnings()) progress.note("warning: " + warning);
}

bool sets(const std::vector<std::string>& overrides, const std::string& key) {
  return std::ranges::any_of(
      overrides, [&](const std::string& given) { return given.starts_with(key + '='); });
}

void refuse_another_problem(const std::vector<std::string>& overrides) {
  for (const std::string& given : overrides) {
    if (given.starts_with("training.") || given.starts_with("search.") || given.starts_with("ppo."))
      continue;
    throw InputError(
        fmt::format("--set {}: resume can change only keys under training, search and ppo; train "
                    "afresh to change the problem",
                    given));
  }
}

void refuse_reshaping(const Config& before, const Planner& after) {
  for (const std::string& key : after.shaping_keys()) {
    const auto text_in = [&](const Config& config) {
      const size_t dot = key.find('.');
      const Setting setting = config.root()[key.substr(0, dot)][key.substr(dot + 1)];
      return setting.given() ? setting.text() : "";
    };
    if (text_in(before) != text_in(after.config()))
      throw InputError(
          fmt::format("--set: {} shapes what this run has stored; train afresh to change it", key));
  }
}

Json with_run(Json result, const RunFolder& folder) {
  result["run"] = folder.path().string();
  return result;
}

/// A plan that leaves required sites out is kept, but is no answer.
Json unless_partial(Json result) {
  if (!result.value("partial", false) || result["stopped"] == "interrupted") return result;
  std::vector<std::string> reasons;
  for (const Json& site : result["unmet"]) reasons.push_back(site["message"]);
  throw Infeasible(fmt::format(
      "no rota was found that keeps the rules{0}\nThe best partial plan leaves out {1} required "
      "site{2}. Get it with "
      "\"rondo export {3}\", or look for longer with \"rondo resume {3} --time-limit 5min\"",
      as_lines(reasons), reasons.size(), reasons.size() == 1 ? "" : "s", result.value("run", "")));
}

void expect_training(const RunFolder& folder, std::string_view lack) {
  if (folder.command() != "train") {
    throw InputError(
        fmt::format("{}: this run was solved, not trained, so it has {}; export it as json or csv",
                    folder.path().string(), lack));
  }
}

}  // namespace

Json train(const fs::path& config, Options options) {
  const Stopwatch watch = watch_of(options);
  std::unique_ptr<Task> task;
  const auto planner = set_up(config, options, watch, [&](Planner& read) {
    pass_on_warnings(read, options.progress);
    task = read.task(pick_device(options.device, options.progress));
  });
  std::optional<RunFolder> folder;
  if (team_of(options).leads()) {
    folder = RunFolder::create(options.out.empty() ? RunFolder::fresh_path(config) : options.out,
                               planner->config(), "train", options.overwrite);
    folder->warn_if_unlocked(options.progress);
  }
  Json result = Loop(*task, planner->loop(), folder ? &*folder : nullptr, options.progress, watch,
                     team_of(options))
                    .run();
  return folder ? unless_partial(with_run(std::move(result), *folder)) : nullptr;
}

Json resume(const fs::path& run, Options options) {
  const Stopwatch watch = watch_of(options);
  Team& team = team_of(options);
  RunFolder folder = team.leads() ? RunFolder::open_to_write(run) : RunFolder::open_to_read(run);
  expect_training(folder, "nothing to resume");
  std::vector<std::string> changes = all_overrides(options);
  refuse_another_problem(changes);
  const bool new_limit = sets(changes, "training.time_limit");
  const bool new_count = sets(changes, "training.steps") || sets(changes, "training.restarts");
  const Config before = folder.config();
  // A time limit that comes late does not turn a counted run into an open-ended one.
  if (new_limit && LoopSettings::is_counted(before.root()["training"]))
    changes.emplace_back("training.counted=true");
  const Setting training = before.root()["training"];
  if (sets(changes, "training.seed") && !training["first_seed"].given())
    changes.push_back("training.first_seed=" +
                      (training["seed"].given() ? training["seed"].text() : "0"));
  folder.warn_if_unlocked(options.progress);

  const Config after = folder.config(changes);
  const c10::Device device = pick_device(options.device, options.progress);
  const std::optional<Checkpoint> checkpoint = folder.load_checkpoint(options.progress);
  std::unique_ptr<Planner> planner;
  std::unique_ptr<Task> task;
  set_up_in_time(run.string(), deadline_in(after, watch), [&] {
    planner = planner_for(after, options);
    refuse_reshaping(before, *planner);
    if (checkpoint) planner->keep_choices_of(*checkpoint);
    task = planner->task(device);
  });
  Loop loop(*task, planner->loop(), team.leads() ? &folder : nullptr, options.progress, watch,
            team);
  loop.restore(checkpoint, device, new_limit || new_count);
  if (new_count) {
    task->end_on_count();
  } else if (new_limit && task->finished()) {
    task->extend();
  }
  if (!team.leads()) return loop.run();
  if (!changes.empty()) folder.store_overrides(planner->config().overrides());
  return unless_partial(with_run(loop.run(), folder));
}

Json solve(const fs::path& config, Options options) {
  const Stopwatch watch = watch_of(options);
  const auto planner = set_up(config, options, watch,
                              [&](Planner& read) { pass_on_warnings(read, options.progress); });
  // A folder that is in the way is better found before the work than after it.
  if (!options.out.empty()) RunFolder::expect_room(options.out, options.overwrite);
  Json result = planner->solve({watch, planner->loop().time_limit}, options.progress);
  if (options.out.empty()) return result;
  RunFolder folder = RunFolder::create(options.out, planner->config(), "solve", options.overwrite);
  folder.warn_if_unlocked(options.progress);
  planner->keep(folder);
  folder.save_result(result);
  folder.replace_earlier_run();
  return with_run(std::move(result), folder);
}

Json evaluate(const fs::path& config, const fs::path& plan, Options options) {
  Json result;
  // A limit in the config is meant for training, so only the call's own counts.
  set_up_in_time(config.string(), deadline_in(options, watch_of(options)), [&] {
    const auto planner = planner_for(config, options);
    for (const std::string& warning : planner->config().warnings())
      options.progress.note("warning: " + warning);
    InputFile file{plan.string(), read_file(plan)};
    if (const auto warning = adopt_encoding_of_sites(file, planner->config()))
      options.progress.note("warning: " + *warning);
    result = planner->evaluate(file);
  });
  return result;
}

Json check(const fs::path& config, Options options) {
  const auto planner = planner_for(config, options);
  const std::vector<std::string> warnings = planner->warnings();
  for (const std::string& warning : warnings) options.progress.note("warning: " + warning);
  return {{"problem", planner->config().root()["problem"].text()},
          {"size", planner->size()},
          {"warnings", warnings}};
}

Json describe_run(const fs::path& run, Options options) {
  const RunFolder folder = RunFolder::open_to_read(run);
  const auto planner = planner_for(folder.config(), options);
  const Setting zone = planner->config().root()["calendar"]["time_zone"];
  Json about = {{"name", fs::path(planner->config().file().name).stem().string()},
                {"time_zone", zone.given() ? zone.text() : ""},
                {"sites", Json::array()},
                {"metrics", folder.metrics()}};
  if (const service::ServiceProblem* places = planner->places()) {
    for (const service::Site& site : places->sites) {
      Json& entry = about["sites"].emplace_back(
          Json{{"site", site.id}, {"service", site.service}, {"notes", Json::object()}});
      entry.update(service::position_of(site));
      add_notes(site.notes, entry);
    }
  }
  return about;
}

void act(const fs::path& run, std::istream& states, std::ostream& decisions, Options options) {
  RunFolder folder = RunFolder::open_to_read(run);
  const auto planner = planner_for(folder.config(), options);
  const Decider decide = planner->decider(folder, options.progress);
  std::string line;
  for (std::int64_t number = 1; decisions && std::getline(states, line); ++number) {
    if (line.find_first_not_of(" \t\r") == std::string::npos) continue;
    Json answer;
    try {
      answer = decide(Setting(parse_json_line({fmt::format("line {}", number), line})));
    } catch (const InputError& error) {
      answer = {{"error", error.what()}};
    }
    decisions << json_line(answer) << '\n' << std::flush;
  }
}

Json best_result(const fs::path& run, Options options) {
  RunFolder folder = RunFolder::open_to_read(run);
  if (folder.command() != "train") return solved_result(folder);
  if (std::optional<Json> result = folder.load_result()) return *std::move(result);
  if (fs::exists(run / "result.json"))
    options.progress.note(
        fmt::format("warning: {} is damaged; the result is made again from the checkpoint",
                    (run / "result.json").string()));
  constexpr double kPatience = 2;
  return planner_for(folder.config(), options)
      ->stored_task(folder, options.progress)
      ->result(kPatience, options.progress);
}

Json best_strategy(const fs::path& run, Options options) {
  RunFolder folder = RunFolder::open_to_read(run);
  expect_training(folder, "no strategy");
  const auto task = planner_for(folder.config(), options)->stored_task(folder, options.progress);
  const auto* service = dynamic_cast<const service::ServiceTask*>(task.get());
  if (service == nullptr) {
    throw InputError(fmt::format(
        "{}: only a single agent's round has a strategy; export this run as json or csv",
        run.string()));
  }
  Json strategy = service->strategy();
  if (strategy.is_null()) {
    throw InputError(fmt::format(
        "{0}: this run has not taken a step yet; go on with \"rondo resume {0}\"", run.string()));
  }
  return strategy;
}

}  // namespace rondo
