#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <string_view>

#include "core/run/stopping.h"

namespace rondo {

/// Tells the user how a command is going: a bar on a terminal, plain lines anywhere else.
class Progress {
 public:
  /// Gets an update's share that is done, or nothing for a note, and the text.
  using Listener = std::function<void(std::optional<double>, std::string_view)>;

  /// Says nothing.
  Progress() = default;
  Progress(std::ostream& out, bool terminal) : out_(&out), terminal_(terminal) {}
  explicit Progress(Listener listener) : listener_(std::move(listener)) {}

  void note(std::string_view message);
  /// Cheap to call often: it shows only a few updates a second.
  void update(double fraction, std::string_view status);
  /// Takes the bar off the screen.
  void clear();

 private:
  Listener listener_;
  std::ostream* out_ = nullptr;
  bool terminal_ = false;
  bool bar_shown_ = false;
  Stopwatch watch_;
  double next_update_ = 0;
};

}  // namespace rondo
