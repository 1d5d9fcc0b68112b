// The offsets and constants are those of Microsoft's specifications MS-CFB (the container) and MS-XLS (the
// records).
#include "table/xls_framing.hpp"

#include <stdexcept>
#include <string>

namespace rookery {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t first_marker = 0xFFFFFFFA;  // numbers from here up end a chain, and name no sector
constexpr std::size_t link_bytes = 4;

/// Like every read here, throws std::out_of_range beyond the end.
std::size_t little_endian(std::string_view bytes, std::size_t offset, std::size_t width = link_bytes) {
  std::size_t value = 0;
  for (std::size_t i = width; i-- > 0;)
    value = value * 256 + static_cast<unsigned char>(bytes.at(offset + i));
  return value;
}

struct Sectors {
  std::string_view bytes;
  std::size_t size = 0;
  /// For each sector, the number of the one that follows it.
  std::string links;

  [[nodiscard]] std::string_view at(std::size_t number) const { return bytes.substr(number * size, size); }

  [[nodiscard]] std::string chain_from(std::size_t first) const {
    std::string joined;
    std::size_t count = 0;
    for (std::size_t number = first; number < first_marker;
         number = little_endian(links, number * link_bytes)) {
      if (count++ > bytes.size() / size) throw std::out_of_range("a chain of sectors loops");
      joined += at(number);
    }
    return joined;
  }
};

Sectors sectors_of(std::string_view file) {
  const std::size_t size = little_endian(file, 30, 2) == 12 ? 4096 : 512;
  Sectors sectors{.bytes = file.substr(size), .size = size, .links = {}};
  std::string link_sectors(file.substr(76, 109 * link_bytes));
  std::size_t more = little_endian(file, 68);
  for (std::size_t left = little_endian(file, 72); left > 0 && link_sectors.size() < file.size(); --left) {
    link_sectors += sectors.at(more).substr(0, size - link_bytes);
    more = little_endian(sectors.at(more), size - link_bytes);
  }
  for (std::size_t at = 0; at < link_sectors.size() && sectors.links.size() < file.size(); at += link_bytes) {
    const std::size_t number = little_endian(link_sectors, at);
    if (number >= first_marker) break;
    sectors.links += sectors.at(number);
  }
  return sectors;
}

bool has_whole_records(std::string_view stream) {
  constexpr std::size_t begin_sheet = 0x809;
  constexpr std::size_t end_sheet = 0x0A;
  constexpr std::size_t header_bytes = 4;
  constexpr std::size_t longest_record = 8224;
  int open_sheets = 0;
  for (std::size_t at = 0; at + header_bytes <= stream.size();) {
    const std::size_t type = little_endian(stream, at, 2);
    const std::size_t length = little_endian(stream, at + 2, 2);
    if (type == 0 && length == 0) break;  // padding
    if (length > longest_record) return false;
    if (type == begin_sheet) ++open_sheets;
    if (type == end_sheet) --open_sheets;
    at += header_bytes + length;
  }
  return open_sheets == 0;
}

}  // namespace

bool is_well_framed_xls(std::string_view bytes) try {
  constexpr std::size_t entry_bytes = 128;
  constexpr std::size_t start_field = 116;
  constexpr std::size_t length_field = 120;
  const Sectors sectors = sectors_of(bytes);
  const std::string directory = sectors.chain_from(little_endian(bytes, 48));
  // Short streams lie in small sectors, inside the stream of the directory's first entry.
  const std::string small_bytes = sectors.chain_from(little_endian(directory, start_field));
  const Sectors small{
      .bytes = small_bytes, .size = 64, .links = sectors.chain_from(little_endian(bytes, 60))};
  bool found = false;
  for (std::size_t at = 0; at < directory.size(); at += entry_bytes) {
    const std::string_view entry = std::string_view(directory).substr(at, entry_bytes);
    if (!entry.starts_with("W\0o\0r\0k\0b\0o\0o\0k\0\0\0"sv) && !entry.starts_with("B\0o\0o\0k\0\0\0"sv))
      continue;
    const std::size_t length = little_endian(entry, length_field);
    const std::string stream =
        (length < little_endian(bytes, 56) ? small : sectors).chain_from(little_endian(entry, start_field));
    if (stream.size() < length || !has_whole_records(std::string_view(stream).substr(0, length)))
      return false;
    found = true;
  }
  return found;
} catch (const std::out_of_range&) {
  return false;
}

}  // namespace rookery
