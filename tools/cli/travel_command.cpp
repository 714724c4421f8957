#include "tools/cli/console.h"
#include "tools/export/travel.h"
#include "training/api/typed_api.h"

namespace rondo {
namespace {

class TravelCommand {
 public:
  explicit TravelCommand(Console& console) : console_(console) {
    CLI::App& command =
        console.add_command("travel", "Write the travel times that a config gives, as CSV");
    command.add_option("CONFIG", console.input, "The problem, as YAML or JSON")->required();
    command.add_flag("--km", km_, "Write the kilometres in place of the times")->excludes("--json");
    console.add_overrides(command);
    console.add_time_limit(command);
    console.add_threads(command);
    command.add_flag("-q,--quiet", console.quiet, "Show no warnings");
    command.callback([this] { run(); });
  }

 private:
  void run() const {
    const api::TravelReport travel =
        api::travel(console_.input, console_.settings, console_.context());
    if (km_ && travel.km.empty()) {
      throw InputError(console_.input +
                       ": its travel has no distances; they come with speed, map, osrm, or a "
                       "routing engine's reply that was asked for them");
    }
    Console::print(console_.json ? travel_json(travel)
                                 : (km_ ? kilometres_csv(travel) : times_csv(travel)));
  }

  Console& console_;
  bool km_ = false;
};

}  // namespace

std::shared_ptr<void> add_travel_command(Console& console) {
  return std::make_shared<TravelCommand>(console);
}

}  // namespace rondo
