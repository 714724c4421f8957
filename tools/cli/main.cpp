#include <unistd.h>

#include <csignal>

#include "tools/cli/console.h"

namespace rondo {
namespace {

enum ExitCode : std::uint8_t { kDone = 0, kFault = 1, kBadInput = 2, kInfeasible = 3 };

int run(int argc, char** argv) {
  Console console;
  CLI::App& app = console.app;
  app.set_version_flag("--version", "rondo " RONDO_VERSION);
  app.require_subcommand(0, 1);
  app.footer("Start with: rondo init sites.csv");
  const std::array commands{add_config_commands(console), add_run_commands(console)};
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? kDone : kBadInput;
  }
  if (!app.get_subcommands().empty()) return kDone;
  std::cerr << app.help();
  return kBadInput;
}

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
    return rondo::run(argc, argv);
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
