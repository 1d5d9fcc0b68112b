#include "plots/fit_figures.hpp"

#include <fmt/format.h>

#include <numeric>

#include "plots/layers.hpp"
#include "plots/model_figures.hpp"

namespace rookery::ui {
namespace {

constexpr std::size_t most_panels = 16;

/// At most that many of the parameters: all of them, or else the shared ones and then the population's own.
std::vector<std::size_t> shown_parameters(const Fit& fit, const std::string& population,
                                          std::size_t most = most_panels) {
  std::vector<std::size_t> shown(fit.summary.size());
  std::iota(shown.begin(), shown.end(), 0);
  if (shown.size() <= most) return shown;
  std::ranges::stable_sort(shown, {}, [&](std::size_t j) {
    const std::string& level = fit.model->parameters().reported_info(j).level;
    return level == population ? 0 : (level.empty() ? 1 : 2);
  });
  shown.resize(most);
  return shown;
}

/// The first draws of one chain.
std::vector<double> chain_of(const Fit& fit, std::size_t chain, std::size_t parameter, std::size_t most) {
  const std::size_t length = fit.draws.size() / fit.draws.report.chains;
  std::vector<double> values(std::min(length, most));
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = fit.draws.parameters(chain * length + i, parameter);
  return values;
}

/// Says so in place of the last panel, if some parameters have none.
Plot noting_the_rest(Plot plot, const Fit& fit) {
  if (plot.panels.size() < fit.summary.size())
    plot.panels.back() = message_figure(
        "", fmt::format("{} of {} are shown.\n{}", plot.panels.size() - 1, fit.summary.size(),
                        fit.model->has_several_populations() ? "Choose a population\nto see its own."
                                                             : "The Summary has all."));
  return or_message(std::move(plot), "Every parameter is fixed.");
}

}  // namespace

Plot posteriors_plot(const Fit& fit, const Fit* previous_fit, const std::string& population) {
  Plot plot;
  for (const std::size_t j : shown_parameters(fit, population))
    plot.panels.push_back(posterior_figure(fit, j, previous_fit));
  return noting_the_rest(std::move(plot), fit);
}

Plot average_posteriors_plot(const Assessment& average) {
  Plot plot;
  for (const ParameterSummary& parameter :
       std::span(average.summary).first(std::min(most_panels, average.summary.size()))) {
    const std::vector<double> ascending = sorted(average.posterior.draws_of(parameter.name));
    Figure& figure = plot.panels.emplace_back(Figure{.x_label = parameter.title(),
                                                     .whole_x = parameter.discrete,
                                                     .y_from_zero = true,
                                                     .hide_y_ticks = true});
    add_density(figure, parameter.discrete ? frequencies(ascending) : kernel_density(ascending),
                parameter.discrete, Ink::series_0, "Averaged posterior");
  }
  return or_message(plot, "The models share no parameter.");
}

Plot traces_plot(const std::vector<Matrix>& chains, const std::vector<std::string>& names) {
  Plot plot;
  for (std::size_t j = 0; j < std::min(most_panels, names.size()); ++j) {
    Figure& figure = plot.panels.emplace_back(Figure{.x_label = "Share of the run (%)", .y_label = names[j]});
    for (std::size_t chain = 0; chain < std::min<std::size_t>(7, chains.size()); ++chain) {
      const std::size_t length = chains[chain].rows();
      figure.layers.push_back({Mark::hairline,
                               fmt::format("Chain {}", chain + 1),
                               series_ink(chain),
                               counting(length, 0, 100 / static_cast<double>(length)),
                               chains[chain].column(j),
                               {},
                               {},
                               0.65});
    }
  }
  return or_message(plot, "Every parameter is fixed.");
}

Plot traces_plot(const Fit& fit, const std::string& population) {
  const std::size_t length = fit.draws.size() / fit.draws.report.chains;
  const std::size_t shown = std::min<std::size_t>(length, 300);
  const std::vector<std::size_t> columns = shown_parameters(fit, population);
  std::vector<Matrix> chains(fit.draws.report.chains, Matrix(shown, columns.size()));
  std::vector<std::string> names;
  for (const std::size_t j : columns) {
    for (std::size_t chain = 0; chain < chains.size(); ++chain) {
      for (std::size_t i = 0; i < shown; ++i)
        chains[chain](i, names.size()) = fit.draws.parameters(chain * length + i * length / shown, j);
    }
    names.push_back(fit.summary[j].name);
  }
  return noting_the_rest(traces_plot(chains, names), fit);
}

Plot autocorrelation_plot(const Fit& fit, const std::string& population) {
  constexpr std::size_t lags = 30;
  const std::size_t chains = fit.draws.report.chains;
  Plot plot;
  for (const std::size_t j : shown_parameters(fit, population)) {
    std::vector<double> correlations(lags + 1);
    for (std::size_t chain = 0; chain < chains; ++chain) {
      const std::vector<double> covariances = autocovariances(chain_of(fit, chain, j, 10'000), lags);
      for (std::size_t lag = 0; lag <= lags && covariances[0] > 0; ++lag)
        correlations[lag] += covariances[lag] / covariances[0] / static_cast<double>(chains);
    }
    plot.panels.push_back({fit.summary[j].name,
                           "Draws apart",
                           "Correlation",
                           {{Mark::bars, "", Ink::series_0, counting(lags + 1, 0), correlations}},
                           std::nullopt,
                           Interval{-0.3, 1.05},
                           true});
  }
  return noting_the_rest(std::move(plot), fit);
}

Plot pairs_plot(const Fit& fit, const std::string& population) {
  const Matrix draws = fit.draws.parameters.thinned(500, fit.summary.size());
  std::vector<std::pair<double, Figure>> pairs;
  const std::vector<std::size_t> shown = shown_parameters(fit, population, 40);
  for (const std::size_t a : shown) {
    for (const std::size_t b : shown) {
      const double strength = a < b ? correlation(draws.column(a), draws.column(b)) : no_value;
      if (std::isnan(strength)) continue;
      pairs.emplace_back(
          abs(strength),
          Figure{fmt::format("Correlation {:.2f}", strength),
                 fit.summary[a].name,
                 fit.summary[b].name,
                 {{Mark::dots, "", Ink::series_0, draws.column(a), draws.column(b), {}, {}, 0.45}}});
    }
  }
  std::ranges::stable_sort(pairs, std::greater{}, &std::pair<double, Figure>::first);
  Plot plot;
  for (std::size_t i = 0; i < std::min<std::size_t>(pairs.size(), 12); ++i)
    plot.panels.push_back(std::move(pairs[i].second));
  return or_message(plot, "It takes two estimated parameters to make a pair.");
}

}  // namespace rookery::ui
