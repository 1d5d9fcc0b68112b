#pragma once

#include "table/workbook/biff_records.hpp"
#include "table/workbook/cell_text.hpp"
#include "table/workbook/workbook.hpp"

namespace rookery::workbook::biff {

/// Version 5 is that of Excel 5 and 95, and version 8 that of Excel 97 and all since.
enum class Version { biff2, biff3, biff4, biff5, biff8 };

/// How many bytes a string's length is stored in.
enum class Length { one_byte, two_bytes };

/// What the sheets of an xls workbook share: their list, the strings, the code page and the number formats.
class Globals {
 public:
  /// `encoding` overrules the file's code page.
  Globals(std::string_view stream, std::string source, std::optional<std::string> encoding);

  /// Reads a string in the version's own way, as UTF-8.
  std::string read_string(Record& record, Length length);
  /// The number format of a cell's style.
  [[nodiscard]] std::size_t format_of(std::size_t style) const;

  Version version = Version::biff8;
  std::vector<SheetEntry> entries;
  /// Where each entry's records begin; nothing for a chart or a module of macros.
  std::vector<std::optional<std::size_t>> offsets;
  std::vector<std::string> strings;
  NumberFormats formats;
  /// The encoding that letters beyond ASCII have been read in, if the file named none.
  std::optional<std::string> guessed_encoding;

 private:
  void read(Record& record);
  void read_entry(Record& record);
  void read_format(Record& record);
  void read_strings(Record& record);

  std::string source_;
  std::optional<std::string> encoding_;
  std::vector<std::size_t> style_formats_;
  std::size_t format_count_ = 0;
};

}  // namespace rookery::workbook::biff
