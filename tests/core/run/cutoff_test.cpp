#include "core/run/cutoff.h"

#include <gtest/gtest.h>

#include "core/run/forecast.h"
#include "core/run/parallel.h"
#include "tests/support/ticking_clock.h"

namespace rondo::test {
namespace {

TEST(Cutoff, ReachesTheJobsOnEveryThread) {
  const TickingClock clock(1);
  std::atomic<int> jobs = 0;
  const auto work = [&] { parallel_for(1000, [&](std::int64_t) { ++jobs; }); };
  EXPECT_FALSE(finishes_before(Cutoff::after(50), work));
  EXPECT_LT(jobs, 50);
  jobs = 0;
  EXPECT_TRUE(finishes_before(Cutoff::never(), work));
  EXPECT_EQ(jobs, 1000);
}

TEST(Cutoff, OfOuterWorkAbandonsTheInnerWorkToo) {
  const TickingClock clock(1);
  int inner_ends = 0;
  EXPECT_FALSE(finishes_before({Deadline(), 0}, [&] {
    const auto endless = [] {
      while (true) check_cutoff();
    };
    inner_ends += finishes_before(Cutoff::after(5), endless) ? 0 : 1;
    TickingClock::stop_after(10);
    finishes_before(Cutoff::after(1e9), endless);
    ++inner_ends;
  }));
  EXPECT_EQ(inner_ends, 1);
}

TEST(DurationForecast, SpeaksOnceWhenThePaceIsKnown) {
  DurationForecast forecast;
  EXPECT_FALSE(forecast.update(4, 0.01));
  EXPECT_FALSE(forecast.update(5, 0.02));
  EXPECT_NE(forecast.update(7, 0.06).value_or("").find("about 65s"), std::string::npos);
  EXPECT_FALSE(forecast.update(9, 0.1));
}

}  // namespace
}  // namespace rondo::test
