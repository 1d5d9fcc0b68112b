#include "table/workbook/biff_records.hpp"

#include "table/encoding.hpp"
#include "table/workbook/little_endian.hpp"
#include "table/workbook/refusals.hpp"

namespace rookery::workbook::biff {
namespace {

constexpr std::size_t record_header_size = 4;
constexpr std::size_t longest_record = 8224;

Type type_at(std::string_view stream, std::size_t offset) {
  return static_cast<Type>(little_endian<std::uint16_t>(stream, offset));
}

std::size_t length_at(std::string_view stream, std::size_t offset) {
  return little_endian<std::uint16_t>(stream, offset + sizeof(Type));
}

}  // namespace

bool begins_a_stream(std::string_view bytes) {
  constexpr std::size_t content_offset = 6;
  if (bytes.size() < content_offset + sizeof(Content) || !is_beginning(type_at(bytes, 0))) return false;
  // UTF-16 text that opens with a tab has a beginning's type too, but not its length and content.
  constexpr std::size_t longest_beginning = 20;
  const auto content = static_cast<Content>(little_endian<std::uint16_t>(bytes, content_offset));
  return length_at(bytes, 0) <= longest_beginning &&
         (content == Content::globals || content == Content::worksheet ||
          content == Content::excel4_workbook);
}

Record::Record(std::string_view stream, std::size_t offset, const std::string& source)
    : source_(&source), offset_(offset), end_(offset) {
  const auto has_header = [&] { return end_ <= stream.size() && stream.size() - end_ >= record_header_size; };
  if (!has_header()) refuse("is missing");
  type_ = type_at(stream, offset);
  do {
    const std::size_t length = length_at(stream, end_);
    if (length > longest_record) refuse("is impossibly long");
    left_ += length;
    end_ += record_header_size + length;
    if (end_ > stream.size()) refuse("is cut short");
  } while (has_header() && type_at(stream, end_) == Type::continuation);
  piece_ = stream.substr(offset + record_header_size, length_at(stream, offset));
  later_ = stream.substr(0, end_).substr(offset + record_header_size + piece_.size());
}

void Record::refuse(std::string_view fault) const {
  refuse_damaged(*source_, fmt::format("the record at byte {} of its workbook {}", offset_, fault));
}

std::string_view Record::take(std::size_t most) {
  if (left_ == 0) refuse("is too short");
  while (piece_.empty()) {
    piece_ = later_.substr(record_header_size, length_at(later_, 0));
    later_.remove_prefix(record_header_size + piece_.size());
  }
  const std::string_view taken = piece_.substr(0, most);
  piece_.remove_prefix(taken.size());
  left_ -= taken.size();
  return taken;
}

std::string Record::bytes(std::size_t count) {
  std::string taken;
  while (taken.size() < count) taken += take(count - taken.size());
  return taken;
}

void Record::skip(std::size_t count) {
  while (count > 0) count -= take(count).size();
}

std::uint8_t Record::u8() { return static_cast<std::uint8_t>(take(1).front()); }
std::uint16_t Record::u16() { return little_endian<std::uint16_t>(bytes(sizeof(std::uint16_t)), 0); }
std::uint32_t Record::u32() { return little_endian<std::uint32_t>(bytes(sizeof(std::uint32_t)), 0); }
std::uint64_t Record::u64() { return little_endian<std::uint64_t>(bytes(sizeof(std::uint64_t)), 0); }

std::string Record::unicode(std::size_t length) {
  constexpr unsigned wide = 0x01;
  constexpr unsigned phonetic = 0x04;
  constexpr unsigned rich = 0x08;
  constexpr std::size_t run_size = 4;
  if (length == 0 && left_ == 0) return "";  // some writers leave out an empty string's flags
  unsigned flags = u8();
  const std::size_t runs = (flags & rich) != 0 ? u16() : 0U;
  const std::size_t phonetic_size = (flags & phonetic) != 0 ? u32() : 0U;
  std::u16string text;
  while (text.size() < length) {
    // Each continuation says anew whether its characters have one byte or two.
    if (piece_.empty()) {
      flags = u8();
    } else {
      text += static_cast<char16_t>((flags & wide) != 0 ? u16() : u8());
    }
  }
  skip(std::min(left_, runs * run_size + phonetic_size));
  return from_utf16(text);
}

Substream::Substream(std::string_view stream, std::size_t offset, const std::string& source)
    : stream_(stream), source_(&source), beginning_(stream, offset, source), position_(beginning_.end()) {
  if (!is_beginning(beginning_.type())) beginning_.refuse("should begin a sheet, and does not");
}

std::optional<Record> Substream::next() {
  for (std::size_t depth = 0;;) {
    const Record record(stream_, position_, *source_);
    position_ = record.end();
    if (is_beginning(record.type())) {
      ++depth;
    } else if (depth == 0) {
      return record.type() == Type::end ? std::nullopt : std::optional(record);
    } else if (record.type() == Type::end) {
      --depth;
    }
  }
}

}  // namespace rookery::workbook::biff
