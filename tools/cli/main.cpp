#include <unistd.h>

#include <csignal>

#include "tools/cli/cluster.h"
#include "tools/cli/console.h"

namespace rondo {
namespace {

int run(Console& console, int argc, char** argv) {
  CLI::App& app = console.app;
  app.set_version_flag("--version", "rondo " RONDO_VERSION);
  app.require_subcommand(0, 1);
  app.footer("Start with: rondo init sites.csv");
  const std::array commands{add_config_commands(console), add_run_commands(console)};
  app.add_subcommand("completion", "Write a script for bash that completes commands and flags")
      ->callback([&] { Console::print(completion_script(app)); });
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
  std::unique_ptr<rondo::Console> console;
  try {
    console = std::make_unique<rondo::Console>();
    return rondo::run(*console, argc, argv);
  } catch (const std::exception&) {
    return rondo::report(rondo::Failure::current(), !console || console->speaks());
  }
}
