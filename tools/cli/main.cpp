#include <unistd.h>

#include <csignal>

#include "core/io/options.h"
#include "core/io/text/text.h"
#include "tools/cli/cluster.h"
#include "tools/cli/console.h"

namespace rondo {
namespace {

/// CLI11 would read 1,2,3 as 123, 010 as 8, and -1 as a huge seed.
void insist_on_plain_numbers(CLI::App& app) {
  for (CLI::App* command : app.get_subcommands([](const CLI::App*) { return true; })) {
    for (CLI::Option* option : command->get_options()) {
      const std::string type = option->get_type_name();
      const bool whole = type.starts_with("INT") || type.starts_with("UINT");
      if (!whole && !type.starts_with("FLOAT")) continue;
      const auto check = [whole](std::string& text) -> std::string {
        if (!whole)
          return parse_number(text) ? "" : '"' + text + "\" is not one number, such as 0.5";
        if (text.empty() || text.find_first_not_of("0123456789") != std::string::npos)
          return '"' + text + "\" is not one whole number from 0 up, such as 12";
        text.erase(0, std::min(text.find_first_not_of('0'), text.size() - 1));
        return "";
      };
      option->transform(CLI::Validator(check, ""));
    }
  }
}

int run(Console& console, int argc, char** argv) {
  CLI::App& app = console.app;
  app.set_version_flag("--version", "rondo " RONDO_VERSION);
  app.require_subcommand(0, 1);
  app.footer("Start with: rondo init sites.csv");
  const std::array commands{add_config_commands(console), add_run_commands(console),
                            add_export_command(console), add_compare_command(console),
                            add_travel_command(console)};
  app.add_subcommand("completion", "Write a script for bash that completes commands and flags")
      ->callback([&] { Console::print(completion_script(app)); });
  insist_on_plain_numbers(app);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : Failure::kBadInput;
  }
  leave_cluster();
  if (!app.get_subcommands().empty()) return 0;
  std::cerr << app.help();
  return Failure::kBadInput;
}

int report(const Failure& failure, bool leads) {
  // Most errors strike every rank. The leader's exit ends the others before they repeat it.
  constexpr unsigned kSecondsForTheLeader = 3;
  if (!leads && sleep(kSecondsForTheLeader) > 0) return failure.code;
  std::cerr << (isatty(STDERR_FILENO) != 0 ? "\r\x1B[K" : "")
            << (failure.code == Failure::kFault ? "" : "error: ") << failure.message << '\n';
  return failure.code;
}

}  // namespace
}  // namespace rondo

int main(int argc, char** argv) {
  // A limit on file sizes is then an error to report, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  rondo::name_options_as_flags();
  std::unique_ptr<rondo::Console> console;
  try {
    console = std::make_unique<rondo::Console>();
    return rondo::run(*console, argc, argv);
  } catch (const std::exception&) {
    return rondo::report(rondo::Failure::current(), !console || console->speaks());
  }
}
