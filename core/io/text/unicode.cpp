#include "core/io/text/unicode.h"

#include <unicode/bytestream.h>
#include <unicode/casemap.h>
#include <unicode/normalizer2.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <cstdint>
#include <stdexcept>

namespace rondo {
namespace {

/// Runs one of ICU's mappings from UTF-8 to UTF-8.
template <typename Mapping>
std::string mapped(std::string_view text, Mapping mapping) {
  std::string result;
  icu::StringByteSink<std::string> sink(&result);
  UErrorCode status = U_ZERO_ERROR;
  mapping(icu::StringPiece(text.data(), static_cast<std::int32_t>(text.size())), sink, status);
  if (U_FAILURE(status) != 0) throw std::runtime_error(u_errorName(status));
  return result;
}

bool continues_a_code_point(char byte) { return U8_IS_TRAIL(byte); }

}  // namespace

std::string lower_case(std::string_view text) {
  return mapped(text, [](icu::StringPiece piece, icu::ByteSink& sink, UErrorCode& status) {
    icu::CaseMap::utf8ToLower(/*locale=*/"", 0, piece, sink, nullptr, status);
  });
}

std::string normalised(std::string_view text) {
  return mapped(text, [](icu::StringPiece piece, icu::ByteSink& sink, UErrorCode& status) {
    if (const icu::Normalizer2* form_c = icu::Normalizer2::getNFCInstance(status))
      form_c->normalizeUTF8(0, piece, sink, nullptr, status);
  });
}

size_t count_code_points(std::string_view text) {
  return text.size() - std::ranges::count_if(text, continues_a_code_point);
}

size_t boundary_before(std::string_view text, size_t byte) {
  if (byte >= text.size()) return text.size();
  while (byte > 0 && continues_a_code_point(text[byte])) --byte;
  return byte;
}

}  // namespace rondo
