#include "table/workbook/compound_file.hpp"

#include "base/text.hpp"
#include "table/encoding.hpp"
#include "table/workbook/little_endian.hpp"
#include "table/workbook/refusals.hpp"

namespace rookery::workbook {
namespace cfb {
namespace {

constexpr std::size_t header_size = 512;
constexpr std::size_t entry_size = 128;
constexpr std::size_t short_sector_size = 64;
constexpr std::size_t whole_chain = std::string::npos;
/// Numbers from here up end a chain or mark a sector as unused.
constexpr std::uint32_t first_marker = 0xFFFFFFFA;
constexpr char stream_type = 2;

/// Where the header has its fields.
namespace header {
constexpr std::size_t sector_shift = 30;
constexpr std::size_t table_sectors = 44;
constexpr std::size_t directory = 48;
constexpr std::size_t shortest_long_stream = 56;
constexpr std::size_t short_table = 60;
constexpr std::size_t further_list = 68;
constexpr std::size_t list = 76;
}  // namespace header

/// Where an entry of the directory has its fields.
namespace entry {
constexpr std::size_t name_end = 64;
constexpr std::size_t type = 66;
constexpr std::size_t left = 68;
constexpr std::size_t right = 72;
constexpr std::size_t first_child = 76;
constexpr std::size_t start = 116;
constexpr std::size_t size = 120;
}  // namespace entry

std::uint32_t word_at(std::string_view bytes, std::size_t offset) {
  return little_endian<std::uint32_t>(bytes, offset);
}

void append_words(std::string_view bytes, std::vector<std::uint32_t>& words) {
  for (std::size_t at = 0; at + sizeof(std::uint32_t) <= bytes.size(); at += sizeof(std::uint32_t))
    words.push_back(word_at(bytes, at));
}

std::string stream_name(std::string_view fields) {
  std::u16string name;
  for (std::size_t at = 0; at < entry::name_end; at += sizeof(char16_t)) {
    const auto unit = little_endian<std::uint16_t>(fields, at);
    if (unit == 0) break;
    name += static_cast<char16_t>(unit);
  }
  return ascii_lower(from_utf16(name));
}

}  // namespace
}  // namespace cfb

CompoundFile::CompoundFile(std::string_view bytes, std::string source)
    : source_(std::move(source)), header_(bytes.substr(0, cfb::header_size)) {
  if (header_.size() < cfb::header_size) refuse_damaged(source_, "it is cut short");
  const auto shift = little_endian<std::uint16_t>(header_, cfb::header::sector_shift);
  if (shift != 9 && shift != 12) refuse_damaged(source_, "its sectors have an impossible size");
  sectors_.size = std::size_t{1} << shift;
  sectors_.bytes = bytes.substr(std::min(sectors_.size, bytes.size()));
  read_allocation();
  read_directory();
}

/// The last may be short, since some writers do not pad it.
std::string_view CompoundFile::sector(const Sectors& sectors, std::uint32_t index) const {
  if (std::uint64_t{index} * sectors.size >= sectors.bytes.size()) refuse_damaged(source_, "it is cut short");
  return sectors.bytes.substr(index * sectors.size, sectors.size);
}

std::string CompoundFile::chain(const Sectors& sectors, Extent extent) const {
  std::string bytes;
  std::vector<bool> seen(sectors.next.size());
  for (std::uint32_t at = extent.start; at < cfb::first_marker && bytes.size() < extent.size;
       at = sectors.next[at]) {
    if (at >= seen.size() || seen[at]) refuse_damaged(source_, "a chain of its sectors is broken");
    seen[at] = true;
    bytes += sector(sectors, at).substr(0, extent.size - bytes.size());
  }
  return bytes;
}

void CompoundFile::read_allocation() {
  // However many the header claims, more than these would describe sectors beyond the end of the file.
  const std::size_t described_by_one = sectors_.size / sizeof(std::uint32_t);
  const std::size_t count =
      std::min<std::size_t>(cfb::word_at(header_, cfb::header::table_sectors),
                            sectors_.bytes.size() / sectors_.size / described_by_one + 1);
  std::vector<std::uint32_t> list;
  cfb::append_words(header_.substr(cfb::header::list), list);
  for (std::uint32_t further = cfb::word_at(header_, cfb::header::further_list);
       list.size() < count && further < cfb::first_marker;) {
    const std::string_view words = sector(sectors_, further);
    if (words.size() < sectors_.size) refuse_damaged(source_, "it is cut short");
    cfb::append_words(words, list);
    further = list.back();
    list.pop_back();
  }
  for (std::size_t i = 0; i < std::min(count, list.size()) && list[i] < cfb::first_marker; ++i)
    cfb::append_words(sector(sectors_, list[i]), sectors_.next);
}

void CompoundFile::read_directory() {
  const std::string directory =
      chain(sectors_, {cfb::word_at(header_, cfb::header::directory), cfb::whole_chain});
  std::vector<bool> seen(directory.size() / cfb::entry_size);
  if (seen.empty()) refuse_damaged(source_, "its list of contents is missing");
  const auto extent_of = [](std::string_view fields) {
    return Extent{cfb::word_at(fields, cfb::entry::start), cfb::word_at(fields, cfb::entry::size)};
  };
  container_ = extent_of(directory);
  for (std::vector waiting{cfb::word_at(directory, cfb::entry::first_child)}; !waiting.empty();) {
    const std::size_t index = waiting.back();
    waiting.pop_back();
    if (index >= seen.size() || seen[index]) continue;
    seen[index] = true;
    const std::string_view fields =
        std::string_view(directory).substr(index * cfb::entry_size, cfb::entry_size);
    if (fields[cfb::entry::type] == cfb::stream_type) streams_[cfb::stream_name(fields)] = extent_of(fields);
    waiting.push_back(cfb::word_at(fields, cfb::entry::left));
    waiting.push_back(cfb::word_at(fields, cfb::entry::right));
  }
}

std::optional<std::string> CompoundFile::stream(std::string_view name) const {
  const auto found = streams_.find(name);
  if (found == streams_.end()) return std::nullopt;
  const Extent extent = found->second;
  if (extent.size >= cfb::word_at(header_, cfb::header::shortest_long_stream)) return chain(sectors_, extent);
  const std::string container = chain(sectors_, container_);
  Sectors short_sectors{container, cfb::short_sector_size};
  cfb::append_words(chain(sectors_, {cfb::word_at(header_, cfb::header::short_table), cfb::whole_chain}),
                    short_sectors.next);
  return chain(short_sectors, extent);
}

}  // namespace rookery::workbook
