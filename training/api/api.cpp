#include "training/api/api.h"

#include "core/io/files.h"
#include "core/run/run_folder.h"
#include "core/run/team.h"
#include "training/api/options.h"
#include "training/api/typed_api.h"

namespace rondo {
namespace {

namespace fs = std::filesystem;

bool gets_a_result(const Options& options) {
  return options.team == nullptr || options.team->leads();
}

}  // namespace

Json train(const fs::path& config, Options options) {
  const bool answers = gets_a_result(options);
  const api::RunSettings settings = settings_in(options);
  const Result result = api::train(config, settings, context_in(std::move(options)));
  return answers ? to_json(result) : Json();
}

Json resume(const fs::path& run, Options options) {
  const bool answers = gets_a_result(options);
  const api::RunSettings settings = settings_in(options);
  const Result result = api::resume(run, settings, context_in(std::move(options)));
  return answers ? to_json(result) : Json();
}

Json solve(const fs::path& config, Options options) {
  const api::RunSettings settings = settings_in(options);
  return to_json(api::solve(config, settings, context_in(std::move(options))));
}

Json evaluate(const fs::path& config, const fs::path& plan, Options options) {
  const api::RunSettings settings = settings_in(options);
  return to_json(api::evaluate(config, {plan.string(), read_file(plan)}, settings,
                               context_in(std::move(options))));
}

Json check(const fs::path& config, Options options) {
  const api::RunSettings settings = settings_in(options);
  return to_json(api::check(config, settings, context_in(std::move(options))));
}

Json describe_run(const fs::path& run, Options options) {
  const api::RunDescription about = api::describe_run(run, context_in(std::move(options)));
  return {{"name", about.name},
          {"time_zone", about.time_zone},
          {"sites", to_json(about.sites)},
          {"metrics", RunFolder::open_to_read(run).metrics()}};
}

void act(const fs::path& run, std::istream& states, std::ostream& decisions, Options options) {
  const std::optional<std::uint64_t> seed = options.seed;
  api::act(run, states, decisions, context_in(std::move(options)), seed);
}

Json best_result(const fs::path& run, Options options) {
  return to_json(api::best_result(run, context_in(std::move(options))));
}

Json best_strategy(const fs::path& run, Options options) {
  return to_json(api::best_strategy(run, context_in(std::move(options))));
}

}  // namespace rondo
