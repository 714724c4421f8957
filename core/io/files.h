#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rondo {

std::string read_file(const std::filesystem::path& path);

/// Replaces `path` in one step, so that a crash or a full disk leaves the old content whole.
void write_file(const std::filesystem::path& path, std::string_view bytes);

void append_to_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace rondo
