#include <unistd.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <ctime>
#include <iostream>

#include "core/io/files.h"
#include "core/repair/fit.h"
#include "core/repair/fleet.h"
#include "core/repair/generate.h"
#include "core/run/stopping.h"
#include "core/service/grid.h"
#include "tools/export/export.h"
#include "tools/export/repair_export.h"
#include "tools/export/summary_text.h"
#include "training/api/api.h"

namespace rondo {
namespace {

enum ExitCode : std::uint8_t { kDone = 0, kFault = 1, kBadInput = 2, kInfeasible = 3 };

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "rondo " RONDO_VERSION);
    app_.require_subcommand(0, 1);
    app_.footer("Start with: rondo train configs/vending.yaml");
    add_train();
    add_resume();
    add_export();
    add_evaluate();
    add_solve();
    add_act();
    add_fit();
    add_generate();
  }

  int run(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      return app_.exit(error) == 0 ? kDone : kBadInput;
    }
    if (!app_.get_subcommands().empty()) return kDone;
    std::cerr << app_.help();
    return kBadInput;
  }

 private:
  void add_train() {
    CLI::App& command =
        add_problem_command("train", "Find the best repeating schedule, or a repair policy");
    command.add_option("--from", from_, "An earlier run, or a rota's CSV, to start from");
    add_out(command, "The run folder (default: a new one under runs/)");
    command.callback([this] {
      stop_on_signals();
      show(train(input_, options()));
    });
  }

  void add_resume() {
    CLI::App& command = add_command("resume", "Go on from a run's last checkpoint");
    command.add_option("RUN", input_, "The run folder")->required();
    add_run_flags(command);
    command.callback([this] {
      stop_on_signals();
      show(resume(input_, options()));
    });
  }

  void add_export() {
    CLI::App& command = add_command("export", "Write a run's best schedule, or its strategy");
    command.add_option("RUN", input_, "The run folder")->required();
    command.add_option("-f,--format", format_,
                       "json, csv or strategy (default: by the file's name, else json)");
    command.add_option("--start", wishes_.start, "The first date (default: the config's)");
    command.add_option("--table", wishes_.table, "One table of a repair run's CSV (default: both)")
        ->check(CLI::IsMember({"groups", "survival"}));
    add_output(command);
    command.callback([this] {
      if (format_.empty()) format_ = output_.ends_with(".csv") ? "csv" : "json";
      if (json_ && format_ == "csv" && output_.empty()) {
        throw InputError("--json keeps standard output for JSON; give the CSV a file with -o");
      }
      deliver(export_run(input_, format_, options(), wishes_));
    });
  }

  void add_evaluate() {
    CLI::App& command = add_problem_command("evaluate", "Score a schedule or a strategy");
    command.add_option("FILE", plan_, "A schedule (JSON or CSV) or a strategy")->required();
    command.callback([this] { show(evaluate(input_, plan_, options())); });
  }

  void add_solve() {
    CLI::App& command = add_problem_command("solve", "Prove the optimum of a small problem");
    add_out(command, "A run folder to keep the result in");
    command.callback([this] { show(solve(input_, options())); });
  }

  void add_act() {
    CLI::App& command = add_command("act", "Answer each line of state with a line of decision");
    command.add_option("RUN", input_, "The run folder")->required();
    add_machine_flags(command);
    command.callback([this] { act(input_, std::cin, std::cout, options()); });
  }

  void add_fit() {
    CLI::App& command = add_command("fit", "Estimate wear from inspections, and write a config");
    command.add_option("TABLE", input_, "Conditions from 0 to 100, by asset and date")->required();
    command.add_option("--id", fit_.format.id_column, "The header of the assets' ids");
    command.add_option("--date", fit_.format.date_column,
                       "With a row for each inspection: its date");
    command.add_option("--condition", fit_.format.condition_column, "Likewise: its condition");
    command
        .add_option_function<std::string>(
            "--dates",
            [this](const std::string& order) {
              fit_.format.date_order =
                  order == "day-first" ? DateOrder::kDayFirst : DateOrder::kMonthFirst;
            },
            "How to read 03/04/2026")
        ->check(CLI::IsMember({"day-first", "month-first"}));
    command.add_flag("--zero-is-failure", fit_.format.zero_is_failure,
                     "By default, 0 is \"not inspected\"");
    command.add_option("--noise", fit_.noise, "A larger rise is a repair")
        ->capture_default_str()
        ->check(CLI::NonNegativeNumber);
    command.add_option("--step", fit_.step,
                       "year, quarter, month, week, day, or a time such as 14d");
    command.add_option("--horizon", fit_.horizon, "For the config")
        ->check(CLI::Range(1, kLongestFleetHorizon));
    command.add_option("--budget", fit_.budget, "For the config")->check(CLI::NonNegativeNumber);
    command.add_option("--crews", fit_.crews, "For the config")->check(CLI::PositiveNumber);
    add_output(command);
    command.callback([this] {
      const Json result = fit(input_, fit_);
      deliver_config(result, fit_text(result));
    });
  }

  void add_generate() {
    CLI::App& command =
        add_command("generate", "Write a config for one of the papers' random problems");
    command.add_option("KIND", input_, "What to generate")->check(CLI::IsMember({"grid", "fleet"}));
    command.add_option("-k,--k", grid_size_, "grid: k slow machines, 3k quick ones and a depot")
        ->capture_default_str();
    command.add_option("--assets", assets_, "fleet: how many robots")->capture_default_str();
    command.add_option("--crews", crews_, "fleet: how many crews (default: 3 for every 10 robots)")
        ->check(CLI::PositiveNumber);
    add_seed(command);
    add_output(command);
    command.callback([this] {
      const std::uint64_t seed = options_.seed.value_or(0);
      deliver_config({{"config", input_ == "fleet" ? fleet_config(assets_, crews_, seed)
                                                   : grid_config(grid_size_, seed)}},
                     "");
    });
  }

  CLI::App& add_command(const std::string& name, const std::string& job) {
    CLI::App& command = *app_.add_subcommand(name, job);
    command.add_flag("--json", json_, "Answer with one JSON object");
    return command;
  }

  CLI::App& add_problem_command(const std::string& name, const std::string& job) {
    CLI::App& command = add_command(name, job);
    command.add_option("CONFIG", input_, "The problem, as YAML or JSON")->required();
    add_run_flags(command);
    return command;
  }

  void add_run_flags(CLI::App& command) {
    add_seed(command);
    command.add_option_function<std::string>(
        "--time-limit", [this](const std::string& limit) { options_.time_limit = limit; },
        "For the whole command, such as 30s or 5min");
    command.add_option("--set", options_.overrides, "Change a config key: dotted.key=value")
        ->allow_extra_args(false);
    add_machine_flags(command);
  }

  void add_machine_flags(CLI::App& command) {
    command.add_option("--threads", options_.threads, "Default: every core")
        ->check(CLI::Range(1, 1024));
    command.add_option("--device", options_.device, "Where to train")
        ->check(CLI::IsMember({"auto", "cpu", "cuda"}))
        ->capture_default_str();
    command.add_flag("-q,--quiet", quiet_, "Show no progress and no notes");
  }

  void add_seed(CLI::App& command) {
    command.add_option_function<std::uint64_t>(
        "--seed", [this](std::uint64_t seed) { options_.seed = seed; }, "Default: 0");
  }

  void add_out(CLI::App& command, const std::string& help) {
    command.add_option("--out", out_, help);
    command.add_flag("--overwrite", options_.overwrite, "Replace an earlier run in that folder");
  }

  void add_output(CLI::App& command) {
    command.add_option("-o,--output", output_, "The file to write (default: standard output)");
  }

  Options options() {
    options_.out = out_;
    options_.from = from_;
    // Loading LibTorch took a while before main began, and the time limit covers that too.
    options_.started = Stopwatch::showing(static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
    if (!quiet_) options_.progress = Progress(std::cerr, isatty(STDERR_FILENO) != 0);
    return options_;
  }

  void show(const Json& result) const { print(json_ ? json_text(result) : summary_text(result)); }

  void deliver(const std::string& text) const {
    if (output_.empty()) {
      print(text);
      return;
    }
    write_file(output_, text);
    if (json_) print(json_text({{"file", output_}}));
  }

  /// For a result that holds a `config`, with an account of it for people.
  void deliver_config(Json result, const std::string& account) const {
    const std::string yaml = result["config"];
    if (!output_.empty()) {
      write_file(output_, yaml);
      result.erase("config");
      result["file"] = output_;
    }
    if (!json_ && output_.empty()) std::cerr << account;
    print(json_ ? json_text(result) : (output_.empty() ? yaml : account));
  }

  static void print(const std::string& text) {
    if (!(std::cout << text << std::flush))
      throw InputError("cannot write to standard output; is the disk full?");
  }

  CLI::App app_{"Rondo plans whom to visit, how often and in what order, for ever.", "rondo"};
  Options options_;
  std::string input_, plan_, out_, from_, output_, format_;
  ExportOptions wishes_;
  FitOptions fit_;
  int grid_size_ = 2;
  int assets_ = 10;
  int crews_ = 0;
  bool json_ = false;
  bool quiet_ = false;
};

int fail(ExitCode code, std::string_view prefix, std::string_view message) {
  std::cerr << (isatty(STDERR_FILENO) != 0 ? "\r\x1B[K" : "") << prefix << message << '\n';
  return code;
}

}  // namespace
}  // namespace rondo

int main(int argc, char** argv) {
  using rondo::fail;
  // A limit on file sizes is then an error to report, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return rondo::CommandLine().run(argc, argv);
  } catch (const rondo::InputError& error) {
    return fail(rondo::kBadInput, "error: ", error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    return fail(rondo::kBadInput, "error: ", error.what());
  } catch (const rondo::Infeasible& error) {
    return fail(rondo::kInfeasible, "error: ", error.what());
  } catch (const std::bad_alloc&) {
    return fail(rondo::kBadInput, "error: ", "out of memory; lower training.batch or --threads");
  } catch (const std::exception& error) {
    // LibTorch puts a stack trace after the first line.
    const std::string_view message = error.what();
    return fail(rondo::kFault,
                "internal fault, please report it: ", message.substr(0, message.find('\n')));
  }
}
