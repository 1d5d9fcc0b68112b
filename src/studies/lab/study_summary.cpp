#include "studies/lab/study_summary.hpp"

#include "base/text.hpp"

namespace rookery {
namespace {

ResultTable study_table(std::string name, std::initializer_list<ResultColumn> own) {
  ResultTable table{std::move(name), {{"generator", "Data from"}, {"setting", "Setting"}}};
  table.columns.insert(table.columns.end(), own);
  return table;
}

/// The log of the summed weights of some models; nothing unless the criterion has a score for each.
std::optional<double> joint_score(const Study& study, const Trial& trial, Criterion criterion,
                                  const auto& includes) {
  std::vector<double> scores;
  for (std::size_t m = 0; m < trial.fits.size(); ++m) {
    if (!includes(study.models[m].name)) continue;
    if (!trial.fits[m].scores.contains(criterion)) return std::nullopt;
    scores.push_back(trial.fits[m].scores.at(criterion));
  }
  return log_sum_exp(scores);
}

/// Whether the larger model wins at 5%. Nothing unless it has all the parameters of the smaller, and more.
std::optional<bool> likelihood_ratio_test(const TrialFit& larger, const TrialFit& smaller) {
  const bool is_nested = larger.parameters.size() > smaller.parameters.size() &&
                         std::ranges::all_of(smaller.parameters, [&](const std::string& name) {
                           return contains(larger.parameters, name);
                         });
  if (!is_nested || !larger.max_log_likelihood || !smaller.max_log_likelihood) return std::nullopt;
  return 2 * (*larger.max_log_likelihood - *smaller.max_log_likelihood) >
         chi_squared_quantile(0.95,
                              static_cast<double>(larger.parameters.size() - smaller.parameters.size()));
}

/// Null unless just one model is chosen.
const TrialFit* only_fit(const Study& study, const Trial& trial, const auto& is_chosen) {
  if (std::ranges::count_if(study.models, is_chosen, &ModelSpec::name) != 1) return nullptr;
  return &trial.fits[static_cast<std::size_t>(
      std::ranges::find_if(study.models, is_chosen, &ModelSpec::name) - study.models.begin())];
}

double one_if(bool holds) { return holds ? 1 : 0; }

}  // namespace

void Average::add(double total, double cases) {
  if (cases == 0) return;
  ++data_sets_;
  total_ += total;
  cases_ += cases;
  squared_totals_ += square(total);
  squared_cases_ += square(cases);
  products_ += total * cases;
}

double Average::standard_error() const {
  const double scatter = squared_totals_ - 2 * value() * products_ + square(value()) * squared_cases_;
  return data_sets_ < 2 ? no_value : sqrt(std::max(0.0, scatter) * data_sets_ / (data_sets_ - 1)) / cases_;
}

double Average::error_of_rate() const {
  const double next_would_differ = 1 / (cases_ + 2);
  return total_ > 0 && total_ < cases_ ? standard_error()
                                       : sqrt(next_would_differ * (1 - next_would_differ) / cases_);
}

void StudySummary::add(std::size_t number, const Trial& trial) {
  if (trial.fits.size() != study().models.size())
    throw InputError("models", "a data set in the study's folder was fitted by others.");
  const StudyCell& cell = plan_->cell_of(number);
  const std::string& generator = study().generators[cell.generator].model.name;
  const auto add_under = [&](const std::vector<std::size_t>& key, const std::string& setting) {
    add_to(groups_.try_emplace(key, Group{key.empty() ? "all" : generator, setting}).first->second, cell,
           trial);
  };
  for (const TrialFit& fit : trial.fits) ++tally_.fits[fit.status];
  if (study().generators.size() > 1) add_under({}, "all");
  add_under({cell.generator}, "all");
  Cells texts;
  for (const Setting& setting : cell.settings) {
    add_under({cell.generator, 0, setting.factor, setting.level}, setting.text);
    texts.push_back(setting.text);
  }
  if (texts.size() > 1) add_under({cell.generator, 1, cell.first}, join(texts, "; "));
  for (std::size_t m = 0; m < trial.fits.size(); ++m) {
    for (const Recovery& own : trial.fits[m].estimates)
      data_set_rows_.push_back({generator, texts.empty() ? "all" : join(texts, "; "),
                                static_cast<double>(number + 1), study().models[m].name, own.name, own.truth,
                                own.mean, own.median, own.mode, own.sd, own.lower, own.upper});
  }
}

void StudySummary::add_to(Group& group, const StudyCell& cell, const Trial& trial) const {
  group.redraws.add(static_cast<double>(trial.redraws));
  group.statuses.resize(trial.fits.size());
  for (std::size_t m = 0; m < trial.fits.size(); ++m) {
    ++group.statuses[m].fits[trial.fits[m].status];
    for (const Recovery& estimate : trial.fits[m].estimates) {
      Errors& errors = group.errors[{m, estimate.name}];
      errors.truth.add(estimate.truth);
      errors.error.add(estimate.mean - estimate.truth);
      errors.squared_error.add(square(estimate.mean - estimate.truth));
      errors.median_error.add(estimate.median - estimate.truth);
      errors.mode_error.add(estimate.mode - estimate.truth);
      errors.variance.add(square(estimate.sd));
      errors.in_95.add(one_if(estimate.in_95));
      errors.in_50.add(one_if(estimate.in_50));
    }
  }
  add_choices(group, cell, trial);
  add_detections(group, cell, trial);
}

void StudySummary::add_choices(Group& group, const StudyCell& cell, const Trial& trial) const {
  for (const auto& named : names_of(Criterion{})) {
    const Criterion criterion = named.value;
    const std::optional<double> all =
        joint_score(study(), trial, criterion, [](const auto&) { return true; });
    if (!all) continue;
    const auto score = [&](const TrialFit& fit) { return fit.scores.at(criterion); };
    const auto best = std::ranges::max_element(trial.fits, {}, score);
    for (std::size_t m = 0; m < trial.fits.size(); ++m) {
      const auto add_as = [&](std::size_t place) {
        Choice& choice = group.choices[{criterion, place}];
        choice.picked.add(one_if(&trial.fits[m] == &*best));
        choice.above_half.add(one_if(exp(score(trial.fits[m]) - *all) > 0.5));
      };
      add_as(m);
      if (study().models[m].name == plan_->true_model_of(cell)) add_as(trial.fits.size());
    }
  }
}

void StudySummary::add_detections(Group& group, const StudyCell& cell, const Trial& trial) const {
  const auto note = [&](const Question& question, std::string by, const Answer& answer) {
    group.detections[{question.name, std::move(by), answer.presence}].add(one_if(answer.detected));
  };
  for (const Question& question : study().questions) {
    if (trial.answers.contains(question.name))
      note(question, question.model, trial.answers.at(question.name));
    if (question.models.empty()) continue;
    const auto is_for = [&](const std::string& name) { return contains(question.models, name); };
    const auto is_against = [&](const std::string& name) {
      return question.against.empty() ? !is_for(name) : contains(question.against, name);
    };
    Presence presence = Presence::unknown;
    const std::string& truth = plan_->true_model_of(cell);
    if (find_named(study().models, truth) != nullptr && (is_for(truth) || is_against(truth)))
      presence = present_if(is_for(truth));
    if (!question.present_in.empty())
      presence = present_if(contains(question.present_in, study().generators[cell.generator].model.name));
    for (const auto& criterion : names_of(Criterion{})) {
      const std::optional<double> pro = joint_score(study(), trial, criterion.value, is_for);
      const std::optional<double> contra = joint_score(study(), trial, criterion.value, is_against);
      if (pro && contra) note(question, std::string(criterion.name), {*pro > *contra, presence});
    }
    const TrialFit* larger = only_fit(study(), trial, is_for);
    const TrialFit* smaller = only_fit(study(), trial, is_against);
    if (larger == nullptr || smaller == nullptr) continue;
    if (const std::optional<bool> wins = likelihood_ratio_test(*larger, *smaller))
      note(question, "likelihood_ratio", {*wins, presence});
  }
  for (std::size_t m = 0; m < trial.fits.size(); ++m) {
    for (const auto& [presence, tally] : {std::pair(Presence::present, trial.fits[m].catastrophes),
                                          std::pair(Presence::absent, trial.fits[m].ordinary_steps)}) {
      if (tally.steps > 0)
        group.detections[{"catastrophe", study().models[m].name, presence}].add(
            static_cast<double>(tally.flagged), static_cast<double>(tally.steps));
    }
  }
}

ResultTable StudySummary::estimates() const {
  using enum NumberStyle;
  ResultTable table = study_table("estimates", {{"model", "Model"},
                                                {"parameter", "Parameter"},
                                                {"data_sets", "Data sets", exact},
                                                {"truth", "Mean truth"},
                                                {"bias", "Bias"},
                                                {"bias_se", "SE"},
                                                {"rmse", "RMSE"},
                                                {"variance", "Posterior variance"},
                                                {"coverage_95", "In the 95%", three_decimals},
                                                {"coverage_95_se", "SE", three_decimals},
                                                {"coverage_50", "In the 50%", three_decimals},
                                                {"coverage_50_se", "SE", three_decimals},
                                                {"median_bias", "Bias of the median"},
                                                {"median_bias_se", "SE"},
                                                {"mode_bias", "Bias of the mode"},
                                                {"mode_bias_se", "SE"}});
  for (const auto& [key, group] : groups_) {
    for (const auto& [of, own] : group.errors)
      table.rows.push_back(
          {group.generator, group.setting, study().models[of.first].name, of.second, own.error.data_sets(),
           own.truth.value(), own.error.value(), own.error.standard_error(), sqrt(own.squared_error.value()),
           own.variance.value(), own.in_95.value(), own.in_95.error_of_rate(), own.in_50.value(),
           own.in_50.error_of_rate(), own.median_error.value(), own.median_error.standard_error(),
           own.mode_error.value(), own.mode_error.standard_error()});
  }
  return table;
}

ResultTable StudySummary::detections() const {
  ResultTable table = study_table("detections", {{"question", "Question"},
                                                 {"by", "Judged by"},
                                                 {"kind", "Kind"},
                                                 {"data_sets", "Data sets", NumberStyle::exact},
                                                 {"rate", "Share detected", NumberStyle::three_decimals},
                                                 {"rate_se", "SE", NumberStyle::three_decimals}});
  for (const auto& [key, group] : groups_) {
    for (const auto& [of, rate] : group.detections)
      table.rows.push_back({group.generator, group.setting, of.question, of.by,
                            std::string(entry_of(of.presence).label), rate.data_sets(), rate.value(),
                            rate.error_of_rate()});
  }
  return table;
}

ResultTable StudySummary::choices() const {
  using enum NumberStyle;
  ResultTable table = study_table("choices", {{"criterion", "Criterion"},
                                              {"model", "Model"},
                                              {"data_sets", "Data sets", exact},
                                              {"picked", "Best", three_decimals},
                                              {"picked_se", "SE", three_decimals},
                                              {"above_half", "Weight over half", three_decimals},
                                              {"above_half_se", "SE", three_decimals}});
  for (const auto& [key, group] : groups_) {
    for (const auto& [of, choice] : group.choices)
      table.rows.push_back(
          {group.generator, group.setting, name_of(of.first),
           of.second < study().models.size() ? study().models[of.second].name : "the true model",
           choice.picked.data_sets(), choice.picked.value(), choice.picked.error_of_rate(),
           choice.above_half.value(), choice.above_half.error_of_rate()});
  }
  return table;
}

ResultTable StudySummary::data_sets() const {
  ResultTable table = study_table("data_sets", {{"data_set", "Data set", NumberStyle::exact},
                                                {"model", "Model"},
                                                {"parameter", "Parameter"},
                                                {"truth", "Truth"},
                                                {"mean", "Mean"},
                                                {"q50", "Median"},
                                                {"mode", "Mode"},
                                                {"sd", "SD"},
                                                {"q2.5", "2.5%"},
                                                {"q97.5", "97.5%"}});
  table.rows = data_set_rows_;
  return table;
}

ResultTable StudySummary::fits() const {
  using enum NumberStyle;
  ResultTable table = study_table("fits", {{"model", "Model"},
                                           {"ok", "Converged", exact},
                                           {"not_converged", "Not converged", exact},
                                           {"skipped", "Skipped", exact},
                                           {"redraws", "Redraws for each data set", two_decimals}});
  for (const auto& [key, group] : groups_) {
    for (std::size_t m = 0; m < group.statuses.size(); ++m) {
      const auto number = [&tally = group.statuses[m]](SeriesStatus status) {
        return static_cast<double>(tally.of(status));
      };
      table.rows.push_back({group.generator, group.setting, study().models[m].name, number(SeriesStatus::ok),
                            number(SeriesStatus::not_converged), number(SeriesStatus::skipped),
                            group.redraws.value()});
    }
  }
  return table;
}

}  // namespace rookery
