#include <fmt/format.h>

#include "base/limits.hpp"
#include "project/schema.hpp"
#include "table/derived_columns.hpp"

namespace rookery::json {
namespace {

/// A cell is a JSON number only if that gives back the very same text.
Json write_cells(const Cells& cells) {
  Json list = Json::array();
  for (const std::string& cell : cells) {
    const std::optional<double> number = parse_number(cell);
    list.push_back(number && exact_text(*number) == cell ? write(*number) : Json(cell));
  }
  return list;
}

Cells read_cells(const Json& json, const std::string& path) {
  Cells cells;
  const auto add = [&](const Json& cell) {
    if (cell.is_structured() || cell.is_boolean())
      wrong_type(cell, fmt::format("{}[{}]", path, cells.size()), "a number or text");
    cells.push_back(cell.is_number() ? exact_text(cell.get<double>())
                                     : (cell.is_null() ? "" : cell.get<std::string>()));
  };
  if (!json.is_array()) add(json);
  if (json.is_array()) std::for_each(json.begin(), json.end(), add);
  return cells;
}

/// Cells, as against a list of names.
struct CellList {
  Cells cells;
};

struct ColumnRoles {
  Roles roles;
  Cells covariates;
};

}  // namespace

/// A role may have one column or a list of them.
template <>
struct Codec<ColumnRoles> {
  static ColumnRoles read(const Json& json, const std::string& path) {
    if (!json.is_object()) wrong_type(json, path, "an object in { }");
    ColumnRoles columns;
    for (const auto& item : json.items()) {
      const std::string at = member_path(path, item.key());
      const Cells names = item.value().is_array() ? json::read<Cells>(item.value(), at)
                                                  : Cells{json::read<std::string>(item.value(), at)};
      if (item.key() == "covariate") {
        columns.covariates = names;
      } else {
        columns.roles[json::read<Role>(item.key(), at)] = name_for_several(names);
      }
    }
    return columns;
  }
  static Json write(const ColumnRoles& columns) {
    Json object = json::write(columns.roles);
    if (!columns.covariates.empty()) object["covariate"] = columns.covariates;
    return object;
  }
};

template <>
struct Codec<CellList> {
  static CellList read(const Json& json, const std::string& path) { return {read_cells(json, path)}; }
  static Json write(const CellList& list) { return write_cells(list.cells); }
};

template <>
struct Codec<Shared<Cells>> {
  static Shared<Cells> read(const Json& json, const std::string& path) { return read_cells(json, path); }
  static Json write(const Shared<Cells>& cells) { return write_cells(*cells); }
};

void fields(auto& io, Is<Column> auto& column) {
  io.required("name", column.name);
  io("doubt", column.doubt);
  io.required("cells", column.cells);
}

template <>
struct Codec<Table> {
  static Table read(const Json& json, const std::string& path) {
    Table table{json::read<std::vector<Column>>(json, path)};
    if (table.rows() > limits::rows || table.columns.size() > limits::columns)
      throw InputError(path, "has more than {} rows or {} columns.", limits::rows, limits::columns);
    if (distinct(names_in(table.columns)).size() != table.columns.size())
      throw InputError(path, "has two columns of one name.");
    for (const Column& column : table.columns) {
      if (column.cells->size() == table.rows()) continue;
      throw InputError(path, "the column {} has {}, but the first has {}.", in_quotes(column.name),
                       counted(column.cells->size(), "cell"), table.rows());
    }
    return table;
  }
  static Json write(const Table& table) { return json::write(table.columns); }
};

void fields(auto& io, Is<ReadOptions> auto& options) {
  io("sheet", options.sheet);
  io("encoding", options.encoding);
  io("separator", options.separator);
  io("decimal", options.decimal);
  io("header_line", options.header_line);
  io("layout", options.layout);
  io("missing", options.missing);
  io("not_missing", options.not_missing);
  io("count_scale", options.count_scale);
  io("se_scale", options.se_scale);
  io("repeats", options.repeats);
  io("absences", options.absences);
  io("join", options.join);
}

void fields(auto& io, Is<FurtherTable> auto& further) {
  io.required("name", further.name);
  io("file", further.file);
  io("read", further.read);
  io("table", further.table);
}

namespace {

/// The members of a DataSpec that a file writes in another form.
struct DataLists {
  ColumnRoles columns;
  std::map<std::string, CellList> where, where_not;
};

void data_fields(auto& io, auto& data, DataLists& lists) {
  io("file", data.file);
  io("read", data.read);
  io("columns", lists.columns);
  io("where", lists.where);
  io("where_not", lists.where_not);
  io("exclude", data.exclude);
  io("time_step", data.time.step);
  io("season_year", data.time.season_year);
  io("date_unit", data.time.date_unit);
  io("first_month", data.time.first_month);
  io("count_kind", data.count_kind);
  io("reference_effort", data.reference_effort);
  io("doubts", data.doubts);
  io("table", data.table);
  io("tables", data.tables);
}

}  // namespace

DataSpec Codec<DataSpec>::read(const Json& json, const std::string& path) {
  DataSpec data;
  DataLists lists;
  ObjectReader reader(json, path);
  data_fields(reader, data, lists);
  reader.finish();
  data.columns = std::move(lists.columns.roles);
  data.covariates = std::move(lists.columns.covariates);
  for (auto& [column, kept] : lists.where) data.where[column] = std::move(kept.cells);
  for (auto& [column, dropped] : lists.where_not) data.where_not[column] = std::move(dropped.cells);
  return data;
}

Json Codec<DataSpec>::write(const DataSpec& data) {
  DataLists lists{{data.columns, data.covariates}, {}, {}};
  for (const auto& [column, kept] : data.where) lists.where[column] = {kept};
  for (const auto& [column, dropped] : data.where_not) lists.where_not[column] = {dropped};
  ObjectWriter writer;
  data_fields(writer, data, lists);
  return writer.take();
}

void fields(auto& io, Is<Goal> auto& goal) {
  io.required("of", goal.of);
  io("make", goal.make);
  io("weight", goal.weight);
}

void fields(auto& io, Is<Objectives> auto& objectives) {
  io.required("goals", objectives.goals);
  io("limits", objectives.limits);
}

void fields(auto& io, Is<ProjectionSettings> auto& projection) {
  io("years", projection.years);
  io("scenarios", projection.scenarios);
  io("bins", projection.bins);
  io("quasi_extinction", projection.quasi_extinction);
  io("demographic", projection.demographic);
  io("adults_only", projection.adults_only);
  io("start", projection.start);
  io("guessed_threshold", projection.guessed_threshold);
}

void fields(auto& io, Is<Action> auto& action) {
  io.required("name", action.name);
  io.required("costs", action.costs);
}

void fields(auto& io, Is<DecisionSettings> auto& decision) {
  io.required("trend_limits", decision.trend_limits);
  io.required("states", decision.states);
  io.required("actions", decision.actions);
  io.added("accepted", decision.accepted);
}

void fields(auto& io, Is<AdviceSettings> auto& advice) {
  io("recovery_factor", advice.recovery_factor);
  io("r_max", advice.r_max);
  io("generation_time", advice.generation_time);
  io("risk_limit", advice.risk_limit);
  io.added("least_share", advice.least_share, AdviceSettings{}.least_share);
  io.added("weights", advice.weights);
  io("missed_allee_cost", advice.missed_allee_cost);
  io("false_alarm_cost", advice.false_alarm_cost);
  io.added("model", advice.model);
}

void fields(auto& io, Is<TrendSettings> auto& trends) {
  io("from", trends.from);
  io("to", trends.to);
  io("base", trends.base);
}

void fields(auto& io, Is<CheckSettings> auto& checks) { io("hindcast_years", checks.hindcast_years); }

namespace {

void project_fields(auto& io, auto& project) {
  io("title", project.title);
  io("data", project.data);
  io("models", project.models);
  io("sampler", project.sampler);
  io("projection", project.projection);
  io("objectives", project.objectives);
  io("decision", project.decision);
  io("advice", project.advice);
  io("checks", project.checks);
  io("conditions", project.conditions);
  io.added("trends", project.trends);
}

}  // namespace

Project Codec<Project>::read(const Json& json, const std::string& path) {
  ObjectReader reader(json, path);
  int format = current_format;
  reader.required("format", format);
  if (format > current_format) {
    throw InputError("format",
                     "is {}, so a newer release of Rookery wrote this project; this one reads up to format "
                     "{}. Update Rookery to open it.",
                     format, current_format);
  }
  if (format < 1) throw InputError("format", "must be {}, but is {}.", current_format, format);
  Project project;
  project_fields(reader, project);
  reader.find("results");
  reader.finish();
  return project;
}

Json Codec<Project>::write(const Project& project) {
  ObjectWriter writer;
  writer("format", current_format);
  project_fields(writer, project);
  return writer.take();
}

}  // namespace rookery::json
