#include "core/run/checkpoint.h"

#include <fmt/format.h>
#include <zlib.h>

#include <bit>
#include <nlohmann/json.hpp>

#include "core/io/errors.h"

namespace rondo {
namespace {

static_assert(std::endian::native == std::endian::little, "checkpoints are little-endian");

constexpr std::string_view kMagic = "RONDOCKP";
constexpr size_t kWord = sizeof(std::uint32_t);

void append_word(std::string& bytes, std::uint32_t word) {
  bytes.append(reinterpret_cast<const char*>(&word), kWord);
}

std::uint32_t take_word(std::string_view& bytes) {
  std::uint32_t word = 0;
  std::memcpy(&word, bytes.data(), kWord);
  bytes.remove_prefix(kWord);
  return word;
}

std::uint32_t checksum(std::string_view bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

}  // namespace

void expect_known_format(std::string_view what, std::int64_t format, std::int64_t latest) {
  if (format <= latest) return;
  throw InputError(fmt::format("{}: its format is {}, and this Rondo reads up to {}; upgrade Rondo",
                               what, format, latest));
}

const std::string& Checkpoint::find(const std::string& name, const std::string& type) const {
  const auto found = arrays_.find(name);
  if (found == arrays_.end() || found->second.type != type) {
    throw InputError(fmt::format(
        "the checkpoint lacks \"{}\", so it belongs to another kind of run; train afresh", name));
  }
  return found->second.bytes;
}

void Checkpoint::put_lists(const std::string& name, const std::vector<std::vector<int>>& lists) {
  std::vector<int> items;
  std::vector<int> owners;
  for (int list = 0; list < std::ssize(lists); ++list) {
    items.insert(items.end(), lists[list].begin(), lists[list].end());
    owners.resize(items.size(), list);
  }
  put(name + ".items", items);
  put(name + ".owners", owners);
  put_number(name + ".count", static_cast<int>(lists.size()));
}

std::vector<std::vector<int>> Checkpoint::lists(const std::string& name) const {
  std::vector<std::vector<int>> lists(number<int>(name + ".count"));
  const std::vector<int> items = array<int>(name + ".items");
  const std::vector<int> owners = array<int>(name + ".owners");
  for (size_t at = 0; at < items.size(); ++at) lists.at(owners.at(at)).push_back(items[at]);
  return lists;
}

std::vector<std::string> Checkpoint::names_after(std::string_view prefix) const {
  std::vector<std::string> names;
  for (const auto& [name, array] : arrays_) {
    if (name.starts_with(prefix)) names.push_back(name.substr(prefix.size()));
  }
  return names;
}

std::string Checkpoint::serialise() const {
  auto index = nlohmann::json::array();
  for (const auto& [name, array] : arrays_) {
    index.push_back({{"name", name}, {"type", array.type}, {"bytes", array.bytes.size()}});
  }
  const std::string header = index.dump();
  std::string bytes(kMagic);
  append_word(bytes, format_);
  append_word(bytes, header.size());
  bytes += header;
  for (const auto& [name, array] : arrays_) bytes += array.bytes;
  append_word(bytes, checksum(bytes));
  return bytes;
}

std::optional<Checkpoint> Checkpoint::parse(std::string_view bytes, std::string_view file) {
  if (!bytes.starts_with(kMagic) || bytes.size() < kMagic.size() + 3 * kWord) return std::nullopt;
  std::string_view tail = bytes.substr(bytes.size() - kWord);
  bytes.remove_suffix(kWord);
  if (take_word(tail) != checksum(bytes)) return std::nullopt;
  bytes.remove_prefix(kMagic.size());
  Checkpoint checkpoint;
  checkpoint.format_ = take_word(bytes);
  expect_known_format(file, checkpoint.format_, kFormat);
  const size_t header_size = take_word(bytes);
  try {
    size_t offset = header_size;
    for (const auto& entry : nlohmann::json::parse(bytes.substr(0, header_size))) {
      const size_t size = entry.at("bytes");
      if (offset > bytes.size() || size > bytes.size() - offset) return std::nullopt;
      checkpoint.arrays_[entry.at("name")] = {entry.at("type"),
                                              std::string(bytes.substr(offset, size))};
      offset += size;
    }
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
  return checkpoint;
}

}  // namespace rondo
