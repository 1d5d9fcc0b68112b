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

std::vector<double> counting(std::size_t count, double first, double step = 1) {
  std::vector<double> numbers(count);
  for (std::size_t i = 0; i < count; ++i) numbers[i] = first + step * static_cast<double>(i);
  return numbers;
}

Plot or_message(Plot plot, std::string message) {
  return plot.panels.empty() ? Plot{{message_figure("", std::move(message))}} : std::move(plot);
}

}  // namespace

Plot posteriors_plot(const Fit& fit, const Fit* ghost, const std::string& population) {
  Plot plot;
  for (const std::size_t j : shown_parameters(fit, population))
    plot.panels.push_back(posterior_figure(fit, j, ghost));
  return or_message(plot, "Every parameter is fixed.");
}

Plot average_posteriors_plot(const SubjectResults& average) {
  Plot plot;
  for (const ParameterSummary& parameter :
       std::span(average.summary).first(std::min(most_panels, average.summary.size()))) {
    const std::vector<double> ascending = sorted(average.subject.draws_of(parameter.name));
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
  return traces_plot(chains, names);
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
  return or_message(plot, "Every parameter is fixed.");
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

Plot residuals_plot(const Fit& fit, const std::string& population) {
  if (!fit.checks) return or_message({}, "The fit has too few draws to check.");
  const Part part = part_named(*fit.model, population);
  const PredictiveChecks& checks = fit.checks->predictive.of(part);
  const Figure residuals = residual_figure(fit, part);
  const double chance = 1.96 / sqrt(static_cast<double>(residuals.layers.back().x.size()));
  const Figure correlations{.x_label = "Counts apart",
                            .y_label = "Autocorrelation",
                            .layers = {{Mark::bars, "", Ink::series_0,
                                        counting(checks.autocorrelations.size(), 1), checks.autocorrelations},
                                       rule_at_y(chance, "Limits of chance"),
                                       rule_at_y(-chance)},
                            .y_range = Interval{-1, 1},
                            .whole_x = true};
  return {{residuals, correlations}};
}

Figure pareto_figure(const Fit& fit, const std::string& population) {
  if (!fit.checks) return message_figure("", "The fit has too few draws to check.");
  Figure figure = count_axes(data_of(fit));
  figure.y_label = "Pareto k";
  Layer points{Mark::points, "", Ink::series_0};
  const Part part = part_named(*fit.model, population);
  for (std::size_t j = 0; j < fit.model->observations().size(); ++j) {
    const Observation& count = fit.model->observations()[j];
    if (part && count.population != *part) continue;
    points.x.push_back(fit.model->time_of(count));
    points.y.push_back(std::min(fit.checks->loo.pareto_k[j], 3.0));
  }
  figure.layers = {rule_at_y(pareto_k_limit, "Unreliable above this", Ink::bad), std::move(points)};
  return figure;
}

Plot hindcast_plot(const NamedFit& named, const std::string& population) {
  if (!named.hindcast) return or_message({}, "The hindcast has not been run.");
  if (named.hindcast->peels.empty()) return or_message({}, "The series is too short for a hindcast.");
  const Fit& fit = *named.fit;
  const Dataset data = data_of(fit);
  const Part part = part_named(*fit.model, population);
  const std::string name = fit.model->name_of(part);
  const std::vector<double>& times = fit.model->timeline(part).times;
  Figure retrospective = count_axes(data);
  retrospective.title = "Retrospective";
  retrospective.y_label = "Population";
  add_fan(retrospective, times, fit.course_of(part).states, Ink::series_0, "");
  retrospective.layers.back().name = "All years";
  std::vector<double> observed;
  Layer forecasts{Mark::points, "Forecast, with 95% interval", Ink::series_1};
  for (const Peel& peel : named.hindcast->peels) {
    if (!peel.converged) continue;
    if (const Values states = peel.states_of(name); !states.empty()) {
      const std::vector<double> kept(times.begin(), times.begin() + std::ssize(states));
      retrospective.layers.push_back(
          {Mark::hairline, "Last years dropped", Ink::series_1, kept, {states.begin(), states.end()}});
      retrospective.layers.push_back({Mark::points, "", Ink::series_1, {kept.back()}, {states.back()}});
    }
    for (const Peel::Forecast& forecast : peel.forecasts) {
      if (!forecast.belongs_to(name)) continue;
      observed.push_back(forecast.observed);
      forecasts.x.push_back(forecast.time);
      forecasts.y.push_back(forecast.median);
      forecasts.low.push_back(forecast.lower);
      forecasts.high.push_back(forecast.upper);
    }
  }
  Figure ahead = count_axes(data);
  ahead.title = "One step ahead";
  if (name == total_name) {
    // Many populations' counts would bury each other on a time axis.
    forecasts.x = observed;
    const double top = observed.empty() ? 1 : std::ranges::max(observed);
    return {{retrospective,
             {ahead.title,
              "Count",
              "Forecast",
              {forecasts, {Mark::dashed_line, "", Ink::muted, {0, top}, {0, top}}}}}};
  }
  Layer counts = fitted_points(*fit.model, data, name);
  counts.low = counts.high = {};
  ahead.layers = {std::move(forecasts), std::move(counts)};
  return {{retrospective, ahead}};
}

Plot comparison_plot(const Results& results) {
  std::vector<std::size_t> members;
  Figure blank{.x_label = "Weight (%)", .x_range = Interval{0, 104}};
  for (std::size_t i = 0; i < results.standings.size(); ++i) {
    if (results.standings[i].group != 1) continue;
    members.push_back(i);
  }
  // Of a large cross, only the most probable have room.
  if (constexpr std::size_t most_bars = 12; members.size() > most_bars) {
    std::ranges::stable_sort(members, std::greater{},
                             [&](std::size_t i) { return results.standings[i].probability; });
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
    if (bars.x.empty()) figure.message = std::move(why_not);
  };
  const auto of = [&](const auto& value) {
    std::vector<double> values(members.size());
    std::ranges::transform(members, values.begin(), value);
    return values;
  };
  const auto standing = [&](double Standing::*field) {
    return of([&](std::size_t i) { return results.standings[i].*field; });
  };
  add("Probability", Ink::series_0, standing(&Standing::probability), "None");
  add("Gelfand-Dey", Ink::series_5, softmax(of([&](std::size_t i) {
        return log(results.fits[i].prior_weight) + results.fits[i].fit->criteria.gelfand_dey.value;
      })),
      "Not\nestimated");
  add("DIC", Ink::series_2, standing(&Standing::dic_weight), "Not\ncomparable");
  add("AICc", Ink::series_4, standing(&Standing::aicc_weight), "Does not\napply");
  add("BIC", Ink::series_3, standing(&Standing::bic_weight), "Does not\napply");
  plot.panels.front().x_label = "Probability (%)";
  return plot;
}

}  // namespace rookery::ui
