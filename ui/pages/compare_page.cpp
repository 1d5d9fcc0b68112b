#include "pages/compare_page.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "inference/model_sets.hpp"
#include "output/readable.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "plots/comparison_figure.hpp"
#include "plots/plot_view.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {
namespace {

std::string set_apart_in_words(const Results& results) {
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < results.model_weights.size(); ++i) {
    if (results.model_weights[i].group != 1)
      lines.push_back(fmt::format("{} is set apart. {}", in_quotes(results.fits[i].name),
                                  results.model_weights[i].set_apart));
  }
  return join(lines, "\n\n");
}

}  // namespace

ComparePage::ComparePage(Document& document, Fitter& fitter)
    : Page("Compare", document, fitter),
      plot_(new PlotView("Comparison plot")),
      tabs_(new Tabs("Comparison views", [this] { refresh_soon(); })),
      weights_(new Form),
      notes_(new Form) {
  add_tables();
  add_advice_weights();
  weights_->add_heading("Belief before the data");
  weights_->add_note([] {
    return "Weights for the models, which are scaled into prior probabilities. Changing them needs no refit.";
  });
  notes_->add_note([&document] { return set_apart_in_words(document.results()); }, Look::banner);
  add_balance();
  set_content(column_of({{plot_, 2}, {tabs_, 3}}), column_of({{weights_, 0}, {notes_, 0}}), 230);
}

void ComparePage::add_advice_weights() {
  weights_->add_heading("Weights for the advice");
  weights_->only_if([this] {
    return !document().project().advice.model.empty() ||
           std::ranges::any_of(document().results().model_weights,
                               [](const ModelWeight& own) { return own.group > 1; });
  });
  weights_->add_choice(
      {"Advice from", "advice.model",
       "These models score different data. The advice is from this one, and any that can be compared with "
       "it."},
      [this] { return with_blank("The largest set", options_from(names_in(document().project().models))); },
      bound(
          document(), "Change the model for the advice",
          [](auto& project) -> auto& { return project.advice.model; }));
  weights_->always();
  weights_->add_enum<AdviceWeights>(
      {"Average by", "advice.weights", "How much say each model has in projections and advice."},
      {[this] { return document().project().advice.weights; },
       [this](const std::optional<AdviceWeights>& kind) {
         document().edit("Change the weights", [&](Project& project) {
           project.advice.weights = kind.value_or(AdviceWeights::probability);
         });
         for (std::size_t i = 0; i < document().models().size(); ++i) fitter().run_hindcast(i);
       }});
  weights_->add_note([this] {
    return document().project().advice.weights == AdviceWeights::forecast
               ? "Each model is weighed by how well it forecast the later half of the counts, and none is "
                 "ever wholly dropped."
               : "The probability comes from each model's evidence. It depends on the priors: a needlessly "
                 "wide one counts against its model.";
  });
}

void ComparePage::add_balance() {
  const auto sets = [this] {
    return model_sets(document().results().fits, document().results().model_weights);
  };
  notes_->only_if([sets] { return !sets().empty() && abs(sets().front().prior_probability - 0.5) > 1e-3; });
  notes_->add_note([sets] {
    return fmt::format("These weights give {} a prior probability of {}.", sets().front().feature,
                       percent_text(sets().front().prior_probability));
  });
  notes_->add_wide(make_button(
      "Make that even",
      "Scale the weights, so that the number of models of each kind does not decide the question.",
      [=, this] {
        const std::vector<NamedFit> fits = document().results().fits;
        const std::vector<double> weights = balanced_weights(fits, sets().front());
        document().edit("Balance the prior odds", [&](Project& project) {
          for (std::size_t i = 0; i < fits.size(); ++i) {
            if (ModelSpec* model = find_named(project.models, fits[i].name)) model->prior_weight = weights[i];
          }
        });
      },
      Look::quiet));
}

void ComparePage::add_tables() {
  const auto add = [this](const QString& title, std::string_view help,
                          const std::vector<std::string>& columns,
                          const std::function<bool()>& condition = {}) {
    auto* view = new ResultView(title, help);
    tabs_->add(
        title, view,
        [=, this] {
          const Results& results = document().results();
          view->show_table(comparison_table(results).with_columns(columns),
                           [&](std::size_t row, std::size_t column) {
                             if (!results.fits[row].fit->verdict.trusted) return Highlight{Tone::bad, 0.3};
                             return Highlight{Tone::caution, results.model_weights[row].group == 1 ? 0 : 0.3,
                                              columns[column] == "probability"};
                           });
        },
        condition);
  };
  add("Evidence", "By bridge sampling, with Gelfand and Dey's estimate as a check. Higher is better.",
      {"model", "prior_probability", "probability", "log_evidence", "log_evidence_se",
       "log_evidence_gelfand_dey", "log_evidence_gelfand_dey_se"});
  add("Forecasts",
      "The score is the log density of the later half of the counts, each forecast from those before it. "
      "Without one, the evidence stands in.",
      {"model", "prior_probability", "forecast_score", "forecast_weight", "advice_weight"});
  auto* sets = new ResultView("Sets of models", "The models that have a feature, taken together.");
  tabs_->add(
      "Sets", sets, [this, sets] { sets->show_table(model_sets_table(document().results())); },
      [this] { return !model_sets_table(document().results()).rows.empty(); });
  auto* factors = new ResultView("Bayes factors",
                                 "How many times better the row's model predicted the data than the "
                                 "column's, in Kass and Raftery's words.");
  tabs_->add("Bayes factors", factors,
             [this, factors] { factors->show_table(bayes_factor_matrix(document().results())); });
  add("DIC, AICc and BIC",
      "Lower is better. AICc and BIC do not apply to models with latent states, whose DIC is conditional on "
      "those states.",
      {"model", "mean_deviance", "p_d", "p_v", "dic", "dic_pv", "dic_conditional", "parameters", "aic",
       "aicc", "bic"});
  add("LOO and WAIC",
      "How well each count is predicted from the others. With latent states they do not measure forecasts; "
      "see the Check page.",
      {"model", "elpd_loo", "elpd_loo_se", "p_loo", "waic", "waic_se", "p_waic", "high_pareto_k"});
  add("Predictive loss",
      "Gelfand and Ghosh's, for recruitment curves: the squared errors plus the predictive variances. Lower "
      "is better.",
      {"model", "predictive_loss"}, [this] {
        return std::ranges::any_of(document().results().assessments, [](const Assessment& s) {
          return !std::isnan(s.family_results->predictive_loss);
        });
      });
  add("Notes", "Why a figure is missing, or should be doubted.", {"model", "note"});
}

void ComparePage::add_weight_field(std::size_t model) {
  weights_->only_if([this, model] { return model < document().project().models.size(); });
  weight_fields_.push_back(weights_->add_number(
      {"Weight", "models.prior_weight", "This model's prior weight; 0 leaves it out of the average."},
      bound(
          document(), "Change a model's weight", [model](auto& project) -> auto& {
            return project.models[model].prior_weight;
          })));
}

void ComparePage::reveal(const Problem& /*problem*/) {
  weight_fields_.at(document().focus().model)->setFocus();
}

void ComparePage::refresh() {
  const std::vector<ModelSpec>& models = document().project().models;
  while (weight_fields_.size() < models.size()) add_weight_field(weight_fields_.size());
  for (std::size_t i = 0; i < models.size(); ++i)
    weights_->relabel(weight_fields_[i], fontMetrics().elidedText(qt(models[i].name), Qt::ElideMiddle, 150));
  weights_->refresh();
  notes_->refresh();
  if (lacks_data() || lacks_results()) return;
  show_content();
  const Results& results = document().results();
  warn_about(results.fits);
  sentence().say(comparison_in_words(results));
  plot_->show_plot(comparison_plot(results));
  tabs_->refresh();
}

}  // namespace rookery::ui
