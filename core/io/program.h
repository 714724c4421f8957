#pragma once

#include <optional>
#include <string>
#include <vector>

namespace rondo {

/// Returns `likely_path` if a program is there, and else the first of that name on the PATH.
std::optional<std::string> find_program(const std::string& name, const std::string& likely_path);

struct ProgramOutput {
  std::string out;
  std::string complaint;  ///< It is empty if the program succeeded.
};

/// Runs a program without a shell. More output than `most_bytes` is a failure.
ProgramOutput run_program(std::vector<std::string> words, size_t most_bytes);

}  // namespace rondo
