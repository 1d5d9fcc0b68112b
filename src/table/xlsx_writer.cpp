#include "table/xlsx_writer.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <cmath>
#include <span>
#include <unordered_map>

#include "table/encoding.hpp"

namespace rookery {
namespace {

struct PackagePart {
  std::string name;
  std::string xml;
};

constexpr std::string_view xml_start = R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)";
constexpr std::string_view sheet_schema = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr std::string_view link_schema =
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// The second format, in bold, is for headings.
constexpr std::string_view cell_styles =
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
    R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
    R"(<fill><patternFill patternType="gray125"/></fill></fills>)"
    R"(<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>)"
    R"(<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>)"
    R"(<cellXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>)"
    R"(<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/></cellXfs>)"
    R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

/// What XML cannot hold is written as _xHHHH_, and so is the first character of text that only looks like
/// that.
std::string as_sheet_text(std::string_view raw) {
  constexpr std::size_t longest_cell = 32'767;  // Excel calls a file with a longer one damaged
  const std::string text = as_valid_utf8(raw.substr(0, longest_cell));
  std::string xml;
  for (std::string_view rest = text; !rest.empty(); rest.remove_prefix(1)) {
    const char c = rest.front();
    const bool looks_escaped = rest.starts_with("_x") && rest.size() > 6 && rest[6] == '_' &&
                               rest.find_first_not_of("0123456789abcdefABCDEF", 2) == 6;
    if (rest.starts_with("\xEF\xBF\xBE") || rest.starts_with("\xEF\xBF\xBF")) {
      xml += rest[2] == '\xBE' ? "_xFFFE_" : "_xFFFF_";
      rest.remove_prefix(2);
    } else if (c == '&' || c == '<' || c == '>' || c == '"') {
      xml += fmt::format("&#{};", static_cast<int>(c));
    } else if (looks_escaped || (static_cast<unsigned char>(c) < ' ' && c != '\t' && c != '\n')) {
      xml += fmt::format("_x{:04X}_", static_cast<int>(c));
    } else {
      xml += c;
    }
  }
  return xml;
}

/// Column 27, counted from 0, is "AB".
std::string column_letters(std::size_t column) {
  return (column < 26 ? "" : column_letters(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

/// The texts of all sheets, each held once.
class TextPool {
 public:
  std::size_t number_of(const std::string& text) {
    const auto [entry, is_new] = numbers_.try_emplace(text, numbers_.size());
    if (is_new) items_ += fmt::format(R"(<si><t xml:space="preserve">{}</t></si>)", as_sheet_text(text));
    return entry->second;
  }

  [[nodiscard]] std::string xml() const {
    return fmt::format(R"({}<sst xmlns="{}">{}</sst>)", xml_start, sheet_schema, items_);
  }

 private:
  std::unordered_map<std::string, std::size_t> numbers_;
  std::string items_;
};

using SheetRows = std::span<const std::vector<ResultCell>>;

void append_sheet_row(std::string& xml, const std::vector<ResultCell>& cells, std::size_t line,
                      TextPool& texts) {
  const auto out = std::back_inserter(xml);
  fmt::format_to(out, R"(<row r="{}">)", line);
  for (std::size_t column = 0; column < cells.size(); ++column) {
    const double* number = std::get_if<double>(&cells[column]);
    if (number != nullptr && std::isfinite(*number)) {
      fmt::format_to(out, R"(<c r="{}{}"><v>{}</v></c>)", column_letters(column), line,
                     *number == 0 ? 0.0 : *number);
      continue;
    }
    // A sheet has no number for infinity, so it is spelt as in CSV.
    std::string text = number == nullptr ? std::get<std::string>(cells[column]) : "";
    if (number != nullptr) append_csv_number(text, *number);
    if (text.empty()) continue;
    fmt::format_to(out, R"(<c r="{}{}" t="s"{}><v>{}</v></c>)", column_letters(column), line,
                   line == 1 ? R"( s="1")" : "", texts.number_of(text));
  }
  xml += "</row>";
}

std::string column_widths_xml(const std::vector<ResultColumn>& columns, SheetRows rows) {
  constexpr std::size_t narrowest = 11;
  constexpr std::size_t widest = 70;
  std::string xml;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    std::size_t width = columns[column].name.size();
    for (const std::vector<ResultCell>& row : rows) {
      if (const auto* text = std::get_if<std::string>(&row[column])) width = std::max(width, text->size());
    }
    xml += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", column + 1,
                       std::clamp(width, narrowest, widest) + 2);
  }
  return xml.empty() ? xml : "<cols>" + xml + "</cols>";
}

/// The headings stay in view as the rows scroll.
std::string sheet_xml(const std::vector<ResultColumn>& columns, SheetRows rows, TextPool& texts) {
  std::string xml = fmt::format(
      R"({}<worksheet xmlns="{}"><dimension ref="A1:{}{}"/><sheetViews><sheetView workbookViewId="0">)"
      R"(<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>)"
      R"({}<sheetData>)",
      xml_start, sheet_schema, column_letters(std::max<std::size_t>(1, columns.size()) - 1), rows.size() + 1,
      column_widths_xml(columns, rows));
  const std::vector<std::string> headings = names_in(columns);
  append_sheet_row(xml, {headings.begin(), headings.end()}, 1, texts);
  for (std::size_t row = 0; row < rows.size(); ++row) append_sheet_row(xml, rows[row], row + 2, texts);
  return xml + "</sheetData></worksheet>";
}

std::string link_xml(std::size_t id, std::string_view kind, std::string_view target) {
  return fmt::format(R"(<Relationship Id="rId{}" Type="{}/{}" Target="{}"/>)", id, link_schema, kind, target);
}

std::string links_xml(std::string_view links) {
  return fmt::format(
      R"({}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{}</Relationships>)",
      xml_start, links);
}

std::string content_type_xml(std::string_view file, std::string_view kind) {
  return fmt::format(R"(<Override PartName="/xl/{}" )"
                     R"(ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
                     file, kind);
}

std::string zipped(const std::vector<PackagePart>& parts) {
  const auto require = [](bool done) {
    if (!done) throw std::runtime_error("the workbook could not be packed.");
  };
  const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> buffer(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  require(buffer != nullptr);
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr), zip_discard);
  require(archive != nullptr);
  zip_source_keep(buffer.get());  // the archive frees it too
  for (const PackagePart& part : parts) {
    zip_source_t* source = zip_source_buffer(archive.get(), part.xml.data(), part.xml.size(), 0);
    const zip_int64_t index = zip_file_add(archive.get(), part.name.c_str(), source, 0);
    if (index < 0) zip_source_free(source);
    require(index >= 0);
    // The tightest packing, which is the default, takes several times as long for little gain.
    zip_set_file_compression(archive.get(), static_cast<zip_uint64_t>(index), ZIP_CM_DEFLATE, 3);
  }
  zip_t* closing = archive.release();
  if (zip_close(closing) != 0) archive.reset(closing);
  zip_stat_t status;
  require(!archive && zip_source_stat(buffer.get(), &status) == 0 && zip_source_open(buffer.get()) == 0);
  std::string bytes(status.size, '\0');
  const zip_int64_t count = zip_source_read(buffer.get(), bytes.data(), bytes.size());
  zip_source_close(buffer.get());
  require(count == std::ssize(bytes));
  return bytes;
}

}  // namespace

std::string to_xlsx(const std::vector<ResultTable>& tables, std::size_t most_rows) {
  std::vector<PackagePart> parts;
  std::string types = content_type_xml("workbook.xml", "sheet.main");
  std::string links;
  const auto add = [&](const std::string& file, std::string_view kind, std::string xml) {
    parts.push_back({"xl/" + file, std::move(xml)});
    types += content_type_xml(file, kind);
    links += link_xml(parts.size(), kind, file);
  };
  TextPool texts;
  std::string sheets;
  for (const ResultTable& table : tables) {
    for (std::size_t first = 0; first == 0 || first < table.rows.size(); first += most_rows) {
      const SheetRows rows =
          SheetRows(table.rows).subspan(first, std::min(most_rows, table.rows.size() - first));
      const std::string name =
          first == 0 ? table.name : fmt::format("{} {}", table.name, first / most_rows + 1);
      add(fmt::format("worksheets/sheet{}.xml", parts.size() + 1), "worksheet",
          sheet_xml(table.columns, rows, texts));
      sheets += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)", as_sheet_text(name),
                            parts.size());
    }
  }
  add("sharedStrings.xml", "sharedStrings", texts.xml());
  add("styles.xml", "styles",
      fmt::format(R"({}<styleSheet xmlns="{}">{}</styleSheet>)", xml_start, sheet_schema, cell_styles));
  const std::string contents = fmt::format(
      R"({}<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">)"
      R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
      R"(<Default Extension="xml" ContentType="application/xml"/>{}</Types>)",
      xml_start, types);
  const std::string workbook = fmt::format(
      R"({}<workbook xmlns="{}" xmlns:r="{}"><bookViews><workbookView/></bookViews><sheets>{}</sheets></workbook>)",
      xml_start, sheet_schema, link_schema, sheets);
  // Programs that tell a file's kind from its first bytes expect these at the front.
  parts.insert(parts.begin(), {{"[Content_Types].xml", contents},
                               {"_rels/.rels", links_xml(link_xml(1, "officeDocument", "xl/workbook.xml"))},
                               {"xl/workbook.xml", workbook},
                               {"xl/_rels/workbook.xml.rels", links_xml(links)}});
  return zipped(parts);
}

}  // namespace rookery
