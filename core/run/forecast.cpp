#include "core/run/forecast.h"

#include <fmt/format.h>

#include <cmath>

#include "core/io/options.h"

namespace rondo {
namespace {

constexpr double kSecondsToLearnThePace = 2;
constexpr double kSecondsWorthAWord = 3;

std::string rough_duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f}s", 5 * std::ceil(seconds / 5));
  if (seconds < 100 * 60) return fmt::format("{:.0f}min", seconds / 60);
  return fmt::format("{:.0f}h", seconds / 3600);
}

}  // namespace

std::optional<std::string> DurationForecast::update(double seconds, double fraction) {
  if (given_ || fraction <= 0) return std::nullopt;
  if (!first_) first_ = {seconds, fraction};
  const double watched = seconds - first_->seconds;
  if (watched < kSecondsToLearnThePace || fraction <= first_->fraction) return std::nullopt;
  const double left = watched * (1 - fraction) / (fraction - first_->fraction);
  if (left < kSecondsWorthAWord) return std::nullopt;
  given_ = true;
  return fmt::format(
      "this run is expected to take about {}; Ctrl-C saves it, and {} sets its length",
      rough_duration(seconds + left), option_name("time_limit"));
}

}  // namespace rondo
