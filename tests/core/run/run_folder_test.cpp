#include "core/run/run_folder.h"

#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <sstream>

#include "core/io/files.h"
#include "tests/support/support.h"

namespace {

bool locks_are_supported = true;

}  // namespace

/// Stands in for the system's own, so that a test can be on a file system without locks.
extern "C" int flock(int file, int operation) noexcept {
  if (locks_are_supported) return static_cast<int>(syscall(SYS_flock, file, operation));
  errno = ENOLCK;
  return -1;
}

namespace rondo::test {
namespace {

Checkpoint numbered(int number) {
  Checkpoint checkpoint;
  checkpoint.put_number("number", number);
  checkpoint.put("values", std::vector{0.1, -2.5});
  return checkpoint;
}

RunFolder new_run(const Scratch& scratch, bool overwrite = false) {
  return RunFolder::create(scratch / "run", Config({"plan.yaml", "a: 1"}), "train", overwrite);
}

TEST(Checkpoint, NoticesEveryFlippedByteAndEveryCut) {
  const std::string bytes = numbered(7).serialise();
  EXPECT_EQ(Checkpoint::parse(bytes, "file").value_or(Checkpoint()).array<double>("values"),
            (std::vector{0.1, -2.5}));
  for (size_t at = 0; at < bytes.size(); ++at) {
    std::string damaged = bytes;
    damaged[at] ^= 0x10;
    EXPECT_FALSE(Checkpoint::parse(damaged, "file"));
    EXPECT_FALSE(Checkpoint::parse(bytes.substr(0, at), "file"));
  }
}

TEST(RunFolder, FallsBackFromADamagedCheckpointAndKeepsTheGoodOne) {
  const Scratch scratch;
  {
    RunFolder run = new_run(scratch);
    for (const int number : {1, 2, 3}) run.save_checkpoint(numbered(number));
  }
  EXPECT_FALSE(std::filesystem::exists(scratch / "run/checkpoints/00000001.ckpt"));
  scratch.write("run/checkpoints/00000003.ckpt", "torn");
  std::ostringstream notes;
  Progress progress(notes, false);
  RunFolder run = RunFolder::open_to_write(scratch / "run");
  EXPECT_EQ(run.load_checkpoint(progress).value_or(Checkpoint()).number<int>("number"), 2);
  EXPECT_NE(notes.str().find("00000003.ckpt is damaged"), std::string::npos);
  run.save_checkpoint(numbered(4));
  EXPECT_TRUE(std::filesystem::exists(scratch / "run/checkpoints/00000002.ckpt"));
}

TEST(RunFolder, HasOneWriterAtATime) {
  const Scratch scratch;
  const RunFolder run = new_run(scratch);
  EXPECT_TRUE(refuses([&] { RunFolder::open_to_write(scratch / "run"); }, {"another process"}));
  EXPECT_TRUE(refuses([&] { new_run(scratch, true); }, {"another process"}));
  EXPECT_EQ(RunFolder::open_to_read(scratch / "run").command(), "train");
}

TEST(RunFolder, ReplacesARunOnlyWhenAsked) {
  const Scratch scratch;
  new_run(scratch).save_checkpoint(numbered(1));
  EXPECT_TRUE(refuses([&] { new_run(scratch); }, {"\"overwrite\""}));
  Progress quiet;
  const auto stored_number = [&] {
    return RunFolder::open_to_read(scratch / "run")
        .load_checkpoint(quiet)
        .value_or(Checkpoint())
        .number<int>("number");
  };
  new_run(scratch, true).save_checkpoint(numbered(2));
  EXPECT_EQ(stored_number(), 1);
  RunFolder run = new_run(scratch, true);
  EXPECT_FALSE(run.load_checkpoint(quiet));
  run.save_checkpoint(numbered(3));
  run.replace_earlier_run();
  EXPECT_EQ(stored_number(), 3);
}

TEST(RunFolder, FinishesAReplacementThatACrashCutShort) {
  const Scratch scratch;
  new_run(scratch).save_checkpoint(numbered(1));
  RunFolder::create(scratch / "run/replacement", Config({"plan.yaml", "a: 2"}), "solve", false);
  std::filesystem::remove(scratch / "run/replacement/rondo.lock");
  RunFolder run = RunFolder::open_to_read(scratch / "run");
  Progress quiet;
  EXPECT_EQ(run.command(), "solve");
  EXPECT_EQ(run.config().file().bytes, "a: 2");
  EXPECT_FALSE(run.load_checkpoint(quiet));
}

TEST(RunFolder, WorksWithAWarningWhereThereAreNoLocks) {
  const Scratch scratch;
  locks_are_supported = false;
  RunFolder run = new_run(scratch);
  locks_are_supported = true;
  std::ostringstream notes;
  Progress progress(notes, false);
  run.warn_if_unlocked(progress);
  EXPECT_NE(notes.str().find("cannot be locked"), std::string::npos);
  run.save_checkpoint(numbered(1));
  EXPECT_TRUE(run.load_checkpoint(progress));
}

TEST(RunFolder, NeverTakesOverOtherFiles) {
  const Scratch scratch;
  std::filesystem::create_directories(scratch / "run/inputs/0");
  scratch.write("run/inputs/0/mine.csv", "mine");
  EXPECT_TRUE(refuses([&] { new_run(scratch, true); }, {"other files"}));
  EXPECT_EQ(read_file(scratch / "run/inputs/0/mine.csv"), "mine");
}

TEST(RunFolder, AsksForAnUpgradeWhenItsFormatIsLater) {
  const Scratch scratch;
  new_run(scratch);
  scratch.write("run/run.json", R"({"format": 99})");
  EXPECT_TRUE(refuses([&] { RunFolder::open_to_read(scratch / "run"); }, {"99", "upgrade"}));
}

}  // namespace
}  // namespace rondo::test
