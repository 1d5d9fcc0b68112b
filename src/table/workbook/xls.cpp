#include <bit>
#include <utility>

#include "table/workbook/biff_globals.hpp"
#include "table/workbook/formats.hpp"
#include "table/workbook/refusals.hpp"

namespace rookery::workbook {
namespace biff {
namespace {

std::string error_text(std::uint8_t code) {
  constexpr std::array<std::pair<std::uint8_t, std::string_view>, 7> errors{{{0x00, "#NULL!"},
                                                                             {0x07, "#DIV/0!"},
                                                                             {0x0F, "#VALUE!"},
                                                                             {0x17, "#REF!"},
                                                                             {0x1D, "#NAME?"},
                                                                             {0x24, "#NUM!"},
                                                                             {0x2A, "#N/A"}}};
  for (const auto& [known, text] : errors) {
    if (known == code) return std::string(text);
  }
  return "#ERROR!";
}

/// An "RK" number: a whole number or the top of a double in 30 bits, perhaps in hundredths.
double unpacked(std::uint32_t bits) {
  constexpr std::uint32_t in_hundredths = 0x01;
  constexpr std::uint32_t is_whole = 0x02;
  const double value = (bits & is_whole) != 0
                           ? static_cast<double>(std::bit_cast<std::int32_t>(bits) >> 2)
                           : std::bit_cast<double>(std::uint64_t{bits & ~(in_hundredths | is_whole)} << 32U);
  return (bits & in_hundredths) != 0 ? value / 100 : value;
}

class SheetReader {
 public:
  SheetReader(Globals& globals, Sheet& sheet) : globals_(globals), sheet_(sheet) {}

  void read(Substream records) {
    while (std::optional<Record> record = records.next()) {
      read_cells(*record);
      read_layout(*record);
    }
    settle_waiting(std::nullopt);
    settle_empty_results();
  }

 private:
  struct Cell {
    CellPosition position;
    std::size_t format = 0;
  };

  void read_cells(Record& record) {
    switch (record.type()) {
      case Type::integer2:
      case Type::number2:
      case Type::number3:
      case Type::packed_number:
        return read_number(record);
      case Type::packed_numbers:
        return read_packed_numbers(record);
      case Type::label2:
      case Type::label3:
      case Type::rich_label:
        return read_label(record);
      case Type::shared_label:
        return read_shared_label(record);
      case Type::truth_or_error2:
      case Type::truth_or_error3:
        return read_truth_or_error(record);
      case Type::formula:
      case Type::formula3:
      case Type::formula4:
        return read_formula(record);
      case Type::string2:
      case Type::string3:
        return settle_waiting(read_text(record));
      default:
        return;
    }
  }

  [[nodiscard]] bool is_of_version2(const Record& record) const {
    if (record.type() == Type::formula) return globals_.version == Version::biff2;
    return record.type() <= Type::string2;
  }

  /// What every cell's record begins with.
  Cell read_cell(Record& record) const {
    const CellPosition position{record.u16(), record.u16()};
    if (!is_of_version2(record)) return {position, globals_.format_of(record.u16())};
    constexpr unsigned format_bits = 0x3F;
    const std::string attributes = record.bytes(3);
    return {position, static_cast<unsigned char>(attributes[1]) & format_bits};
  }

  std::string read_text(Record& record) {
    return clean_text(
        globals_.read_string(record, is_of_version2(record) ? Length::one_byte : Length::two_bytes));
  }

  /// A length that has grown by damage would swallow the cells that follow.
  static void expect_end(const Record& record) {
    constexpr std::size_t smallest_cell_record = 10;
    if (record.left() >= smallest_cell_record) record.refuse("is too long");
  }

  void read_number(Record& record) {
    const Cell cell = read_cell(record);
    double value = 0;
    if (record.type() == Type::integer2) {
      value = record.u16();
    } else {
      value =
          record.type() == Type::packed_number ? unpacked(record.u32()) : std::bit_cast<double>(record.u64());
    }
    expect_end(record);
    sheet_.put(cell.position, globals_.formats.text(value, cell.format));
  }

  void read_packed_numbers(Record& record) {
    CellPosition position{record.u16(), record.u16()};
    for (; record.left() > sizeof(std::uint16_t); ++position.column) {
      const std::size_t format = globals_.format_of(record.u16());
      sheet_.put(position, globals_.formats.text(unpacked(record.u32()), format));
    }
    if (record.u16() + 1U != position.column) record.refuse("miscounts its cells");
  }

  void read_label(Record& record) {
    const Cell cell = read_cell(record);
    sheet_.put(cell.position, read_text(record));
  }

  void read_shared_label(Record& record) {
    const Cell cell = read_cell(record);
    const std::size_t index = record.u32();
    expect_end(record);
    if (index >= globals_.strings.size())
      refuse_damaged(sheet_.source(),
                     fmt::format("the text of cell {} is missing", cell_name(cell.position)));
    sheet_.budget().spend(globals_.strings[index].size());
    sheet_.put(cell.position, globals_.strings[index]);
  }

  void read_truth_or_error(Record& record) {
    const Cell cell = read_cell(record);
    const std::uint8_t value = record.u8();
    const bool is_error = record.u8() != 0;
    expect_end(record);
    sheet_.put(cell.position, is_error ? error_text(value) : truth_text(value != 0));
  }

  void read_formula(Record& record) {
    // A result that is not a number has this at its top, its kind in its first byte and its value in its
    // third.
    constexpr std::uint64_t not_a_number = 0xFFFF;
    enum class Result : std::uint8_t { text, truth, error, empty_text };

    settle_waiting(std::nullopt);
    const Cell cell = read_cell(record);
    const std::uint64_t bits = record.u64();
    const auto kind = static_cast<Result>(bits & 0xFFU);
    const auto value = static_cast<std::uint8_t>(bits >> 16U);
    std::optional<std::string> result;
    if (bits >> 48U != not_a_number) {
      result = globals_.formats.text(std::bit_cast<double>(bits), cell.format);
    } else if (kind == Result::text) {
      waiting_ = cell.position;
      return;
    } else if (kind == Result::truth) {
      result = truth_text(value != 0);
    } else if (kind == Result::error) {
      result = error_text(value);
    } else if (kind == Result::empty_text) {
      empty_results_.push_back(cell.position);
      has_unlikely_empty_ = has_unlikely_empty_ || !could_give_empty_text(record);
      return;
    }
    sheet_.put_formula(cell.position, std::move(result));
  }

  /// Whether the formula that is left in the record has "" in it, or is shared and so written elsewhere.
  static bool could_give_empty_text(Record& record) {
    using namespace std::string_view_literals;
    constexpr std::size_t before_tokens = 8;
    constexpr char shared_token = 0x01;
    constexpr std::string_view empty_text_token = "\x17\0"sv;
    record.skip(std::min(record.left(), before_tokens));
    const std::string tokens = record.bytes(record.left());
    return tokens.starts_with(shared_token) || tokens.find(empty_text_token) != std::string::npos;
  }

  /// Programs that cannot calculate, such as xlwt, store empty text as the result of every formula.
  void settle_empty_results() {
    const bool calculated = sheet_.formulas.count > 0 || !has_unlikely_empty_;
    for (const CellPosition cell : empty_results_)
      sheet_.put_formula(cell, calculated ? std::optional<std::string>("") : std::nullopt);
  }

  void settle_waiting(std::optional<std::string> result) {
    if (const auto cell = std::exchange(waiting_, std::nullopt)) sheet_.put_formula(*cell, std::move(result));
  }

  void read_layout(Record& record) {
    switch (record.type()) {
      case Type::row2:
      case Type::row3:
        return read_row(record);
      case Type::column_width2:
      case Type::columns:
        return read_columns(record);
      case Type::merged_cells:
        return read_merged_cells(record);
      default:
        return;
    }
  }

  void read_row(Record& record) {
    constexpr unsigned hidden = 0x20;
    const std::size_t row = record.u16();
    record.skip(2 * sizeof(std::uint16_t));  // its first and last columns
    const std::uint16_t height = record.u16();
    record.skip(2 * sizeof(std::uint16_t));  // unused
    if (record.type() == Type::row2 ? height == 0 : (record.u8() & hidden) != 0)
      sheet_.hidden_rows.push_back({row, row});
  }

  void read_columns(Record& record) {
    constexpr unsigned hidden = 0x01;
    const bool old = record.type() == Type::column_width2;
    const Span span = old ? Span{record.u8(), record.u8()} : Span{record.u16(), record.u16()};
    bool is_hidden = record.u16() == 0;
    if (!old) {
      record.skip(sizeof(std::uint16_t));  // the style
      is_hidden = is_hidden || (record.u8() & hidden) != 0;
    }
    if (is_hidden && span.first <= span.last) sheet_.hidden_columns.push_back(span);
  }

  void read_merged_cells(Record& record) {
    for (std::size_t count = record.u16(); count > 0; --count) {
      const Area area{{record.u16(), record.u16()}, {record.u16(), record.u16()}};
      if (area.rows.first <= area.rows.last && area.columns.first <= area.columns.last)
        sheet_.merged.push_back(area);
    }
  }

  Globals& globals_;
  Sheet& sheet_;
  /// A formula whose text is to come in a record of its own.
  std::optional<CellPosition> waiting_;
  std::vector<CellPosition> empty_results_;
  bool has_unlikely_empty_ = false;
};

class Reader final : public Workbook {
 public:
  Reader(std::string stream, const std::string& source, const std::optional<std::string>& encoding)
      : stream_(std::move(stream)), source_(source), budget_(source), globals_(stream_, source, encoding) {
    check_sheets();
  }

  [[nodiscard]] const std::vector<SheetEntry>& entries() const override { return globals_.entries; }

  Sheet sheet(std::size_t index) override {
    Sheet sheet(source_, budget_);
    if (const std::optional<std::size_t> offset = globals_.offsets.at(index))
      SheetReader(globals_, sheet).read(Substream(stream_, *offset, source_));
    if (globals_.guessed_encoding) {
      sheet.notes.note(
          source_,
          "names no code page, and is read as {}. If letters look wrong, choose another (--encoding).",
          *globals_.guessed_encoding);
    }
    return sheet;
  }

 private:
  /// The format has no checksum, so broken records in any sheet are the only sign that others may be wrong.
  void check_sheets() const {
    std::size_t total = 0;
    for (const std::optional<std::size_t>& offset : globals_.offsets) {
      if (!offset) continue;
      Substream records(stream_, *offset, source_);
      while (records.next()) {
      }
      total += records.position() - *offset;
      if (total > stream_.size()) refuse_damaged(source_, "its sheets overlap");
    }
  }

  std::string stream_;
  std::string source_;
  Budget budget_;
  Globals globals_;
};

}  // namespace
}  // namespace biff

std::unique_ptr<Workbook> open_xls(std::string stream, const std::string& source,
                                   const std::optional<std::string>& encoding) {
  return std::make_unique<biff::Reader>(std::move(stream), source, encoding);
}

}  // namespace rookery::workbook
