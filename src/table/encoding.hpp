#pragma once

#include <optional>
#include <string>

namespace rookery {

struct DecodedText {
  std::string utf8;
  std::string encoding;
  /// The file did not say, and other code pages would give other letters.
  bool guessed = false;
};

/// Throws InputError, naming `source`, for an unknown encoding or for bytes that are not text.
DecodedText decode(std::string_view bytes, const std::optional<std::string>& encoding,
                   const std::string& source);

/// With U+FFFD in place of whatever is not UTF-8.
std::string as_valid_utf8(std::string_view bytes);

/// As UTF-8, with U+FFFD in place of a lone surrogate.
std::string from_utf16(std::u16string_view text);

/// In Unicode's composed form, so that an accent typed in two ways does not make two populations of one.
std::string composed(std::string utf8);

/// Lower case without accents, with single spaces between words: "Année_(n°)" becomes "annee n".
std::string folded(std::string_view utf8);

}  // namespace rookery
