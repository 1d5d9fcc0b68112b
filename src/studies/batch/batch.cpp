#include "studies/batch/batch.hpp"

#include "base/checksum.hpp"
#include "base/text.hpp"
#include "model/starter.hpp"
#include "project/project_file.hpp"
#include "project/settings_checks.hpp"

namespace rookery {
namespace {

void scale_by_largest_count(DataSpec& data) {
  Problems faults;
  const Dataset series(data, faults);
  throw_on_error(faults);
  double largest = 0;
  for (std::size_t i = 0; i < series.size(); ++i) largest = std::fmax(largest, series.number(Role::count, i));
  if (largest == 0)
    throw InputError("data.columns.count", "no count is above 0, so the series cannot be scaled.");
  for (const Role role : {Role::count, Role::se, Role::harvest}) {
    if (!series.has(role)) continue;
    Cells cells(data.table.rows());
    for (std::size_t i = 0; i < series.size(); ++i) {
      if (const double value = series.number(role, i); !std::isnan(value))
        cells[series.table_row(i)] = exact_text(value / largest);
    }
    find_named(data.table.columns, series.column_name(role))->cells = std::move(cells);
  }
}

/// The columns, filters and options must hold for the table as a whole, whatever is in its cells.
void check_shared_settings(const Project& project) {
  Problems faults;
  const Dataset whole(project.data, faults);
  std::erase_if(faults,
                [](const Problem& problem) { return problem.cell || !problem.place.starts_with("data."); });
  merge(faults,
        check_settings(project, project.data.time.step.value_or(whole.size() > 0 ? whole.time_step() : 1)));
  std::erase_if(faults,
                [&](const Problem& problem) { return problem.place == "models" && project.models.empty(); });
  throw_on_error(faults);
}

/// Nothing if those rows have two values.
std::optional<std::string> only_label(const Cells& cells, const std::vector<std::size_t>& rows) {
  std::string_view label;
  for (const std::size_t row : rows) {
    const std::string_view own = trimmed(cells[row]);
    if (label.empty()) label = own;
    if (!own.empty() && own != label) return std::nullopt;
  }
  return std::string(label);
}

}  // namespace

Batch::Batch(Project project, std::string by, bool scaled)
    : project_(std::move(project)), by_(std::move(by)), scaled_(scaled) {
  DataSpec& data = project_.data;
  const Column* column = find_named(data.table.columns, by_);
  if (column == nullptr) throw InputError({no_such_column(data.table, "--by", by_)});
  std::erase_if(data.columns,
                [&](const auto& role) { return role.second == by_ && holds_labels(role.first); });
  for (const auto& [role, name] : data.columns) {
    if (name == by_)
      throw InputError("--by", "{} is the {}, and cannot name the series too.", in_quotes(by_),
                       name_of(role));
  }
  if (scaled && !data.columns.contains(Role::count)) throw InputError("--scale", "needs a column of counts.");
  if (!data.tables.empty())
    throw InputError("data.tables", "a batch cannot split further tables among its series.");
  check_shared_settings(project_);
  std::map<std::string, std::size_t> numbers;
  for (const std::size_t row : kept_rows(data)) {
    const auto [found, is_new] = numbers.emplace((*column->cells)[row], names_.size());
    if (is_new) names_.push_back(found->first);
    rows_.resize(names_.size());
    rows_[found->second].push_back(row);
  }
  if (data.columns.contains(Role::species)) {
    const Cells& species = *find_named(data.table.columns, data.columns.at(Role::species))->cells;
    const auto is_of_one_species = [&](const std::vector<std::size_t>& rows) {
      return std::ranges::all_of(rows,
                                 [&](std::size_t row) { return species[row] == species[rows.front()]; });
    };
    if (std::ranges::all_of(rows_, is_of_one_species)) data.columns.erase(Role::species);
  }
}

Project Batch::project_of(std::size_t series) const {
  Project own = project_;
  own.title = fmt::format("{} {}{}", by_, names_[series], scaled_ ? ", divided by its largest count" : "");
  own.data = {.table = project_.data.table.with_rows(rows_[series]),
              .columns = project_.data.columns,
              .time = project_.data.time,
              .covariates = project_.data.covariates,
              .count_kind = project_.data.count_kind,
              .reference_effort = project_.data.reference_effort,
              .doubts = project_.data.doubts};
  own.data.read.repeats = project_.data.read.repeats;
  own.data.read.not_missing = project_.data.read.not_missing;
  if (names_[series].empty())
    throw InputError(
        {own.data.table.problem_at({0, own.data.table.index_of(by_).value()}, "this row names no series.")});
  if (scaled_) scale_by_largest_count(own.data);
  if (!own.models.empty()) return own;
  Problems faults;
  const Dataset data(own.data, faults);
  throw_on_error(faults);
  own.models = usual_candidates(data);
  return own;
}

std::map<std::string, std::string> Batch::labels_of(std::size_t series) const {
  std::map<std::string, std::string> labels;
  for (const Column& column : project_.data.table.columns) {
    if (const std::optional<std::string> label = only_label(*column.cells, rows_[series]))
      labels[column.name] = *label;
  }
  return labels;
}

void Batch::check_can_group_by(const std::string& column) const {
  const Column* found = find_named(project_.data.table.columns, column);
  if (found == nullptr) throw InputError({no_such_column(project_.data.table, "--group-by", column)});
  for (std::size_t series = 0; series < size(); ++series) {
    if (!only_label(*found->cells, rows_[series]))
      throw InputError("--group-by",
                       "{} has several values in the series {}, so it cannot sort the series into groups.",
                       in_quotes(column), in_quotes(names_[series]));
  }
}

std::string Batch::fingerprint(std::string_view made_by) const {
  // Where the table lies, and what the project is called, change no number.
  Project essence = project_;
  essence.title.clear();
  essence.data.file.clear();
  essence.data.doubts.clear();
  return checksum_of(fmt::format("{}\n{}\n{}\n{}", made_by, by_, scaled_, project_text(essence)));
}

}  // namespace rookery
