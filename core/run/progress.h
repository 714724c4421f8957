#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "core/run/stopping.h"

namespace rondo {

/// Tells the caller how a call is going: as events, as a bar on a terminal, or as plain lines.
class Progress {
 public:
  struct Note {
    std::string message;
  };
  /// Something that is legal but looks like a slip.
  struct Warning {
    std::string message;
  };
  struct Update {
    double fraction = 0;  ///< The share of the work or of the time that is done.
    std::string status;
    std::optional<double> best_value;  ///< Training has this once it has an answer.
  };
  using Event = std::variant<Note, Warning, Update>;

  /// Gets an update's share that is done, or nothing for a note, and the text.
  using Listener = std::function<void(std::optional<double>, std::string_view)>;

  /// Says nothing.
  Progress() = default;
  Progress(std::ostream& out, bool terminal) : out_(&out), terminal_(terminal) {}
  explicit Progress(Listener listener);
  /// The handler is called on the thread that made the call.
  static Progress with_events(std::function<void(const Event&)> handler);

  void note(std::string_view message);
  void warn(std::string_view message);
  /// Cheap to call often: it shows only a few updates a second.
  void update(double fraction, std::string_view status, std::optional<double> best_value = {});
  /// Takes the bar off the screen.
  void clear();

 private:
  void print(std::string_view line);

  std::function<void(const Event&)> handler_;
  std::ostream* out_ = nullptr;
  bool terminal_ = false;
  bool bar_shown_ = false;
  Stopwatch watch_;
  double next_update_ = 0;
};

}  // namespace rondo
