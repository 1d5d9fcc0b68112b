#include "studies/lab/trial.hpp"

#include "model/family.hpp"
#include "project/json.hpp"

namespace rookery {

void fields(auto& io, Is<Recovery> auto& recovery) {
  io("name", recovery.name);
  io("truth", recovery.truth);
  io("mean", recovery.mean);
  io("sd", recovery.sd);
  io("in_95", recovery.in_95);
  io("in_50", recovery.in_50);
  io("median", recovery.median);
  io("mode", recovery.mode);
  io("lower", recovery.lower);
  io("upper", recovery.upper);
}

void fields(auto& io, Is<Flagged> auto& tally) {
  io("steps", tally.steps);
  io("flagged", tally.flagged);
}

void fields(auto& io, Is<TrialFit> auto& fit) {
  io.required("status", fit.status);
  io("estimates", fit.estimates);
  io("scores", fit.scores);
  io("catastrophes", fit.catastrophes);
  io("ordinary_steps", fit.ordinary_steps);
  io("max_log_likelihood", fit.max_log_likelihood);
  io("parameters", fit.parameters);
}

void fields(auto& io, Is<Answer> auto& answer) {
  io.required("detected", answer.detected);
  io("presence", answer.presence);
}

void fields(auto& io, Is<Trial> auto& trial) {
  io("redraws", trial.redraws);
  io.required("fits", trial.fits);
  io("answers", trial.answers);
}

namespace {

TrialFit assess_fit(const Fit& fit, const Truth& truth) {
  TrialFit result{SeriesStatus::ok};
  for (const ParameterSummary& estimate : fit.whole_summary()) {
    const TrueValue* own = find_named(truth.parameters, estimate.name);
    const Band& band = estimate.band;
    if (own == nullptr || !std::isfinite(band.mean + estimate.sd)) continue;
    result.estimates.push_back({estimate.name, own->value, band.mean, estimate.sd,
                                Interval{band.q2_5, band.q97_5}.contains(own->value),
                                Interval{band.q25, band.q75}.contains(own->value), band.q50, estimate.mode,
                                band.q2_5, band.q97_5});
  }
  if (std::isfinite(fit.criteria.max_log_likelihood)) {
    result.max_log_likelihood = fit.criteria.max_log_likelihood;
    result.parameters = fit.model->parameters().reported_names();
  }
  for (const Population& population : fit.model->populations()) {
    const TrueTrajectory* trajectory = find_named(truth.populations, population.name);
    const std::vector<double>& times = population.timeline.times;
    for (std::size_t t = 1; t < times.size() && trajectory != nullptr && !fit.catastrophes.empty(); ++t) {
      Flagged& tally =
          contains(trajectory->catastrophes, times[t]) ? result.catastrophes : result.ordinary_steps;
      ++tally.steps;
      tally.flagged += fit.catastrophes[population.first_state + t].probability > 0.5 ? 1U : 0U;
    }
  }
  return result;
}

std::optional<Answer> answer_to(const Question& question, const Fit& fit, const Truth& truth) {
  const std::optional<std::size_t> column = fit.column_of(question.parameter);
  if (!column) return std::nullopt;
  const auto is_past = [&](double value) {
    return question.below ? value < *question.below
                          : value > question.above.value_or(question.mean_above.value_or(0));
  };
  std::vector<double> draws(fit.draws.size());
  for (std::size_t i = 0; i < draws.size(); ++i) draws[i] = fit.value(i, *column);
  Answer answer{question.mean_above ? is_past(mean(draws)) : share(draws, is_past) >= question.probability};
  if (const TrueValue* own = find_named(truth.parameters, question.parameter))
    answer.presence = present_if(is_past(own->value));
  if (!question.present_in.empty()) answer.presence = present_if(contains(question.present_in, truth.model));
  return answer;
}

void add_scores(const std::vector<NamedFit>& fits, const Cells& models, Trial& trial) {
  const std::vector<ModelWeight> model_weights = compare(fits);
  for (std::size_t i = 0; i < fits.size(); ++i) {
    const Criteria& criteria = fits[i].fit->criteria;
    const ModelWeight& model_weight = model_weights[i];
    TrialFit& own =
        trial.fits[static_cast<std::size_t>(std::ranges::find(models, fits[i].name) - models.begin())];
    const auto add = [&](Criterion criterion, double weight, double score) {
      if (model_weight.group == 1 && !std::isnan(weight) && std::isfinite(score))
        own.scores[criterion] = score;
    };
    add(Criterion::bayes_factor, model_weight.probability,
        log(fits[i].prior_weight) + criteria.evidence.value);
    add(Criterion::dic, model_weight.dic_weight, -criteria.dic / 2);
    add(Criterion::dic_pv, model_weight.dic_pv_weight, -criteria.dic_pv() / 2);
    add(Criterion::bic, model_weight.bic_weight, -criteria.bic / 2);
    add(Criterion::aicc, model_weight.aicc_weight, -criteria.aicc / 2);
  }
}

}  // namespace

std::optional<Trial> run_trial(const StudyPlan& plan, std::size_t number, const std::stop_token& stop) {
  const Study& study = plan.study();
  const Simulation simulation = plan.data_set(number);
  Project project{.data = simulation.data, .sampler = study.sampler};
  project.sampler.seed += number;
  Problems ignored;
  const Dataset data(project.data, ignored);
  Trial trial{simulation.redraws};
  std::vector<NamedFit> converged;
  for (const ModelSpec& spec : study.models) {
    TrialFit& own = trial.fits.emplace_back();
    const std::shared_ptr<const Model> model = build_model(spec, data).model;
    if (!model) continue;
    auto fit = std::make_shared<const Fit>(
        fit_among_many(inputs_for(project, *model), model,
                       study.models.size() > 1 ? Depth::weighed : Depth::draws_only, stop));
    if (stop.stop_requested()) return std::nullopt;
    own = fit->verdict.trusted ? assess_fit(*fit, simulation.truth) : TrialFit{SeriesStatus::not_converged};
    if (!fit->verdict.trusted) continue;
    for (const Question& question : study.questions) {
      if (question.model != spec.name) continue;
      if (const std::optional<Answer> answer = answer_to(question, *fit, simulation.truth))
        trial.answers[question.name] = *answer;
    }
    converged.push_back({spec.name, std::move(fit), spec.prior_weight});
  }
  if (converged.size() > 1) add_scores(converged, names_in(study.models), trial);
  return trial;
}

std::string trial_text(const Trial& trial) { return json::write(trial).dump(); }

Trial parse_trial(std::string_view text, const std::string& source) {
  return json::read<Trial>(json::parse(text, source), source);
}

}  // namespace rookery
