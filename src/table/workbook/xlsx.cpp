#include <charconv>

#include "base/text.hpp"
#include "table/encoding.hpp"
#include "table/workbook/cell_text.hpp"
#include "table/workbook/formats.hpp"
#include "table/workbook/refusals.hpp"

namespace rookery::workbook {
namespace xlsx {
namespace {

constexpr std::size_t escape_length = std::string_view("_x000D_").size();

std::optional<char16_t> escape_at(std::string_view text) {
  if (text.size() < escape_length || !text.starts_with("_x") || text[escape_length - 1] != '_')
    return std::nullopt;
  const char* end = &text[escape_length - 1];
  std::uint16_t unit = 0;
  return std::from_chars(&text[2], end, unit, 16).ptr == end ? std::optional<char16_t>(unit) : std::nullopt;
}

/// Excel writes what XML cannot hold, such as a carriage return, as _x000D_.
std::string unescaped(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    std::u16string units;
    for (; const std::optional<char16_t> unit = escape_at(text); text.remove_prefix(escape_length))
      units += *unit;
    if (!units.empty()) plain += from_utf16(units);
    const std::string_view run = text.substr(0, text.find('_', 1));
    plain += run;
    text.remove_prefix(run.size());
  }
  return plain;
}

/// With the pieces that CDATA sections cut it into.
std::string text_in(pugi::xml_node node) {
  std::string text;
  for (const pugi::xml_node piece : node.children()) text += piece.value();
  return unescaped(text);
}

std::string rich_text(pugi::xml_node node) {
  std::string text = text_in(child(node, "t"));
  for (const pugi::xml_node run : children(node, "r")) text += text_in(child(run, "t"));
  return clean_text(text);
}

/// The column and row of "BC12", counted from 1; 0 for one that is not given.
CellPosition numbers_of(std::string_view reference) {
  constexpr std::size_t most_letters = 4;
  CellPosition numbers;
  const std::string letters = ascii_lower(reference.substr(0, most_letters));
  for (const char c : letters) {
    if (c < 'a' || c > 'z') break;
    numbers.column = 26 * numbers.column + static_cast<std::size_t>(c - 'a' + 1);
    reference.remove_prefix(1);
  }
  std::uint32_t row = 0;
  std::from_chars(reference.data(), reference.data() + reference.size(), row);
  numbers.row = row;
  return numbers;
}

std::optional<Area> area_of(std::string_view range) {
  const CellPosition from = numbers_of(range);
  const CellPosition to = numbers_of(range.substr(range.find(':') + 1));
  if (from.row == 0 || from.column == 0 || to.row < from.row || to.column < from.column) return std::nullopt;
  return Area{{from.row - 1, to.row - 1}, {from.column - 1, to.column - 1}};
}

bool is_hidden(pugi::xml_node line, const char* size) {
  return line.attribute("hidden").as_bool() || line.attribute(size).as_double(1) == 0;
}

struct Link {
  std::string type;
  std::string part;
};

/// What a part refers to, by the identifiers that it uses. The archive itself is the part "".
std::map<std::string, Link> links_of(Archive& archive, const std::string& part) {
  const std::size_t name = part.rfind('/') + 1;
  const std::string folder = part.substr(0, name);
  const pugi::xml_document document = archive.part(folder + "_rels/" + part.substr(name) + ".rels");
  std::map<std::string, Link> links;
  for (const pugi::xml_node link : children(document.document_element(), "Relationship")) {
    const std::string_view type = link.attribute("Type").value();
    const std::string target = link.attribute("Target").value();
    archive.budget().spend(folder.size());
    std::vector<std::string> steps;
    for (std::string& step : split(target.starts_with('/') ? target : folder + target, '/')) {
      if (step == ".." && !steps.empty()) {
        steps.pop_back();
      } else if (step != ".") {
        steps.push_back(std::move(step));
      }
    }
    links[link.attribute("Id").value()] = {std::string(type.substr(type.rfind('/') + 1)), join(steps, "/")};
  }
  return links;
}

std::string linked_part(const Archive& archive, const std::map<std::string, Link>& links,
                        std::string_view type, const std::string& usual) {
  for (const auto& [id, link] : links) {
    if (link.type == type && archive.has(link.part)) return link.part;
  }
  return usual;
}

class Reader final : public Workbook {
 public:
  Reader(std::shared_ptr<Archive> archive, const std::string& main_part)
      : archive_(std::move(archive)), links_(links_of(*archive_, main_part)) {
    read_contents(archive_->part(main_part));
    const pugi::xml_document strings =
        archive_->part(linked_part(*archive_, links_, "sharedStrings", "xl/sharedStrings.xml"));
    for (const pugi::xml_node item : children(strings.document_element(), "si"))
      strings_.push_back(rich_text(item));
    read_styles(archive_->part(linked_part(*archive_, links_, "styles", "xl/styles.xml")));
  }

  [[nodiscard]] const std::vector<SheetEntry>& entries() const override { return entries_; }

  Sheet sheet(std::size_t index) override {
    Sheet sheet(archive_->source(), archive_->budget());
    const std::string& id = link_ids_.at(index);
    if (id.empty()) return sheet;  // a module of macros
    const Link& link = links_[id];
    archive_->budget().spend(link.part.size());
    if (!archive_->has(link.part)) {
      refuse_damaged(archive_->source(),
                     fmt::format("its sheet {} is missing", in_quotes(entries_.at(index).name)));
    }
    const pugi::xml_document document = archive_->part(link.part);
    read_rows(child(document.document_element(), "sheetData"), sheet);
    read_layout(document.document_element(), sheet);
    return sheet;
  }

 private:
  void read_contents(const pugi::xml_document& document) {
    const pugi::xml_node book = document.document_element();
    if (local_name(book) != "workbook")
      refuse_kind(archive_->source(), "an Office document but not a workbook");
    formats_.count_from_1904(child(book, "workbookPr").attribute("date1904").as_bool());
    for (const pugi::xml_node sheet : children(child(book, "sheets"), "sheet")) {
      const std::string_view state = sheet.attribute("state").value();
      entries_.push_back({composed(as_valid_utf8(unescaped(sheet.attribute("name").value()))),
                          state == "hidden" || state == "veryHidden"});
      link_ids_.emplace_back(attribute(sheet, "id").value());
    }
  }

  void read_styles(const pugi::xml_document& document) {
    const pugi::xml_node styles = document.document_element();
    for (const pugi::xml_node format : children(child(styles, "numFmts"), "numFmt"))
      formats_.define(format.attribute("numFmtId").as_uint(), format.attribute("formatCode").value());
    for (const pugi::xml_node style : children(child(styles, "cellXfs"), "xf"))
      style_formats_.push_back(style.attribute("numFmtId").as_uint());
  }

  void read_rows(pugi::xml_node data, Sheet& sheet) {
    std::size_t line = 0;
    for (const pugi::xml_node row : children(data, "row")) {
      const std::size_t stated = row.attribute("r").as_uint();
      line = stated > 0 ? stated : line + 1;
      std::size_t column = 0;
      for (const pugi::xml_node cell : children(row, "c")) {
        const CellPosition numbers = numbers_of(cell.attribute("r").value());
        if (stated == 0 && numbers.row > 0) line = numbers.row;
        column = numbers.column > 0 ? numbers.column : column + 1;
        const CellPosition position{line - 1, column - 1};
        std::optional<std::string> text = stored_text(cell, position);
        if (!child(cell, "f").empty()) {
          sheet.put_formula(position, std::move(text));
        } else if (text) {
          sheet.put(position, std::move(*text));
        }
      }
      if (is_hidden(row, "ht")) sheet.hidden_rows.push_back({line - 1, line - 1});
    }
  }

  static void read_layout(pugi::xml_node root, Sheet& sheet) {
    for (const pugi::xml_node group : children(root, "cols")) {
      for (const pugi::xml_node column : children(group, "col")) {
        const std::size_t first = column.attribute("min").as_uint();
        const std::size_t last = column.attribute("max").as_uint();
        if (is_hidden(column, "width") && first > 0 && last >= first)
          sheet.hidden_columns.push_back({first - 1, last - 1});
      }
    }
    for (const pugi::xml_node merge : children(child(root, "mergeCells"), "mergeCell")) {
      if (const std::optional<Area> area = area_of(merge.attribute("ref").value()))
        sheet.merged.push_back(*area);
    }
  }

  /// Nothing if the cell has no value.
  std::optional<std::string> stored_text(pugi::xml_node cell, CellPosition position) {
    const std::string_view type = cell.attribute("t").value();
    if (const pugi::xml_node text = child(cell, "is"); !text.empty()) return rich_text(text);
    const pugi::xml_node node = child(cell, "v");
    if (type == "str" && !node.empty()) return clean_text(text_in(node));
    const std::string_view value = trimmed(node.child_value());
    if (value.empty()) return std::nullopt;
    if (type == "b") return truth_text(node.text().as_bool());
    if (type == "s") return shared_string(value, position);
    if (type == "d") return iso_date_text(value);
    const std::optional<double> number = parse_number(value);
    if (!number || !(type.empty() || type == "n")) return clean_text(value);
    const std::size_t style = cell.attribute("s").as_uint();
    return formats_.text(*number, style < style_formats_.size() ? style_formats_[style] : 0);
  }

  const std::string& shared_string(std::string_view number, CellPosition position) {
    std::size_t index = strings_.size();
    std::from_chars(number.data(), number.data() + number.size(), index);
    if (index >= strings_.size())
      refuse_damaged(archive_->source(), fmt::format("the text of cell {} is missing", cell_name(position)));
    archive_->budget().spend(strings_[index].size());
    return strings_[index];
  }

  std::shared_ptr<Archive> archive_;
  std::map<std::string, Link> links_;
  std::vector<SheetEntry> entries_;
  std::vector<std::string> link_ids_;
  std::vector<std::string> strings_;
  NumberFormats formats_;
  std::vector<std::size_t> style_formats_;
};

}  // namespace
}  // namespace xlsx

std::unique_ptr<Workbook> open_xlsx(const std::shared_ptr<Archive>& archive) {
  const std::string main_part =
      xlsx::linked_part(*archive, xlsx::links_of(*archive, ""), "officeDocument", "xl/workbook.xml");
  if (!archive->has(main_part)) return nullptr;
  if (main_part.ends_with(".bin"))
    refuse_kind(archive->source(), "a binary workbook (xlsb), which is not read");
  return std::make_unique<xlsx::Reader>(archive, main_part);
}

}  // namespace rookery::workbook
