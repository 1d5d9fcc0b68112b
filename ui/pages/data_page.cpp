#include "pages/data_page.hpp"

#include <fmt/format.h>

#include <QSplitter>

#include "base/text.hpp"
#include "document/edits.hpp"
#include "pages/data_fields.hpp"
#include "plots/data_figures.hpp"
#include "project/data_review.hpp"
#include "widgets/dialogs.hpp"

namespace rookery::ui {
namespace {

Cells values_in(const Table& table, const std::string& name) {
  const Column* column = find_named(table.columns, name);
  return column == nullptr ? Cells{} : distinct(*column->cells);
}

std::string data_in_words(const Dataset& data) {
  if (data.has(Role::spawners) && data.has(Role::recruits) && !data.has(Role::count)) {
    const auto is_pair = [&](std::size_t i) {
      return !std::isnan(data.number(Role::spawners, i) + data.number(Role::recruits, i));
    };
    const auto pairs = static_cast<std::size_t>(std::ranges::count_if(data.all_rows(), is_pair));
    return fmt::format("{} of spawners and recruits.", counted(pairs, "pair"));
  }
  if (!data.has(Role::time) || !data.has(Role::count))
    return fmt::format("{} in use.", counted(data.size(), "row"));
  std::size_t counts = 0;
  for (std::size_t i = 0; i < data.size(); ++i) counts += std::isnan(data.number(Role::count, i)) ? 0U : 1U;
  std::string text =
      fmt::format("{} from {} to {}", counted(counts, "count"), time_text(data.number(Role::time, 0)),
                  time_text(data.number(Role::time, data.size() - 1)));
  if (const std::size_t populations = data.levels(Role::population).size(); populations > 1)
    text += fmt::format(", of {} populations", populations);
  std::vector<std::string> extras;
  if (data.has(Role::se) || data.has(Role::cv)) extras.emplace_back("standard errors");
  if (data.has(Role::harvest)) extras.emplace_back("a harvest");
  if (data.has(Role::effort)) extras.emplace_back("an effort");
  if (data.has(Role::weight)) extras.emplace_back("weights");
  text += extras.empty() ? "." : ", with " + listed(extras) + ".";
  const std::size_t left_out = data.table().rows() - data.size();
  return left_out == 0 ? text : fmt::format("{} Left out: {}.", text, counted(left_out, "row"));
}

bool has_unchecked_guesses(const Document& document) {
  const DataSpec& data = document.project().data;
  return !data.doubts.empty() ||
         (data.read.repeats != Repeats::replicates && has_replicates(document.validation().data));
}

/// Those that neither kind of filter leaves out.
Cells kept_values(const DataSpec& data, const std::string& column) {
  Cells values = data.where.contains(column) ? data.where.at(column) : values_in(data.table, column);
  if (data.where_not.contains(column))
    std::erase_if(values,
                  [&](const std::string& value) { return contains(data.where_not.at(column), value); });
  return values;
}

std::string filters_in_words(const DataSpec& data) {
  std::vector<std::string> parts;
  for (const auto& [column, kept] : data.where)
    parts.push_back(fmt::format("{} is {}", column, kept.empty() ? "nothing" : listed(kept, 3)));
  for (const auto& [column, dropped] : data.where_not)
    parts.push_back(fmt::format("{} is none of {}", column, listed(dropped, 3)));
  return parts.empty() ? "" : "Keeping the rows where " + join(parts, "; ") + ".";
}

}  // namespace

DataPage::DataPage(Document& document, Fitter& fitter, const std::function<void()>& decide)
    : Page("Data", document, fitter),
      grid_(new DataGrid(document)),
      plot_(new PlotView("Data plot")),
      form_(new Form),
      decide_(make_button("Fit and decide", "Fit every model, and go straight to the table of options.",
                          decide, Look::primary)) {
  add_to_header(decide_);
  auto* buttons = new QWidget;
  buttons->setLayout(row_of(
      {make_button("Add row", "Add a row at the end.", [this] { grid_->add_row(); }),
       make_button("Remove rows", "Remove the selected rows. To leave one out without losing it, untick it.",
                   [this] { grid_->remove_selected_rows(); }),
       make_button("Add column", "Add an empty column, as for a covariate.", [this] { grid_->add_column(); }),
       nullptr,
       make_button(
           "Export CSV…", "Save the whole table as a CSV file.", [this] { export_table(); }, Look::quiet)}));
  auto* splitter = new QSplitter;
  splitter->setChildrenCollapsible(false);
  splitter->setHandleWidth(10);
  splitter->addWidget(column_of({{grid_, 1}, {buttons, 0}}));
  splitter->addWidget(plot_);
  splitter->setSizes({5000, 5000});

  const DataAccess access{
      [&document]() -> const DataSpec& { return document.project().data; },
      [&document](const QString& description, const std::function<void(DataSpec&)>& change) {
        document.edit(description, [&](Project& project) { change(project.data); });
      }};
  form_->add_text({"Title", "title", "The heading of the report."},
                  bound(
                      document, "Change the title", [](auto& p) -> auto& { return p.title; }));
  add_doubt_fields();
  form_->add_heading("Columns");
  add_count_fields(*form_, access);
  form_->only_if([&document] { return document.project().data.columns.contains(Role::effort); });
  form_->add_number({"Sizes at effort", "data.reference_effort",
                     "Sizes are the counts expected at this effort.", "The usual effort"},
                    {[&document] { return document.project().data.reference_effort; },
                     [access](const std::optional<double>& effort) {
                       access.edit("Change the reference effort",
                                   [&](DataSpec& spec) { spec.reference_effort = effort; });
                     }});
  form_->always();
  add_series_fields(*form_, access);
  add_time_fields(*form_, access);
  form_->only_if([&document] {
    return std::ranges::any_of(document.project().data.table.columns,
                               [](const Column& c) { return !c.doubt.empty(); });
  });
  form_->add_enum<DecimalMark>(
      {"Decimal mark", "data.decimal",
       "Some columns hold numbers such as 1,234 that could be read in two ways.", "Not settled"},
      {[] { return std::nullopt; },
       [access](const std::optional<DecimalMark>& mark) {
         access.edit("Settle the decimal mark", [&](DataSpec& spec) { settle_doubts(spec.table, mark); });
       }});
  form_->always();
  add_filter_fields();
  set_content(splitter, form_);
  show_content();
}

void DataPage::add_doubt_fields() {
  form_->only_if([this] { return has_unchecked_guesses(document()); });
  form_->add_wide(row_of({make_button("I have checked the guesses",
                                      "The table was read rightly. Its warnings about guesses and replicates "
                                      "then leave the problems and the report.",
                                      [this] {
                                        document().edit("Accept how the table was read",
                                                        [this](Project& project) {
                                                          project.data.doubts.clear();
                                                          if (has_replicates(document().validation().data))
                                                            project.data.read.repeats = Repeats::replicates;
                                                        });
                                      }),
                          nullptr}));
  form_->always();
}

std::string DataPage::filter_column() const {
  const DataSpec& spec = document().project().data;
  if (spec.table.index_of(chosen_filter_) || spec.where.contains(chosen_filter_)) return chosen_filter_;
  if (!spec.where.empty()) return spec.where.begin()->first;
  if (!spec.where_not.empty()) return spec.where_not.begin()->first;
  if (spec.columns.contains(Role::species)) return spec.columns.at(Role::species);
  return spec.columns.contains(Role::population) ? spec.columns.at(Role::population) : "";
}

void DataPage::add_filter_fields() {
  const auto spec = [this]() -> const DataSpec& { return document().project().data; };
  const auto keep = [this](const std::optional<Cells>& values) {
    document().edit("Change the filter", [&, column = filter_column()](Project& project) {
      chosen_filter_ = column;
      project.data.where.erase(column);
      project.data.where_not.erase(column);
      if (values && *values != values_in(project.data.table, column)) project.data.where[column] = *values;
    });
  };
  form_->add_heading("Filter");
  form_->add_choice(
      {"By column", "data.where",
       "Keep only the rows that have certain values in a column. Each column can have its own filter."},
      [spec] { return with_blank("None", options_from(names_in(spec().table.columns))); },
      {[this] { return filter_column(); },
       [this](const std::string& column) {
         chosen_filter_ = column;
         if (column.empty())
           document().edit("Remove the filters",
                           [](Project& project) { project.data.where = project.data.where_not = {}; });
         refresh_soon();
       }});
  constexpr std::size_t most_values = 3000;
  form_->only_if([=, this] {
    return !filter_column().empty() && values_in(spec().table, filter_column()).size() <= most_values;
  });
  form_->add_ticks({"Keep", "data.where.values", "The values whose rows are used."},
                   [=, this] { return options_from(values_in(spec().table, filter_column())); },
                   {[=, this] { return kept_values(spec(), filter_column()); }, keep});
  form_->add_wide(row_of(
      {nullptr,
       make_button(
           "Tick all", "Keep every value.", [keep] { keep(std::nullopt); }, Look::quiet),
       make_button(
           "Tick none", "Keep no value, so as to tick a few.", [keep] { keep(Cells{}); }, Look::quiet)}));
  form_->always();
  form_->add_note([spec] { return filters_in_words(spec()); });
}

void DataPage::export_table() {
  ask_to_save(this, "Export the table", "data.csv",
              [csv = to_csv(as_result_table("data", document().project().data.table))](const Path& path) {
                write_file_atomically(path, csv);
              });
}

void DataPage::reveal(const Problem& problem) {
  if (problem.cell) {
    grid_->go_to(*problem.cell);
  } else {
    Page::reveal(problem);
  }
}

void DataPage::refresh() {
  if (lacks_data()) return;
  show_content();
  const Dataset& dataset = document().validation().data;
  grid_->refresh();
  form_->refresh();
  plot_->show_plot(data_plot(dataset));
  decide_->setEnabled(dataset.size() > 0);
  if (is_blank_sheet(document().project())) {
    sentence().say(
        "Type a year, press Tab, type its count and press Enter. After the last, click Fit and decide.");
    return;
  }
  if (dataset.size() > 0 && has_unchecked_guesses(document()))
    return sentence().say(data_in_words(dataset) + " Some of this is a guess; see the warnings below.",
                          Tone::caution);
  sentence().say(dataset.size() > 0
                     ? data_in_words(dataset)
                     : "The table cannot be used yet. The problems below say why; click one to go to it.",
                 dataset.size() > 0 ? Tone::plain : Tone::bad);
}

}  // namespace rookery::ui
