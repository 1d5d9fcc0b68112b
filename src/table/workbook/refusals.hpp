#pragma once

#include "base/problem.hpp"

namespace rookery::workbook {

[[noreturn]] inline void refuse_damaged(const std::string& source, std::string_view cause) {
  throw InputError(source, "is damaged: {}. Save it again as xlsx or CSV.", cause);
}

[[noreturn]] inline void refuse_encrypted(const std::string& source) {
  throw InputError(source, "is encrypted, or protected by a password. Save a copy without the protection.");
}

/// For a sound file of a kind that is not read.
[[noreturn]] inline void refuse_kind(const std::string& source, std::string_view kind) {
  throw InputError(source, "is {}. Save the table as xlsx, ods or CSV.", kind);
}

}  // namespace rookery::workbook
