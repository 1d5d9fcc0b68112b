#include <set>

#include "base/text.hpp"
#include "table/encoding.hpp"
#include "table/workbook/cell_text.hpp"
#include "table/workbook/formats.hpp"
#include "table/workbook/refusals.hpp"

namespace rookery::workbook {
namespace ods {
namespace {

/// Groups of rows and spans of text are read by recursion. No spreadsheet nests them nearly so deep.
constexpr int deepest_nesting = 64;

std::size_t count_of(pugi::xml_node node, std::string_view name) {
  return std::max(1U, attribute(node, name).as_uint());
}

bool is_hidden(pugi::xml_node line) {
  const std::string_view visibility = attribute(line, "visibility").value();
  return visibility == "collapse" || visibility == "filter";
}

/// "PT08H30M00S" in days.
std::optional<double> duration_of(std::string_view text) {
  constexpr std::string_view units = "DHMS";
  constexpr std::array<double, units.size()> in_a_day{1, 24, 1440, 86'400};
  const double sign = text.starts_with('-') ? -1 : 1;
  text.remove_prefix(std::min(text.find_first_not_of("-P"), text.size()));
  double days = 0;
  while (!text.empty()) {
    if (text.starts_with('T')) text.remove_prefix(1);
    const std::size_t end = text.find_first_of(units);
    const std::optional<double> number = parse_number(text.substr(0, end));
    if (end == std::string_view::npos || !number) return std::nullopt;
    days += *number / in_a_day.at(units.find(text[end]));
    text.remove_prefix(end + 1);
  }
  return sign * days;
}

/// A failed formula stores the value 0, so only its text tells. A row of hashes is a number that did not fit.
bool is_error(std::string_view shown) {
  return shown.starts_with("Err:") || (shown.starts_with('#') && shown.size() > 1 && is_letter(shown[1]));
}

class TableReader {
 public:
  explicit TableReader(Sheet& sheet) : sheet_(sheet) {}

  void read_group(pugi::xml_node group, int depth) {
    check_depth(depth);
    for (const pugi::xml_node node : group.children()) {
      const std::string_view name = local_name(node);
      if (name == "table-row") {
        read_row(node);
      } else if (name == "table-column") {
        const std::size_t count = count_of(node, "number-columns-repeated");
        if (is_hidden(node)) sheet_.hidden_columns.push_back({column_, column_ + count - 1});
        column_ += count;
      } else if (name.starts_with("table-")) {
        read_group(node, depth + 1);
      }
    }
  }

 private:
  void check_depth(int depth) const {
    if (depth > deepest_nesting) refuse_damaged(sheet_.source(), "its contents are nested too deeply");
  }

  /// A sheet usually ends in a million repeats of an empty row, which cost nothing here.
  void read_row(pugi::xml_node row) {
    const std::size_t count = count_of(row, "number-rows-repeated");
    std::size_t column = 0;
    for (const pugi::xml_node cell : row.children()) {
      if (local_name(cell) != "table-cell" && local_name(cell) != "covered-table-cell") continue;
      const CellPosition position{row_, column};
      read_cell(cell, position);
      const std::size_t repeats = count_of(cell, "number-columns-repeated");
      sheet_.repeat_cell(position, repeats - 1);
      const std::size_t height = count_of(cell, "number-rows-spanned");
      const std::size_t width = count_of(cell, "number-columns-spanned");
      if (height > 1 || width > 1)
        sheet_.merged.push_back({{row_, row_ + height - 1}, {column, column + width - 1}});
      column += repeats;
    }
    sheet_.repeat_row(row_, count - 1);
    if (is_hidden(row)) sheet_.hidden_rows.push_back({row_, row_ + count - 1});
    row_ += count;
  }

  void read_cell(pugi::xml_node cell, CellPosition position) {
    std::string shown = shown_text(cell);
    if (attribute(cell, "formula").empty()) {
      sheet_.put(position, stored_text(cell).value_or(shown));
    } else if (is_error(shown)) {
      sheet_.put_formula(position, std::move(shown));
    } else {
      std::optional<std::string> result = stored_text(cell);
      const bool is_text = !child(cell, "p").empty() || attribute(cell, "value-type").value() == text_type;
      if (!result && is_text) result = std::move(shown);
      sheet_.put_formula(position, std::move(result));
    }
  }

  /// The value behind what the cell shows, which is rounded and in the writer's language.
  static std::optional<std::string> stored_text(pugi::xml_node cell) {
    const std::string_view type = attribute(cell, "value-type").value();
    const auto value = [&](std::string_view name) { return trimmed(attribute(cell, name).value()); };
    if (type == "float" || type == "percentage" || type == "currency") {
      if (const std::optional<double> number = parse_number(value("value"))) return plain_text(*number);
    }
    if (type == "date" && !value("date-value").empty()) return iso_date_text(value("date-value"));
    if (type == "time" && !value("time-value").empty()) {
      if (const std::optional<double> days = duration_of(value("time-value"))) return clock_text(*days);
    }
    if (type == "boolean" && !value("boolean-value").empty())
      return truth_text(attribute(cell, "boolean-value").as_bool());
    if (type == text_type && !value("string-value").empty()) return clean_text(value("string-value"));
    return std::nullopt;
  }

  std::string shown_text(pugi::xml_node cell) {
    std::string text;
    for (const pugi::xml_node paragraph : children(cell, "p")) {
      append_text(paragraph, text, 0);
      text += '\n';
    }
    return clean_text(text);
  }

  void append_text(pugi::xml_node parent, std::string& text, int depth) {
    check_depth(depth);
    for (const pugi::xml_node node : parent.children()) {
      const std::string_view name = local_name(node);
      if (node.type() != pugi::node_element) {
        text += node.value();
      } else if (name == "s") {
        const std::size_t spaces = count_of(node, "c");
        sheet_.budget().spend(spaces);
        text.append(spaces, ' ');
      } else if (name == "tab" || name == "line-break") {
        text += name == "tab" ? '\t' : '\n';
      } else if (name != "annotation" && name != "ruby-text") {
        append_text(node, text, depth + 1);
      }
    }
  }

  static constexpr std::string_view text_type = "string";

  Sheet& sheet_;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
};

class Reader final : public Workbook {
 public:
  explicit Reader(std::shared_ptr<Archive> archive)
      : archive_(std::move(archive)), content_(archive_->part("content.xml", pugi::parse_ws_pcdata)) {
    const pugi::xml_node root = content_.document_element();
    const pugi::xml_node book = child(child(root, "body"), "spreadsheet");
    if (book.empty()) refuse_kind(archive_->source(), "an OpenDocument file but not a workbook");
    std::set<std::string_view> hidden_styles;
    for (const pugi::xml_node style : children(child(root, "automatic-styles"), "style")) {
      if (!attribute(child(style, "table-properties"), "display").as_bool(true))
        hidden_styles.insert(attribute(style, "name").value());
    }
    tables_ = children(book, "table");
    for (const pugi::xml_node table : tables_) {
      entries_.push_back({composed(as_valid_utf8(attribute(table, "name").value())),
                          hidden_styles.contains(attribute(table, "style-name").value())});
    }
  }

  [[nodiscard]] const std::vector<SheetEntry>& entries() const override { return entries_; }

  Sheet sheet(std::size_t index) override {
    Sheet sheet(archive_->source(), archive_->budget());
    TableReader(sheet).read_group(tables_.at(index), 0);
    return sheet;
  }

 private:
  std::shared_ptr<Archive> archive_;
  pugi::xml_document content_;
  std::vector<pugi::xml_node> tables_;
  std::vector<SheetEntry> entries_;
};

bool is_encrypted(Archive& archive) {
  const pugi::xml_document manifest = archive.part("META-INF/manifest.xml");
  return !manifest.find_node([](pugi::xml_node node) { return local_name(node) == "encryption-data"; })
              .empty();
}

}  // namespace
}  // namespace ods

std::unique_ptr<Workbook> open_ods(const std::shared_ptr<Archive>& archive) {
  if (ods::is_encrypted(*archive)) refuse_encrypted(archive->source());
  return archive->has("content.xml") ? std::make_unique<ods::Reader>(archive) : nullptr;
}

}  // namespace rookery::workbook
