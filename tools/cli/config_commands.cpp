#include "core/collection/generate.h"
#include "core/contractors/generate.h"
#include "core/parking/generate.h"
#include "core/patrol/init.h"
#include "core/repair/fit.h"
#include "core/repair/fleet.h"
#include "core/repair/generate.h"
#include "core/run/run_folder.h"
#include "core/service/model/generate.h"
#include "core/service/read/init.h"
#include "tools/cli/accounts.h"
#include "tools/cli/console.h"
#include "tools/export/output_file.h"

namespace rondo {
namespace {

class ConfigCommands {
 public:
  explicit ConfigCommands(Console& console) : console_(console) {
    add_init();
    add_fit();
    add_generate();
  }

 private:
  static constexpr const char* kEncodingHelp =
      "Of a table that is not Unicode, such as windows-1250";

  void add_init() {
    CLI::App& command = console_.add_command("init", "Write a first config for a table of sites");
    command
        .add_option("TABLE", console_.input,
                    "The sites, as CSV, .xlsx, GeoJSON, KML or GPX, or a floor plan")
        ->required();
    command.add_flag("--calendar", init_.calendar, "Plan shifts for a crew");
    command.add_flag("--patrol", patrol_, "Plan a guard's strategy against an intruder")
        ->excludes("--calendar");
    command.add_option("--sheet", init_.sheet, "Of a workbook that has several tables");
    command.add_option("--encoding", init_.encoding, kEncodingHelp);
    command.add_flag("--overwrite", console_.settings.overwrite, "Replace a config that is there");
    console_.add_output(command, "the table's name with .yaml, in this folder");
    command.callback([this] {
      const bool named = !console_.output.empty();
      if (!named) console_.output = std::filesystem::path(console_.input).stem().string() + ".yaml";
      if (std::filesystem::is_regular_file(console_.output) &&
          std::filesystem::file_size(console_.output) > 0 && !console_.settings.overwrite)
        throw InputError(console_.output +
                         ": this file is there already; name another with -o, or give --overwrite");
      init_.folder = std::filesystem::path(console_.output).parent_path();
      const bool guards =
          patrol_ || (!init_.calendar && patrol::looks_like_a_patrol(console_.input, init_));
      const service::InitResult result =
          (guards ? patrol::init : service::init)(console_.input, init_);
      std::cerr << init_text(result);
      deliver_config(result.config, to_json(result), named ? "" : result.config);
      std::cerr << "Wrote " << console_.output << "; go on with: rondo train " << console_.output
                << '\n';
    });
  }

  void add_fit() {
    CLI::App& command =
        console_.add_command("fit", "Estimate wear from inspections, and write a config");
    command.add_option("TABLE", console_.input, "Conditions from 0 to 100, by asset and date")
        ->required();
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
    command.add_option("--scale", fit_.format.scale,
                       "The worst rating and the best, such as 1-5 (default: 0-100)");
    command.add_option("--encoding", fit_.encoding, kEncodingHelp);
    command.add_flag("--zero-is-failure", fit_.format.zero_is_failure,
                     "By default, 0 is \"not inspected\"");
    command.add_option("--noise", fit_.noise, "A larger rise is a repair")
        ->capture_default_str()
        ->check(CLI::NonNegativeNumber);
    command.add_option("--step", fit_.step,
                       "year, quarter, month, week, day, or a time such as 14d");
    command.add_option("--horizon", fit_.horizon, "For the config")
        ->check(CLI::Range(1, repair::kLongestFleetHorizon));
    command.add_option("--budget", fit_.budget, "For the config")->check(CLI::NonNegativeNumber);
    command.add_option("--crews", fit_.crews, "For the config")->check(CLI::PositiveNumber);
    command.add_flag(
        "--programme", fit_.programme,
        "Write a config that keeps assets in good condition, on a budget for each step");
    command.add_option("--step-budget", fit_.step_budget, "For a programme")
        ->check(CLI::NonNegativeNumber);
    command.add_option("--name", fit_.format.name_column,
                       "For a programme: the header of the names");
    command.add_option("--cost", fit_.format.cost_column, "Likewise: of what a repair costs");
    command.add_option("--weight", fit_.format.weight_column,
                       "Likewise: of how much an asset counts");
    console_.add_output(command);
    command.callback([this] {
      const repair::FitResult result = repair::fit(console_.input, fit_);
      for (const std::string& warning : result.warnings)
        std::cerr << "warning: " << warning << '\n';
      deliver_config(result.config, to_json(result), fit_text(result));
    });
  }

  void add_generate() {
    CLI::App& command =
        console_.add_command("generate", "Write a config for one of the papers' random problems");
    command.add_option("KIND", console_.input, "What to generate")
        ->check(CLI::IsMember({"grid", "fleet", "graph", "failures", "portfolio", "town"}));
    command.add_option("-k,--k", grid_size_, "grid: k slow machines, 3k quick ones and a depot")
        ->capture_default_str();
    command.add_option("--assets", assets_, "fleet: how many robots")->capture_default_str();
    command.add_option("--crews", crews_, "fleet: how many crews (default: 3 for every 10 robots)")
        ->check(CLI::PositiveNumber);
    command.add_option("--nodes", nodes_, "graph: how many nodes hold rewards")
        ->capture_default_str();
    command.add_option("--chords", chords_, "graph: the edges from each node, besides a ring's")
        ->capture_default_str();
    const std::string works = "failures, portfolio: ";
    command.add_option("--contractors", works_.contractors, works + "how many")
        ->capture_default_str();
    command.add_option("--roads", works_.roads, works + "for each contractor")
        ->capture_default_str();
    command.add_option("--activities", works_.activities, works + "for each road")
        ->capture_default_str();
    command.add_option("--horizon", works_.horizon, works + "how many periods")
        ->capture_default_str();
    command.add_option("--chance", works_.chance,
                       works + "of success, or of delay (default: mixed)");
    command.add_option("--junctions", junctions_, "town: how many")->capture_default_str();
    command.add_option("--streets", streets_,
                       "town: how many, each one way (default: 5 for 3 junctions)");
    command.add_option("--spots", spots_, "town: how many")->capture_default_str();
    console_.add_seed(command);
    console_.add_output(command);
    command.callback([this] {
      const std::string yaml = generated(console_.input);
      deliver_config(yaml, {{"config", yaml}}, "");
    });
  }

  [[nodiscard]] std::string generated(const std::string& kind) const {
    const std::uint64_t seed = console_.settings.seed.value_or(0);
    if (kind == "fleet") return repair::fleet_config(assets_, crews_, seed);
    if (kind == "graph") return collection::collection_config(nodes_, chords_, seed);
    if (kind == "town")
      return parking::town_config(junctions_, streets_.value_or(junctions_ * 5L / 3), spots_, seed);
    if (kind == "grid") return service::grid_config(grid_size_, seed);
    contractors::WorksFamily family = works_;
    family.portfolio = kind == "portfolio";
    return contractors::contractors_config(family, seed);
  }

  void expect_room_for_config() const {
    expect_name_to_suit(console_.output, "yaml");
    std::error_code missing;
    if (std::filesystem::equivalent(console_.output, console_.input, missing) ||
        RunFolder::is_part_of_a_run(console_.output))
      throw InputError(console_.output +
                       ": this is the table itself, or a run's own file; name another with -o");
  }

  /// `result` is the answer in JSON, and `account` is that for people.
  void deliver_config(const std::string& yaml, Json result, const std::string& account) const {
    if (!console_.output.empty()) {
      expect_room_for_config();
      write_file(console_.output, yaml);
      result.erase("config");
      result["file"] = console_.output;
    }
    if (!console_.json && console_.output.empty()) std::cerr << account;
    Console::print(console_.json ? json_text(result) : (console_.output.empty() ? yaml : account));
  }

  Console& console_;
  service::InitOptions init_;
  bool patrol_ = false;
  repair::FitOptions fit_;
  int grid_size_ = 2;
  int assets_ = 10;
  int crews_ = 0;
  int junctions_ = 204;
  std::optional<int> streets_;
  int spots_ = 6;
  contractors::WorksFamily works_;
  int nodes_ = 8;
  int chords_ = 1;
};

}  // namespace

std::shared_ptr<void> add_config_commands(Console& console) {
  return std::make_shared<ConfigCommands>(console);
}

}  // namespace rondo
