#include <unistd.h>

#include <ctime>
#include <map>

#include "rondo/api.h"
#include "tools/cli/accounts.h"
#include "tools/cli/cluster.h"
#include "tools/cli/console.h"
#include "tools/export/output_file.h"

namespace rondo {
namespace {

class RunCommands {
 public:
  explicit RunCommands(Console& console) : console_(console) {
    add_check();
    add_train();
    add_resume();
    add_export();
    add_evaluate();
    add_solve();
    add_act();
  }

 private:
  void add_check() {
    CLI::App& command =
        add_problem_command("check", "List all that is wrong with a config, and its size");
    command.callback([this] {
      const api::CheckResult result = api::check(console_.input, settings(), context());
      Console::print(console_.json ? json_text(to_json(result)) : check_text(result));
    });
  }

  void add_train() {
    CLI::App& command = add_problem_command(
        "train", "Find the best repeating schedule, a patrol or a repair policy");
    command.add_option("--from", from_, "An earlier run, a schedule or a strategy to start from");
    add_out(command, "The run folder (default: a new one under runs/)");
    command.callback([this] {
      join_team();
      show_trained(api::train(console_.input, settings(), context()));
    });
  }

  void add_resume() {
    CLI::App& command = console_.add_command("resume", "Go on from a run's last checkpoint");
    command.add_option("RUN", console_.input, "The run folder")->required();
    add_run_flags(command);
    command.callback([this] {
      join_team();
      show_trained(api::resume(console_.input, settings(), context()));
    });
  }

  void add_export() {
    CLI::App& command =
        console_.add_command("export", "Write a run's best schedule, or its strategy");
    command.add_option("RUN", console_.input, "The run folder")->required();
    command.add_option("-f,--format", format_, "Default: by the file's name, else json")
        ->type_name("{json,csv,html,ics,geojson,strategy}");
    command.add_option("--start", wishes_.start, "The first date (default: the config's)");
    command.add_option("--time-zone,--timezone", wishes_.time_zone, "ics: such as Europe/Prague");
    CLI::Option* crew = command.add_option("--crew", wishes_.crew, "ics: only this crew's visits");
    command
        .add_flag("--each-crew", each_crew_, "ics: a file for each crew, named after the one in -o")
        ->excludes(crew);
    command
        .add_option("--table", wishes_.table,
                    "csv: one table of a repair run, or a patrol's targets")
        ->check(CLI::IsMember({"groups", "survival", "targets"}));
    command.add_option("--duration", wishes_.duration, "Of a patrol's route (default: 8h)");
    command.add_option("--seed", wishes_.seed,
                       "Fixes a patrol's route (default: a new one each time)");
    console_.add_output(command);
    command.add_flag("--overwrite", console_.settings.overwrite,
                     "Replace even one of the run's inputs");
    command.callback([this] { deliver_export(); });
  }

  [[nodiscard]] std::string export_text() const {
    return api::export_run(console_.input, api::format_named(format_), wishes_, context());
  }

  void save_export(const std::filesystem::path& file, const std::string& text) {
    Progress notes = progress();
    write_export(console_.input, file, text, settings().overwrite, notes);
  }

  void deliver_export() {
    const std::filesystem::path file = console_.output;
    if (format_.empty()) format_ = name_of(api::format_of(file));
    expect_name_to_suit(file, format_);
    if (file.empty() &&
        (each_crew_ || (console_.json && !format_.ends_with("json") && format_ != "strategy")))
      throw InputError(
          each_crew_ ? "--each-crew writes files; name one with -o"
                     : "--json keeps standard output for JSON; give the export a file with -o");
    if (each_crew_) {
      write_each_crew(file);
    } else if (const std::string text = export_text(); file.empty()) {
      Console::print(text);
    } else {
      save_export(file, text);
      if (console_.json) Console::print(json_text({{"file", file.string()}}));
    }
  }

  void write_each_crew(const std::filesystem::path& model) {
    // With one stamp for all the calendars, only the first waits for the end of its second.
    wishes_.stamp = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
    std::map<std::string, std::string> calendars;
    for (const std::string& crew : api::crew_names(api::best_result(console_.input, context()))) {
      // A crew's name is text, and must not lead out of the folder.
      std::string name = crew;
      std::ranges::replace_if(
          name, [](char letter) { return letter >= 0 && std::isalnum(letter) == 0; }, '-');
      const auto path = [&] {
        return (model.parent_path() / (model.stem().string() + '-' + name + ".ics")).string();
      };
      while (calendars.contains(path())) name += '_';
      wishes_.crew = crew;
      calendars[path()] = export_text();
      quiet_ = true;
    }
    Json files = Json::array();
    for (const auto& [path, text] : calendars) {
      save_export(path, text);
      files.push_back(path);
      if (!console_.json) Console::print(path + '\n');
    }
    if (console_.json) Console::print(json_text({{"files", files}}));
  }

  void add_evaluate() {
    CLI::App& command = add_problem_command("evaluate", "Score a schedule or a strategy");
    command.add_option("FILE", plan_, "A schedule (JSON or CSV) or a strategy")->required();
    command.callback([this] {
      show(api::evaluate(console_.input, {plan_, read_file(plan_)}, settings(), context()));
    });
  }

  void add_solve() {
    CLI::App& command = add_problem_command("solve", "Solve exactly, or with proved bounds");
    add_out(command, "A run folder to keep the result in");
    command.callback([this] {
      stop_on_signals();
      show(api::solve(console_.input, settings(), context()));
    });
  }

  void add_act() {
    CLI::App& command =
        console_.add_command("act", "Answer each line of state with a line of decision");
    command.add_option("RUN", console_.input, "The run folder")->required();
    command.add_option("--seed", console_.settings.seed,
                       "Default: 0 for a round, and the system's randomness for a patrol");
    add_machine_flags(command);
    command.callback([this] {
      api::act(console_.input, std::cin, std::cout, context(), console_.settings.seed);
    });
  }

  CLI::App& add_problem_command(const std::string& name, const std::string& job) {
    CLI::App& command = console_.add_command(name, job);
    command.add_option("CONFIG", console_.input, "The problem, as YAML or JSON")->required();
    add_run_flags(command);
    return command;
  }

  void add_run_flags(CLI::App& command) {
    console_.add_seed(command);
    command.add_option_function<std::string>(
        "--time-limit", [this](const std::string& limit) { console_.settings.time_limit = limit; },
        "For the whole command, such as 30s or 5min");
    command
        .add_option("--set", console_.settings.overrides, "Change a config key: dotted.key=value")
        ->allow_extra_args(false);
    add_machine_flags(command);
  }

  void add_machine_flags(CLI::App& command) {
    command.add_option("--threads", threads_, "Default: every core")->check(CLI::Range(1, 1024));
    command.add_option("--device", console_.settings.device, "Where to train")
        ->check(CLI::IsMember({"auto", "cpu", "cuda"}))
        ->capture_default_str();
    command.add_flag("-q,--quiet", quiet_, "Show no progress and no notes");
  }

  void add_out(CLI::App& command, const std::string& help) {
    command.add_option("--out", out_, help);
    command.add_flag("--overwrite", console_.settings.overwrite,
                     "Replace an earlier run in that folder");
  }

  void join_team() {
    console_.team = join_cluster();
    stop_on_signals();
  }

  const api::RunSettings& settings() {
    console_.settings.out = out_;
    console_.settings.from = from_;
    return console_.settings;
  }

  [[nodiscard]] Progress progress() const {
    if (quiet_ || !console_.speaks()) return {};
    return {std::cerr, isatty(STDERR_FILENO) != 0};
  }

  [[nodiscard]] api::RunContext context() const {
    return {.threads = threads_,
            .progress = progress(),
            .started = started_,
            .team = console_.team.get()};
  }

  void show(const Result& result) const {
    if (console_.speaks())
      Console::print(console_.json ? json_text(to_json(result)) : api::summary_text(result));
  }

  void show_trained(const Result& result) const {
    show(result);
    const ResultBase& base = base_of(result);
    if (console_.speaks() && !console_.json && base.stopped == StopReason::kInterrupted)
      Console::print("       It was interrupted; go on with: rondo resume " + base.run.string() +
                     '\n');
  }

  Console& console_;
  /// Loading LibTorch took a while before main began, and the time limit covers that too.
  Stopwatch started_ = Stopwatch::showing(static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
  std::string plan_, out_, from_, format_;
  ExportOptions wishes_;
  int threads_ = 0;
  bool each_crew_ = false;
  bool quiet_ = false;
};

}  // namespace

std::shared_ptr<void> add_run_commands(Console& console) {
  return std::make_shared<RunCommands>(console);
}

}  // namespace rondo
