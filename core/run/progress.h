#pragma once

#include <iosfwd>
#include <string_view>

#include "core/run/stopping.h"

namespace rondo {

/// Tells the user how a command is going: a bar on a terminal, plain lines anywhere else.
class Progress {
 public:
  /// Says nothing.
  Progress() = default;
  Progress(std::ostream& out, bool terminal) : out_(&out), terminal_(terminal) {}

  void note(std::string_view message);
  /// Cheap to call often: it shows only a few updates a second.
  void update(double fraction, std::string_view status);
  /// Takes the bar off the screen.
  void clear();

 private:
  std::ostream* out_ = nullptr;
  bool terminal_ = false;
  bool bar_shown_ = false;
  Stopwatch watch_;
  double next_update_ = 0;
};

}  // namespace rondo
