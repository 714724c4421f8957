#include "core/io/text/encoding.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "core/io/errors.h"

namespace rondo {
namespace {

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int tail = 1 + static_cast<int>(code >= 0x800) + static_cast<int>(code >= 0x10000);
  text += static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail)));
  for (int part = tail - 1; part >= 0; --part) {
    text += static_cast<char>(0x80 | ((code >> (6 * part)) & 0x3F));
  }
}

std::optional<std::u32string> read_utf8(std::string_view bytes) {
  constexpr std::u32string_view kSmallest(U"\0\x80\x800\x10000", 4);
  std::u32string codes;
  for (size_t at = 0; at < bytes.size();) {
    const auto lead = static_cast<unsigned char>(bytes[at++]);
    const int ones = std::countl_one(lead);
    if (ones == 1 || ones > 4) return std::nullopt;
    const int tail = std::max(0, ones - 1);
    char32_t code = lead & (0x7FU >> ones);
    for (int part = 0; part < tail; ++part, ++at) {
      if (at == bytes.size() || (bytes[at] & 0xC0) != 0x80) return std::nullopt;
      code = code << 6 | (bytes[at] & 0x3F);
    }
    if (code < kSmallest[tail] || code > 0x10FFFF || (code >> 11) == 0x1B) return std::nullopt;
    codes += code;
  }
  return codes;
}

std::u32string read_utf16(std::string_view bytes, bool big_endian) {
  std::u32string codes;
  for (size_t at = 0; at + 1 < bytes.size(); at += 2) {
    const char32_t first = static_cast<unsigned char>(bytes[at]);
    const char32_t second = static_cast<unsigned char>(bytes[at + 1]);
    const char32_t unit = big_endian ? first << 8 | second : second << 8 | first;
    if (unit >> 10 == 0x37 && !codes.empty() && codes.back() >> 10 == 0x36) {
      codes.back() = 0x10000 + ((codes.back() & 0x3FF) << 10 | (unit & 0x3FF));
    } else {
      codes += unit;
    }
  }
  std::ranges::replace_if(codes, [](char32_t code) { return code >> 11 == 0x1B; }, U'\uFFFD');
  return codes;
}

std::u32string read_windows_1252(std::string_view bytes) {
  constexpr std::u32string_view kFrom0x80 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  std::u32string codes;
  for (const char byte : bytes) {
    const char32_t code = static_cast<unsigned char>(byte);
    codes += code >= 0x80 && code < 0xA0 ? kFrom0x80[code - 0x80] : code;
  }
  return codes;
}

std::u32string read_any_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return read_utf16(bytes, false);
  if (bytes.starts_with("\xFE\xFF")) return read_utf16(bytes, true);
  // Without a mark, UTF-16 shows in the zero halves of its digits and separators.
  std::array<size_t, 2> zeros{};
  for (size_t at = 0; at < bytes.size(); ++at) zeros[at % 2] += bytes[at] == '\0' ? 1 : 0;
  if (std::max(zeros[0], zeros[1]) > bytes.size() / 8) {
    return read_utf16(bytes, zeros[0] > zeros[1]);
  }
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  auto codes = read_utf8(bytes);
  return codes ? *std::move(codes) : read_windows_1252(bytes);
}

char32_t lower_code(char32_t code) {
  const auto within = [code](char32_t low, char32_t high) { return low <= code && code <= high; };
  if (within('A', 'Z') || (within(0xC0, 0xDE) && code != 0xD7) || within(0x391, 0x3AB) ||
      within(0x410, 0x42F)) {
    return code + 0x20;
  }
  if (within(0x400, 0x40F)) return code + 0x50;
  if (within(0x100, 0x137) || within(0x14A, 0x177)) return code | 1;
  if (within(0x139, 0x148) || within(0x179, 0x17E)) return code + (code & 1);
  return code;
}

}  // namespace

std::string decode_text(std::string_view bytes, std::string_view file) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(fmt::format(
        "{}: this is an archive or an old kind of workbook; save it as CSV or .xlsx", file));
  }
  std::string text;
  char32_t previous = 0;
  for (const char32_t code : read_any_encoding(bytes)) {
    if (code == 0) {
      throw InputError(fmt::format("{}: this is not a text file; save it as UTF-8 text", file));
    }
    const bool is_mark = code == 0xFEFF || code == 0x1A;  // Byte order, and DOS's end of file.
    if (!is_mark && (code != '\n' || previous != '\r')) {
      append_utf8(text, code == '\r' ? U'\n' : code);
    }
    previous = code;
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower;
  for (const char32_t code : read_utf8(text).value_or(read_windows_1252(text))) {
    append_utf8(lower, lower_code(code));
  }
  return lower;
}

}  // namespace rondo
