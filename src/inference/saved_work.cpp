#include "inference/saved_work.hpp"

#include <fmt/format.h>

#include <bit>

#include "base/base64.hpp"
#include "base/limits.hpp"
#include "inference/corrections.hpp"
#include "project/project_file.hpp"
#include "project/schema.hpp"

namespace rookery {
namespace {

struct SavedFit {
  std::string model;
  FitInputs inputs;
  /// Of the columns of the parameter draws.
  std::vector<std::string> names;
  Draws draws;
  Criteria criteria;
  double seconds = 0;
  std::optional<Hindcast> hindcast;
  std::string release{first_release};
};

}  // namespace

namespace json {

/// Little-endian IEEE doubles in base 64, row by row: exact, and a third the size of decimal text.
template <>
struct Codec<Matrix> {
  static_assert(std::endian::native == std::endian::little);

  static void fields(auto& io, std::size_t& rows, std::size_t& columns, std::string& text) {
    io.required("rows", rows);
    io.required("columns", columns);
    io.required("base64", text);
  }

  static Matrix read(const Json& json, const std::string& path) {
    std::size_t rows = 0;
    std::size_t columns = 0;
    std::string text;
    ObjectReader reader(json, path);
    fields(reader, rows, columns, text);
    reader.finish();
    const std::string bytes = from_base64(text).value_or("?");
    if (std::max(rows, columns) > limits::stored_values || bytes.size() != rows * columns * sizeof(double))
      throw InputError(path, "is damaged.");
    Matrix matrix(rows, columns);
    std::ranges::copy(std::as_bytes(std::span(bytes)), std::as_writable_bytes(matrix.values()).begin());
    if (!std::isfinite(sum(matrix.values()))) throw InputError(path, "is damaged.");
    return matrix;
  }

  static Json write(const Matrix& matrix) {
    std::size_t rows = matrix.rows();
    std::size_t columns = matrix.columns();
    std::string text = to_base64(std::as_bytes(matrix.values()));
    ObjectWriter writer;
    fields(writer, rows, columns, text);
    return writer.take();
  }
};

void fields(auto& io, Is<FitInputs> auto& inputs) {
  io.required("data", inputs.data);
  io.required("model", inputs.model);
  io.required("sampler", inputs.sampler);
}

void fields(auto& io, Is<SamplerReport> auto& report) {
  io("proposals", report.proposals);
  io.required("ending", report.ending);
  io.required("chains", report.chains);
  io("burn_in", report.burn_in);
  io("thin", report.thin);
  io("iterations", report.iterations);
  io("divergences", report.divergences);
  io("reason", report.reason);
  io("log_density_rhat", report.log_density_rhat);
  io("log_density_ess", report.log_density_ess);
  io("modes", report.modes);
  io("missed_share", report.missed_share);
}

void fields(auto& io, Is<Criteria> auto& criteria) {
  io("mean_deviance", criteria.mean_deviance);
  io("p_d", criteria.p_d);
  io("p_v", criteria.p_v);
  io("dic", criteria.dic);
  io("max_log_likelihood", criteria.max_log_likelihood);
  io("maximum_on_bound", criteria.maximum_on_bound);
  io("maximum", criteria.maximum);
  io("aicc", criteria.aicc);
  io("bic", criteria.bic);
  io("log_evidence", criteria.evidence.value);
  io("log_evidence_se", criteria.evidence.standard_error);
  io("log_evidence_gelfand_dey", criteria.gelfand_dey.value);
  io("log_evidence_gelfand_dey_se", criteria.gelfand_dey.standard_error);
}

void fields(auto& io, Is<Peel::Forecast> auto& forecast) {
  io("time", forecast.time);
  io("count", forecast.observed);
  io("naive", forecast.naive);
  io("q2.5", forecast.lower);
  io("q50", forecast.median);
  io("q97.5", forecast.upper);
  io("population", forecast.population);
}

void fields(auto& io, Is<Peel> auto& peel) {
  io("years_dropped", peel.years_dropped);
  io("converged", peel.converged);
  io("states", peel.states);
  io("forecasts", peel.forecasts);
  io("populations", peel.populations);
}

void fields(auto& io, Is<ForecastScore> auto& score) {
  io("log_density", score.log_density);
  io("counts", score.counts);
}

void fields(auto& io, Is<Hindcast> auto& hindcast) {
  io("years", hindcast.years);
  io("peels", hindcast.peels);
  io("score", hindcast.score);
}

void fields(auto& io, Is<SavedFit> auto& saved) {
  io.required("model", saved.model);
  io("release", saved.release);
  io.required("inputs", saved.inputs);
  io.required("sampling", saved.draws.report);
  io("criteria", saved.criteria);
  io("seconds", saved.seconds);
  io("hindcast", saved.hindcast);
  io.required("parameter_names", saved.names);
  io.required("parameters", saved.draws.parameters);
  io.required("states", saved.draws.states);
}

}  // namespace json

namespace {

NamedFit restored(SavedFit saved, const std::string& path) {
  const FitInputs inputs = inputs_as_accepted(std::move(saved.inputs), saved.release);
  Fit fit{inputs, model_for(inputs), std::move(saved.draws), saved.criteria, saved.seconds, saved.release};
  Draws& draws = fit.draws;
  const std::vector<std::string> names = fit.model->parameters().reported_names();
  const auto too_long = [&](const Peel& peel) {
    return std::ranges::any_of(fit.model->parts(), [&](Part part) {
      return peel.states_of(fit.model->name_of(part)).size() > fit.model->timeline(part).times.size();
    });
  };
  const bool consistent =
      std::ranges::is_permutation(saved.names, names) && draws.parameters.columns() == names.size() &&
      draws.states.columns() == fit.model->state_count() && draws.parameters.rows() == draws.size() &&
      draws.size() > 0 && draws.report.chains > 0 && draws.size() % draws.report.chains == 0 &&
      std::ranges::none_of(saved.hindcast.value_or(Hindcast{}).peels, too_long);
  if (!consistent) throw InputError(path, "its draws do not match its model.");
  // Columns go by name, so that a later release may list a model's parameters in another order.
  const Matrix as_saved = draws.parameters;
  for (std::size_t j = 0; j < names.size(); ++j) {
    const auto from =
        static_cast<std::size_t>(std::ranges::find(saved.names, names[j]) - saved.names.begin());
    const Interval support = fit.model->parameters().reported()[j].prior.support();
    for (std::size_t i = 0; i < draws.size(); ++i) {
      draws.parameters(i, j) = as_saved(i, from);
      if (!support.contains(as_saved(i, from))) throw InputError(path, "its draws lie outside its priors.");
    }
  }
  derive_results(fit, Depth::full, {});
  apply_corrections(fit);
  return {std::move(saved.model), std::make_shared<const Fit>(std::move(fit)), 1, std::move(saved.hindcast)};
}

void restore_results(const json::Json& results, Work& work) {
  if (!results.is_array()) json::wrong_type(results, "results", "a list in [ ]");
  for (std::size_t i = 0; i < results.size(); ++i) {
    const std::string path = fmt::format("results[{}]", i);
    try {
      NamedFit named = restored(json::read<SavedFit>(results[i], path), path);
      const ModelSpec* model = find_named(work.project.models, named.name);
      if (model == nullptr) throw InputError(path, "the project has no model {}.", in_quotes(named.name));
      named.prior_weight = model->prior_weight;
      work.fits.push_back(std::move(named));
    } catch (const InputError& error) {
      work.notes.warn(path, "a saved result could not be restored; fit its model again. {}", error.what());
    }
  }
}

}  // namespace

Work parse_work(std::string_view text, const std::string& source, const Path& folder, SavedResults results) {
  const json::Json document = json::parse(text, source);
  Work work{json::read<Project>(document, "")};
  load_table(work.project.data, folder, work.notes);
  if (results == SavedResults::load && document.contains("results"))
    restore_results(document["results"], work);
  return work;
}

Work load_work(const Path& path, SavedResults results) {
  return parse_work(read_file(path, limits::project_bytes), to_utf8(path), path.parent_path(), results);
}

std::string work_text(const Project& project, const std::vector<NamedFit>& fits) {
  json::Json document = json::write(project);
  for (const NamedFit& named : fits) {
    const Fit& fit = *named.fit;
    if (!fit.model->has_data()) continue;  // the seed gives the same draws again at once
    document["results"].push_back(
        json::write(SavedFit{named.name, fit.inputs, fit.model->parameters().reported_names(), fit.draws,
                             fit.criteria, fit.seconds, named.hindcast, fit.made_by}));
  }
  return json::print(document);
}

void save_work(const Path& path, const Project& project, const std::vector<NamedFit>& fits) {
  const std::string text = work_text(project, fits);
  if (text.size() > limits::project_bytes) {
    throw InputError(to_utf8(path),
                     "would be larger than the {} MB that can be opened again. Fit with fewer draws.",
                     limits::project_bytes / 1'000'000);
  }
  write_file_atomically(path, text);
}

}  // namespace rookery
