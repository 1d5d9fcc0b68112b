#include "studies/lab/truth.hpp"

#include <fmt/format.h>

#include "base/checksum.hpp"
#include "base/limits.hpp"
#include "output/table_builder.hpp"
#include "project/json.hpp"

namespace rookery {

void fields(auto& io, Is<TrueValue> auto& parameter) {
  io.required("name", parameter.name);
  io.required("value", parameter.value);
}

void fields(auto& io, Is<TrueTrajectory> auto& trajectory) {
  io("name", trajectory.name);
  io.required("times", trajectory.times);
  io.required("sizes", trajectory.sizes);
  io.required("expected_counts", trajectory.expected_counts);
  io("catastrophes", trajectory.catastrophes);
}

void fields(auto& io, Is<Truth> auto& truth) {
  io.required("model", truth.model);
  io.required("fingerprint", truth.fingerprint);
  io.required("parameters", truth.parameters);
  io.required("populations", truth.populations);
}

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
    if (trajectory.sizes.size() != trajectory.times.size() ||
        trajectory.expected_counts.size() != trajectory.times.size())
      throw InputError(name, "needs a size and an expected count for each time.");
  }
  if (truth.fingerprint != fingerprint_of_counts(data))
    throw InputError(name,
                     "is the truth of other counts than this project's. Open the exercise that came with "
                     "it, or undo any changes to its counts.");
  return truth;
}

ResultTable recovery_table(const Truth& truth, const std::vector<NamedFit>& fits) {
  using namespace column;
  const ResultColumn covered{"covered", "Inside", NumberStyle::yes_no};
  const ResultColumn converged{"converged", "Converged", NumberStyle::yes_no};
  TableBuilder add("recovery", {model},
                   {parameter, {"truth", "Truth"}, column::median, lower, upper, covered, converged});
  for (const NamedFit& named : fits) {
    add.about({named.name}, named.fit->verdict.trusted);
    for (const ParameterSummary& estimate : named.fit->whole_summary()) {
      const Band& b = estimate.band;
      if (const TrueValue* own = find_named(truth.parameters, estimate.name))
        add(estimate.name, own->value, b.q50, b.q2_5, b.q97_5,
            Interval{b.q2_5, b.q97_5}.contains(own->value));
    }
  }
  return add.take();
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
