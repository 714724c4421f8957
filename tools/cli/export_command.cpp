#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/io/text/unicode.h"
#include "rondo/api.h"
#include "tools/cli/console.h"
#include "tools/export/output_file.h"

namespace rondo {
namespace {

class ExportCommand {
 public:
  explicit ExportCommand(Console& console) : console_(console) {
    CLI::App& command =
        console.add_command("export", "Write a run's best schedule, or its strategy");
    command.add_option("RUN", console.input, "The run folder")->required();
    command.add_option("-f,--format", format_, "Default: by the file's name, else json")
        ->type_name("{json,csv,xlsx,html,ics,geojson,strategy}");
    command.add_option("--start", wishes_.start, "The first date (default: the config's)");
    command.add_option("--time-zone,--timezone", wishes_.time_zone, "ics: such as Europe/Prague");
    CLI::Option* crew = command.add_option("--crew", wishes_.crew,
                                           "Only this crew's visits; html: its page for a phone");
    command.add_flag("--each-crew", each_crew_, "A file for each crew, named after the one in -o")
        ->excludes(crew);
    command.add_option("--days", wishes_.days, "Of a crew's page (default: 7)");
    command
        .add_option("--table", wishes_.table,
                    "csv: a plan's changes, a patrol's targets, or one table of a repair run")
        ->check(CLI::IsMember(
            {"changes", "forecast", "groups", "next", "survival", "targets", "works"}));
    CLI::Option* tiles =
        command.add_option("--tiles", wishes_.tiles,
                           "html: a tile server for the map, such as https://HOST/{z}/{x}/{y}.png");
    command.add_option("--attribution", wishes_.attribution, "html: the credit for those tiles")
        ->needs(tiles);
    command.add_option("--duration", wishes_.duration, "Of a patrol's route (default: 8h)");
    command.add_option("--seed", wishes_.seed,
                       "Fixes a patrol's route (default: a new one each time)");
    console.add_output(command);
    command.add_flag("--overwrite", console.settings.overwrite,
                     "Replace even one of the run's inputs");
    command.callback([this] { run(); });
  }

 private:
  void run() {
    const std::filesystem::path file = console_.output;
    if (format_.empty()) format_ = name_of(api::format_of(file));
    expect_name_to_suit(file, format_);
    if (file.empty() &&
        (each_crew_ || (console_.json && !format_.ends_with("json") && format_ != "strategy")))
      throw InputError(
          each_crew_ ? "--each-crew writes files; name one with -o"
                     : "--json keeps standard output for JSON; give the export a file with -o");
    if (file.empty() && format_ == "xlsx" && isatty(STDOUT_FILENO) != 0)
      throw InputError("a workbook is not text, and cannot be shown here; name a file with -o");
    if (each_crew_) {
      write_each_crew(file);
    } else if (const std::string text = content(); file.empty()) {
      Console::print(text);
    } else {
      save(file, text);
      if (console_.json) Console::print(json_text({{"file", file.string()}}));
    }
  }

  void write_each_crew(const std::filesystem::path& model) {
    // With one stamp for all the calendars, only the first waits for the end of its second.
    wishes_.stamp = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
    std::map<std::string, std::string> contents;
    std::set<std::string> taken;
    for (const std::string& crew :
         api::crew_names(api::best_result(console_.input, console_.context()))) {
      // A crew's name is text, and must not lead out of the folder.
      std::string name = crew;
      std::ranges::replace_if(
          name, [](char letter) { return letter >= 0 && std::isalnum(letter) == 0; }, '-');
      // Some file systems do not tell North from north.
      while (!taken.insert(lower_case(name)).second) name += '_';
      wishes_.crew = crew;
      contents[model.parent_path() /
               fmt::format("{}-{}.{}", model.stem().string(), name, format_)] = content();
      console_.quiet = true;
    }
    Json files = Json::array();
    for (const auto& [path, text] : contents) {
      save(path, text);
      files.push_back(path);
      if (!console_.json) Console::print(path + '\n');
    }
    if (console_.json) Console::print(json_text({{"files", files}}));
  }

  [[nodiscard]] std::string content() const {
    return api::export_run(console_.input, api::format_named(format_), wishes_, console_.context());
  }

  void save(const std::filesystem::path& file, const std::string& text) const {
    Progress notes = console_.context().progress;
    write_export(console_.input, file, text, console_.settings.overwrite, notes);
  }

  Console& console_;
  std::string format_;
  ExportOptions wishes_;
  bool each_crew_ = false;
};

}  // namespace

std::shared_ptr<void> add_export_command(Console& console) {
  return std::make_shared<ExportCommand>(console);
}

}  // namespace rondo
