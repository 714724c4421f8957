#include "core/search/driver.h"

#include <gtest/gtest.h>

#include "core/search/patience.h"
#include "core/search/state_archive.h"

namespace rondo::test {
namespace {

/// A solution is a number, and the larger number wins.
struct LargerWins {
  using Problem = int;
  using Solution = double;
  using Score = double;

  static double score(int /*problem*/, double solution) { return solution; }
  static bool beats(int /*problem*/, double /*challenger*/, double its_score, double incumbent) {
    return its_score > incumbent;
  }
};
using Largest = Incumbent<LargerWins>;

/// In each slice it adds one random draw to its number.
struct Climber {
  Largest found{};

  [[nodiscard]] const Largest& best() const { return found; }
  void save(Checkpoint& checkpoint, const std::string& name) const {
    checkpoint.put_number(name, found.solution);
  }
};

struct WholePosition : SearchPosition {
  void lay_out(StateArchive& archive) {
    archive.array<std::int64_t>(".counts", epochs_done, slices_done, in_epoch, annealers);
    archive.array<double>(".seconds", epoch.length, epoch.warm_up, epoch.spent);
  }
};

/// Its epochs take one second, in slices of a quarter. The warm-up finds 100, and polishing adds
/// 1000. It notes the progress of each slice, so a test may run only one annealer at a time.
struct Climb {
  using Ranking = LargerWins;
  using Annealer = Climber;

  DriverParams params{.annealing = {.longest_seconds = 0.25, .fewest_slices = 1},
                      .warm_up = {.longest_seconds = 0.25, .fewest_slices = 1}};
  double warm_up_seconds = 0;
  std::vector<double>* progresses = nullptr;
  int no_problem = 0;

  [[nodiscard]] const int& problem() const { return no_problem; }
  [[nodiscard]] const DriverParams& driver_params() const { return params; }
  [[nodiscard]] Epoch plan_epoch(const Slice& /*slice*/, const Largest& /*best*/) const {
    return {.length = 1, .warm_up = warm_up_seconds};
  }
  static Largest warm_up(const Slice& /*slice*/, double /*seconds*/) { return {100, 100}; }
  static std::vector<Climber> start_annealers(const Slice& slice, const Epoch& /*epoch*/,
                                              const Largest& best) {
    std::vector<Climber> climbers(slice.terms.annealers, Climber{best});
    return climbers;
  }
  void anneal(Climber& climber, double progress, WorkBudget& /*budget*/, Random& random) const {
    if (progresses != nullptr) progresses->push_back(progress);
    climber.found.challenge(no_problem, climber.found.solution + random.uniform());
  }
  static Largest polish(double solution) { return {solution + 1000, solution + 1000}; }

  static void save(Checkpoint& checkpoint, const std::string& name,
                   const SearchPosition& position) {
    put_state(checkpoint, name, WholePosition{position});
  }
  static SearchPosition load(const Checkpoint& checkpoint, const std::string& name) {
    return get_state<WholePosition>(checkpoint, name);
  }
  static Climber load_annealer(const Checkpoint& checkpoint, const std::string& name) {
    const auto number = checkpoint.number<double>(name);
    return {{number, number}};
  }
};

std::vector<double> progresses_of_one_epoch(Climb method) {
  std::vector<double> progresses;
  method.progresses = &progresses;
  AnnealingDriver driver(method);
  Largest best{};
  while (driver.epochs_done() == 0) driver.advance({}, Random(0), best);
  return progresses;
}

TEST(AnnealingDriver, CoolsByTheStartOrTheEndOfEachSlice) {
  Climb method;
  EXPECT_EQ(progresses_of_one_epoch(method), (std::vector{0.0, 0.25, 0.5, 0.75}));
  EXPECT_EQ(progresses_of_one_epoch({.warm_up_seconds = 0.5}), (std::vector{0.0, 0.5}));
  method.params.cooling = Cooling::kAtSliceEnd;
  EXPECT_EQ(progresses_of_one_epoch(method), (std::vector{0.25, 0.5, 0.75, 1.0}));
}

TEST(AnnealingDriver, OffersTheWarmUpEverySliceAndThePolishToTheIncumbent) {
  AnnealingDriver driver(Climb{.warm_up_seconds = 0.5});
  Largest best{};
  const auto advance = [&] { return driver.advance({.annealers = 2}, Random(7), best); };
  EXPECT_TRUE(advance().improved);
  EXPECT_FALSE(advance().improved);
  EXPECT_EQ(best.solution, 100);

  const double step = std::max(Random(7).fork({0}).uniform(), Random(7).fork({1}).uniform());
  EXPECT_FALSE(advance().ended_epoch);
  EXPECT_DOUBLE_EQ(best.solution, 100 + step);
  const SliceOutcome last = advance();
  EXPECT_TRUE(last.ended_epoch);
  EXPECT_EQ(last.seconds, 0.25);
  EXPECT_DOUBLE_EQ(best.solution, 1100 + 2 * step);
  EXPECT_TRUE(driver.between_epochs());
}

TEST(AnnealingDriver, GivesEachIslandItsOwnStreams) {
  AnnealingDriver driver(Climb{});
  Largest best{};
  driver.advance({.annealers = 2, .island = 3}, Random(7), best);
  EXPECT_EQ(best.solution, std::max(Random(7).fork({6}).uniform(), Random(7).fork({7}).uniform()));
}

TEST(AnnealingDriver, EndsTheSameWhereverItIsSavedAndLoaded) {
  const auto best_if_cut_at = [](int cut) {
    const Climb method{.warm_up_seconds = 0.25};
    AnnealingDriver driver(method);
    Largest best{};
    for (int slice = 0; slice < 10; ++slice) {
      if (slice == cut) {
        Checkpoint checkpoint;
        driver.save(checkpoint, "search");
        driver = AnnealingDriver(method);
        driver.load(checkpoint, "search");
      }
      driver.advance({.annealers = 3}, Random(slice), best);
    }
    return best.solution;
  };
  for (int cut = 0; cut < 10; ++cut) EXPECT_EQ(best_if_cut_at(cut), best_if_cut_at(-1)) << cut;
}

TEST(Epoch, ShrinksToTheTimeLeftAtTheSameProgress) {
  Epoch epoch{.length = 10, .warm_up = 2, .spent = 6};
  epoch.shrink_to(5);
  EXPECT_EQ(epoch.length, 10);
  epoch.shrink_to(1);
  EXPECT_EQ(epoch.length - epoch.spent, 1);
  EXPECT_EQ(epoch.progress_after(0), 0.5);
}

TEST(Patience, RunsOutOnlyWhenBothItsEpochsAndItsSecondsHavePassed) {
  Patience patience;
  patience.renew({.epochs = 3, .time_factor = 2, .extra_seconds = 1}, 4, 10);
  EXPECT_FALSE(patience.has_run_out(7, 99));
  EXPECT_FALSE(patience.has_run_out(99, 20));
  EXPECT_TRUE(patience.has_run_out(8, 22));
  patience.make_endless();
  patience.renew({}, 5, 11);
  EXPECT_FALSE(patience.has_run_out(99, 99));
}

}  // namespace
}  // namespace rondo::test
