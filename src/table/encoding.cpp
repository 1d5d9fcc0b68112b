#include "table/encoding.hpp"

#include <fmt/format.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>
#include <unicode/ustring.h>

#include <algorithm>
#include <array>

#include "base/problem.hpp"
#include "base/text.hpp"

namespace rookery {
namespace {

using namespace std::string_view_literals;

constexpr std::array<std::pair<std::string_view, std::string_view>, 5> byte_order_marks{
    {{"\xEF\xBB\xBF", "UTF-8"},
     {"\xFF\xFE\0\0"sv, "UTF-32LE"},
     {"\0\0\xFE\xFF"sv, "UTF-32BE"},
     {"\xFF\xFE", "UTF-16LE"},
     {"\xFE\xFF", "UTF-16BE"}}};

bool failed(UErrorCode status) { return status > U_ZERO_ERROR; }

std::int32_t length_of(std::string_view bytes) { return static_cast<std::int32_t>(bytes.size()); }

icu::UnicodeString from_utf8(std::string_view bytes) {
  return icu::UnicodeString::fromUTF8({bytes.data(), length_of(bytes)});
}

std::string as_utf8(const icu::UnicodeString& text) {
  std::string bytes;
  return text.toUTF8String(bytes);
}

/// Digits and separators have a zero high byte in UTF-16.
std::optional<std::string> unmarked_utf16(std::string_view bytes) {
  const std::string_view start = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros.at(i % 2) += start[i] == '\0' ? 1U : 0U;
  if (zeros[1] > start.size() / 4 && zeros[0] < zeros[1] / 8 + 1) return "UTF-16LE";
  if (zeros[0] > start.size() / 4 && zeros[1] < zeros[0] / 8 + 1) return "UTF-16BE";
  return std::nullopt;
}

/// Whole words of bytes that are Cyrillic letters in windows-1251, in one case after their first letter.
bool looks_cyrillic(std::string_view bytes) {
  const auto breaks_pattern = [](unsigned char a, unsigned char b) {
    const bool is_yo = b == 0xA8 || b == 0xB8;
    return (b >= 0x80 && b < 0xC0 && b != 0xA0 && !is_yo) || (a >= 0xE0 && b >= 0xC0 && b < 0xE0);
  };
  return std::ranges::adjacent_find(bytes, breaks_pattern) == bytes.end();
}

/// The text is UTF-8 but for a few bytes, as when one cell was pasted in from elsewhere.
void refuse_if_mostly_utf8(std::string_view bytes, const std::string& source) {
  const icu::UnicodeString text = from_utf8(bytes);
  const std::u16string_view letters(text.getBuffer(), static_cast<std::size_t>(text.length()));
  const auto broken = std::ranges::count(letters, u'\uFFFD');
  if (std::ranges::count_if(letters, [](char16_t letter) { return letter >= 0x80; }) < 4 * broken) return;
  const auto line = 1 + std::ranges::count(letters.substr(0, letters.find(u'\uFFFD')), u'\n');
  throw InputError(fmt::format("{}, line {}", source, line),
                   "has a character that is not UTF-8, as the rest of the file is. Retype it, or choose the "
                   "encoding (--encoding).");
}

std::string legacy_code_page(std::string_view bytes, const std::string& source) {
  refuse_if_mostly_utf8(bytes, source);
  // Detectors go wrong on a few accents among digits, so one is asked only about whole words of another
  // script.
  const std::string_view start = bytes.substr(0, 1U << 20U);
  const auto is_beyond_ascii = [](char c, bool /*wanted*/) { return static_cast<unsigned char>(c) >= 0x80; };
  if (std::search_n(start.begin(), start.end(), 4, true, is_beyond_ascii) == start.end()) {
    const bool classic_mac = start.find('\n') == std::string_view::npos &&
                             start.find('\r') != std::string_view::npos &&
                             std::ranges::none_of(start, [](unsigned char c) { return c >= 0xE0; });
    return classic_mac ? "macintosh" : "windows-1252";
  }
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  ucsdet_setText(detector.getAlias(), start.data(), length_of(start), &status);
  const UCharsetMatch* match = ucsdet_detect(detector.getAlias(), &status);
  if (!failed(status) && match != nullptr && ucsdet_getConfidence(match, &status) >= 60)
    return ucsdet_getName(match, &status);
  if (looks_cyrillic(start)) return "windows-1251";
  throw InputError(source,
                   "is not UTF-8, and it is not clear what else it is. Save it as UTF-8, or choose its "
                   "encoding (--encoding), such as GB18030, Shift_JIS, EUC-KR or windows-1253.");
}

bool is_utf8(std::string_view bytes) {
  UErrorCode status = U_ZERO_ERROR;
  std::int32_t length = 0;
  if (!bytes.empty()) u_strFromUTF8(nullptr, 0, &length, bytes.data(), length_of(bytes), &status);
  return status != U_INVALID_CHAR_FOUND;
}

std::string converted(std::string_view bytes, const std::string& encoding, const std::string& source) {
  if (encoding == "UTF-8" && is_utf8(bytes)) return std::string(bytes);
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUConverterPointer converter(ucnv_open(encoding.c_str(), &status));
  if (failed(status) || encoding.empty())
    throw InputError(source, "{} is not a known encoding. Try UTF-8, UTF-16 or windows-1252.",
                     in_quotes(encoding));
  ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  const icu::UnicodeString text(bytes.data(), length_of(bytes), converter.getAlias(), status);
  if (failed(status))
    throw InputError(source, "is not valid {} text. Choose its encoding (--encoding).", encoding);
  return as_utf8(text);
}

}  // namespace

std::string as_valid_utf8(std::string_view bytes) {
  return is_utf8(bytes) ? std::string(bytes) : as_utf8(from_utf8(bytes));
}

std::string from_utf16(std::u16string_view text) {
  return as_utf8(icu::UnicodeString(text.data(), static_cast<std::int32_t>(text.size())));
}

std::string composed(std::string utf8) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normaliser = icu::Normalizer2::getNFCInstance(status);
  if (failed(status) || normaliser->isNormalizedUTF8(utf8, status) != 0) return utf8;
  return as_utf8(normaliser->normalize(from_utf8(utf8), status));
}

DecodedText decode(std::string_view bytes, const std::optional<std::string>& encoding,
                   const std::string& source) {
  DecodedText text;
  for (const auto& [mark, name] : byte_order_marks) {
    if (text.encoding.empty() && bytes.starts_with(mark)) {
      text.encoding = name;
      bytes.remove_prefix(mark.size());
    }
  }
  if (encoding && (text.encoding.empty() || text.encoding == "UTF-8")) text.encoding = *encoding;
  if (!encoding && text.encoding.empty()) {
    text.encoding = unmarked_utf16(bytes).value_or("UTF-8");
    text.guessed = text.encoding == "UTF-8" && !is_utf8(bytes);
    if (text.guessed) text.encoding = legacy_code_page(bytes, source);
  }
  text.utf8 = composed(converted(bytes, text.encoding, source));
  while (text.utf8.ends_with('\x1A') || text.utf8.ends_with('\0'))
    text.utf8.pop_back();  // old end-of-file marks
  if (text.utf8.find('\0') != std::string::npos)
    throw InputError(source, "is not a table. Rookery reads CSV, text in columns, xlsx, xls and ods.");
  return text;
}

std::string folded(std::string_view utf8) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normaliser = icu::Normalizer2::getNFKDInstance(status);
  icu::UnicodeString text = from_utf8(utf8.substr(0, 400));
  if (!failed(status)) text = normaliser->normalize(text, status);
  icu::UnicodeString words;
  bool gap = false;
  for (std::int32_t i = 0; i < text.length(); i = text.moveIndex32(i, 1)) {
    const UChar32 letter = text.char32At(i);
    if (u_charType(letter) == U_NON_SPACING_MARK) continue;
    const bool in_word = u_isalnum(letter) != 0;
    if (in_word && gap && words.length() > 0) words.append(u' ');
    if (in_word) words.append(letter);
    gap = !in_word;
  }
  return as_utf8(words.foldCase());
}

}  // namespace rookery
