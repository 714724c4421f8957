#include "core/io/text/text.h"
#include "rondo/api.h"
#include "tools/cli/accounts.h"
#include "tools/cli/cluster.h"
#include "tools/cli/console.h"
#include "tools/export/programme/export.h"

namespace rondo {
namespace {

class RunCommands {
 public:
  explicit RunCommands(Console& console) : console_(console) {
    add_check();
    add_train();
    add_resume();
    add_evaluate();
    add_plan();
    add_solve();
    add_budget();
    add_act();
  }

 private:
  void add_check() {
    CLI::App& command =
        add_problem_command("check", "List all that is wrong with a config, and its size");
    command.callback([this] {
      const api::CheckResult result = api::check(console_.input, settings(), console_.context());
      Console::print(console_.json ? json_text(to_json(result)) : check_text(result));
    });
  }

  void add_train() {
    CLI::App& command = add_problem_command(
        "train", "Find the best repeating schedule, a patrol or a repair policy");
    command.add_option("--from", from_, "An earlier run, a schedule or a strategy to start from");
    add_out(command, "The run folder (default: a new one under runs/)");
    add_tensorboard(command);
    command.callback([this] {
      join_team();
      show_trained(api::train(console_.input, settings(), console_.context()));
    });
  }

  void add_resume() {
    CLI::App& command = console_.add_command("resume", "Go on from a run's last checkpoint");
    command.add_option("RUN", console_.input, "The run folder")->required();
    add_run_flags(command);
    add_tensorboard(command);
    command.callback([this] {
      join_team();
      show_trained(api::resume(console_.input, settings(), console_.context()));
    });
  }

  void add_evaluate() {
    CLI::App& command = add_problem_command("evaluate", "Score a schedule or a strategy");
    command.add_option("FILE", plan_, "A schedule (JSON or CSV) or a strategy")->required();
    command.callback([this] {
      show(
          api::evaluate(console_.input, {plan_, read_file(plan_)}, settings(), console_.context()));
    });
  }

  void add_plan() {
    CLI::App& command = add_problem_command(
        "plan", "Lay a rota on real dates, around holidays, absences and missed visits");
    command
        .add_option("ROTA", dates_.rota, "A run, an earlier plan, or a file that evaluate reads")
        ->required();
    command.add_option("--start", dates_.start, "The first date (default: today)");
    command.add_option("--days", dates_.days, "How many days, such as 7 or 2w (default: 28)");
    command.add_option("--done", dates_.done, "A table of the visits really made: site and date");
    command.add_option("--freeze", dates_.freeze, "Keep the visits of the first days, such as 2d");
    command.add_option("--pinned", dates_.pinned,
                       "A table of promised visits: site, date, and perhaps crew and time");
    command.add_option("--from", from_, "With a new rota: the plan that customers were told of");
    add_out(command, "The run folder (default: a new one under runs/)");
    command.callback([this] {
      stop_on_signals();
      const rota::RotaResult plan =
          api::plan(console_.input, dates_, settings(), console_.context());
      show(plan);
      api::refuse_broken_rules(plan);
    });
  }

  void add_solve() {
    CLI::App& command = add_problem_command("solve", "Solve exactly, or with proved bounds");
    add_out(command, "A run folder to keep the result in");
    command.callback([this] {
      stop_on_signals();
      show(api::solve(console_.input, settings(), console_.context()));
    });
  }

  void add_budget() {
    CLI::App& command =
        add_problem_command("budget", "Find the budget that a repair programme needs for a target");
    command.add_option("--target", target_, "The share to keep in good condition, such as 85%")
        ->required();
    command.callback([this] {
      stop_on_signals();
      const bool in_percent = target_.ends_with('%');
      const double number =
          parse_number(trim(target_.substr(0, target_.size() - (in_percent ? 1 : 0)))).value_or(0);
      const programme::BudgetResult result = api::budget(
          console_.input, in_percent ? number / 100 : number, settings(), console_.context());
      Console::print(console_.json ? json_text(to_json(result))
                                   : programme::budget_text(result, console_.input));
    });
  }

  void add_act() {
    CLI::App& command =
        console_.add_command("act", "Answer each line of state with a line of decision");
    command.add_option("RUN", console_.input, "The run folder")->required();
    command.add_option("--seed", console_.settings.seed,
                       "Default: 0 for a round, and the system's randomness for a patrol");
    console_.add_machine_flags(command);
    command.callback([this] {
      api::act(console_.input, std::cin, std::cout, console_.context(), console_.settings.seed);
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
    console_.add_time_limit(command);
    console_.add_overrides(command);
    console_.add_machine_flags(command);
  }

  void add_tensorboard(CLI::App& command) {
    command.add_flag("--tensorboard", tensorboard_, "Also write the metrics for TensorBoard");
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
    if (std::exchange(tensorboard_, false))
      console_.settings.overrides.emplace_back("training.tensorboard=true");
    return console_.settings;
  }

  void show(const Result& result) const {
    if (console_.speaks())
      Console::print(console_.json ? json_text(to_json(result)) : api::summary_text(result));
  }

  void show_trained(const Result& result) const {
    show(result);
    if (std::holds_alternative<programme::ProgrammeResult>(result)) return;
    const ResultBase& base = base_of(result);
    if (console_.speaks() && !console_.json && base.stopped == StopReason::kInterrupted)
      Console::print("       It was interrupted; go on with: rondo resume " + base.run.string() +
                     '\n');
  }

  Console& console_;
  std::string plan_, out_, from_, target_;
  api::PlanSettings dates_;
  bool tensorboard_ = false;
};

}  // namespace

std::shared_ptr<void> add_run_commands(Console& console) {
  return std::make_shared<RunCommands>(console);
}

}  // namespace rondo
