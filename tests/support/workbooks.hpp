#pragma once

#include <fmt/format.h>

#include <bit>
#include <boost/crc.hpp>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

/// Small workbooks, written byte by byte so that they can hold what no library would write.
namespace rookery::testing::books {

inline std::string little_endian(std::uint64_t value, std::size_t size) {
  std::string bytes;
  for (; bytes.size() < size; value >>= 8U) bytes += static_cast<char>(value & 0xFFU);
  return bytes;
}

inline std::string u8(std::uint64_t value) { return little_endian(value, 1); }
inline std::string u16(std::uint64_t value) { return little_endian(value, 2); }
inline std::string u32(std::uint64_t value) { return little_endian(value, 4); }
inline std::string f64(double value) { return little_endian(std::bit_cast<std::uint64_t>(value), 8); }
inline std::string zeros(std::size_t count) { return std::string(count, '\0'); }

inline std::string wide(std::u16string_view text) {
  std::string bytes;
  for (const char16_t unit : text) bytes += u16(unit);
  return bytes;
}

/// Names and contents.
using Parts = std::vector<std::pair<std::string, std::string>>;

/// Without compression.
inline std::string zip(const Parts& parts) {
  std::string files;
  std::string directory;
  for (const auto& [name, contents] : parts) {
    boost::crc_32_type checksum;
    checksum.process_bytes(contents.data(), contents.size());
    const std::string fields = u16(20) + zeros(8) + u32(checksum.checksum()) + u32(contents.size()) +
                               u32(contents.size()) + u16(name.size()) + u16(0);
    directory += fmt::format("PK\x01\x02{}{}{}{}{}", u16(20), fields, zeros(10), u32(files.size()), name);
    files += fmt::format("PK\x03\x04{}{}{}", fields, name, contents);
  }
  return files + directory + "PK\x05\x06" + zeros(4) + u16(parts.size()) + u16(parts.size()) +
         u32(directory.size()) + u32(files.size()) + u16(0);
}

struct XlsxSheet {
  std::string xml;
  std::string name = "Counts";
  std::string state = "visible";
};

/// Style 1 has the number format `format`, which is built in unless it has a `code`.
struct XlsxSettings {
  int format = 14;
  std::string code{};
  bool from_1904 = false;
};

/// Its one shared string is "count".
inline std::string xlsx(const std::vector<XlsxSheet>& sheets, const XlsxSettings& settings = {}) {
  Parts parts;
  std::string entries;
  std::string links;
  for (const XlsxSheet& sheet : sheets) {
    const std::size_t id = parts.size();
    entries += fmt::format("<sheet name='{}' state='{}' r:id='{}'/>", sheet.name, sheet.state, id);
    links += fmt::format("<Relationship Id='{0}' Target='sheets/{0}.xml'/>", id);
    parts.emplace_back(fmt::format("xl/sheets/{}.xml", id), sheet.xml);
  }
  parts.emplace_back("xl/workbook.xml",
                     fmt::format("<workbook><workbookPr date1904='{}'/><sheets>{}</sheets></workbook>",
                                 settings.from_1904, entries));
  parts.emplace_back("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
  parts.emplace_back("xl/sharedStrings.xml", "<sst><si><t>count</t></si></sst>");
  parts.emplace_back("xl/styles.xml",
                     fmt::format("<styleSheet><numFmts><numFmt numFmtId='{0}' formatCode='{1}'/></numFmts>"
                                 "<cellXfs><xf numFmtId='0'/><xf numFmtId='{0}'/></cellXfs></styleSheet>",
                                 settings.format, settings.code));
  return zip(parts);
}

/// A table with the style "hidden" is hidden.
inline std::string ods(const std::string& tables) {
  return zip({{"content.xml",
               "<office:document-content><office:automatic-styles><style:style style:name='hidden'>"
               "<style:table-properties table:display='false'/></style:style></office:automatic-styles>"
               "<office:body><office:spreadsheet>" +
                   tables + "</office:spreadsheet></office:body></office:document-content>"}});
}

/// A compound file with one stream, which goes in short sectors if it is under 4096 bytes.
inline std::string compound_file(std::u16string_view name, std::string stream) {
  constexpr std::size_t sector = 512;
  constexpr std::size_t short_sector = 64;
  constexpr std::size_t shortest_long = 4096;
  constexpr std::uint32_t end = 0xFFFFFFFE;
  constexpr std::uint32_t none = 0xFFFFFFFF;
  const auto padded = [](std::string bytes, std::size_t unit, char filler) {
    bytes.resize((bytes.size() + unit - 1) / unit * unit, filler);
    return bytes;
  };
  const auto chain = [&](std::size_t first, std::size_t count) {
    std::string links;
    for (std::size_t i = 1; i < count; ++i) links += u32(first + i);
    return links + u32(end);
  };
  const auto entry = [&](std::u16string_view title, int type, std::uint32_t child, std::size_t start,
                         std::size_t size) {
    return padded(wide(title), 64, '\0') + u16(2 * title.size() + 2) + static_cast<char>(type) + u8(1) +
           u32(none) + u32(none) + u32(child) + zeros(36) + u32(start) + u32(size) + zeros(4);
  };
  const std::size_t size = stream.size();
  const bool is_short = size < shortest_long;
  stream = padded(stream, sector, '\0');
  // The sectors: the directory, the table of short sectors, the stream, and the table of sectors.
  const std::size_t first_table = 2 + stream.size() / sector;
  const std::string directory = entry(u"Root Entry", 5, 1, is_short ? 2 : end, is_short ? stream.size() : 0) +
                                entry(name, 2, none, is_short ? 0 : 2, size);
  const std::string short_table = chain(0, is_short ? stream.size() / short_sector : 1);
  std::string table = u32(end) + u32(end) + chain(2, stream.size() / sector);
  const std::size_t table_count = table.size() / (sector - 4) + 1;
  table.resize(table_count * sector, '\xFF');
  std::string list;
  for (std::size_t i = 0; i < table_count; ++i) list += u32(first_table + i);
  // The header lists 109 of the table's sectors, and one more sector lists the rest.
  constexpr std::size_t listed_in_header = std::size_t{109} * 4;
  const bool has_more = list.size() > listed_in_header;
  const std::string header = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1" + zeros(16) + u16(0x3E) + u16(3) +
                             u16(0xFFFE) + u16(9) + u16(6) + zeros(10) + u32(table_count) + u32(0) + u32(0) +
                             u32(shortest_long) + u32(1) + u32(1) +
                             u32(has_more ? first_table + table_count : end) + u32(has_more ? 1 : 0) +
                             list.substr(0, listed_in_header);
  return padded(header, sector, '\xFF') + padded(directory, sector, '\0') +
         padded(short_table, sector, '\xFF') + stream + table +
         (has_more ? padded(list.substr(listed_in_header), sector, '\xFF') : "");
}

inline std::string record(std::uint16_t type, const std::string& body = "") {
  return u16(type) + u16(body.size()) + body;
}

/// `content` is 0x05 for a workbook's globals, 0x10 for a sheet and 0x20 for a chart.
inline std::string substream(std::uint16_t content, const std::string& records,
                             std::uint16_t version = 0x600) {
  return record(0x809, u16(version) + u16(content) + zeros(4)) + records + record(0x0A);
}

struct XlsSheet {
  std::string records;
  std::string name = "Counts";
  bool hidden = false;
  bool is_chart = false;
};

/// The records of a workbook; `version` is 0x500 for Excel 5.
inline std::string xls_stream(const std::vector<XlsSheet>& sheets, const std::string& globals = "",
                              std::uint16_t version = 0x600) {
  const auto entry = [&](const XlsSheet& sheet, std::size_t offset) {
    return record(0x85, u32(offset) + u8(sheet.hidden ? 1 : 0) + u8(sheet.is_chart ? 2 : 0) +
                            u8(sheet.name.size()) + zeros(version == 0x600 ? 1 : 0) + sheet.name);
  };
  std::size_t start = substream(0x05, globals).size();
  for (const XlsSheet& sheet : sheets) start += entry(sheet, 0).size();
  std::string entries;
  std::string bodies;
  for (const XlsSheet& sheet : sheets) {
    entries += entry(sheet, start + bodies.size());
    bodies += substream(sheet.is_chart ? 0x20 : 0x10, sheet.records, version);
  }
  return substream(0x05, globals + entries, version) + bodies;
}

inline std::string xls(const std::vector<XlsSheet>& sheets, const std::string& globals = "") {
  return compound_file(u"Workbook", xls_stream(sheets, globals));
}

}  // namespace rookery::testing::books
