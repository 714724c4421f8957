#include <fmt/format.h>

#include <algorithm>

#include "core/io/options.h"
#include "core/io/text/text.h"
#include "training/api/call.h"
#include "training/api/set_up.h"
#include "training/api/shape_keeper.h"
#include "training/api/solving.h"
#include "training/api/stored_run.h"
#include "training/api/typed_api.h"
#include "training/backend/backend.h"

namespace rondo::api {
namespace {

/// A task with the settings of its loop. The problem that it was made from can be let go, since it
/// may take much memory.
struct Training : Placement {
  LoopSettings settings;
  ShapeKeeper shapes;

  static Training of(const Trainable& problem, Call& call) {
    return {backend().place(
                call.settings().device,
                [&](const c10::Device& device) { return problem.task(&device); },
                {call.watch(), problem.loop().time_limit}, call.team(), call.progress()),
            problem.loop()};
  }
  static Training of(const LoadedProblem& loaded, Call& call) {
    Training training = of(loaded.trainable(), call);
    training.shapes = ShapeKeeper(loaded.problem());
    return training;
  }

  std::optional<Result> run(RunFolder* folder, Call& call,
                            std::optional<Backend::Resumption> resumption = {}) const {
    return backend().run(*this, settings, folder, call.progress(), call.watch(), call.team(),
                         std::move(resumption));
  }
};

/// A plan that leaves required sites out is kept in its folder, but is no answer.
void refuse_partial(const Result& result) {
  const auto* rota = std::get_if<rota::RotaResult>(&result);
  if (rota == nullptr || !rota->partial() || rota->stopped == StopReason::kInterrupted) return;
  std::vector<std::string> reasons;
  reasons.reserve(rota->unmet.size());
  for (const rota::UnmetSite& site : rota->unmet) reasons.push_back(site.message);
  const std::string run = rota->run.string();
  throw Infeasible(fmt::format(
      "no rota was found that keeps the rules{}\nThe best partial plan leaves out {} required "
      "site{}. Get it with \"rondo export {}\", or look for longer with {}",
      as_lines(reasons), reasons.size(), reasons.size() == 1 ? "" : "s", run,
      options_are_flags() ? fmt::format("\"rondo resume {} --time-limit 5min\"", run)
                          : "resume and a \"time_limit\""));
}

Result run_to_end(const Training& training, RunFolder* folder, Call& call,
                  std::optional<Backend::Resumption> resumption = {}) {
  Result result = training.run(folder, call, std::move(resumption)).value_or(Result());
  if (folder == nullptr) return result;
  base_of(result).run = folder->path();
  training.shapes.keep(result, {call.watch(), training.settings.time_limit}, *folder,
                       call.progress());
  refuse_partial(result);
  return result;
}

template <typename Typed, typename Data>
Typed train_in_memory(const Data& data, const RunSettings& settings, RunContext context) {
  if (!settings.out.empty() || !settings.from.empty()) {
    throw InputError(
        "\"out\" and \"from\" need a config, since a run folder keeps one; give the problem as "
        "ConfigSource::from_text, or leave them empty");
  }
  Call call(std::move(context), settings);
  const Config config({"the problem", "{}"}, {}, call.overrides());
  Training training;
  set_up_in_time(config.file().name, call.deadline(), [&] {
    const std::unique_ptr<const Problem> problem = make_problem(data, config, call.progress());
    for (const std::string& warning : problem->validate()) call.progress().warn(warning);
    training = Training::of(dynamic_cast<const Trainable&>(*problem), call);
  });
  return std::get<Typed>(training.run(nullptr, call).value_or(Typed()));
}

bool is_solved_instead(const LoadedProblem& loaded) {
  const auto* solvable = dynamic_cast<const Solvable*>(&loaded.problem());
  return solvable != nullptr && solvable->stands_in_for_training();
}

bool sets(const std::vector<std::string>& overrides, const std::string& key) {
  return std::ranges::any_of(
      overrides, [&](const std::string& given) { return given.starts_with(key + '='); });
}

void refuse_another_problem(const std::vector<std::string>& overrides) {
  for (const std::string& given : overrides) {
    if (given.starts_with("training.") || given.starts_with("search.") || given.starts_with("ppo."))
      continue;
    throw InputError(fmt::format(
        "override {}: resume can change only keys under training, search and ppo; train "
        "afresh to change the problem",
        given));
  }
}

void refuse_reshaping(const Config& before, const Config& after, const Trainable& problem) {
  for (const std::string& key : problem.shaping_keys()) {
    const auto text_in = [&](const Config& config) {
      const size_t dot = key.find('.');
      const Setting setting = config.root()[key.substr(0, dot)][key.substr(dot + 1)];
      return setting.given() ? setting.text() : "";
    };
    if (text_in(before) != text_in(after)) {
      throw InputError(
          fmt::format("{}: {} shapes what this run has stored; train afresh to change it",
                      option_name("overrides"), key));
    }
  }
}

/// Adds the overrides that keep what a run began with from changing along with these.
void keep_beginnings(const Setting& training, std::vector<std::string>& changes) {
  // A time limit that comes late does not turn a counted run into an open-ended one.
  if (sets(changes, "training.time_limit") && LoopSettings::is_counted(training))
    changes.emplace_back("training.counted=true");
  if (sets(changes, "training.seed") && !training["first_seed"].given())
    changes.push_back("training.first_seed=" +
                      (training["seed"].given() ? training["seed"].text() : "0"));
}

}  // namespace

service::CycleResult train(const service::ServiceProblem& problem, const RunSettings& settings,
                           RunContext context) {
  return train_in_memory<service::CycleResult>(problem, settings, std::move(context));
}

rota::RotaResult train(const rota::RotaProblem& problem, const RunSettings& settings,
                       RunContext context) {
  return train_in_memory<rota::RotaResult>(problem, settings, std::move(context));
}

repair::RepairResult train(const repair::Fleet& fleet, const RunSettings& settings,
                           RunContext context) {
  return train_in_memory<repair::RepairResult>(fleet, settings, std::move(context));
}

patrol::PatrolResult train(const patrol::PatrolProblem& problem, const RunSettings& settings,
                           RunContext context) {
  return train_in_memory<patrol::PatrolResult>(problem, settings, std::move(context));
}

Result train(const ConfigSource& config, const RunSettings& settings, RunContext context) {
  Call call(std::move(context), settings);
  load_backend();
  Training training;
  std::unique_ptr<LoadedProblem> loaded = call.set_up(config, [&](const LoadedProblem& read) {
    if (!is_solved_instead(read)) training = Training::of(read, call);
  });
  if (is_solved_instead(*loaded)) {
    if (!call.team().leads()) return {};
    if (loaded->config().root()["training"]["tensorboard"].flag_or(false))
      call.progress().warn("this problem is solved, not trained, so TensorBoard gets no metrics");
    return solve_into(settings.out.empty() ? RunFolder::fresh_path(config.path) : settings.out,
                      *loaded, call);
  }
  std::unique_ptr<RunFolder> folder;
  if (call.team().leads()) {
    folder = std::make_unique<RunFolder>(
        RunFolder::create(settings.out.empty() ? RunFolder::fresh_path(config.path) : settings.out,
                          loaded->config(), "train", settings.overwrite));
    folder->warn_if_unlocked(call.progress());
  }
  loaded.reset();
  return run_to_end(training, folder.get(), call);
}

Result resume(const std::filesystem::path& run, const RunSettings& settings, RunContext context) {
  Call call(std::move(context), settings);
  const bool leads = call.team().leads();
  RunFolder folder = leads ? RunFolder::open_to_write(run) : RunFolder::open_to_read(run);
  expect_training(folder, "nothing to resume");
  std::vector<std::string> changes = call.overrides();
  refuse_another_problem(changes);
  const bool new_limit = sets(changes, "training.time_limit");
  const bool new_count = sets(changes, "training.steps") || sets(changes, "training.restarts");
  const Config before = folder.config();
  keep_beginnings(before.root()["training"], changes);
  folder.warn_if_unlocked(call.progress());

  const Config after = folder.config(changes);
  std::optional<Checkpoint> checkpoint = folder.load_checkpoint(call.progress());
  load_backend();
  Training training;
  set_up_in_time(run.string(), call.deadline_in(after), [&] {
    const LoadedProblem loaded(after, {.checkpoint = checkpoint ? &*checkpoint : nullptr},
                               call.progress());
    refuse_reshaping(before, after, loaded.trainable());
    training = Training::of(loaded, call);
  });
  const auto apply_changes = [&] {
    if (new_count) {
      training.task->end_on_count();
    } else if (new_limit && training.task->finished()) {
      training.task->extend();
    }
    if (leads && !changes.empty()) folder.store_overrides(after.overrides());
  };
  return run_to_end(
      training, leads ? &folder : nullptr, call,
      Backend::Resumption{std::move(checkpoint), new_limit || new_count, apply_changes});
}

}  // namespace rondo::api
