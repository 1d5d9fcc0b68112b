#include "cli/input_options.hpp"

#include <CLI/CLI.hpp>

namespace rookery::cli {
namespace {

template <NamedEnum Enum>
void add_choice(CLI::App& group, const std::string& flag, std::optional<Enum>& value,
                const std::string& help) {
  group
      .add_option_function<std::string>(
          flag, [&value](const std::string& name) { value = from_name<Enum>(name); }, help)
      ->check(CLI::IsMember(names_in(names_of(Enum{}))));
}

}  // namespace

void add_input_options(CLI::App& command, InputRequest& input) {
  ReadOptions& read = input.choices.read;
  TimeOptions& time = input.choices.time;
  command.add_option("FILE", input.file, "A project, or a table: CSV, text in columns, xlsx, xls or ods")
      ->required();
  CLI::App& columns = *command.add_option_group(
      "Columns", R"(Guessed unless given; "none" gives a role to no column, and "a + b" to several)");
  for (const auto& entry : names_of(Role{})) {
    const auto choose = [&input, role = entry.value](const std::string& name) {
      input.choices.roles[role] = name == "none" ? "" : name;
    };
    columns
        .add_option_function<std::string>("--" + std::string(entry.name), choose, std::string(entry.label))
        ->type_name("COLUMN");
  }
  columns
      .add_option("--covariate", input.choices.covariates,
                  "A covariate for the default models; may be repeated")
      ->type_name("COLUMN")
      ->allow_extra_args(false);
  add_choice(columns, "--count-kind", input.count_kind,
             "Whether the counts are in the harvest's units, or an index");
  columns.add_option("--reference-effort", input.reference_effort,
                     "Sizes are the counts expected at this effort");
  columns
      .add_option("--where", input.where,
                  "Keep the rows with this value or, with !=, leave them out; may be repeated")
      ->type_name("COLUMN=VALUE")
      ->allow_extra_args(false);
  CLI::App& reading = *command.add_option_group("Reading", "Worked out from the file unless given");
  reading.add_option("--sheet", read.sheet, "A workbook's sheet, by name");
  reading.add_option("--encoding", read.encoding, "For example UTF-8 or windows-1252");
  add_choice(reading, "--separator", read.separator, "What stands between cells");
  add_choice(reading, "--decimal", read.decimal, "The decimal mark");
  reading.add_option("--header-line", read.header_line, "The line of the column names; 0 if there is none");
  add_choice(reading, "--layout", read.layout, "How the counts are arranged");
  reading.add_option("--missing", read.missing, "Another spelling of a missing value; may be repeated")
      ->allow_extra_args(false);
  reading
      .add_option("--not-missing", read.not_missing,
                  "A number that is real, though it looks like a code; may be repeated")
      ->allow_extra_args(false);
  add_choice(reading, "--count-scale", read.count_scale, "Whether the counts are logarithms");
  add_choice(reading, "--se-scale", read.se_scale, "Whether the standard errors are on the log scale");
  add_choice(reading, "--repeats", read.repeats, "What several rows of a series at one time are");
  add_choice(reading, "--absences", read.absences, "What it means that a species has no row for a visit");
  reading
      .add_option("--join", read.join,
                  "A file of the stock's catches, indices or errors, or \"none\"; may be repeated")
      ->type_name("FILE")
      ->allow_extra_args(false);
  reading.add_option("--time-step", time.step, "The length of one model step, in the time column's units");
  add_choice(reading, "--season-year", time.season_year, "Which year a season such as 1998/99 counts as");
  add_choice(reading, "--date-unit", time.date_unit, "What dates are counted in");
  reading.add_option("--first-month", time.first_month,
                     "The month, from 1 to 12, in which a year of dates begins");
}

}  // namespace rookery::cli
