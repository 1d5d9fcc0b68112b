#include "studies/batch/series_result.hpp"

#include "base/text.hpp"
#include "model/validator.hpp"
#include "output/tables.hpp"
#include "project/json.hpp"

namespace rookery {

void fields(auto& io, Is<ModelOutcome> auto& outcome) {
  io("name", outcome.name);
  io.required("status", outcome.status);
  io("reason", outcome.reason);
  io("probability", outcome.probability);
}

void fields(auto& io, Is<SeriesHistory> auto& history) {
  io.required("first_year", history.first_year);
  io.required("changes", history.changes);
}

void fields(auto& io, Is<SeriesResult> auto& result) {
  io.required("models", result.overview.models);
  io("medians", result.overview.medians);
  io.required("tables", result.tables);
  io("labels", result.labels);
  io("history", result.history);
}

namespace {

std::string texts_of(const Problems& problems, Severity severity) {
  Cells texts;
  for (const Problem& problem : problems) {
    if (problem.severity == severity && texts.size() < 3) texts.push_back(problem.text());
  }
  return join(texts, " ");
}

void add_series_table(SeriesResult& result, ResultTable table, const std::string& series) {
  if (table.rows.empty()) return;
  table.columns.insert(table.columns.begin(), {"series", "Series"});
  for (std::vector<ResultCell>& row : table.rows) row.insert(row.begin(), series);
  result.tables[table.name] = to_csv(table);
}

std::vector<NamedFit> fit_what_can_be(const Project& project, std::vector<ModelOutcome>& outcomes,
                                      const Control& control) {
  const Validation validation(project);
  throw_on_error(validation.problems);
  std::vector<NamedFit> fits;
  for (std::size_t i = 0; i < project.models.size(); ++i) {
    const ModelSpec& spec = project.models[i];
    const BuiltModel& built = validation.models[i];
    ModelOutcome& outcome = outcomes.emplace_back(
        ModelOutcome{spec.name, SeriesStatus::skipped, texts_of(built.problems, Severity::error)});
    if (!built.model) continue;
    fits.push_back({spec.name,
                    std::make_shared<const Fit>(fit_among_many(inputs_for(project, *built.model), built.model,
                                                               Depth::full, control.stop)),
                    spec.prior_weight});
    const Verdict& verdict = fits.back().fit->verdict;
    outcome.status = verdict.trusted ? SeriesStatus::ok : SeriesStatus::not_converged;
    outcome.reason = verdict.trusted ? texts_of(built.problems, Severity::warning) : verdict.reason;
  }
  return fits;
}

SeriesResult analyse_series(const Project& project, const std::string& name, const Control& control) {
  SeriesResult result;
  const Results results = analyse(fit_what_can_be(project, result.overview.models, control),
                                  management_settings(project), control);
  if (results.fits.empty() || control.stop.stop_requested()) return result;
  for (const ResultTable& table : all_tables(results, project.decision))
    add_series_table(result, table, name);
  if (!results.leading()->posterior.trusted()) return result;
  result.history = history_of(results.leading()->posterior);
  for (std::size_t i = 0; i < results.fits.size(); ++i) {
    if (const ModelWeight& model_weight = results.model_weights[i]; model_weight.is_ranked())
      find_named(result.overview.models, results.fits[i].name)->probability = model_weight.probability;
  }
  for (const ParameterSummary& parameter : results.leading()->summary) {
    if (std::isfinite(parameter.band.q50)) result.overview.medians[parameter.name] = parameter.band.q50;
  }
  // The index is a mean, and an average has none.
  result.overview.medians.erase("p_allee");
  for (const Assessment& assessment : results.assessments) {
    for (const auto& [heading, value] : assessment.family_results->key_figures) {
      if (assessment.posterior.trusted()) result.overview.medians[heading + ", " + assessment.name()] = value;
    }
  }
  return result;
}

SeriesResult skipped_series(const Batch& batch, const std::string& reason) {
  SeriesResult result;
  for (const std::string& name :
       batch.project().models.empty() ? Cells{""} : names_in(batch.project().models))
    result.overview.models.push_back({name, SeriesStatus::skipped, reason});
  return result;
}

}  // namespace

std::optional<SeriesResult> fit_series(const Batch& batch, std::size_t series, const std::stop_token& stop) {
  SeriesResult result;
  try {
    result = analyse_series(batch.project_of(series), batch.names()[series], {1, stop});
  } catch (const InputError& error) {
    result = skipped_series(batch, texts_of(error.problems(), Severity::error));
  } catch (const std::bad_alloc&) {
    // It says nothing of the series, and a later run must try again.
    throw;
  } catch (const std::exception& error) {
    result = skipped_series(batch, std::string("Rookery could not finish: ") + error.what());
  }
  if (stop.stop_requested()) return std::nullopt;
  result.labels = batch.labels_of(series);
  ResultTable outcomes{"batch", {{"model", "Model"}, {"status", "Status"}, {"reason", "Reason"}}};
  for (const ModelOutcome& outcome : result.overview.models)
    outcomes.rows.push_back({outcome.name, name_of(outcome.status), outcome.reason});
  add_series_table(result, std::move(outcomes), batch.names()[series]);
  return result;
}

std::string series_text(const SeriesResult& result) { return json::print(json::write(result)); }

SeriesResult parse_series(std::string_view text, const std::string& source) {
  auto result = json::read<SeriesResult>(json::parse(text, source), source);
  if (const std::optional<SeriesHistory>& history = result.history) {
    const auto is_whole = [&](const std::vector<int>& draw) { return draw.size() == history->years(); };
    if (history->years() == 0 || !std::ranges::all_of(history->changes, is_whole))
      throw InputError(source, "is damaged: its draws are not all of one length.");
  }
  return result;
}

}  // namespace rookery
