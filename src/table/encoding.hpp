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

/// Lower case without accents, with single spaces between words: "Année_(n°)" becomes "annee n".
std::string folded(std::string_view utf8);

}  // namespace rookery
