#include <fmt/format.h>
#include <zip.h>

#include <chrono>
#include <cmath>
#include <pugixml.hpp>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "table/encoding.hpp"
#include "table/workbook.hpp"

namespace rookery {
namespace {

/// Writers differ in their namespace prefixes.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node node : parent.children()) {
    if (local_name(node.name()) == name) found.push_back(node);
  }
  return found;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return local_name(node.name()) == name; });
}

std::string rich_text(pugi::xml_node node) {
  std::string text = child(node, "t").child_value();
  for (const pugi::xml_node run : children(node, "r")) text += child(run, "t").child_value();
  return as_valid_utf8(trimmed(text));
}

bool shows_a_date(std::string_view format) {
  char closing = 0;
  for (const char c : ascii_lower(format)) {
    if (closing == 0 && (c == 'y' || c == 'd')) return true;
    if (closing != 0) {
      closing = c == closing || closing == '\\' ? '\0' : closing;
    } else if (c == '"' || c == '[' || c == '\\') {
      closing = c == '[' ? ']' : c;
    }
  }
  return false;
}

/// "BC12" is column 54.
std::size_t column_number(std::string_view reference) {
  std::size_t number = 0;
  for (const char c : reference.substr(0, 4)) {
    if (c < 'A' || c > 'Z') break;
    number = 26 * number + static_cast<std::size_t>(c - 'A' + 1);
  }
  return number;
}

class Xlsx final : public Workbook {
 public:
  Xlsx(std::string_view bytes, std::string source) : source_(std::move(source)) {
    zip_source_t* buffer = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    if (buffer != nullptr) archive_.reset(zip_open_from_source(buffer, ZIP_RDONLY, nullptr));
    if (!archive_) {
      zip_source_free(buffer);
      damaged();
    }
    read_contents();
    const pugi::xml_document strings = part("xl/sharedStrings.xml");
    for (const pugi::xml_node item : children(strings.document_element(), "si"))
      strings_.push_back(rich_text(item));
    read_styles();
  }

  std::vector<std::string> sheet_names() override { return names_; }

  Grid sheet(std::size_t index) override {
    const pugi::xml_document document = part(parts_.at(index));
    Grid grid{source_};
    std::size_t line = 0;
    for (const pugi::xml_node row : children(child(document.document_element(), "sheetData"), "row")) {
      line = row.attribute("r").as_ullong(line + 1);
      Cells cells;
      std::size_t column = 0;
      for (const pugi::xml_node cell : children(row, "c")) {
        column = std::max(column + 1, column_number(cell.attribute("r").value()));
        std::string text = cell_text(cell);
        if (text.empty()) continue;
        cells.resize(std::min(column, limits::columns + 1));
        cells.back() = std::move(text);
      }
      grid.add({line, std::move(cells)});
    }
    return grid;
  }

 private:
  [[noreturn]] void damaged() const {
    throw InputError(source_, "is damaged, or not an xlsx workbook. Save it again as xlsx or CSV.");
  }

  void spend(std::size_t bytes) {
    if (bytes > budget_) {
      throw InputError(source_, fmt::format("unpacks to more than the limit of {} MB.",
                                            limits::unpacked_bytes / 1'000'000));
    }
    budget_ -= bytes;
  }

  /// Empty if the archive has no such part.
  pugi::xml_document part(const std::string& name) {
    pugi::xml_document document;
    zip_stat_t status;
    if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &status) != 0) return document;
    spend(status.size);
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        zip_fopen_index(archive_.get(), status.index, 0), zip_fclose);
    // Asking for a byte more makes libzip reach the end, where it verifies the checksum.
    std::string xml(status.size + 1, '\0');
    if (!file || zip_fread(file.get(), xml.data(), xml.size()) != static_cast<zip_int64_t>(status.size) ||
        zip_fread(file.get(), &xml.back(), 1) != 0 ||
        !document.load_buffer(xml.data(), status.size, pugi::parse_default | pugi::parse_ws_pcdata_single)) {
      damaged();
    }
    return document;
  }

  void read_contents() {
    const pugi::xml_document book = part("xl/workbook.xml");
    const pugi::xml_document links = part("xl/_rels/workbook.xml.rels");
    counts_from_1904_ = child(book.document_element(), "workbookPr").attribute("date1904").as_bool();
    std::map<std::string, std::string> targets;
    for (const pugi::xml_node link : links.document_element().children()) {
      targets[link.attribute("Id").value()] = link.attribute("Target").value();
    }
    for (const pugi::xml_node sheet : children(child(book.document_element(), "sheets"), "sheet")) {
      const auto id =
          sheet.find_attribute([](pugi::xml_attribute a) { return local_name(a.name()) == "id"; });
      const std::string& target = targets[id.value()];
      names_.push_back(as_valid_utf8(sheet.attribute("name").value()));
      parts_.push_back(target.starts_with('/') ? target.substr(1) : "xl/" + target);
    }
    if (names_.empty()) damaged();
  }

  void read_styles() {
    const pugi::xml_document styles = part("xl/styles.xml");
    std::map<int, bool> dated{
        {14, true}, {15, true}, {16, true}, {17, true}, {22, true}};  // Excel's own formats
    for (const pugi::xml_node format : children(child(styles.document_element(), "numFmts"), "numFmt")) {
      dated[format.attribute("numFmtId").as_int()] = shows_a_date(format.attribute("formatCode").value());
    }
    for (const pugi::xml_node style : children(child(styles.document_element(), "cellXfs"), "xf")) {
      date_styles_.push_back(dated[style.attribute("numFmtId").as_int()]);
    }
  }

  std::string cell_text(pugi::xml_node cell) {
    const std::string_view type = cell.attribute("t").value();
    const pugi::xml_node value = child(cell, "v");
    if (type == "inlineStr") return rich_text(child(cell, "is"));
    if (value.text().empty())
      return type == "str" || child(cell, "f").empty() ? "" : "#formula without a value";
    if (type == "b") return value.text().as_bool() ? "TRUE" : "FALSE";
    if (type == "s") {
      const std::size_t index = value.text().as_ullong();
      if (index >= strings_.size()) damaged();
      spend(strings_[index].size());
      return strings_[index];
    }
    const std::optional<double> number = parse_number(value.child_value());
    if (!number || !(type.empty() || type == "n")) return as_valid_utf8(trimmed(value.child_value()));
    const std::size_t style = cell.attribute("s").as_ullong();
    const bool date = style < date_styles_.size() && date_styles_[style] && *number >= 0 && *number < 1e6;
    return date ? date_text(*number) : workbook_number(*number);
  }

  [[nodiscard]] std::string date_text(double serial) const {
    using namespace std::chrono;
    const sys_days origin = counts_from_1904_ ? 1904y / 1 / 1 : 1899y / 12 / 30;
    const year_month_day date(origin + days(static_cast<int>(serial)));
    return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                       static_cast<unsigned>(date.day()));
  }

  std::string source_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, zip_discard};
  std::size_t budget_ = limits::unpacked_bytes;
  std::vector<std::string> names_;
  std::vector<std::string> parts_;
  std::vector<std::string> strings_;
  std::vector<bool> date_styles_;
  bool counts_from_1904_ = false;
};

}  // namespace

std::unique_ptr<Workbook> open_xlsx(std::string_view bytes, const std::string& source) {
  return std::make_unique<Xlsx>(bytes, source);
}

std::string workbook_number(double value) {
  const std::string text = exact_text(rounded(value, 15));  // the digits that a spreadsheet itself shows
  const std::size_t point = text.find('.');
  return point != std::string::npos && text.size() - point == 4 && std::abs(value) >= 1 &&
                 std::abs(value) < 1000
             ? text + "0"
             : text;
}

}  // namespace rookery
