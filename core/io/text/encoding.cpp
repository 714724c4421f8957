#include "core/io/text/encoding.h"

#include <fmt/format.h>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>
#include <unicode/ustring.h>

#include <algorithm>
#include <cstdint>

#include "core/io/errors.h"
#include "core/io/text/text.h"

namespace rondo {
namespace {

/// ICU counts in 32 bits, and text may grow threefold as it is converted.
constexpr size_t kLongestText = INT32_MAX / 4;

icu::StringPiece piece_of(std::string_view bytes) { return {bytes.substr(0, kLongestText)}; }

bool failed(UErrorCode status) { return U_FAILURE(status) != 0; }

bool is_archive(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0");
}

/// The number of UTF-16 units that the bytes hold, if they are valid UTF-8.
std::optional<size_t> utf8_units(std::string_view bytes) {
  UErrorCode status = U_ZERO_ERROR;
  std::int32_t units = 0;
  const icu::StringPiece piece = piece_of(bytes);
  u_strFromUTF8(nullptr, 0, &units, piece.data(), piece.length(), &status);
  return status == U_INVALID_CHAR_FOUND ? std::nullopt : std::optional<size_t>(units);
}

/// The form of UTF-16 or UTF-32 that text without a byte order mark is in, or an empty string.
/// ICU's detector is asked about nothing else, since it mistakes the code pages of short tables.
std::string wide_unicode_form(std::string_view bytes) {
  constexpr size_t kSampleBytes = 1024;
  constexpr int kLeastConfidence = 30;  // Out of 100. One stray zero in other text scores 20.
  const size_t zero = bytes.find('\0');
  if (zero == std::string_view::npos) return "";
  const icu::StringPiece sample =
      piece_of(bytes.substr(zero - zero % sizeof(char32_t), kSampleBytes));
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  ucsdet_setText(detector.getAlias(), sample.data(), sample.length(), &status);
  std::int32_t count = 0;
  const UCharsetMatch** matches = ucsdet_detectAll(detector.getAlias(), &count, &status);
  for (std::int32_t rank = 0; rank < count; ++rank) {
    const std::string_view name = ucsdet_getName(matches[rank], &status);
    if (name.starts_with("UTF-") && name != "UTF-8" &&
        ucsdet_getConfidence(matches[rank], &status) >= kLeastConfidence)
      return std::string(name);
  }
  return "";
}

/// What a file's bytes show of their own encoding.
struct UnicodeEvidence {
  explicit UnicodeEvidence(std::string_view bytes) : body(bytes) {
    UErrorCode status = U_ZERO_ERROR;
    std::int32_t mark_length = 0;
    const icu::StringPiece piece = piece_of(bytes);
    const char* marked =
        ucnv_detectUnicodeSignature(piece.data(), piece.length(), &mark_length, &status);
    body.remove_prefix(mark_length);
    form = marked != nullptr ? marked : wide_unicode_form(body);
    if (!form.empty() && form != "UTF-8") return;
    if (utf8_units(body)) {
      binding = marked != nullptr;
      form = "UTF-8";
    } else {
      binding = false;
      form.clear();
    }
  }

  std::string_view body;  ///< The bytes after any byte order mark.
  std::string form;       ///< The form of Unicode, or empty if they are in none.
  bool binding = true;    ///< Unmarked UTF-8 could also be text in a stated encoding.
};

/// Unless `strict`, a bad character becomes U+FFFD, and one that is cut off at the end is dropped.
std::string convert(std::string_view bytes, const std::string& encoding, bool strict,
                    const std::string& file) {
  if (!is_known_encoding(encoding)) {
    throw InputError(fmt::format(
        "{}: no encoding is called \"{}\"; give a name such as windows-1250", file, encoding));
  }
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUConverterPointer converter(ucnv_open(encoding.c_str(), &status));
  if (strict) {
    ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                        &status);
  }
  std::u16string units(2 * bytes.size(), u'\0');
  char16_t* end = units.data();
  const char* next = std::to_address(bytes.begin());
  ucnv_toUnicode(converter.getAlias(), &end, end + units.size(), &next, next + bytes.size(),
                 nullptr, static_cast<UBool>(strict), &status);
  if (failed(status)) {
    throw InputError(
        fmt::format("{}:{}: this line is not {} text; correct the encoding, or save the file as "
                    "UTF-8 and state none",
                    file, 1 + std::count(units.data(), end, u'\n'), encoding));
  }
  std::string text;
  icu::UnicodeString(0, units.data(), static_cast<std::int32_t>(end - units.data()))
      .toUTF8String(text);
  return text;
}

std::string to_utf8(const InputFile& file) {
  const UnicodeEvidence evidence(file.bytes);
  if (!file.encoding.empty() && !evidence.binding)
    return convert(evidence.body, file.encoding, true, file.name);
  if (evidence.form == "UTF-8") return std::string(evidence.body);
  return convert(evidence.body, evidence.form.empty() ? kDefaultEncoding : evidence.form, false,
                 file.name);
}

}  // namespace

bool is_known_encoding(const std::string& name) {
  UErrorCode status = U_ZERO_ERROR;
  if (ucnv_countAliases(name.c_str(), &status) == 0) return false;
  // A build of ICU may list a name and leave out its table.
  const icu::LocalUConverterPointer converter(ucnv_open(name.c_str(), &status));
  return !failed(status);
}

bool is_legacy_text(const InputFile& file) {
  return !is_archive(file.bytes) && UnicodeEvidence(file.bytes).form.empty();
}

std::string decode_text(const InputFile& file) {
  if (is_archive(file.bytes)) {
    throw InputError(fmt::format(
        "{}: this is an archive or an old kind of workbook; save it as CSV or .xlsx", file.name));
  }
  if (file.bytes.size() > kLongestText) {
    throw InputError(fmt::format("{}: this text is larger than the limit of {} MB; split it",
                                 file.name, kLongestText >> 20));
  }
  std::string text = to_utf8(file);
  if (text.find('\0') != std::string::npos)
    throw InputError(fmt::format("{}: this is not a text file; save it as UTF-8 text", file.name));
  replace_all(text, "\r\n", "\n");
  std::ranges::replace(text, '\r', '\n');
  // Files that were joined keep their byte order marks, and DOS's end-of-file marks.
  for (const std::string_view mark : {"\uFEFF", "\x1A"}) replace_all(text, mark, "");
  return text;
}

std::optional<std::string> encoding_warning(const InputFile& file, std::string_view how_to_state) {
  if (file.encoding.empty()) {
    if (!is_legacy_text(file)) return std::nullopt;
    return fmt::format(
        "{}: this file is not Unicode, so its encoding was taken to be {}; if letters look wrong, "
        "save it as UTF-8{}{}",
        file.name, kDefaultEncoding, how_to_state.empty() ? "" : ", or ", how_to_state);
  }
  // Letters outside ASCII hardly ever form valid UTF-8 by chance.
  const bool has_utf8_letters = utf8_units(file.bytes).value_or(SIZE_MAX) < file.bytes.size();
  if (!has_utf8_letters || decode_text(file) == decode_text({file.name, file.bytes}))
    return std::nullopt;
  return fmt::format(
      "{}: this file looks like UTF-8, but was read as {}; if letters look wrong, state no "
      "encoding",
      file.name, file.encoding);
}

}  // namespace rondo
