#pragma once

#include <concepts>
#include <string_view>

namespace rookery::workbook {

/// The number at `offset`, whose bytes the caller knows to be there.
template <std::unsigned_integral Number>
Number little_endian(std::string_view bytes, std::size_t offset) {
  Number number = 0;
  for (std::size_t i = sizeof(Number); i-- > 0;)
    number = static_cast<Number>(number << 8U | static_cast<unsigned char>(bytes.at(offset + i)));
  return number;
}

}  // namespace rookery::workbook
