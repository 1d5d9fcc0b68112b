#pragma once

#include <fmt/format.h>

#include <boost/crc.hpp>
#include <string>

namespace rookery {

/// Tells texts apart that differ by accident.
inline std::string checksum_of(std::string_view text) {
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693> checksum;
  checksum.process_bytes(text.data(), text.size());
  return fmt::format("{:016x}", checksum.checksum());
}

}  // namespace rookery
