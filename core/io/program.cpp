#include "core/io/program.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <sstream>
#include <system_error>

#include "core/io/text/text.h"

namespace rondo {
namespace {

class Pipe {
 public:
  Pipe() {
    if (pipe2(ends_.data(), O_CLOEXEC) != 0)
      throw std::system_error(errno, std::generic_category(), "pipe");
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() {
    close(ends_[0]);
    close_inlet();
  }

  [[nodiscard]] int outlet() const { return ends_[0]; }
  [[nodiscard]] int inlet() const { return ends_[1]; }
  void close_inlet() {
    if (ends_[1] >= 0) close(ends_[1]);
    ends_[1] = -1;
  }

 private:
  std::array<int, 2> ends_{};
};

/// Reads both to their ends, so that neither can fill up and block the writer.
std::array<std::string, 2> drain(const std::array<Pipe, 2>& pipes, size_t most_bytes) {
  std::array<std::string, 2> texts;
  std::array<pollfd, 2> open{{{pipes[0].outlet(), POLLIN, 0}, {pipes[1].outlet(), POLLIN, 0}}};
  std::array<char, 1 << 16> block{};
  while ((open[0].fd >= 0 || open[1].fd >= 0) && texts[0].size() <= most_bytes) {
    if (poll(open.data(), open.size(), -1) < 0) continue;
    for (size_t at = 0; at < open.size(); ++at) {
      if (open[at].revents == 0) continue;
      const ssize_t count = read(open[at].fd, block.data(), block.size());
      if (count > 0) texts[at].append(block.data(), count);
      if (count == 0 || (count < 0 && errno != EINTR)) open[at].fd = -1;
    }
  }
  return texts;
}

}  // namespace

std::optional<std::string> find_program(const std::string& name, const std::string& likely_path) {
  if (access(likely_path.c_str(), X_OK) == 0) return likely_path;
  const char* path = std::getenv("PATH");
  std::istringstream folders(path == nullptr ? "" : path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (std::string file = fmt::format("{}/{}", folder, name); access(file.c_str(), X_OK) == 0)
      return file;
  }
  return std::nullopt;
}

ProgramOutput run_program(std::vector<std::string> words, size_t most_bytes) {
  std::vector<char*> arguments(words.size() + 1);
  for (size_t at = 0; at < words.size(); ++at) arguments[at] = words[at].data();
  std::array<Pipe, 2> pipes;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, pipes[0].inlet(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, pipes[1].inlet(), STDERR_FILENO);
  pid_t child = 0;
  const int failure =
      posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) return {"", std::generic_category().message(failure)};
  for (Pipe& pipe : pipes) pipe.close_inlet();
  auto [out, errors] = drain(pipes, most_bytes);
  if (out.size() > most_bytes) kill(child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) status = 0;
  if (out.size() > most_bytes)
    return {"", fmt::format("it comes to more than {} MB", most_bytes >> 20)};
  if (status == 0) return {std::move(out), ""};
  replace_all(errors, "\n", " ");
  return {"", errors.empty() ? words.front() + " failed" : std::string(trim(errors))};
}

}  // namespace rondo
