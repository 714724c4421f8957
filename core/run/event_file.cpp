#include "core/run/event_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <ctime>
#include <nlohmann/json.hpp>
#include <numeric>
#include <optional>
#include <string_view>

#include "core/io/files.h"

namespace rondo {
namespace {

/// TensorBoard reads the files that have "tfevents" in their names.
constexpr std::string_view kEventsPrefix = "events.out.tfevents.";
constexpr std::string_view kEventsSuffix = ".rondo";

/// Each is a field's number in TensorFlow's event.proto or summary.proto, times 8, plus the wire
/// type of Protocol Buffers.
enum FieldKey : char {
  kEventWallTime = 1 * 8 + 1,
  kEventStep = 2 * 8 + 0,
  kEventFileVersion = 3 * 8 + 2,
  kEventSummary = 5 * 8 + 2,
  kSummaryValue = 1 * 8 + 2,
  kValueTag = 1 * 8 + 2,
  kValueNumber = 2 * 8 + 5,
};

template <typename Number>
std::string bytes_of(Number number) {
  static_assert(std::endian::native == std::endian::little);
  return {reinterpret_cast<const char*>(&number), sizeof(number)};
}

std::string varint(std::uint64_t number) {
  std::string bytes;
  for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
  return bytes + static_cast<char>(number);
}

std::string field(FieldKey key, const std::string& value) { return static_cast<char>(key) + value; }

std::string sized_field(FieldKey key, const std::string& value) {
  return field(key, varint(value.size()) + value);
}

/// This is Castagnoli's CRC, which zlib lacks, rotated and offset as the TFRecord format asks.
std::uint32_t masked_crc(std::string_view bytes) {
  static constexpr auto kTable = [] {
    constexpr std::uint32_t kPolynomial = 0x82F63B78;
    std::array<std::uint32_t, 256> table{};
    std::iota(table.begin(), table.end(), 0);
    for (std::uint32_t& entry : table) {
      for (int bit = 0; bit < 8; ++bit) entry = (entry >> 1) ^ ((entry & 1) * kPolynomial);
    }
    return table;
  }();
  constexpr int kMaskRotation = 15;
  constexpr std::uint32_t kMaskOffset = 0xA282EAD8;
  std::uint32_t crc = UINT32_MAX;
  for (const unsigned char byte : bytes) crc = (crc >> 8) ^ kTable[(crc ^ byte) & 0xFF];
  return std::rotr(~crc, kMaskRotation) + kMaskOffset;
}

std::string record_of(double wall_time, const std::string& other_fields) {
  const std::string event = field(kEventWallTime, bytes_of(wall_time)) + other_fields;
  const std::string size = bytes_of<std::uint64_t>(event.size());
  return size + bytes_of(masked_crc(size)) + event + bytes_of(masked_crc(event));
}

std::string scalar(const std::string& tag, double value) {
  return sized_field(kSummaryValue, sized_field(kValueTag, tag) +
                                        field(kValueNumber, bytes_of(static_cast<float>(value))));
}

/// A list has a value for each strategy of a batch, which is null where that gave none.
std::string scalars_of_list(const std::string& tag, const Json& list) {
  std::vector<double> values;
  for (const Json& item : list) {
    if (item.is_number()) values.push_back(item);
  }
  if (values.empty()) return {};
  const double sum = std::accumulate(values.begin(), values.end(), 0.0);
  return scalar(tag + "/max", std::ranges::max(values)) +
         scalar(tag + "/mean", sum / static_cast<double>(values.size()));
}

/// A figure of the best answer is one curve for the whole run, and any other is its stage's own.
std::string summary_of_line(const Json& line) {
  const std::string stage = line.value("stage", "run") + '/';
  std::string summary;
  for (const auto& entry : line.items()) {
    if (entry.key() == "unit" || entry.key() == "seconds") continue;
    const std::string tag = (entry.key().starts_with("best_") ? "" : stage) + entry.key();
    if (entry.value().is_number()) summary += scalar(tag, entry.value());
    if (entry.value().is_array()) summary += scalars_of_list(tag, entry.value());
  }
  return summary;
}

/// Gives nothing for a file that Rondo did not write.
std::optional<std::int64_t> time_in_name(std::string_view name) {
  if (!name.starts_with(kEventsPrefix)) return std::nullopt;
  std::int64_t time = 0;
  const char* rest = std::from_chars(name.begin() + kEventsPrefix.size(), name.end(), time).ptr;
  if (std::string_view(rest, name.end()) != kEventsSuffix) return std::nullopt;
  return time;
}

}  // namespace

EventFile::EventFile(const std::filesystem::path& folder, const std::vector<Json>& log) {
  std::int64_t after_the_stale = 0;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::optional<std::int64_t> began = time_in_name(entry.path().filename().string());
    if (!began) continue;
    path_ = entry.path();
    began_ = *began;
    const std::string written = read_file(path_, SIZE_MAX);
    if (const std::string wanted = whole_file(log); wanted.starts_with(written)) {
      append_to_file(path_, std::string_view(wanted).substr(written.size()));
      return;
    }
    std::filesystem::remove(path_);
    // A running TensorBoard takes up only a file whose name sorts later.
    after_the_stale = began_ + 1;
  }
  const double age = log.empty() ? 0 : log.back().value("seconds", 0.0);
  began_ = std::max<std::int64_t>(after_the_stale, std::time(nullptr) - std::llround(age));
  path_ = folder / fmt::format("{}{}{}", kEventsPrefix, began_, kEventsSuffix);
  write_file(path_, whole_file(log));
}

void EventFile::append(const std::vector<Json>& lines) const {
  append_to_file(path_, records_of(lines));
}

std::string EventFile::whole_file(const std::vector<Json>& log) const {
  return record_of(static_cast<double>(began_), sized_field(kEventFileVersion, "brain.Event:2")) +
         records_of(log);
}

std::string EventFile::records_of(const std::vector<Json>& lines) const {
  std::string records;
  for (const Json& line : lines) {
    records += record_of(static_cast<double>(began_) + line.value("seconds", 0.0),
                         field(kEventStep, varint(line.value("unit", std::uint64_t{0}))) +
                             sized_field(kEventSummary, summary_of_line(line)));
  }
  return records;
}

}  // namespace rondo
