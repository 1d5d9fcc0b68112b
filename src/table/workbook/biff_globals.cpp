#include "table/workbook/biff_globals.hpp"

#include "table/encoding.hpp"
#include "table/workbook/refusals.hpp"

namespace rookery::workbook::biff {
namespace {

Version version_of(Type beginning, std::uint16_t stated) {
  if (beginning == Type::begin2) return Version::biff2;
  if (beginning == Type::begin3) return Version::biff3;
  if (beginning == Type::begin4) return Version::biff4;
  // Other programs than Excel put the newest beginning before older records.
  switch (stated >> 8U) {
    case 0:
    case 2:
      return Version::biff2;
    case 3:
      return Version::biff3;
    case 4:
      return Version::biff4;
    case 5:
      return Version::biff5;
    default:
      return Version::biff8;
  }
}

/// ICU's name for it; nothing where the number says nothing of single bytes.
std::optional<std::string> encoding_of(std::uint16_t code_page) {
  constexpr std::uint16_t ascii = 367;
  constexpr std::uint16_t utf16 = 1200;
  constexpr std::uint16_t old_mac = 32768;
  constexpr std::uint16_t old_windows = 32769;
  constexpr std::uint16_t first_mac = 10000;
  if (code_page == 0 || code_page == ascii || code_page == utf16) return std::nullopt;
  if (code_page == old_mac) return "macintosh";
  if (code_page == old_windows) return "windows-1252";
  return fmt::format("{}{}", code_page >= first_mac ? "windows-" : "cp", code_page);
}

}  // namespace

Globals::Globals(std::string_view stream, std::string source, std::optional<std::string> encoding)
    : source_(std::move(source)), encoding_(std::move(encoding)) {
  Substream records(stream, 0, source_);
  Record beginning = records.beginning();
  version = version_of(beginning.type(), beginning.u16());
  const auto content = static_cast<Content>(beginning.u16());
  if (version == Version::biff4 && content == Content::excel4_workbook)
    refuse_kind(source_, "a workbook of Excel 4 with several sheets, which is not read");
  while (std::optional<Record> record = records.next()) read(*record);
  // A lone sheet carries what it needs among its own records.
  if (content == Content::worksheet) {
    entries = {{"Sheet 1"}};
    offsets = {std::size_t{0}};
  }
}

std::string Globals::read_string(Record& record, Length length) {
  const std::size_t count = length == Length::one_byte ? record.u8() : record.u16();
  if (version == Version::biff8) return record.unicode(count);
  std::string bytes = record.bytes(count);
  std::ranges::replace(bytes, '\0', ' ');
  if (std::ranges::all_of(bytes, [](unsigned char c) { return c < 0x80; })) return bytes;
  if (!encoding_) guessed_encoding = "windows-1252";
  return decode(bytes, encoding_ ? encoding_ : guessed_encoding, source_).utf8;
}

std::size_t Globals::format_of(std::size_t style) const {
  return style < style_formats_.size() ? style_formats_[style] : 0;
}

void Globals::read(Record& record) {
  switch (record.type()) {
    case Type::password:
      refuse_encrypted(source_);
    case Type::code_page:
      if (!encoding_) encoding_ = encoding_of(record.u16());
      break;
    case Type::date_system:
      formats.count_from_1904(record.u16() != 0);
      break;
    case Type::sheet:
      read_entry(record);
      break;
    case Type::format2:
    case Type::format4:
      read_format(record);
      break;
    case Type::style3:
    case Type::style4:
      record.skip(sizeof(std::uint8_t));  // the font
      style_formats_.push_back(record.u8());
      break;
    case Type::style5:
      record.skip(sizeof(std::uint16_t));  // the font
      style_formats_.push_back(record.u16());
      break;
    case Type::shared_strings:
      read_strings(record);
      break;
    default:
      break;
  }
}

void Globals::read_entry(Record& record) {
  constexpr unsigned hidden_or_very_hidden = 0x03;
  constexpr std::uint8_t worksheet = 0;
  const std::size_t offset = record.u32();
  const bool hidden = (record.u8() & hidden_or_very_hidden) != 0;
  offsets.push_back(record.u8() == worksheet ? std::optional(offset) : std::nullopt);
  entries.push_back({composed(read_string(record, Length::one_byte)), hidden});
}

void Globals::read_format(Record& record) {
  // Before version 5, formats are numbered by their order.
  std::size_t format = format_count_++;
  if (record.type() == Type::format4) {
    const std::size_t stated = record.u16();
    if (version >= Version::biff5) format = stated;
  }
  formats.define(format,
                 read_string(record, version == Version::biff8 ? Length::two_bytes : Length::one_byte));
}

void Globals::read_strings(Record& record) {
  // Some writers miscount their strings, so the record's own end decides.
  constexpr std::size_t counts_size = 8;
  constexpr std::size_t shortest_string = 3;
  record.skip(counts_size);
  while (record.left() >= shortest_string) strings.push_back(clean_text(record.unicode(record.u16())));
}

}  // namespace rookery::workbook::biff
