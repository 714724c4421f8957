#pragma once

#include <optional>
#include <string>

namespace rondo {

/// Works out from a run's pace how long it will take.
class DurationForecast {
 public:
  /// Takes the share of the work that is done after so many seconds. Once, when the pace is known
  /// and the end is still far, it returns a sentence for the user.
  std::optional<std::string> update(double seconds, double fraction);

 private:
  struct Reading {
    double seconds = 0;
    double fraction = 0;
  };

  std::optional<Reading> first_;
  bool given_ = false;
};

}  // namespace rondo
