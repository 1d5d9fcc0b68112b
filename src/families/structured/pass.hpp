#pragma once

#include "math/partial_centring.hpp"
#include "model/latent/catastrophe_adjustment.hpp"
#include "model/pass_evaluator.hpp"
#include "families/structured/hidden.hpp"
#include "families/structured/likelihood.hpp"
#include "families/structured/structured_model.hpp"

namespace rookery::structured {

/// Fills a draw's states from a history that has been run.
void write_states(const Design& design, History<double>& history, const Likelihood<double>& likelihood,
                  Values hidden, std::span<double> states);

/// One evaluation of a stage or age model.
template <class T>
class Pass {
 public:
  explicit Pass(const StructuredModel& model)
      : widths(model.design().steps()),
        model_(model),
        design_(model.design()),
        values_(model.parameters().infos().size()),
        hidden_(design_.layout.hidden),
        history_(design_),
        likelihood_(design_) {}

  Density run(std::span<const T> point) {
    collapse.reset();
    total = model_.parameters().template constrain<T>(point, values_);
    if (!std::isfinite(value_of(total))) return {};
    const std::span<const T> scores = point.last(hidden_.size());
    const double base = value_of(total) + log_density_of_scores(scores);
    for (const T& z : scores.first(design_.layout.log_multipliers))
      total += -0.5 * square(z) - log_sqrt_two_pi;
    history_.regimes.set_values(values_);
    likelihood_.set(values_);
    fill_hidden<T>(design_, history_.regimes, scores, hidden_);
    collapse = history_.run(hidden_, [&](std::size_t t, std::span<const T> expected) {
      const std::size_t at = design_.layout.log_multipliers + t - 1;
      return hidden_[at] = latent_multiplier(t, expected, scores[at]);
    });
    if (collapse || !std::isfinite(value_of(history_.numbers(design_.steps() - 1).back()))) return {};
    likelihood_.for_each_term(
        history_, [&](const Datum& datum, const Term<T>& term) { total += term.log_density(datum); });
    return std::isfinite(value_of(total)) ? Density{base, value_of(total)} : Density{};
  }

  void write(std::span<double> parameters, std::span<double> states) {
    model_.parameters().report(values_, parameters);
    write_states(design_, history_, likelihood_, hidden_, states);
  }

  /// ln(1 − loss_cat), for the step to t.
  [[nodiscard]] T log_spared(std::size_t t) const {
    return history_.regimes.process().regime(t - 1).catastrophe.spared.log;
  }

  T total{};
  std::optional<std::size_t> collapse;
  /// For each step, how far its log multiplier moves with its coordinate.
  std::vector<double> widths;

 private:
  /// What the counts at step t say of its log multiplier, as far as they count the classes that it strikes.
  [[nodiscard]] InformationForm<T> information_at(std::size_t t, std::span<const T> expected) const {
    InformationForm<T> information_form;
    for (const StructuredModel::InformativeCount& informative : model_.informative_counts(t)) {
      const auto& counts = std::get<Counts>(design_.sources[informative.source].content);
      const abundance::Dynamics<T>& counting = likelihood_.counting(informative.source);
      const abundance::CountingMethod<T>& method = counting.method_of(*informative.count);
      const T counted = sum_over(counts.classes, expected);
      const T leverage = informative.struck.size() == counts.classes.size()
                             ? T(1)
                             : sum_over(informative.struck, expected) / counted;
      const T precision =
          leverage / counts.blueprint.structure.observation.form->relative_variance.template over<T>()(
                         T(informative.count->size.value), counting.scale_of(*informative.count, method));
      information_form.precision += precision * leverage;
      information_form.information +=
          precision * (informative.count->size.log - method.catchability(*informative.count).log - log(counted));
    }
    return information_form;
  }

  /// Adds its density to the total.
  T latent_multiplier(std::size_t t, std::span<const T> expected, const T& z) {
    const abundance::Dynamics<T>& process = history_.regimes.process();
    const abundance::Regime<T>& regime = process.regime(t - 1);
    const ErrorForm& form = *design_.process.structure.process.form;
    const auto variance_of = [&](const T& scale) {
      return form.relative_variance.template over<T>()(T(1), scale);
    };
    const InformationForm<T> information_form = information_at(t, expected);
    T variance = variance_of(regime.process.scale);
    T centre = form.log_bias * variance;
    if (design_.process.structure.catastrophes) {
      const T noise = 1 / (information_form.precision + 0.1);
      abundance::CatastropheAdjustment<T>::of(regime.catastrophe, variance, variance_of(regime.catastrophe.spread.scale),
                              information_form.information * noise, noise + 0.01)
          .apply(centre, variance);
    }
    const T shrinkage = 1 / (1 + variance * information_form.precision);
    const T width = sqrt(variance * shrinkage);
    const T log_multiplier = shrinkage * (centre + variance * information_form.information) + width * z;
    widths[t] = value_of(width);
    total +=
        process.log_process(regime, from_log(log_multiplier), {T(1), T(0)}) + log_multiplier + log(width);
    return log_multiplier;
  }

  const StructuredModel& model_;
  const Design& design_;
  std::vector<T> values_;
  std::vector<T> hidden_;
  History<T> history_;
  Likelihood<T> likelihood_;
};

}  // namespace rookery::structured
