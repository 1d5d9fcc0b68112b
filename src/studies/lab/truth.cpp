#include "studies/lab/truth.hpp"

#include <fmt/format.h>

#include "base/checksum.hpp"
#include "base/limits.hpp"
#include "project/json.hpp"

namespace rookery {
namespace json {

template <>
struct Schema<TrueValue> {
  static void fields(auto& io, auto& parameter) {
    io.required("name", parameter.name);
    io.required("value", parameter.value);
  }
};

template <>
struct Schema<TrueTrajectory> {
  static void fields(auto& io, auto& trajectory) {
    io("name", trajectory.name);
    io.required("times", trajectory.times);
    io.required("sizes", trajectory.sizes);
    io.required("expected_counts", trajectory.expected_counts);
    io("catastrophes", trajectory.catastrophes);
  }
};

template <>
struct Schema<Truth> {
  static void fields(auto& io, auto& truth) {
    io.required("model", truth.model);
    io.required("fingerprint", truth.fingerprint);
    io.required("parameters", truth.parameters);
    io.required("populations", truth.populations);
  }
};

}  // namespace json

std::string fingerprint_of_counts(const DataSpec& data) {
  std::string text;
  for (const auto& [role, name] : data.columns) {
    const Column* column = find_named(data.table.columns, name);
    if (column == nullptr || (role != Role::count && role != Role::recruits)) continue;
    // As numbers, since a file may spell them otherwise once it has been through a spreadsheet.
    for (const std::string& cell : *column->cells) text += fmt::format("{},", parse_number(cell).value_or(0));
  }
  return checksum_of(text);
}

std::string truth_text(const Truth& truth) { return json::print(json::write(truth)); }

Truth read_truth(const Path& path, const DataSpec& data) {
  const std::string name = to_utf8(path);
  auto truth = json::read<Truth>(json::parse(read_file(path, limits::project_bytes), name), name);
  for (const TrueTrajectory& trajectory : truth.populations) {
    if (trajectory.sizes.size() != trajectory.times.size() || trajectory.expected_counts.size() != trajectory.times.size())
      throw InputError(name, "needs a size and an expected count for each time.");
  }
  if (truth.fingerprint != fingerprint_of_counts(data))
    throw InputError(name,
                     "is the truth of other counts than this project's. Open the exercise that came with "
                     "it, or undo any changes to its counts.");
  return truth;
}

ResultTable recovery_table(const Truth& truth, const std::vector<NamedFit>& fits) {
  ResultTable table{"recovery",
                    {{"model", "Model"},
                     {"parameter", "Parameter"},
                     {"truth", "Truth"},
                     {"q50", "Median"},
                     {"q2.5", "2.5%"},
                     {"q97.5", "97.5%"},
                     {"covered", "Inside", NumberStyle::yes_no},
                     {"converged", "Converged", NumberStyle::yes_no}}};
  for (const NamedFit& named : fits) {
    for (const ParameterSummary& estimate : named.fit->whole_summary()) {
      const TrueValue* own = find_named(truth.parameters, estimate.name);
      if (own == nullptr) continue;
      const Band& band = estimate.band;
      table.rows.push_back({named.name, estimate.name, own->value, band.q50, band.q2_5, band.q97_5,
                            Interval{band.q2_5, band.q97_5}.contains(own->value) ? 1.0 : 0.0,
                            named.fit->verdict.trusted ? 1.0 : 0.0});
    }
  }
  return table;
}

std::string recovery_in_words(const Truth& truth, const NamedFit& named) {
  const ResultTable table = recovery_table(truth, {named});
  double covered = 0;
  for (std::size_t row = 0; row < table.rows.size(); ++row) covered += table.number(row, "covered");
  return fmt::format(
      "The data came from {}. The 95% intervals of {} hold {} of {}{}.", in_quotes(truth.model),
      in_quotes(named.name), covered, counted(table.rows.size(), "true value"),
      named.name == truth.model ? "" : ", though a name may mean something else in that model");
}

}  // namespace rookery
