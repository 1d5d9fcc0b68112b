#include "window/import_dialog.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "model/starter.hpp"
#include "plots/data_figures.hpp"
#include "project/data_review.hpp"

namespace rookery::ui {
namespace {

/// The key of the option that puts every species in one model. No cell has spaces at its ends.
constexpr std::string_view all_species = " all";

std::string column_with(const DataSpec& data, Role role) {
  return data.columns.contains(role) ? data.columns.at(role) : "";
}

Cells labels_in(const DataSpec& data, const std::string& column) {
  const Column* found = find_named(data.table.columns, column);
  return found == nullptr ? Cells{} : distinct(*found->cells);
}

std::string understood_in_words(const Dataset& data) {
  std::string text = counted(data.size(), "row") + " understood";
  if (data.has(Role::count))
    text += fmt::format(", with {} as the count", in_quotes(data.column_name(Role::count)));
  if (const std::size_t series = series_in(data).size(); series > 1)
    text += fmt::format(", in {} series", series);
  return text + ".";
}

}  // namespace

ImportDialog::ImportDialog(QWidget* parent, std::string file, Reader reader, Receiver receiver,
                           Receiver batch_receiver)
    : QDialog(parent),
      file_(std::move(file)),
      reader_(std::move(reader)),
      form_(new Form),
      verdict_(new Banner("verdict")),
      answers_(new QWidget),
      preview_(new SeriesPreview),
      notes_(new QListWidget),
      accept_(make_button(
          "Use this table", "Take the table as it is shown.", [this] { accept(); }, Look::primary)) {
  setWindowTitle(file_.empty() ? "Paste a table" : "Read " + qt(file_));
  setAttribute(Qt::WA_DeleteOnClose);
  resize(1080, 610);
  const DataAccess access{[this]() -> const DataSpec& { return data_; },
                          [this](const QString& /*description*/,
                                 const std::function<void(DataSpec&)>& change) { edit_data(change); },
                          [this] { return import_.numeric_columns; }};
  add_count_step(access);
  add_series_step(access);
  add_reading_step(access);

  describe(notes_, "Notes", "The guesses to check, and everything that was set aside or reinterpreted.");
  notes_->setWordWrap(true);
  notes_->setFixedHeight(104);
  notes_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  (new QGridLayout(answers_))->setContentsMargins(0, 0, 0, 0);
  auto* layout = new QVBoxLayout(this);
  layout->addLayout(row_of({column_of({{verdict_, 0}, {answers_, 0}, {preview_, 1}, {notes_, 0}}),
                            scrolling(column_of({{form_, 0}, {nullptr, 1}}), 340)}),
                    1);
  QHBoxLayout* buttons = row_of(
      {nullptr, make_button("Cancel", "Close without reading the table.", [this] { reject(); }), accept_});
  if (batch_receiver) {
    batch_ = make_button("Fit each as a batch…", "Fit each species, or else each population, on its own.",
                         [this, own = std::move(batch_receiver)] { start_batch(own); });
    buttons->insertWidget(2, batch_);
  }
  layout->addLayout(buttons);
  accept_->setDefault(true);
  connect(this, &QDialog::accepted, this,
          [this, receiver = std::move(receiver)] { receiver(data_, import_.notes); });
  read_again();
  accept_->setFocus();
}

template <class Value>
Binding<std::optional<Value>> ImportDialog::option(std::optional<Value> ReadOptions::*member, bool reshapes) {
  return {[=, this] { return choices_.read.*member ? choices_.read.*member : import_.used.*member; },
          [=, this](const std::optional<Value>& value) {
            choices_.read.*member = value;
            if (reshapes) choices_ = {.read = choices_.read, .time = choices_.time};
            read_again();
          }};
}

void ImportDialog::add_count_step(const DataAccess& access) {
  form_->add_heading("1. What is counted");
  add_count_fields(*form_, access);
  form_->add_enum<CountScale>(
      {"Counts are", "import.count_scale", "Logarithms are turned back into counts.", "Automatic"},
      option(&ReadOptions::count_scale, false));
  form_->only_if([this] { return data_.columns.contains(Role::se) || import_.used.se_scale; });
  form_->add_enum<ErrorScale>(
      {"Errors are", "import.se_scale", "Standard errors on the log scale are turned into CVs.", "Automatic"},
      option(&ReadOptions::se_scale, false));
  form_->only_if([this] { return data_.columns.contains(Role::harvest); });
  form_->add_enum<CountKind>(
      {"Units", "import.count_kind",
       "Whether a count and the harvest can be set against each other as they stand.", "Automatic"},
      {[this] { return count_kind_; },
       [this](const std::optional<CountKind>& kind) {
         data_.count_kind = count_kind_ = kind;
         refresh();
       }});
  form_->always();
}

void ImportDialog::add_series_step(const DataAccess& access) {
  form_->add_heading("2. Which series there are");
  form_->add_enum<Layout>(
      {"Layout", "import.layout", "How the counts are arranged in the file.", "Automatic"},
      option(&ReadOptions::layout, true));
  add_series_fields(*form_, access);
  form_->only_if([this] {
    return labels_in(data_, column_with(data_, Role::population)).size() > 1 &&
           column_with(data_, Role::population) != species_column_;
  });
  form_->add_choice({"Keep", "import.population",
                     "All the populations, or one. The others then stay in the table, behind a filter."},
                    [this] {
                      return with_blank("All",
                                        options_from(labels_in(data_, column_with(data_, Role::population))));
                    },
                    {[this] {
                       const auto filter = data_.where.find(column_with(data_, Role::population));
                       return filter == data_.where.end() ? "" : filter->second.front();
                     },
                     [this](const std::string& name) {
                       const std::string column = column_with(data_, Role::population);
                       data_.where.erase(column);
                       if (!name.empty()) data_.where[column] = {name};
                       refresh();
                     }});
  form_->only_if([this] { return has_repeats_ || import_.used.repeats; });
  form_->add_enum<Repeats>({"Rows at one time", "import.repeats",
                            "What several rows of one series at one time are.", "Not stated"},
                           option(&ReadOptions::repeats, false));
  form_->only_if([this] { return !species_column_.empty() && import_.used.layout == Layout::rows; });
  form_->add_enum<Absences>(
      {"Species with no row", "import.absences",
       "What it means that a species has no row for a visit on which others were counted.", "Not stated"},
      option(&ReadOptions::absences, false));
  form_->always();
}

void ImportDialog::add_reading_step(const DataAccess& access) {
  const auto text_option = [this](std::optional<std::string> ReadOptions::*member) {
    return Binding<std::string>{[get = option(member, true).get] { return get().value_or(""); },
                                [set = option(member, true).set](const std::string& value) { set(value); }};
  };
  form_->add_heading("3. How the file is read");
  add_time_fields(*form_, access);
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
      option(&ReadOptions::separator, true));
  form_->always();
  form_->add_enum<DecimalMark>(
      {"Decimal mark", "import.decimal", "Decides whether 1,234 is more than a thousand or less than two.",
       "Automatic"},
      option(&ReadOptions::decimal, false));
  const Binding<std::optional<int>> header = option(&ReadOptions::header_line, true);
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
      {[this] { return join(choices_.read.missing, "; "); },
       [this](const std::string& codes) {
         choices_.read.missing = split(codes, ';');
         read_again();
       }});
  const auto joined_files = [this] {
    Cells files = choices_.read.join.empty() ? import_.used.join : choices_.read.join;
    std::erase(files, "none");
    return join(files, "; ");
  };
  form_->only_if([this] { return !file_.empty(); });
  form_->add_text({"Join", "import.join",
                   "Files in the same folder that hold this stock's catches, indices or standard errors, "
                   "separated by semicolons. "
                   "Empty it to read this file alone.",
                   "No other file"},
                  {joined_files, [this](const std::string& files) {
                     choices_.read.join = files.empty() ? Cells{"none"} : split(files, ';');
                     read_again();
                   }});
}

void ImportDialog::edit_data(const std::function<void(DataSpec&)>& change) {
  const DataSpec before = data_;
  change(data_);
  for (const auto& entry : names_of(Role{})) {
    const std::string now = column_with(data_, entry.value);
    if (now != column_with(before, entry.value)) choices_.roles[entry.value] = now;
  }
  // One of the file's own columns as the count undoes the stacking, and the columns that it made.
  if (!data_.table.index_of(column_with(data_, Role::count)) && data_.columns.contains(Role::count)) {
    choices_ = {.read = choices_.read,
                .roles = {{Role::count, column_with(data_, Role::count)}},
                .time = choices_.time};
    choices_.read.layout.reset();
  }
  if (data_.covariates != before.covariates) choices_.covariates = data_.covariates;
  if (data_.time != before.time) choices_.time = data_.time;
  data_.where = before.where;
  read_again();
}

void ImportDialog::choose_species(const std::string& name) {
  choices_.where.erase(species_column_);
  data_.where.clear();
  choices_.roles[Role::species] = name == all_species ? "" : species_column_;
  if (!name.empty() && name != all_species) choices_.where[species_column_] = {name};
  read_again();
}

void ImportDialog::start_batch(const Receiver& receiver) {
  DataSpec whole = data_;
  whole.where.erase(column_with(whole, Role::population));
  reject();
  receiver(std::move(whole), import_.notes);
}

void ImportDialog::read_again() {
  failure_.clear();
  try {
    import_ = reader_(choices_);
  } catch (const InputError& error) {
    failure_ = error.what();
    import_ = {{}, {}, {}, import_.sheets, {}};
  }
  const ValuesByColumn kept_before = data_.where;
  data_ = data_from(import_, choices_, file_);
  data_.count_kind = count_kind_;
  const std::string populations = column_with(data_, Role::population);
  if (data_.columns.contains(Role::species) || !data_.table.index_of(species_column_))
    species_column_ = column_with(data_, Role::species);
  if (const auto kept = kept_before.find(populations);
      kept != kept_before.end() && contains(labels_in(data_, populations), kept->second.front()))
    data_.where.insert(*kept);
  refresh();
}

void ImportDialog::refresh() {
  Problems problems;
  const Dataset dataset(data_, problems);
  // The default analysis has doubts of its own, as about the units of the counts.
  Problems assumed;
  merge(problems, review(dataset.size() > 0 ? starter_project(data_, assumed).data : data_, dataset));
  if (const Cells empty = empty_series(dataset); !empty.empty())
    problems.push_back(empty_series_warning(empty));
  merge(problems, assumed);
  merge(problems, import_.notes);
  has_repeats_ = has_replicates(dataset);
  show_verdict(dataset, problems);
  show_answers();
  form_->refresh();
  preview_->show_data(data_);
  notes_->clear();
  std::ranges::stable_sort(problems, std::greater{}, &Problem::severity);
  for (const Problem& problem : problems) {
    if (problem.severity == Severity::error) continue;
    const bool is_doubt = problem.severity == Severity::warning;
    const QString text =
        problem.cell || problem.place.empty() || problem.place.starts_with(data_.table.source)
            ? without_flags(problem.text())
            : as_sentence(problem.message);
    auto* item = new QListWidgetItem((is_doubt ? "Check · " : "") + text, notes_);
    item->setForeground(is_doubt ? colours().caution : colours().muted);
  }
  notes_->setVisible(notes_->count() > 0);
}

void ImportDialog::show_verdict(const Dataset& dataset, const Problems& problems) {
  const auto fault = std::ranges::find(problems, Severity::error, &Problem::severity);
  const auto is_doubted = [this](const auto& role) {
    const Column* column = find_named(data_.table.columns, role.second);
    return column != nullptr && !column->doubt.empty();
  };
  // A faulty cell is easier to mend on the Data page; a question about the whole file must be answered here.
  const bool answerable_later =
      fault == problems.end() || (fault->cell && std::ranges::none_of(data_.columns, is_doubted));
  const bool is_usable = failure_.empty() && import_.questions.empty() && answerable_later;
  const std::size_t species = dataset.levels(Role::species).size();
  accept_->setEnabled(is_usable && species < 2);
  if (batch_ != nullptr)
    batch_->setVisible(is_usable && (species > 1 || dataset.levels(Role::population).size() > 1));
  const auto in_words = [](const Problem& problem) {
    return (problem.cell ? without_flags(problem.text()) : as_sentence(problem.message)).toStdString();
  };
  const auto doubts =
      static_cast<std::size_t>(std::ranges::count(problems, Severity::warning, &Problem::severity));
  if (!failure_.empty()) {
    verdict_->say(without_flags(failure_).toStdString(), Tone::bad);
  } else if (!import_.questions.empty()) {
    verdict_->say(in_words(import_.questions.front().problem), Tone::caution);
  } else if (fault != problems.end()) {
    verdict_->say(in_words(*fault) + (answerable_later ? " You can mend it on the Data page." : ""),
                  Tone::caution);
  } else if (species > 1) {
    verdict_->say(fmt::format("The table holds {} species, which are not added up. Choose one{}.", species,
                              batch_ == nullptr ? "" : ", or fit each as a batch"),
                  Tone::caution);
  } else if (doubts > 0) {
    verdict_->say(
        fmt::format("{} {} to check, below. The report will repeat {}.", understood_in_words(dataset),
                    doubts == 1 ? "There is one thing" : fmt::format("There are {} things", doubts),
                    doubts == 1 ? "it" : "them"),
        Tone::caution);
  } else {
    verdict_->say(understood_in_words(dataset) + " Check that the plot looks as you expect.", Tone::good);
  }
}

void ImportDialog::show_answers() {
  auto* grid = qobject_cast<QGridLayout*>(answers_->layout());
  // One of them may be handling the click that led here, so they are deleted later.
  while (const std::unique_ptr<QLayoutItem> item{grid->takeAt(0)}) {
    item->widget()->hide();
    item->widget()->deleteLater();
  }
  constexpr int in_a_row = 4;
  const auto add = [&](QWidget* widget) {
    grid->addWidget(widget, grid->count() / in_a_row, grid->count() % in_a_row);
  };
  if (!import_.questions.empty()) {
    for (const TableAnswer& answer : import_.questions.front().answers) {
      add(make_button(fontMetrics().elidedText(qt(answer.label), Qt::ElideRight, 170).replace("&", "&&"),
                      answer.label, [this, apply = answer.apply] {
                        apply(choices_);
                        read_again();
                      }));
    }
  } else if (const Cells species = labels_in(data_, species_column_); species.size() > 1) {
    auto* chooser = new ChoiceField([this](const std::string& name) { choose_species(name); });
    describe(chooser, "Species to fit", "The others stay in the table, behind a filter.");
    Cells sorted = species;
    std::ranges::sort(sorted);
    Options options = with_blank("Choose a species", options_from(sorted));
    options.push_back({std::string(all_species), "All of them, in one model"});
    const std::string chosen =
        choices_.where.contains(species_column_) ? choices_.where.at(species_column_).front() : "";
    chooser->show_value(std::move(options),
                        data_.columns.contains(Role::species) ? chosen : std::string(all_species));
    add(chooser);
  }
  answers_->setVisible(grid->count() > 0);
}

}  // namespace rookery::ui
