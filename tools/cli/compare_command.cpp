#include "tools/cli/console.h"
#include "tools/export/compare/export.h"
#include "training/api/typed_api.h"
#include "training/backend/backend.h"

namespace rondo {
namespace {

class CompareCommand {
 public:
  explicit CompareCommand(Console& console) : console_(console) {
    CLI::App& command = console.add_command(
        "compare", "Train a config over the values of some keys, and compare the results");
    command.add_option("CONFIG", console.input, "The problem, as YAML or JSON")->required();
    command
        .add_option("--vary", vary_, "A key and its values: dotted.key=a,b,c or dotted.key=3..5")
        ->allow_extra_args(false);
    command.add_option("--seeds", seeds_, "Train each variant so many times, to show the noise");
    console.add_seed(command);
    console.add_time_limit(command);
    console.add_overrides(command);
    command.add_option("--from", from_, "An earlier run or a schedule for each run to start from");
    command.add_option("--out", out_,
                       "The folder for the runs, the table and the page (default: a new one under "
                       "runs/)");
    command.add_option("-o,--output", files_, "Also write it to this .csv, .html or .json file")
        ->allow_extra_args(false);
    command.add_flag("--overwrite", console.settings.overwrite,
                     "Replace an earlier comparison in that folder, or any file named by -o");
    console.add_machine_flags(command);
    command.footer(
        "Without --time-limit, each run has the config's limit, or 20s.\n"
        "The value \"same\" leaves a key as it is. calendar.crews also takes +1, -1, +NAME, -NAME\n"
        "and +{name: ...}, as in: --vary calendar.crews=same,+north,-south");
    command.callback([this] { run(); });
  }

 private:
  void expect_room(const std::filesystem::path& file) const {
    api::expect_room_for_comparison(file, console_.settings.overwrite);
    const std::filesystem::path folder = file.parent_path();
    // The folder of --out will be there by the time that the file is written.
    if (!folder.empty() && !is_directory(folder) && folder / "" != std::filesystem::path(out_) / "")
      throw InputError(file.string() + ": its folder does not exist; make it, or name another");
  }

  void run() {
    api::CompareSettings wishes{.seeds = seeds_};
    for (const std::string& text : vary_) wishes.vary.push_back(api::Variation::parse(text));
    for (const std::string& file : files_) expect_room(file);
    console_.settings.out = out_;
    console_.settings.from = from_;
    stop_on_signals();
    // The first run must not have less time than the others.
    load_backend();
    const api::Comparison comparison =
        api::compare(console_.input, wishes, console_.settings, console_.context());
    // The answer comes first, so that a file that cannot be written does not lose it.
    Console::print(console_.json ? api::export_comparison(comparison, api::Format::kJson)
                                 : api::comparison_text(comparison));
    api::save_comparison(comparison);
    if (!console_.json && !comparison.folder.empty()) {
      Console::print("Saved  " + (comparison.folder / "comparison.html").string() +
                     ", beside the table and each run's folder\n");
    }
    for (const std::string& file : files_)
      write_file(file, api::export_comparison(comparison, api::format_of(file)));
  }

  Console& console_;
  std::vector<std::string> vary_, files_;
  std::string out_, from_;
  int seeds_ = 1;
};

}  // namespace

std::shared_ptr<void> add_compare_command(Console& console) {
  return std::make_shared<CompareCommand>(console);
}

}  // namespace rondo
