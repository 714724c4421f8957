#pragma once

#include <unistd.h>

#include <CLI/CLI.hpp>
#include <iostream>
#include <memory>
#include <nlohmann/json.hpp>

#include "core/io/errors.h"
#include "core/io/files.h"
#include "core/io/json.h"
#include "core/run/team.h"
#include "training/api/settings.h"

namespace rondo {

/// What the commands share: their common flags, and where their answers go.
struct Console {
  CLI::App app{"Rondo plans whom to visit, how often and in what order, for ever.", "rondo"};
  api::RunSettings settings;
  std::string input;
  std::string output;
  bool json = false;
  bool quiet = false;
  int threads = 0;
  Stopwatch started;           ///< A time limit is for the whole command.
  std::unique_ptr<Team> team;  ///< Once a command has joined one.

  [[nodiscard]] bool speaks() const { return !team || team->leads(); }

  [[nodiscard]] api::RunContext context() const {
    return {.threads = threads,
            .progress =
                quiet || !speaks() ? Progress() : Progress(std::cerr, isatty(STDERR_FILENO) != 0),
            .started = started,
            .team = team.get()};
  }

  CLI::App& add_command(const std::string& name, const std::string& job) {
    CLI::App& command = *app.add_subcommand(name, job);
    command.add_flag("--json", json, "Answer with one JSON object");
    return command;
  }

  void add_seed(CLI::App& command) {
    command.add_option_function<std::uint64_t>(
        "--seed", [this](std::uint64_t seed) { settings.seed = seed; }, "Default: 0");
  }

  void add_time_limit(CLI::App& command) {
    command.add_option_function<std::string>(
        "--time-limit", [this](const std::string& limit) { settings.time_limit = limit; },
        "For the whole command, such as 30s or 5min");
  }

  void add_overrides(CLI::App& command) {
    command.add_option("--set", settings.overrides, "Change a config key: dotted.key=value")
        ->allow_extra_args(false);
  }

  void add_threads(CLI::App& command) {
    constexpr int kMostThreads = 1024;
    command.add_option("--threads", threads, "Default: every core")
        ->check(CLI::Range(1, kMostThreads));
  }

  void add_machine_flags(CLI::App& command) {
    add_threads(command);
    command.add_option("--device", settings.device, "Where to train")
        ->check(CLI::IsMember({"auto", "cpu", "cuda"}))
        ->capture_default_str();
    command.add_flag("-q,--quiet", quiet, "Show no progress and no notes");
  }

  void add_output(CLI::App& command, const std::string& usual = "standard output") {
    command.add_option("-o,--output", output, "The file to write (default: " + usual + ")");
  }

  static void print(const std::string& text) {
    if (!(std::cout << text << std::flush))
      throw InputError("cannot write to standard output; is the disk full?");
  }
};

/// Each returns what holds its commands' flags, which must last until they have run.
[[nodiscard]] std::shared_ptr<void> add_config_commands(Console& console);
[[nodiscard]] std::shared_ptr<void> add_run_commands(Console& console);
[[nodiscard]] std::shared_ptr<void> add_export_command(Console& console);
[[nodiscard]] std::shared_ptr<void> add_compare_command(Console& console);
[[nodiscard]] std::shared_ptr<void> add_travel_command(Console& console);

/// A script for bash that completes the commands, their flags and the flags' choices.
std::string completion_script(const CLI::App& app);

}  // namespace rondo
