#include "core/io/files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "core/io/errors.h"

namespace rondo {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& path, std::string_view action, int error) {
  const bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
  throw InputError(fmt::format("{}: cannot {} it ({}); {}", path.string(), action,
                               std::generic_category().message(error),
                               full ? "free some space and try again" : "check the path"));
}

/// Returns the system's error number, or 0.
int write_all(const fs::path& path, std::string_view bytes, int mode, bool sync) {
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | mode, 0666);
  if (file < 0) return errno;
  int error = 0;
  while (!bytes.empty() && error == 0) {
    const ssize_t written = ::write(file, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno != EINTR) {
      error = errno;
    }
  }
  if (error == 0 && sync && ::fsync(file) != 0) error = errno;
  if (::close(file) != 0 && error == 0) error = errno;
  return error;
}

}  // namespace

std::string read_file(const fs::path& path, size_t most_bytes) {
  std::error_code unknown;
  if (fs::is_directory(path, unknown)) refuse(path, "read", EISDIR);
  std::ifstream file(path, std::ios::binary);
  if (!file) refuse(path, "read", errno);
  // A pipe has no size until it has been read.
  const std::uintmax_t size = fs::file_size(path, unknown);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (file) {
    file.read(block.data(), block.size());
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > most_bytes || (!unknown && size > most_bytes)) {
      throw InputError(fmt::format(
          "{}: this file is larger than the limit of {} MB; split it, or leave columns out",
          path.string(), most_bytes >> 20));
    }
  }
  return bytes;
}

void write_file(const fs::path& path, std::string_view bytes) {
  std::error_code ignored;
  // A rename would replace a link, a pipe or a device instead of writing to it.
  const fs::file_status status = fs::symlink_status(path, ignored);
  if (fs::is_symlink(status) && fs::is_regular_file(path, ignored) &&
      !path.string().starts_with("/dev/")) {
    write_file(fs::canonical(path), bytes);
    return;
  }
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    if (const int error = write_all(path, bytes, O_TRUNC, false)) refuse(path, "write", error);
    return;
  }
  const fs::path draft = path.string() + ".partial";
  int error = write_all(draft, bytes, O_TRUNC, true);
  if (error == 0 && ::rename(draft.c_str(), path.c_str()) != 0) error = errno;
  if (error != 0) {
    fs::remove(draft, ignored);
    refuse(path, "write", error);
  }
}

void append_to_file(const fs::path& path, std::string_view bytes) {
  if (const int error = write_all(path, bytes, O_APPEND, false)) refuse(path, "write", error);
}

}  // namespace rondo
