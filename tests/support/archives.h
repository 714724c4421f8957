#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace rondo::test {

/// A ZIP archive of these entries, without compression.
inline std::string zip_of(const std::map<std::string, std::string>& entries) {
  const auto bytes_of = [](size_t number, int count) {
    std::string bytes;
    for (int at = 0; at < count; ++at) bytes += static_cast<char>(number >> (8 * at));
    return bytes;
  };
  std::string body;
  std::string directory;
  for (const auto& [name, data] : entries) {
    std::uint32_t crc = ~0U;
    for (const char byte : data) {
      crc ^= static_cast<unsigned char>(byte);
      for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
    }
    const std::string fields = bytes_of(10, 2) + bytes_of(0, 8) + bytes_of(~crc, 4) +
                               bytes_of(data.size(), 4) + bytes_of(data.size(), 4) +
                               bytes_of(name.size(), 4);
    directory.append("PK\x01\x02").append(2, '\0').append(fields).append(10, '\0');
    directory.append(bytes_of(body.size(), 4)).append(name);
    body.append("PK\x03\x04").append(fields).append(name).append(data);
  }
  return body + directory + "PK\x05\x06" + bytes_of(0, 4) + bytes_of(entries.size(), 2) +
         bytes_of(entries.size(), 2) + bytes_of(directory.size(), 4) + bytes_of(body.size(), 6);
}

}  // namespace rondo::test
