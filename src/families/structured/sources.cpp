#include "families/structured/sources.hpp"

#include <numeric>

#include "base/text.hpp"
#include "families/structured/marks.hpp"

namespace rookery::structured {
namespace {

Source counts_from(Dataset data, const ErrorStructure& errors, Selection classes, const std::string& path,
                   Problems& remarks) {
  Counts counts{
      {errors, make_series(data, {"", populations_in(data).front().rows}, {}, errors, path, remarks)},
      std::optional(std::move(data)),
      std::move(classes)};
  Source source{"", true, 0, {}, {}};
  const Series& series = counts.layout.series;
  for (const Count& count : series.counts)
    source.data.push_back({series.timeline.times[count.step], count.size.value});
  source.times = {series.timeline.times.front(), series.timeline.times.back()};
  source.content = std::move(counts);
  return source;
}

Source read_further_counts(const SourceTable& table, const Classes& classes, Problems& remarks) {
  DataSpec spec{.table = table.table(), .time = {table.step()}};
  Cells times;
  for (std::size_t row = 0; row < spec.table.rows(); ++row) times.push_back(exact_text(table.time(row)));
  spec.table.columns[table.column("time")].cells = std::move(times);
  for (const Role role : {Role::time, Role::count, Role::se, Role::cv}) {
    // In the main table, a standard error with a usual name belongs to the main count.
    const bool is_own =
        role <= Role::count || !table.spec().table.empty() || table.spec().columns.contains(name_of(role));
    if (table.has(name_of(role)) && is_own)
      spec.columns[role] = spec.table.columns[table.column(name_of(role))].name;
  }
  const bool has_errors = spec.columns.size() > 2;
  const Selection counted = classes.select(table.spec().classes, table.place() + ".classes");
  // The window would look for a problem's cell in the main table, so each is placed at the source instead.
  const auto relocated = [&](const Problem& problem) {
    return Problem{problem.severity, table.place(), problem.cell ? problem.text() : problem.message};
  };
  Problems own;
  try {
    Dataset data(spec, own);
    throw_on_error(own);
    const ErrorStructure errors = resolve_errors(
        ObservationSpec{table.spec().error, table.spec().robust, has_errors ? SeMode::known : SeMode::ignore},
        std::nullopt, data, table.place());
    Source source = counts_from(std::move(data), errors, counted, table.place(), own);
    std::ranges::transform(own, std::back_inserter(remarks), relocated);
    return source;
  } catch (const InputError& error) {
    throw InputError({relocated(*std::ranges::find(error.problems(), Severity::error, &Problem::severity))});
  }
}

void read_composition(const SourceTable& table, const Classes& classes, Source& source, Problems& remarks) {
  Composition composition;
  std::vector<std::size_t>& columns = composition.columns;
  Cells unused;
  Selection covered;
  for (const std::size_t column : table.other_columns()) {
    const std::string& name = table.table().columns[column].name;
    const std::optional<Selection> group = table.classes_named(name, false);
    if (!group) unused.push_back(name);
    if (!group) continue;
    if (std::ranges::find_first_of(*group, covered) != group->end())
      throw InputError(table.place(), "the column {} covers a class that another column does.",
                       in_quotes(name));
    covered.insert(covered.end(), group->begin(), group->end());
    composition.groups.push_back(*group);
    columns.push_back(column);
  }
  if (columns.size() < 2) {
    throw InputError(
        table.place(),
        "a composition needs two or more columns that are named after classes ({}), or labelled as such.",
        listed(classes.choices()));
  }
  if (!unused.empty() && !table.spec().table.empty())
    remarks.warn(table.place(), "no class is called {}, so that is not used.", listed(unused));
  for (std::size_t row = 0; row < table.table().rows(); ++row) {
    std::vector<double> numbers =
        mapped(columns, [&](std::size_t column) { return table.whole(row, column); });
    if (std::ranges::all_of(numbers, [](double number) { return std::isnan(number); })) continue;
    double remaining = sum(numbers);
    if (std::isnan(remaining))
      table.refuse(row, columns.front(), "a sample needs a number in each of its columns; write 0 for none.");
    for (std::size_t group = 0; group + 1 < columns.size() && remaining > 0; remaining -= numbers[group++]) {
      source.data.emplace_back(binomial_datum(table.time(row), numbers[group], remaining)).row = row;
      composition.group_of.push_back(group);
    }
  }
  source.content = std::move(composition);
}

void read_productivity(const SourceTable& table, const Classes& classes, Source& source) {
  const Selection breeders = classes.breeders();
  Productivity content;
  for (std::size_t row = 0; row < table.table().rows(); ++row) {
    const double young = table.whole(row, "young");
    const double broods = table.amount(row, table.column("broods"));
    if (std::isnan(young) || (young == 0 && broods == 0)) continue;
    if (!(broods > 0))
      table.refuse(row, table.column("broods"), "young need the number of broods that they came from.");
    source.data.push_back({.time = table.time(row), .value = young, .trials = broods, .row = row});
    Selection& parents = content.classes.emplace_back(table.classes_at(row, false, breeders));
    std::erase_if(parents, [&](std::size_t i) { return classes.is_male(i); });
    if (!parents.empty() && std::ranges::includes(breeders, parents)) continue;
    if (table.has("class")) table.refuse(row, table.column("class"), "only adults have broods.");
    throw InputError(table.place() + ".classes", "only adults have broods.");
  }
  source.content = std::move(content);
}

void set_weight(Source& source, double weight, const std::string& place) {
  if (!Interval{1e-6, 1e6}.contains(weight))
    throw InputError(place, "must be above 0. At 1 the data count as they stand.");
  for (Datum& datum : source.data) datum.weight = weight;
}

void warn_of_unused_columns(const SourceTable& table, Problems& remarks) {
  // The import reports the main table's, and a composition its own.
  if (table.spec().table.empty() || table.spec().kind == SourceKind::composition) return;
  std::vector<std::size_t> columns = table.other_columns();
  if (table.spec().kind == SourceKind::m_array) {
    for (const auto& [time, column] : recapture_columns(table)) std::erase(columns, column);
  }
  const Cells names =
      mapped(columns, [&](std::size_t column) { return in_quotes(table.table().columns[column].name); });
  if (!names.empty())
    remarks.warn(table.place(), "it does not use the {} {}. Rows that differ only there are fitted alike.",
                 names.size() == 1 ? "column" : "columns", listed(names, 8));
}

/// Says which class each word of the table was taken for, since a wrong match gives a plausible wrong rate.
void remark_on_labels(const SourceTable& table, const Classes& classes, Problems& remarks) {
  if (!table.has("class")) return;
  const bool are_marks =
      table.spec().kind == SourceKind::m_array || table.spec().kind == SourceKind::histories;
  Cells matches;
  for (const std::string& label : distinct(*table.table().columns[table.column("class")].cells)) {
    Selection named = table.classes_named(label, are_marks).value_or(Selection{});
    if (named.empty()) continue;
    if (are_marks) named.erase(named.begin() + 1, named.end());
    const bool is_young = named.front() == classes.size();
    if (!is_young && named.size() == 1 && classes.name(named.front()) == label) continue;
    matches.push_back(fmt::format(
        "{} is {}", in_quotes(label),
        is_young ? "the young of the year"
                 : "the class " + listed(mapped(named, [&](std::size_t i) { return classes.name(i); }), 4)));
    if (is_young && contains(classes.names, label) && !table.spec().labels.contains(label))
      remarks.warn(table.place() + ".labels",
                   "{0} is taken for the young of the year, though the model has a stage {0} too. Say which "
                   "it stands for.",
                   in_quotes(label));
  }
  if (!matches.empty())
    remarks.note(table.place() + ".labels", "in {}, {}.", in_quotes(table.spec().name), listed(matches, 8));
}

void read_examinations(const SourceTable& table, const Classes& classes, Source& source) {
  Examinations content{{}, table.spec().lethal, find_named(error_forms(), table.spec().error)};
  if (content.error == nullptr || content.error->has_df)
    throw InputError(table.place() + ".error",
                     "must be an error without degrees of freedom, such as lognormal or negative_binomial.");
  std::vector<std::size_t> rows(table.table().rows());
  std::iota(rows.begin(), rows.end(), 0);
  std::ranges::stable_sort(rows, {}, [&](std::size_t row) { return table.time(row); });
  for (const std::size_t row : rows) {
    Examinations::Row own{table.time(row), 0, table.classes_at(row, false, classes.select({}, "")),
                          std::fmax(0, table.whole(row, "released")),
                          std::fmax(0, table.whole(row, "examined"))};
    if (own.released > 0 && own.classes.size() > 1)
      table.refuse(row, table.column("released"), "a release needs a row of its own for each class.");
    const double recaptured = table.whole(row, "recaptured");
    if (recaptured > own.examined)
      table.refuse(row, table.column("recaptured"), "more were recaptured than were examined.");
    if (own.examined > 0 && !std::isnan(recaptured)) {
      own.recaptures = source.data.size();
      source.data.emplace_back(binomial_datum(own.time, recaptured, own.examined)).row = row;
    }
    if (const double effort = table.has("effort") ? table.amount(row, table.column("effort")) : 0;
        effort > 0 && !std::isnan(table.whole(row, "examined"))) {
      if (!content.error->allows(own.examined))
        table.refuse(row, table.column("examined"),
                     fmt::format("0 cannot come from a {} error. Choose negative_binomial or poisson.",
                                 content.error->name));
      own.catch_at_effort = source.data.size();
      source.data.push_back({.time = own.time, .value = own.examined, .trials = effort, .row = row});
    }
    source.times = {std::min(source.times.lower, own.time), own.time};
    content.rows.push_back(std::move(own));
  }
  source.content = std::move(content);
}

}  // namespace

Datum binomial_datum(double time, double successes, double trials) {
  return {time, successes, trials, 0,
          log_gamma(trials + 1) - log_gamma(successes + 1) - log_gamma(trials - successes + 1)};
}

Source read_main_counts(const StructuredSpec& spec, const Classes& classes, const Dataset& data,
                        const std::string& path, Problems& remarks) {
  const ErrorStructure errors =
      resolve_errors(spec.observation, spec.exact_counts ? spec.process : std::nullopt, data, path);
  Source source = counts_from(data, errors, classes.select(spec.counted, path + ".counted"), path, remarks);
  source.data.front().is_scored = !spec.exact_counts;
  set_weight(source, spec.count_weight, path + ".count_weight");
  source.used = spec.use_counts;
  return source;
}

Source read_source(const SourceSpec& spec, const Classes& classes, const Dataset& data,
                   const std::string& place, Problems& remarks) {
  const SourceTable table(spec, classes, data, place);
  if (!Interval{0, 0.99}.contains(spec.robust.value_or(0)))
    throw InputError(place + ".robust", "must be a share from 0 to below 1, such as 0.01.");
  Source source{"", true, spec.robust.value_or(0), {}, {}};
  switch (spec.kind) {
    case SourceKind::counts:
      source = read_further_counts(table, classes, remarks);
      break;
    case SourceKind::composition:
      read_composition(table, classes, source, remarks);
      break;
    case SourceKind::m_array:
      read_m_array(table, classes, source, remarks);
      break;
    case SourceKind::histories:
      read_histories(table, classes, source, remarks);
      break;
    case SourceKind::productivity:
      read_productivity(table, classes, source);
      break;
    case SourceKind::examined:
      read_examinations(table, classes, source);
      break;
  }
  if (source.data.empty()) throw InputError(place, "its table holds nothing that can be fitted.");
  for (const Datum& datum : source.data)
    source.times = {std::min(source.times.lower, datum.time), std::max(source.times.upper, datum.time)};
  if (!spec.skipped.empty() && !std::holds_alternative<Marks>(source.content))
    throw InputError(place + ".skipped",
                     "is only for an m-array or capture histories. In other tables, leave the cells empty.");
  set_weight(source, spec.weight, place + ".weight");
  warn_of_unused_columns(table, remarks);
  remark_on_labels(table, classes, remarks);
  source.name = spec.name;
  source.used = spec.use;
  return source;
}

}  // namespace rookery::structured
