#pragma once

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "core/io/files.h"
#include "core/service/model/generate.h"
#include "tests/support/support.h"
#include "training/api/api.h"

namespace rondo::test {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

struct Outcome {
  int code = 0;  ///< Minus the signal, if one ended the process.
  std::string out, errors;

  [[nodiscard]] Json json() const { return Json::parse(out); }
  [[nodiscard]] bool says(const std::string& part) const {
    return errors.find(part) != std::string::npos;
  }
};

/// Runs the real program in a scratch folder.
class Command : public ::testing::Test {
 protected:
  pid_t start(Words words, rlim_t largest_file = RLIM_INFINITY) {
    words.insert(words.begin(), RONDO_PROGRAM);
    words.insert(words.begin(), launcher.begin(), launcher.end());
    std::vector<char*> arguments;
    for (std::string& word : words) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    const std::string folder = scratch / "";
    const pid_t child = fork();
    if (child != 0) return child;
    const rlimit limit{largest_file, largest_file};
    if (chdir(folder.c_str()) == 0 && setrlimit(RLIMIT_FSIZE, &limit) == 0 &&
        dup2(creat("out.txt", 0600), STDOUT_FILENO) >= 0 &&
        dup2(creat("errors.txt", 0600), STDERR_FILENO) >= 0) {
      execv(arguments[0], arguments.data());
    }
    _exit(127);
  }

  Outcome finish(pid_t child) {
    int status = 0;
    waitpid(child, &status, 0);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
            read_file(scratch / "out.txt"), read_file(scratch / "errors.txt")};
  }

  Outcome run(const Words& words) { return finish(start(words)); }

  Words train_into(const std::string& folder) {
    scratch.write("grid.yaml", service::grid_config(2, 1));
    return {"train", "grid.yaml",      "--out",
            folder,  "--json",         "--device",
            "cpu",   "--set",          "training={steps: 8, restarts: 2, checkpoint_every: 0.05s}",
            "--set", "search.effort=1"};
  }

  /// Sends a signal once the run has logged some work.
  Outcome train_until_signal(const std::string& folder, int signal) {
    const pid_t child = start(train_into(folder));
    wait_for_work_in(folder);
    kill(child, signal);
    return finish(child);
  }

  void wait_for_work_in(const std::string& folder) {
    std::error_code missing;
    for (int tries = 0; tries < 60'000; ++tries) {
      if (fs::file_size(scratch / folder / "metrics.jsonl", missing) > 500 && !missing) break;
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }

  void expect_resumes_to_the_unbroken_result(const std::string& folder) {
    Json unbroken = run(train_into(folder + "-unbroken")).json();
    unbroken["run"] = folder;
    EXPECT_EQ(run({"resume", folder, "--json", "--device", "cpu"}).json(), unbroken);
  }

  Scratch scratch;
  Words launcher;  ///< What goes before the program.
};

}  // namespace rondo::test
