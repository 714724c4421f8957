#include "training/api/call.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "training/api/set_up.h"
#include "training/backend/backend.h"

namespace rondo::api {
namespace {

std::string time_limit_override(const TimeLimit& limit) {
  if (const auto* text = std::get_if<std::string>(&limit)) return "training.time_limit=" + *text;
  return fmt::format("training.time_limit={}", std::get<0>(limit).count());
}

}  // namespace

Call::Call(RunContext context, RunSettings settings)
    : context_(std::move(context)),
      settings_(std::move(settings)),
      watch_(context_.started.value_or(Stopwatch())),
      scope_(context_.stop, context_.threads),
      one_torch_thread_(hold_torch_to_one_thread()) {}

Team& Call::team() const { return context_.team != nullptr ? *context_.team : Team::alone(); }

std::vector<std::string> Call::overrides() const {
  std::vector<std::string> overrides = settings_.overrides;
  const auto add = [&](std::string_view key, const auto& value) {
    if (value) overrides.push_back(fmt::format("{}={}", key, *value));
  };
  add("training.steps", settings_.steps);
  add("training.restarts", settings_.restarts);
  add("training.learning_rate", settings_.learning_rate);
  add("search.effort", settings_.search_effort);
  add("training.seed", settings_.seed);
  if (settings_.time_limit) overrides.push_back(time_limit_override(*settings_.time_limit));
  if (!settings_.from.empty())
    overrides.push_back("from=" + json_line(std::filesystem::absolute(settings_.from).string()));
  return overrides;
}

Deadline Call::deadline() const {
  if (!settings_.time_limit) return {watch_};
  return deadline_in(Config({"", "{}"}, {}, {time_limit_override(*settings_.time_limit)}));
}

Deadline Call::deadline_in(const Config& config) const {
  Deadline deadline{watch_};
  Faults().attempt(
      [&] { deadline.limit = LoopSettings::read_time_limit(config.root()["training"]); });
  return deadline;
}

std::unique_ptr<LoadedProblem> Call::set_up(
    const ConfigSource& source, const std::function<void(const LoadedProblem&)>& prepare) {
  const std::string name = source.path.string();
  std::unique_ptr<Config> config;
  set_up_in_time(name, deadline(),
                 [&] { config = std::make_unique<Config>(Config::load(source, overrides())); });
  std::unique_ptr<LoadedProblem> loaded;
  set_up_in_time(name, deadline_in(*config), [&] {
    loaded = std::make_unique<LoadedProblem>(std::move(*config), Purpose(), progress());
    loaded->validate(progress());
    prepare(*loaded);
  });
  return loaded;
}

std::unique_ptr<LoadedProblem> Call::look_at(const ConfigSource& source,
                                             const std::function<void(LoadedProblem&)>& work) {
  std::unique_ptr<LoadedProblem> loaded;
  set_up_in_time(source.path.string(), deadline(), [&] {
    loaded = std::make_unique<LoadedProblem>(Config::load(source, overrides()),
                                             Purpose{.to_plan = false}, progress());
    work(*loaded);
  });
  return loaded;
}

void Call::warn_of(const Config& config) {
  for (const std::string& warning : config.warnings()) progress().warn(warning);
}

}  // namespace rondo::api
