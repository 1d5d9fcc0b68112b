#include "window/import_dialog.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "pages/data_fields.hpp"
#include "plots/data_figures.hpp"

namespace rookery::ui {
namespace {

ResultTable preview_of(const DataSpec& data) {
  ResultTable preview{"table", {}};
  const std::vector<std::size_t> rows = kept_rows(data);
  preview.rows.resize(std::min<std::size_t>(rows.size(), 200));
  for (std::size_t c = 0; c < std::min<std::size_t>(data.table.columns.size(), 100); ++c) {
    const std::string& name = data.table.columns[c].name;
    preview.columns.push_back({name, heading_of(data, name)});
    for (std::size_t i = 0; i < preview.rows.size(); ++i)
      preview.rows[i].emplace_back(data.table.cell(rows[i], c));
  }
  return preview;
}

Cells populations_in(const DataSpec& data) {
  const Column* column = data.columns.contains(Role::population)
                             ? find_named(data.table.columns, data.columns.at(Role::population))
                             : nullptr;
  return column == nullptr ? Cells{} : distinct(*column->cells);
}

}  // namespace

ImportDialog::ImportDialog(QWidget* parent, std::string file, Reader reader, Receiver receiver)
    : QDialog(parent),
      file_(std::move(file)),
      reader_(std::move(reader)),
      form_(new Form),
      verdict_(new Banner("verdict")),
      preview_(new ResultView("Preview", "The first rows, as they were understood.")),
      plot_(new PlotView("Preview plot")),
      notes_(new QListWidget),
      accept_(make_button(
          "Use this table", "Take the table as it is shown.", [this] { accept(); }, Look::primary)) {
  setWindowTitle(file_.empty() ? "Paste a table" : "Read " + qt(file_));
  setAttribute(Qt::WA_DeleteOnClose);
  resize(1080, 610);
  const DataAccess access{
      [this]() -> const DataSpec& { return data_; },
      [this](const QString& /*description*/, const std::function<void(DataSpec&)>& change) {
        const Roles before = data_.columns;
        change(data_);
        for (const auto& entry : names_of(Role{})) {
          const std::string now = data_.columns.contains(entry.value) ? data_.columns.at(entry.value) : "";
          if (now != (before.contains(entry.value) ? before.at(entry.value) : "")) chosen_[entry.value] = now;
        }
        read_again();
      }};
  form_->add_heading("Columns");
  add_role_fields(*form_, access);
  add_population_field();
  add_time_fields(*form_, access);
  add_reading_fields();

  describe(notes_, "Notes", "Everything that was set aside or reinterpreted.");
  notes_->setWordWrap(true);
  notes_->setFixedHeight(84);
  notes_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  auto* views = new QWidget;
  views->setLayout(row_of({preview_, plot_}));
  qobject_cast<QHBoxLayout*>(views->layout())->setStretch(0, 1);
  qobject_cast<QHBoxLayout*>(views->layout())->setStretch(1, 1);
  auto* layout = new QVBoxLayout(this);
  layout->addLayout(row_of({column_of({{verdict_, 0}, {views, 1}, {notes_, 0}}),
                            scrolling(column_of({{form_, 0}, {nullptr, 1}}), 300)}),
                    1);
  layout->addLayout(row_of(
      {nullptr, make_button("Cancel", "Close without reading the table.", [this] { reject(); }), accept_}));
  accept_->setDefault(true);
  connect(this, &QDialog::accepted, this,
          [this, receiver = std::move(receiver)] { receiver(data_, import_.notes); });
  read_again();
  accept_->setFocus();
}

template <class Value>
Binding<std::optional<Value>> ImportDialog::option(std::optional<Value> ReadOptions::*member) {
  return {[=, this] { return options_.*member ? options_.*member : import_.used.*member; },
          [=, this](const std::optional<Value>& value) {
            options_.*member = value;
            if constexpr (!std::is_same_v<Value, DecimalMark>)
              chosen_.clear();  // the columns may now be others
            read_again();
          }};
}

void ImportDialog::add_population_field() {
  form_->only_if([this] { return populations_in(data_).size() > 1; });
  form_->add_choice({"Keep", "import.population",
                     "All the populations, or one. The others then stay in the table, behind a filter."},
                    [this] { return with_blank("All", options_from(populations_in(data_))); },
                    {[this] { return data_.where.empty() ? "" : data_.where.begin()->second.front(); },
                     [this](const std::string& name) {
                       data_.where.clear();
                       if (!name.empty()) data_.where[data_.columns.at(Role::population)] = {name};
                       refresh();
                     }});
  form_->always();
}

void ImportDialog::add_reading_fields() {
  const auto text_option = [this](std::optional<std::string> ReadOptions::*member) {
    return Binding<std::string>{[get = option(member).get] { return get().value_or(""); },
                                [set = option(member).set](const std::string& value) { set(value); }};
  };
  form_->add_heading("Reading");
  form_->only_if([this] { return !import_.sheets.empty(); });
  form_->add_choice(
      {"Sheet", "import.sheet", "Which of the workbook's sheets to read."},
      [this] { return options_from(import_.sheets); }, text_option(&ReadOptions::sheet));
  form_->only_if([this] { return import_.sheets.empty(); });
  form_->add_choice(
      {"Encoding", "import.encoding", "Choose another if accented letters look wrong."},
      [] {
        return options_from(
            split("UTF-8 UTF-16LE UTF-16BE windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 "
                  "windows-1257 ISO-8859-2 macintosh IBM850 Shift_JIS EUC-KR GB18030",
                  ' '));
      },
      text_option(&ReadOptions::encoding));
  form_->add_enum<Separator>(
      {"Between cells", "import.separator", "What separates one cell from the next.", "Automatic"},
      option(&ReadOptions::separator));
  form_->always();
  form_->add_enum<DecimalMark>(
      {"Decimal mark", "import.decimal", "Decides whether 1,234 is more than a thousand or less than two.",
       "Automatic"},
      option(&ReadOptions::decimal));
  form_->add_enum<Layout>(
      {"Layout", "import.layout", "How the counts are arranged in the file.", "Automatic"},
      option(&ReadOptions::layout));
  const Binding<std::optional<int>> header = option(&ReadOptions::header_line);
  form_->add_whole(
      {"Names on line", "import.header_line", "The line that holds the column names; 0 if there is none.",
       "Automatic"},
      {[header] { return header.get() ? std::optional<std::uint64_t>(*header.get()) : std::nullopt; },
       [header](const std::optional<std::uint64_t>& line) {
         header.set(line ? std::optional(converted<int>(*line)) : std::nullopt);
       }});
  form_->add_text(
      {"Also missing", "import.missing",
       "More codes for a missing value, separated by semicolons, such as: -999; x", "NA, -, . and the like"},
      {[this] { return join(options_.missing, "; "); },
       [this](const std::string& codes) {
         options_.missing = split(codes, ';');
         read_again();
       }});
}

void ImportDialog::read_again() {
  failure_.clear();
  try {
    import_ = reader_(options_, chosen_);
  } catch (const InputError& error) {
    failure_ = error.what();
    import_ = {{}, {}, {}, import_.sheets, {}};
  }
  const Cells kept_before = data_.where.empty() ? Cells{} : data_.where.begin()->second;
  data_ = {.file = file_,
           .read = import_.used,
           .table = import_.table,
           .columns = import_.roles,
           .time = data_.time};
  if (!kept_before.empty() && contains(populations_in(data_), kept_before.front()))
    data_.where[data_.columns.at(Role::population)] = kept_before;
  refresh();
}

void ImportDialog::refresh() {
  Problems problems;
  const Dataset dataset(data_, problems);
  const auto fault = std::ranges::find(problems, Severity::error, &Problem::severity);
  const auto is_doubted = [this](const auto& role) {
    const Column* column = find_named(data_.table.columns, role.second);
    return column != nullptr && !column->doubt.empty();
  };
  // A faulty cell is easier to mend on the Data page; a question about the whole file must be answered here.
  const bool answerable_later =
      fault == problems.end() || (fault->cell && std::ranges::none_of(data_.columns, is_doubted));
  accept_->setEnabled(failure_.empty() && answerable_later);
  if (!failure_.empty()) {
    verdict_->say(without_flags(failure_).toStdString(), Tone::bad);
  } else if (fault != problems.end()) {
    verdict_->say((fault->cell ? without_flags(fault->text()) : as_sentence(fault->message)).toStdString() +
                      (answerable_later ? " You can mend it on the Data page." : ""),
                  Tone::caution);
  } else {
    verdict_->say(fmt::format("{} understood. Check that the plot looks as you expect.",
                              counted(dataset.size(), "row")),
                  Tone::good);
  }
  form_->refresh();
  preview_->show_table(preview_of(data_));
  plot_->show_plot(data_plot(dataset));
  notes_->clear();
  merge(problems, import_.notes);
  for (const Problem& problem : problems) {
    if (problem.severity != Severity::error) notes_->addItem(without_flags(problem.text()));
  }
  notes_->setVisible(notes_->count() > 0);
}

}  // namespace rookery::ui
