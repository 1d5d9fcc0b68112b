#include "families/structured/source_table.hpp"

#include "base/text.hpp"
#include "table/numbers.hpp"

namespace rookery::structured {

const std::vector<Quantity>& quantities_of(SourceKind kind) {
  static const Quantity time{"time", "Time", {"year", "occasion", "season"}};
  static const Quantity of_class{"class", "Class", {"age", "stage"}, false};
  static const std::map<SourceKind, std::vector<Quantity>> catalogue{
      {SourceKind::counts,
       {time,
        {"count", "Count", {"counts", "number", "pups", "index"}},
        {"se", "Standard error", {}, false},
        {"cv", "CV", {}, false}}},
      {SourceKind::composition, {time}},
      {SourceKind::m_array,
       {{"time", "Time of release", {"release", "year", "occasion"}},
        {"released", "Released", {"releases"}, false},
        {"never", "Never seen again", {}, false},
        of_class}},
      {SourceKind::histories,
       {{"history", "History", {"ch"}}, {"frequency", "Frequency", {"freq"}, false}, of_class}},
      {SourceKind::productivity,
       {time,
        {"young", "Young", {"fledglings", "offspring", "chicks"}},
        {"broods", "Broods", {"nests", "litters", "females"}},
        of_class}},
      {SourceKind::examined,
       {time,
        of_class,
        {"examined", "Examined", {"caught"}},
        {"recaptured", "Recaptured", {"recaptures"}, false},
        {"released", "Released", {"releases"}, false},
        {"effort", "Effort", {}, false}}}};
  return catalogue.at(kind);
}

std::optional<std::size_t> column_for(const Quantity& quantity, const SourceSpec& spec, const Table& table) {
  if (const auto named = spec.columns.find(std::string(quantity.name)); named != spec.columns.end())
    return table.index_of(named->second);
  std::vector<std::string_view> usual{quantity.name};
  usual.insert(usual.end(), quantity.synonyms.begin(), quantity.synonyms.end());
  for (const std::string_view name : usual) {
    const auto found =
        std::ranges::find(table.columns, name, [](const Column& column) { return ascii_lower(column.name); });
    if (found != table.columns.end()) return static_cast<std::size_t>(found - table.columns.begin());
  }
  return std::nullopt;
}

SourceKind likely_kind(const Table& table) {
  using enum SourceKind;
  for (const auto& [kind, telling] : {std::pair(histories, "history"),
                                      {examined, "examined"},
                                      {m_array, "released"},
                                      {m_array, "never"},
                                      {productivity, "broods"},
                                      {counts, "count"}}) {
    if (column_for(*find_named(quantities_of(kind), telling), {}, table)) return kind;
  }
  return table.columns.size() > 2 ? composition : counts;
}

std::optional<Table> table_for(const SourceSpec& spec, const Dataset& data) {
  if (!spec.table.empty()) {
    const FurtherTable* further = find_named(data.further_tables(), spec.table);
    return further == nullptr ? std::nullopt : std::optional(further->table);
  }
  auto rows = mapped(data.all_rows(), [&](std::size_t i) { return data.table_row(i); });
  std::ranges::sort(rows);
  return data.table().with_rows(rows);
}

SourceTable::SourceTable(const SourceSpec& spec, const Classes& classes, const Dataset& data,
                         std::string place)
    : spec_(spec),
      classes_(classes),
      place_(std::move(place)),
      step_(data.time_step()),
      table_(table_for(spec, data).value_or(Table{})) {
  if (table_.rows() == 0)
    throw InputError(place_ + ".table", "the project has no table {} with rows.{}", in_quotes(spec.table),
                     suggestion(spec.table, names_in(data.further_tables())));
  if (table_.source.empty()) table_.source = spec.table;
  const std::vector<Quantity>& quantities = quantities_of(spec.kind);
  for (const auto& [quantity, column] : spec.columns) {
    const std::string at = fmt::format("{}.columns.{}", place_, quantity);
    if (find_named(quantities, quantity) == nullptr)
      throw InputError(at, "this kind of source has only {}.", listed(names_in(quantities)));
    if (!column.empty() && !table_.index_of(column))
      throw InputError(at, "its table has no column {}.{}", in_quotes(column),
                       suggestion(column, names_in(table_.columns)));
  }
  for (const Quantity& quantity : quantities) {
    std::optional<std::size_t> column = column_for(quantity, spec, table_);
    if (!column && quantity.name == "time" && spec.table.empty())
      column = table_.index_of(data.column_name(Role::time));
    if (column) columns_[quantity.name] = *column;
    if (column || !quantity.required) continue;
    throw InputError(fmt::format("{}.columns.{}", place_, quantity.name),
                     "it is not clear which column holds the {}. Choose one of {}.",
                     ascii_lower(quantity.label), listed(names_in(table_.columns), 12));
  }
  for (const auto& [label, names] : spec.labels)
    static_cast<void>(classes.select(names, fmt::format("{}.labels.{}", place_, label), true));
}

std::vector<std::size_t> SourceTable::other_columns() const {
  std::vector<std::size_t> others;
  for (std::size_t c = 0; c < table_.columns.size(); ++c) {
    if (!table_.columns[c].name.empty() &&
        std::ranges::none_of(columns_, [c](const auto& held) { return held.second == c; }))
      others.push_back(c);
  }
  return others;
}

void SourceTable::refuse(std::size_t row, std::size_t column, const std::string& message) const {
  // Without its cell, which the window would look for in the main table.
  throw InputError(place_, table_.problem_at({row, column}, message).text());
}

double SourceTable::number(std::size_t row, std::size_t column) const {
  const std::string& cell = table_.cell(row, column);
  if (!table_.columns[column].doubt.empty()) refuse(row, column, table_.columns[column].doubt);
  if (cell.empty() || spells_missing(cell)) return no_value;
  const std::optional<double> value = parse_number(cell);
  if (!value || abs(*value) > 1e12)
    refuse(row, column, fmt::format("{} is not a usable number.", in_quotes(cell)));
  return *value;
}

double SourceTable::amount(std::size_t row, std::size_t column) const {
  const double value = number(row, column);
  if (value < 0) refuse(row, column, fmt::format("must not be negative, but is {}.", value));
  return value;
}

double SourceTable::whole(std::size_t row, std::size_t column) const {
  const double value = amount(row, column);
  if (value > std::floor(value))
    refuse(row, column, fmt::format("must be a whole number of animals, but is {}.", value));
  return value;
}

double SourceTable::whole(std::size_t row, std::string_view quantity) const {
  return has(quantity) ? whole(row, column(quantity)) : no_value;
}

double SourceTable::time(std::size_t row) const {
  const double occasion = number(row, column("time"));
  if (std::isnan(occasion)) refuse(row, column("time"), "this row has no time.");
  return time_of(occasion);
}

double SourceTable::time_of(double occasion) const {
  return spec_.first_time ? *spec_.first_time + (occasion - 1) * step_ : occasion;
}

std::optional<Selection> SourceTable::classes_named(const std::string& label, bool young_allowed) const {
  if (spec_.labels.contains(label))
    return classes_.select(spec_.labels.at(label), fmt::format("{}.labels.{}", place_, label), young_allowed);
  const std::string lower = ascii_lower(label);
  const bool means_newborn = contains(
      split("juvenile juveniles young chick chicks nestling nestlings fledgling fledglings", ' '), lower);
  // Animals marked under such a name have not yet lived to a census, whatever the first stage is called.
  if (means_newborn && young_allowed && classes_.has_young) return Selection{classes_.size()};
  for (const std::string& name : {label, lower, lower + "s"}) {
    if (std::optional<Selection> found = classes_.select_known({name}, young_allowed)) return found;
  }
  return std::nullopt;
}

Selection SourceTable::classes_at(std::size_t row, bool young_allowed, const Selection& usual) const {
  if (!has("class"))
    return spec_.classes.empty() ? usual : classes_.select(spec_.classes, place_ + ".classes", young_allowed);
  const std::string& label = table_.cell(row, column("class"));
  const std::optional<Selection> named = classes_named(label, young_allowed);
  if (!named) {
    refuse(row, column("class"),
           fmt::format("{} is not a class of the model, which has {}. Say which it stands for.",
                       in_quotes(label), listed(classes_.choices(young_allowed))));
  }
  return *named;
}

}  // namespace rookery::structured
