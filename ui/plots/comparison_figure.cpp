#include "plots/comparison_figure.hpp"

#include "plots/layers.hpp"

namespace rookery::ui {

Plot comparison_plot(const Results& results) {
  std::vector<std::size_t> members;
  Figure blank{.x_label = "Weight (%)", .x_range = Interval{0, 104}};
  for (std::size_t i = 0; i < results.model_weights.size(); ++i) {
    if (results.model_weights[i].group != 1) continue;
    members.push_back(i);
  }
  // Of a large cross, only the most probable have room.
  if (constexpr std::size_t most_bars = 12; members.size() > most_bars) {
    std::ranges::stable_sort(members, std::greater{},
                             [&](std::size_t i) { return results.model_weights[i].probability; });
    members.resize(most_bars);
  }
  for (const std::size_t i : members) blank.categories.push_back(results.fits[i].name);
  if (members.size() < 2) return or_message({}, "Fit two or more models of the same counts to compare them.");
  Plot plot{{}, 5};
  const auto add = [&](std::string title, Ink ink, const std::vector<double>& shares, std::string why_not) {
    Figure& figure = plot.panels.emplace_back(blank);
    figure.title = std::move(title);
    figure.hide_y_ticks = plot.panels.size() > 1;
    Layer& bars = figure.layers.emplace_back(Layer{Mark::sideways_bars, "", ink});
    for (std::size_t k = 0; k < shares.size(); ++k) {
      if (std::isnan(shares[k])) continue;
      bars.x.push_back(100 * shares[k]);
      bars.y.push_back(static_cast<double>(k));
    }
    // A missing bar would read as no weight.
    if (bars.x.size() < shares.size()) {
      figure.message = bars.x.empty() ? std::move(why_not) : "Not for\nevery model";
      figure.layers.clear();
    }
  };
  const auto of = [&](const auto& value) {
    std::vector<double> values(members.size());
    std::ranges::transform(members, values.begin(), value);
    return values;
  };
  const auto model_weight = [&](double ModelWeight::*field) {
    return of([&](std::size_t i) { return results.model_weights[i].*field; });
  };
  add("Probability", Ink::series_0, model_weight(&ModelWeight::probability), "None");
  if (results.settings.advice.weights == AdviceWeights::forecast)
    add("Forecast weight", Ink::series_1, model_weight(&ModelWeight::forecast_weight), "None");
  add("Gelfand-Dey", Ink::series_5, softmax(of([&](std::size_t i) {
        return log(results.fits[i].prior_weight) + results.fits[i].fit->criteria.gelfand_dey.value;
      })),
      "Not\nestimated");
  const bool dic_fails =
      std::ranges::any_of(members, [&](std::size_t i) { return results.fits[i].fit->criteria.p_d < 0; });
  const bool is_conditional = std::ranges::all_of(
      members, [&](std::size_t i) { return results.fits[i].fit->model->has_latent_states(); });
  add(std::string(is_conditional ? "Conditional DIC" : "DIC") + (dic_fails ? ", pV" : ""), Ink::series_2,
      model_weight(dic_fails ? &ModelWeight::dic_pv_weight : &ModelWeight::dic_weight), "Not\ncomparable");
  add("AICc", Ink::series_4, model_weight(&ModelWeight::aicc_weight), "Does not\napply");
  add("BIC", Ink::series_3, model_weight(&ModelWeight::bic_weight), "Does not\napply");
  plot.panels.front().x_label = "Probability (%)";
  return plot;
}

}  // namespace rookery::ui
