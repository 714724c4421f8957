#include "core/io/table/archive.h"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <stdexcept>

#include "core/io/errors.h"
#include "core/io/limits.h"

namespace rondo {

Archive::Archive(const InputFile& file) : name_(file.name), archive_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(file.bytes.data(), file.bytes.size(), 0, nullptr);
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!archive_) {
    zip_source_free(source);
    refuse_as_damaged();
  }
}

std::optional<std::string> Archive::read(const std::string& entry) {
  zip_stat_t stat;
  if (zip_stat(archive_.get(), entry.c_str(), ZIP_FL_NOCASE, &stat) != 0) return std::nullopt;
  count(std::min<zip_uint64_t>(stat.size, 2 * kLargestFile));
  std::string bytes(stat.size, '\0');
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> stream(
      zip_fopen_index(archive_.get(), stat.index, 0), zip_fclose);
  char past_the_end = 0;
  // libzip verifies the checksum only when a read passes the end.
  if (!stream || zip_fread(stream.get(), bytes.data(), bytes.size()) != std::ssize(bytes) ||
      zip_fread(stream.get(), &past_the_end, 1) != 0)
    refuse_as_damaged();
  return bytes;
}

std::optional<std::string> Archive::first_entry_ending(std::string_view ending) const {
  for (zip_int64_t entry = 0; entry < zip_get_num_entries(archive_.get(), 0); ++entry) {
    const char* name = zip_get_name(archive_.get(), entry, 0);
    if (name != nullptr && std::string_view(name).ends_with(ending)) return name;
  }
  return std::nullopt;
}

void Archive::count(size_t bytes) {
  unpacked_ += bytes;
  if (unpacked_ > kLargestFile) {
    throw InputError(
        fmt::format("{}: unpacked, this file is larger than the limit of {} MB; split it", name_,
                    kLargestFile >> 20));
  }
}

void Archive::refuse_as_damaged() const {
  throw InputError(
      name_ + ": this is not an .xlsx workbook, or it is damaged; save it again as .xlsx or CSV");
}

std::string zipped(const std::vector<std::pair<std::string, std::string>>& entries) {
  constexpr zip_uint16_t kFirstOfJanuary1980 = 0x21;
  const auto expect = [](bool done) {
    if (!done) throw std::runtime_error("libzip could not pack an archive in memory");
  };
  const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> buffer(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  zip_t* archive = zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr);
  expect(archive != nullptr);
  zip_source_keep(buffer.get());
  for (const auto& [name, bytes] : entries) {
    const zip_int64_t entry = zip_file_add(
        archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
    expect(entry >= 0 && zip_file_set_dostime(archive, entry, 0, kFirstOfJanuary1980, 0) == 0);
  }
  zip_stat_t stat;
  expect(zip_close(archive) == 0 && zip_source_stat(buffer.get(), &stat) == 0 &&
         zip_source_open(buffer.get()) == 0);
  std::string bytes(stat.size, '\0');
  expect(zip_source_read(buffer.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  return bytes;
}

}  // namespace rondo
