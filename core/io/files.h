#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/io/limits.h"

namespace rondo {

std::string read_file(const std::filesystem::path& path, size_t most_bytes = kLargestFile);

/// Replaces `path` in one step, so that a crash or a full disk leaves the old content whole.
void write_file(const std::filesystem::path& path, std::string_view bytes);

void append_to_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace rondo
