#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// The records of an xls workbook, as Microsoft's [MS-XLS] describes them for Excel 97 and later.
namespace rookery::workbook::biff {

/// A number in a name is the first version that uses that form of the record.
enum class Type : std::uint16_t {
  integer2 = 0x0002,
  number2 = 0x0003,
  label2 = 0x0004,
  truth_or_error2 = 0x0005,
  formula = 0x0006,
  string2 = 0x0007,
  row2 = 0x0008,
  begin2 = 0x0009,
  end = 0x000A,
  format2 = 0x001E,
  date_system = 0x0022,
  column_width2 = 0x0024,
  password = 0x002F,
  continuation = 0x003C,
  code_page = 0x0042,
  columns = 0x007D,
  sheet = 0x0085,
  packed_numbers = 0x00BD,
  rich_label = 0x00D6,
  style5 = 0x00E0,
  merged_cells = 0x00E5,
  shared_strings = 0x00FC,
  shared_label = 0x00FD,
  number3 = 0x0203,
  label3 = 0x0204,
  truth_or_error3 = 0x0205,
  formula3 = 0x0206,
  string3 = 0x0207,
  row3 = 0x0208,
  begin3 = 0x0209,
  style3 = 0x0243,
  packed_number = 0x027E,
  formula4 = 0x0406,
  begin4 = 0x0409,
  format4 = 0x041E,
  style4 = 0x0443,
  begin5 = 0x0809,
};

/// What the records between a beginning and its end describe.
enum class Content : std::uint16_t { globals = 0x0005, worksheet = 0x0010, excel4_workbook = 0x0100 };

constexpr bool is_beginning(Type type) {
  return type == Type::begin2 || type == Type::begin3 || type == Type::begin4 || type == Type::begin5;
}

/// Whether these are records with no compound file around them, as Excel wrote before version 5.
bool begins_a_stream(std::string_view bytes);

/// A record with its continuations, read from front to back. Reading beyond its end throws InputError.
class Record {
 public:
  /// The record at `offset`. `stream` and `source` must outlive it.
  Record(std::string_view stream, std::size_t offset, const std::string& source);

  [[nodiscard]] Type type() const { return type_; }
  /// The offset of the next record.
  [[nodiscard]] std::size_t end() const { return end_; }
  /// The bytes that are yet to be read.
  [[nodiscard]] std::size_t left() const { return left_; }

  std::uint8_t u8();
  std::uint16_t u16();
  std::uint32_t u32();
  std::uint64_t u64();
  std::string bytes(std::size_t count);
  void skip(std::size_t count);
  /// A string of Excel 97, from its flags on, as UTF-8. Its formatting is passed over.
  std::string unicode(std::size_t length);

  [[noreturn]] void refuse(std::string_view fault) const;

 private:
  /// Up to `most` bytes, and at least one.
  std::string_view take(std::size_t most);

  const std::string* source_;
  std::size_t offset_;
  Type type_{};
  std::size_t end_;
  std::size_t left_ = 0;
  /// What is left of the current piece, and the later pieces with their headers.
  std::string_view piece_;
  std::string_view later_;
};

/// The records from a beginning to its end, without those of the charts that are nested in them.
class Substream {
 public:
  Substream(std::string_view stream, std::size_t offset, const std::string& source);

  [[nodiscard]] const Record& beginning() const { return beginning_; }
  /// Nothing at the end. Throws InputError if the stream stops before it.
  std::optional<Record> next();
  /// The offset that reading has reached.
  [[nodiscard]] std::size_t position() const { return position_; }

 private:
  std::string_view stream_;
  const std::string* source_;
  Record beginning_;
  std::size_t position_;
};

}  // namespace rookery::workbook::biff
