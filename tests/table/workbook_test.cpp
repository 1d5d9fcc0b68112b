#include <random>

#include "base/text.hpp"
#include "support/catch.hpp"
#include "support/fixtures.hpp"
#include "support/workbooks.hpp"
#include "table/file_grid.hpp"

namespace rookery::testing::books {
namespace {

using Catch::Matchers::ContainsSubstring;

struct Reading {
  FileGrid file;
  ReadOptions used;
  /// With commas between cells and semicolons between rows.
  std::string cells{};
  std::string notes{};
  std::string warnings{};
};

Reading reading_of(const std::string& bytes, ReadOptions options = {}) {
  Problems problems;
  FileGrid file = read_grid(bytes, "book", options, problems);
  Reading reading{std::move(file), std::move(options)};
  Cells rows;
  for (const GridRow& row : reading.file.grid.rows) rows.push_back(join(row.cells, ","));
  reading.cells = join(rows, ";");
  for (const Problem& problem : problems)
    (problem.severity == Severity::warning ? reading.warnings : reading.notes) += problem.text() + "\n";
  return reading;
}

/// Whether or not they make a table.
std::string cells_of(const std::string& bytes) { return reading_of(bytes, {.sheet = "Counts"}).cells; }

enum class Format { xlsx, xls, ods };

struct Merge {
  std::size_t row;
  std::size_t column;
  std::size_t height = 1;
  std::size_t width = 1;
};

/// A sheet that can be written in each format. Its cells are given as in a Reading.
struct Plan {
  std::string cells;
  std::string name = "Counts";
  bool hidden = false;
  std::vector<Merge> merges{};
  std::vector<std::size_t> hidden_rows{};
  std::vector<std::size_t> hidden_columns{};

  [[nodiscard]] std::vector<Cells> rows() const {
    std::vector<Cells> all{{""}};
    for (const char c : cells) {
      if (c == ';') all.emplace_back();
      if (c == ';' || c == ',') {
        all.back().emplace_back();
      } else {
        all.back().back() += c;
      }
    }
    return all;
  }
};

std::string worksheet(const std::string& cells) {
  return "<worksheet><sheetData><row>" + cells + "</row></sheetData></worksheet>";
}

XlsxSheet as_xlsx(const Plan& plan) {
  std::string xml = "<worksheet><cols>";
  for (const std::size_t c : plan.hidden_columns)
    xml += fmt::format("<col min='{0}' max='{0}' hidden='1'/>", c + 1);
  xml += "</cols><sheetData>";
  for (std::size_t r = 0; const Cells& row : plan.rows()) {
    xml += fmt::format("<row hidden='{}'>", contains(plan.hidden_rows, r++));
    for (const std::string& cell : row) {
      xml += parse_number(cell) ? fmt::format("<c><v>{}</v></c>", cell)
                                : fmt::format("<c t='inlineStr'><is><t>{}</t></is></c>", cell);
    }
    xml += "</row>";
  }
  xml += "</sheetData><mergeCells>";
  for (const auto& [row, column, height, width] : plan.merges) {
    xml += fmt::format("<mergeCell ref='{}{}:{}{}'/>", static_cast<char>('A' + column), row + 1,
                       static_cast<char>('A' + column + width - 1), row + height);
  }
  return {xml + "</mergeCells></worksheet>", plan.name, plan.hidden ? "hidden" : "visible"};
}

std::string cell_at(std::size_t row, std::size_t column, std::size_t style = 0) {
  return u16(row) + u16(column) + u16(style);
}

std::string number_record(std::size_t row, std::size_t column, double value, std::size_t style = 0) {
  return record(0x203, cell_at(row, column, style) + f64(value));
}

std::string narrow_string(const std::string& text) { return u16(text.size()) + u8(0) + text; }

XlsSheet as_xls(const Plan& plan) {
  std::string records;
  for (const std::size_t c : plan.hidden_columns)
    records += record(0x7D, u16(c) + u16(c) + u32(2000) + u32(1));
  for (const std::size_t r : plan.hidden_rows)
    records += record(0x208, u16(r) + zeros(4) + u16(255) + zeros(4) + u32(0x20));
  const std::vector<Cells> rows = plan.rows();
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (std::size_t c = 0; c < rows[r].size(); ++c) {
      const std::optional<double> number = parse_number(rows[r][c]);
      records +=
          number ? number_record(r, c, *number) : record(0x204, cell_at(r, c) + narrow_string(rows[r][c]));
    }
  }
  for (const auto& [row, column, height, width] : plan.merges)
    records +=
        record(0xE5, u16(1) + u16(row) + u16(row + height - 1) + u16(column) + u16(column + width - 1));
  return {records, plan.name, plan.hidden};
}

std::string as_ods(const Plan& plan) {
  std::string xml = fmt::format("<table:table table:name='{}' table:style-name='{}'>", plan.name,
                                plan.hidden ? "hidden" : "");
  const auto visibility = [](bool hidden) { return hidden ? "collapse" : "visible"; };
  constexpr std::size_t widest = 8;
  for (std::size_t c = 0; c < widest; ++c)
    xml += fmt::format("<table:table-column table:visibility='{}'/>",
                       visibility(contains(plan.hidden_columns, c)));
  const std::vector<Cells> rows = plan.rows();
  for (std::size_t r = 0; r < rows.size(); ++r) {
    xml += fmt::format("<table:table-row table:visibility='{}'>", visibility(contains(plan.hidden_rows, r)));
    for (std::size_t c = 0; c < rows[r].size(); ++c) {
      xml += "<table:table-cell";
      for (const auto& [row, column, height, width] : plan.merges) {
        if (row == r && column == c)
          xml +=
              fmt::format(" table:number-rows-spanned='{}' table:number-columns-spanned='{}'", height, width);
      }
      xml += parse_number(rows[r][c])
                 ? fmt::format(" office:value-type='float' office:value='{}'/>", rows[r][c])
                 : fmt::format("><text:p>{}</text:p></table:table-cell>", rows[r][c]);
    }
    xml += "</table:table-row>";
  }
  return xml + "</table:table>";
}

std::string book_of(Format format, const std::vector<Plan>& plans) {
  std::vector<XlsxSheet> xlsx_sheets;
  std::vector<XlsSheet> xls_sheets;
  std::string tables;
  for (const Plan& plan : plans) {
    xlsx_sheets.push_back(as_xlsx(plan));
    xls_sheets.push_back(as_xls(plan));
    tables += as_ods(plan);
  }
  if (format == Format::ods) return ods(tables);
  return format == Format::xlsx ? xlsx(xlsx_sheets) : xls(xls_sheets);
}

std::string ods_rows(const std::string& rows) { return ods("<table name='Counts'>" + rows + "</table>"); }
std::string ods_cells(const std::string& cells) { return ods_rows("<table-row>" + cells + "</table-row>"); }

/// `result` is eight bytes. Unless other `tokens` are given, the formula is a whole number.
std::string formula_record(std::size_t column, const std::string& result,
                           const std::string& tokens = "\x1E\x01") {
  return record(0x06, cell_at(0, column) + result + zeros(6) + u16(tokens.size()) + tokens);
}

std::string other_result(std::size_t kind, std::size_t value = 0) {
  return u16(kind) + u16(value) + u16(0) + u16(0xFFFF);
}

}  // namespace

TEST_CASE("text becomes a grid, and its encoding and separator are kept", "[table]") {
  const Reading reading = reading_of("site;n\n\xCEle;5\n");
  CHECK(reading.cells == "site,n;Île,5");
  CHECK(reading.used.separator == Separator::semicolon);
  CHECK(reading.used.encoding == "windows-1252");
  CHECK(reading.file.sheets.empty());
  CHECK_THAT(reading.notes, ContainsSubstring("is not UTF-8"));
  // Its first bytes are those of an Excel 2 sheet.
  CHECK(reading_of(wide(u"\t\tn\n1\t2\t3\n")).cells == ",,n;1,2,3");
}

TEST_CASE("workbooks that other programs wrote read alike in each format", "[table]") {
  const std::string bytes = contents_of(source_path(
      GENERATE("tests/fixtures/counts.xlsx", "tests/fixtures/counts.xls", "tests/fixtures/counts.ods")));
  const Reading first = reading_of(bytes, {.separator = Separator::comma});
  CHECK(first.cells ==
        "Möwen;,Year,Count,SE;,2001,1250,10.5;,2002,n/a;,2003,987,1.1250;,2004,12400,0.25;,Total,14637");
  CHECK(first.file.grid.rows.at(1).line == 3);
  CHECK(first.file.sheets == Cells{"Read me", "One", "Many", "Dates"});
  CHECK(first.used.sheet == "One");
  CHECK(!first.used.separator);
  CHECK(reading_of(bytes, {.sheet = "Dates"}).cells == "date,count;2002-07-03,2.1250;2001-06-30,1.2340");
  CHECK_THROWS_WITH(reading_of(bytes, {.sheet = "None"}), ContainsSubstring("Read me, One, Many and Dates"));
}

TEST_CASE("a hidden sheet is read only if it is named or holds the only table", "[table]") {
  const Format format = GENERATE(Format::xlsx, Format::xls, Format::ods);
  const Plan draft{"2001,1", "Draft", true};
  const Plan words{"Invented", "About"};

  const std::string book = book_of(format, {draft, words, {"2001,10"}});
  const Reading visible = reading_of(book);
  CHECK(visible.cells == "2001,10");
  CHECK_THAT(visible.notes, ContainsSubstring("of its sheets (Draft [hidden], About and Counts)"));
  CHECK(visible.warnings.empty());
  CHECK(reading_of(book, {.sheet = "Draft"}).cells == "2001,1");

  const Reading only = reading_of(book_of(format, {words, draft}));
  CHECK(only.used.sheet == "Draft");
  CHECK_THAT(only.warnings, ContainsSubstring("\"Draft\" is hidden"));
  CHECK_THROWS_WITH(reading_of(book_of(format, {words, draft, {"2001,2", "Older", true}})),
                    ContainsSubstring("only in hidden sheets"));
  CHECK_THROWS_WITH(reading_of(book_of(format, {words})), ContainsSubstring("no sheet with a table"));
}

TEST_CASE("a second visible table earns a warning, and its faults do not refuse the first", "[table]") {
  const Format format = GENERATE(Format::xlsx, Format::xls, Format::ods);
  const std::string book = book_of(format, {{"2001,1"}, {"2001,2", "South"}});
  CHECK_THAT(reading_of(book).warnings,
             ContainsSubstring("of its sheets") && ContainsSubstring("\"South\" holds a table too"));
  CHECK(reading_of(book, {.sheet = "Counts"}).warnings.empty());
  CHECK_THAT(reading_of(xlsx({as_xlsx({"2001,1"}), {"<worksheet", "Broken"}})).warnings,
             ContainsSubstring("A later sheet cannot be read"));
}

TEST_CASE("hidden rows and columns are read and named, unless they are empty", "[table]") {
  const Format format = GENERATE(Format::xlsx, Format::xls, Format::ods);
  const Reading reading =
      reading_of(book_of(format, {{.cells = "year,old,n;2001,1,5;2002,2,6;2003,3,7;;2004,4,8",
                                   .hidden_rows = {1, 2, 4, 5},
                                   .hidden_columns = {1, 6}}}));
  CHECK(reading.cells == "year,old,n;2001,1,5;2002,2,6;2003,3,7;2004,4,8");
  CHECK(reading.file.grid.hidden_columns == std::vector<std::size_t>{1});
  CHECK_THAT(reading.warnings, ContainsSubstring("lines 2–3 and 6 are hidden") &&
                                   ContainsSubstring("column B (\"old\") is hidden"));
  CHECK(reading_of(book_of(format, {{.cells = "2001,5;", .hidden_rows = {1}, .hidden_columns = {3}}}))
            .warnings.empty());
}

TEST_CASE("labels, times and identifiers that are merged down fill their rows", "[table]") {
  const Format format = GENERATE(Format::xlsx, Format::xls, Format::ods);
  const auto [cells, merges, filled] = GENERATE(table<std::string, std::vector<Merge>, std::string>({
      {"site,year,n;North,2001,5;,2002,6", {{1, 0, 2}}, "site,year,n;North,2001,5;North,2002,6"},
      {"year,site,n;2001,A,5;,B,6", {{1, 0, 2}}, "year,site,n;2001,A,5;2001,B,6"},
      {"when,site,n;2001,A,1900;,B,1950", {{1, 0, 2}}, "when,site,n;2001,A,1900;2001,B,1950"},
      {"n,day;5,2001-06-30;6,", {{1, 1, 2}}, "n,day;5,2001-06-30;6,2001-06-30"},
      {"route,year,n;17,2001,5;,2002,6;18,2001,7", {{1, 0, 2}}, "route,year,n;17,2001,5;17,2002,6;18,2001,7"},
      {"year,plot ID,n;2001,4,5;2002,,6", {{1, 1, 2}}, "year,plot ID,n;2001,4,5;2002,4,6"},
      {"state,route,year,n;3,17,2001,5;3,,2002,6", {{1, 1, 2}}, "state,route,year,n;3,17,2001,5;3,17,2002,6"},
      {"year,route,n;2001,4,5;,,6;2002,4,7;,,8",
       {{1, 0, 2}, {1, 1, 2}, {3, 0, 2}, {3, 1, 2}},
       "year,route,n;2001,4,5;2001,4,6;2002,4,7;2002,4,8"},
      {"plot,kind,2001,2002;4,a,5,6;,b,7,8", {{1, 0, 2}}, "plot,kind,2001,2002;4,a,5,6;4,b,7,8"},
      {"Terns;;year,Adults;,m,f;2001,5,6",
       {{0, 0, 2, 3}, {2, 0, 2}, {2, 1, 1, 2}},
       "Terns;year,Adults;year,m,f;2001,5,6"},
  }));
  CAPTURE(format, cells);
  const Reading reading = reading_of(book_of(format, {{.cells = cells, .merges = merges}}));
  CHECK(reading.cells == filled);
  CHECK_THAT(reading.notes, ContainsSubstring("merged cells were filled"));
  CHECK(reading.warnings.empty());
}

TEST_CASE("a merged count is read once, with a warning", "[table]") {
  const Format format = GENERATE(Format::xlsx, Format::xls, Format::ods);
  const auto [cells, merge, once] = GENERATE(table<std::string, Merge, std::string>({
      {"year,n;2001,5;2002,", {1, 1, 2}, "year,n;2001,5;2002"},
      {"year,n;2001,5;2002,5", {1, 1, 2}, "year,n;2001,5;2002"},
      {"year,terns;2001,1900;2002,;2003,1950", {1, 1, 2}, "year,terns;2001,1900;2002;2003,1950"},
      {"terns,year;1900,2001;,2002", {1, 0, 2}, "terns,year;1900,2001;,2002"},
      {"year,population,catch;2001,50,1;2002,,2", {1, 1, 2}, "year,population,catch;2001,50,1;2002,,2"},
      {"count,year,rain;50,2001,1;,2002,2", {1, 0, 2}, "count,year,rain;50,2001,1;,2002,2"},
      {"site,2001,2002;A,1900,6;B,,8", {1, 1, 2}, "site,2001,2002;A,1900,6;B,,8"},
      {"site,2001,2002;A,5,;B,7,8", {1, 1, 1, 2}, "site,2001,2002;A,5;B,7,8"},
  }));
  CAPTURE(format, cells);
  const Reading reading = reading_of(book_of(format, {{.cells = cells, .merges = {merge}}}));
  CHECK(reading.cells == once);
  CHECK_THAT(reading.warnings, ContainsSubstring("is read once"));
}

TEST_CASE("headings merged across stay in their first cells, and covered values are named", "[table]") {
  const Format format = GENERATE(Format::xlsx, Format::xls, Format::ods);
  const Reading years = reading_of(
      book_of(format, {{.cells = "site,2001,,2002;A,5,1,6,1", .merges = {{0, 1, 1, 2}, {0, 3, 1, 2}}}}));
  CHECK(years.cells == "site,2001,,2002;A,5,1,6,1");
  CHECK(years.warnings.empty());
  const Reading covered =
      reading_of(book_of(format, {{.cells = "A,2001,5;B,2002,6", .merges = {{0, 0, 2}}}}));
  CHECK(covered.cells == "A,2001,5;A,2002,6");
  CHECK_THAT(covered.warnings, ContainsSubstring("cover other values") && ContainsSubstring("A1:A2"));
}

TEST_CASE("a number's format decides whether it is a date, a time or a number", "[table]") {
  const auto shown = [](double value, const XlsxSettings& settings) {
    return cells_of(xlsx({{worksheet(fmt::format("<c s='1'><v>{}</v></c>", value))}}, settings));
  };
  for (const int format :
       {14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 54, 57, 58, 71, 74, 77, 81})
    CHECK(shown(37072, {format}) == "2001-06-30");
  for (const int format : {0, 1, 4, 9, 10, 11, 37, 44, 48, 49, 59, 70})
    CHECK(shown(0.12, {format}) == "0.12");
  for (const char* code : {"dd/mm/yy", "mmm", "[$-411]ggge\"年\"m\"月\"", "TT.MM.JJ", "[Red]YYYY;@"})
    CHECK(shown(37072.25, {164, code}) == "2001-06-30");
  for (const char* code :
       {"General", "Standard", "0 \"days\"", "[Red]0.0", "0\\d", "0.0%", "_-* #,##0_d", "@"})
    CHECK(shown(37072, {164, code}) == "37072");
  CHECK(shown(37072.25, {22}) == "2001-06-30 06:00:00");
  CHECK(shown(37071.9999999999, {14}) == "2001-06-30");
  CHECK(shown(35610, {.from_1904 = true}) == "2001-06-30");
  CHECK(shown(59, {}) == "1900-02-28");
  CHECK(shown(61, {}) == "1900-03-01");
  CHECK(shown(-18'079, {}) == "1850-07-01");
  CHECK(shown(1e15, {}) == "1000000000000000");
  CHECK(shown(0.25, {20}) == "06:00:00");
  CHECK(shown(1.5, {164, "[h]:mm"}) == "36:00:00");
}

TEST_CASE("xlsx text is unescaped and composed, and other cells are what a CSV would hold", "[table]") {
  CHECK(cells_of(xlsx({{worksheet(
            "<c t='inlineStr'><is><t>a_x000D_\nb_x000D_</t></is></c>"
            "<c t='str'><v>_x005F_x000D_ n_x _xD83D__xDC27_</v></c>"
            "<c t='inlineStr'><is><r><t>I</t></r><r><t>\u0302le</t></r><rPh><t>x</t></rPh></is></c>"
            "<c t='s'><v>0</v></c><c t='e'><v>#DIV/0!</v></c><c t='b'><v>1</v></c>"
            "<c r='H1' t='d'><v>2001-06-30T00:00:00Z</v></c>")}})) ==
        "a\nb,_x000D_ n_x \U0001F427,\u00CEle,count,#DIV/0!,TRUE,,2001-06-30");
  CHECK(reading_of(xlsx({{worksheet(""), "I\u0302le"}}), {.sheet = "I\u0302le"}).used.sheet == "\u00CEle");
  CHECK_THROWS_WITH(cells_of(xlsx({{worksheet("<c r='B1' t='s'><v>1</v></c>")}})),
                    ContainsSubstring("the text of cell B1 is missing"));
}

TEST_CASE("a formula without a stored value is never silently empty", "[table]") {
  const std::string year = number_record(0, 0, 2001);
  const std::string book = GENERATE_COPY(
      xlsx({{worksheet("<c><v>2001</v></c><c><f>1</f><v/></c>")}}),
      xlsx({{worksheet("<c><v>2001</v></c><c t='str'><f>1</f></c>")}}),
      xls({{year + formula_record(1, other_result(0))}}), xls({{year + formula_record(1, other_result(3))}}),
      ods_cells("<table-cell value-type='float' value='2001'/><table-cell formula='=1'/>"));
  const Reading reading = reading_of(book);
  CHECK(reading.cells == "2001,#formula without a value");
  CHECK_THAT(reading.warnings, ContainsSubstring("1 formula without a stored value, in cell B1"));
}

TEST_CASE("formulas that all store nothing may never have been calculated", "[table]") {
  const std::string start = number_record(0, 0, 2001) + number_record(0, 1, 5);
  CHECK_THAT(reading_of(xls({{start + formula_record(2, f64(0))}})).warnings,
             ContainsSubstring("every formula has 0"));
  CHECK_THAT(reading_of(xls({{start + formula_record(2, other_result(3), u16(0x17))}})).warnings,
             ContainsSubstring("every formula has empty text"));
  CHECK(reading_of(xls({{start + formula_record(2, f64(0)) + formula_record(3, f64(1))}})).warnings.empty());
}

TEST_CASE("xls formulas, errors and packed numbers give their values", "[table]") {
  CHECK(cells_of(xls(
            {{formula_record(0, f64(12.5)) + formula_record(1, other_result(0)) + record(0x4BC, zeros(10)) +
              record(0x207, narrow_string("North")) + formula_record(2, other_result(1, 1)) +
              formula_record(3, other_result(3)) + formula_record(4, other_result(2, 0x07)) +
              record(0x205, cell_at(0, 5) + u8(0x2A) + u8(1)) + record(0x205, cell_at(0, 6) + u16(0))}})) ==
        "12.5,North,TRUE,,#DIV/0!,#N/A,FALSE");
  const auto whole = [](std::int32_t value, std::uint32_t flags) {
    return u32(static_cast<std::uint32_t>(value * 4) | flags);
  };
  const std::string packed = u16(0) + u16(1) + u16(0) + whole(-7, 2) + u16(0) + whole(1234, 3) + u16(0) +
                             u32(0x3FF80000) + u16(0) + u32(0x3FF80001);
  CHECK(cells_of(xls({{record(0x27E, cell_at(0, 0) + whole(2001, 2)) + record(0xBD, packed + u16(4))}})) ==
        "2001,-7,12.34,1.5,0.015");
  CHECK_THROWS_WITH(cells_of(xls({{record(0xBD, packed + u16(9))}})),
                    ContainsSubstring("miscounts its cells"));
}

TEST_CASE("xls dates follow their styles and the workbook's calendar", "[table]") {
  const auto style = [](std::size_t format) { return record(0xE0, u16(0) + u16(format) + zeros(16)); };
  const std::string styles =
      record(0x41E, u16(164) + narrow_string("d.m.yy")) + style(9) + style(164) + style(31);
  const XlsSheet sheet{number_record(0, 0, 0.12) + number_record(0, 1, 37072, 1) +
                       number_record(0, 2, 37072, 2)};
  CHECK(cells_of(xls({sheet}, styles)) == "0.12,2001-06-30,2001-06-30");
  CHECK(cells_of(xls({sheet}, styles + record(0x22, u16(1)))) == "0.12,2005-07-01,2005-07-01");
}

TEST_CASE("xls shared strings run on through continuations, changing their width", "[table]") {
  const std::string strings =
      record(0xFC, u32(3) + u32(3) + u16(6) + u8(0) + "Isl") +
      record(0x3C, u8(1) + wide(u"е\u0308д") + u16(2) + u8(0x0C) + u16(1) + u32(3) + "ab" + zeros(2)) +
      record(0x3C, zeros(5) + u16(4) + u8(1)) + record(0x3C, u8(0) + "last");
  std::string cells;
  for (std::size_t i = 0; i < 3; ++i) cells += record(0xFD, cell_at(0, i) + u32(i));
  CHECK(cells_of(xls({{cells}}, strings)) == "Isl\u0451д,ab,last");
  CHECK_THROWS_WITH(cells_of(xls({{cells}})), ContainsSubstring("the text of cell A1 is missing"));
}

TEST_CASE("the numbers in an xls chart are not the sheet's", "[table]") {
  const std::string chart = number_record(0, 0, 9) + number_record(0, 1, 9);
  const Reading reading =
      reading_of(xls({{.records = chart, .name = "Chart", .is_chart = true},
                      {number_record(0, 0, 2001) + substream(0x20, chart) + number_record(0, 1, 5)}}));
  CHECK(reading.cells == "2001,5");
  CHECK(reading.file.sheets == Cells{"Chart", "Counts"});
}

TEST_CASE("an xls stream is found in short sectors, long ones, and beyond the header's list", "[table]") {
  std::string records = number_record(0, 0, 2001);
  for (int i = GENERATE(0, 1, 900); i > 0; --i) records += record(0xEC, zeros(8000));
  CHECK(cells_of(xls({{records + number_record(0, 1, 5)}})) == "2001,5");
}

TEST_CASE("Excel 5 text is in the workbook's code page", "[table]") {
  const auto book = [](const std::string& text, const std::string& globals) {
    const std::string cells = record(0x204, cell_at(0, 0) + u16(text.size()) + text) +
                              number_record(0, 1, 2001) + number_record(0, 2, 5);
    return compound_file(u"Book", xls_stream({{cells}}, globals, 0x500));
  };
  const auto [page, bytes, text] =
      GENERATE(table<std::uint16_t, std::string, std::string>({{1251, "\xDE\xE3", "Юг"},
                                                               {1252, "\x80", "€"},
                                                               {1250, "\xA3", "Ł"},
                                                               {10000, "\x8E", "é"},
                                                               {32768, "\x8E", "é"},
                                                               {850, "\x82", "é"},
                                                               {932, "\x93\x87", "島"},
                                                               {936, "\xB5\xBA", "岛"}}));
  const Reading named = reading_of(book(bytes, record(0x42, u16(page))));
  CHECK(named.cells == text + ",2001,5");
  CHECK(named.notes.empty());
  CHECK_THAT(reading_of(book("\xDE\xE3", "")).notes, ContainsSubstring("names no code page"));
  CHECK(reading_of(book("\xDE\xE3", record(0x42, u16(1252))), {.encoding = "windows-1251"}).cells ==
        "Юг,2001,5");
}

TEST_CASE("the bare sheets of Excel 2 to 4 are read", "[table]") {
  const auto old_cell = [](std::size_t column, std::size_t format) {
    return u16(0) + u16(column) + u8(0) + u16(format);
  };
  CHECK(reading_of(record(0x09, u16(2) + u16(0x10)) + record(0x1E, u8(1) + "0") +
                   record(0x1E, u8(6) + "m/d/yy") + record(0x04, old_cell(0, 0) + u8(1) + "A") +
                   record(0x03, old_cell(1, 1) + f64(37072)) + record(0x02, old_cell(2, 0) + u16(5)) +
                   record(0x06, old_cell(3, 0) + other_result(0) + zeros(2)) + record(0x07, u8(1) + "B") +
                   record(0x0A))
            .cells == "A,2001-06-30,5,B");
  const bool is_excel4 = GENERATE(false, true);
  const std::string heading =
      is_excel4
          ? record(0x409, u16(0) + u32(0x10)) + record(0x41E, u16(0) + u8(1) + "y") + record(0x443, zeros(12))
          : record(0x209, u16(0) + u32(0x10)) + record(0x1E, u8(1) + "y") + record(0x243, zeros(12));
  CHECK(reading_of(heading + number_record(0, 0, 37072) +
                   record(is_excel4 ? 0x406 : 0x206, cell_at(0, 1, 1) + f64(37073) + zeros(4)) + record(0x0A))
            .cells == "2001-06-30,2001-07-01");
}

TEST_CASE("ods cells give their values, and not what they show", "[table]") {
  CHECK(
      cells_of(ods_cells("<table-cell value-type='float' value='1250.4'><p>1.250</p></table-cell>"
                         "<table-cell value-type='percentage' value='0.12'><p>12 %</p></table-cell>"
                         "<table-cell value-type='date' date-value='2001-06-30'><p>30.06.01</p></table-cell>"
                         "<table-cell value-type='time' time-value='PT08H30M00S'/>"
                         "<table-cell value-type='boolean' boolean-value='true'><p>WAHR</p></table-cell>"
                         "<covered-table-cell/>"
                         "<table-cell formula='=1/0' value-type='float' value='0'><p>#DIV/0!</p></table-cell>"
                         "<table-cell formula='=9' value-type='float' value='9'><p>###</p></table-cell>"
                         "<table-cell><annotation><p>a comment</p></annotation>"
                         "<p><span>I\u0302le</span> <span>a</span><s c='2'/>b</p><p>c</p></table-cell>")) ==
      "1250.4,0.12,2001-06-30,08:30:00,TRUE,,#DIV/0!,9,\u00CEle a  b\nc");
}

TEST_CASE("ods repeats are expanded only where they hold something, and within the limits", "[table]") {
  const auto block = [](std::size_t rows, std::size_t columns, std::string_view value) {
    return fmt::format(
        "<table-row number-rows-repeated='{}'><table-cell number-columns-repeated='{}' "
        "value-type='float' value='{}'/></table-row>",
        rows, columns, value);
  };
  const Reading reading = reading_of(ods_rows(block(4'000'000'000, 4'000'000'000, "") + "<table-row-group>" +
                                              block(2, 3, "5") + "</table-row-group>"));
  CHECK(reading.cells == "5,5,5;5,5,5");
  CHECK(reading.file.grid.rows.at(1).line == 4'000'000'002);
  CHECK_THROWS_WITH(reading_of(ods_rows(block(2'000'000, 1, "5"))),
                    ContainsSubstring("more than 1000000 rows"));
  CHECK_THROWS_WITH(reading_of(ods_rows(block(1, 20'000, "5"))),
                    ContainsSubstring("more than 16384 columns"));
  CHECK_THROWS_WITH(reading_of(ods_rows(block(900'000, 99, "5"))),
                    ContainsSubstring("more than 50000000 cells"));
  CHECK_THROWS_WITH(reading_of(ods_rows(block(900'000, 40, "5"))), ContainsSubstring("limit of 500 MB"));
  CHECK_THROWS_WITH(reading_of(ods_cells("<table-cell><p><s c='4000000000'/></p></table-cell>")),
                    ContainsSubstring("limit of 500 MB"));
}

TEST_CASE("a file that cannot be read says what it is", "[table]") {
  const std::string stream = xls_stream({as_xls({"2001,5"})});
  std::string looped = compound_file(u"Workbook", stream);
  looped.replace(looped.size() - 512, 4, u32(0));
  std::string nested;
  for (int i = 0; i < 100; ++i) nested = fmt::format("<table-rows>{}</table-rows>", nested);
  const std::vector<std::pair<std::string, std::string>> files{
      {xls({}, record(0x2F, zeros(6))), "password"},
      {compound_file(u"EncryptedPackage", "secret"), "password"},
      {zip({{"META-INF/manifest.xml", "<manifest><file-entry><encryption-data/></file-entry></manifest>"}}),
       "password"},
      {compound_file(u"WordDocument", "words"), "not a workbook"},
      {zip({{"counts.csv", "2001,5"}}), "not a workbook"},
      {zip({{"content.xml", "<document-content><body><text/></body></document-content>"}}), "not a workbook"},
      {zip({{"_rels/.rels",
             "<Relationships><Relationship Type='a/officeDocument' Target='xl/a.bin'/></Relationships>"},
            {"xl/a.bin", ""}}),
       "xlsb"},
      {record(0x409, u16(0) + u32(0x100)), "Excel 4"},
      {compound_file(u"Workbook", stream.substr(0, stream.size() - 4)), "damaged: the record at byte"},
      {xls({{record(0x203, cell_at(0, 0) + f64(2001) + number_record(0, 1, 5))}}), "is too long"},
      {looped, "damaged: a chain of its sectors"},
      {ods_rows(nested), "nested too deeply"}};
  for (const auto& [bytes, cause] : files) CHECK_THROWS_WITH(reading_of(bytes), ContainsSubstring(cause));
}

TEST_CASE("an altered or truncated workbook gives a grid or an InputError", "[table]") {
  const auto fixture = [](std::string_view name) { return contents_of(source_path("tests") / name); };
  using Packer = std::string (*)(const std::string&);
  const Packer as_it_is = [](const std::string& bytes) { return bytes; };
  // XML is altered before it is packed, or the archive's checksums would refuse nearly every file.
  const std::vector<std::pair<std::string, Packer>> originals{
      {fixture("fixtures/counts.xls"), as_it_is},
      {fixture("fixtures/counts.xlsx"), as_it_is},
      {xls_stream({as_xls({.cells = "a,2001,5;,2002,6", .merges = {{0, 0, 2}}, .hidden_rows = {1}})}),
       as_it_is},
      {fixture("fuzz/seeds/xlsx_sheet.xml"), [](const std::string& xml) { return xlsx({{xml}}); }},
      {fixture("fuzz/seeds/ods_content.xml"), [](const std::string& xml) {
         return zip({{"content.xml", xml}});
       }}};
  std::mt19937 random(1);
  for (const auto& [original, pack] : originals) {
    std::size_t grids = 0;
    std::size_t refusals = 0;
    for (int trial = 0; trial < 300; ++trial) {
      std::string bytes = original;
      for (int change = 0; change <= trial % 3; ++change) {
        const auto value = static_cast<char>(random());
        bytes[random() % bytes.size()] = value;
      }
      if (trial % 10 == 0) bytes.resize(random() % bytes.size());
      try {
        grids += reading_of(pack(bytes)).cells.empty() ? 0U : 1U;
      } catch (const InputError&) {
        ++refusals;
      }
    }
    CHECK(grids > 0);
    CHECK(refusals > 0);
  }
}

}  // namespace rookery::testing::books
