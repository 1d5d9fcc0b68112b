#include "inference/profile.hpp"

#include "base/parallel.hpp"
#include "sampling/optimiser.hpp"

namespace rookery {
namespace {

constexpr int points_each_way = 15;

std::vector<double> without(Values point, std::size_t held) {
  std::vector<double> rest(point.begin(), point.end());
  rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(held));
  return rest;
}

/// It walks outwards from the maximum, so that each search starts near its answer.
Profile profile_along(const Model& model, const Matrix& positions, Values best, std::size_t held,
                      const std::stop_token& stop) {
  const std::unique_ptr<Evaluator> evaluator = model.evaluator();
  const ParameterTable& table = model.parameters();
  Matrix others(0, positions.columns() - 1);
  for (std::size_t i = 0; i < positions.rows() && others.columns() > 0; ++i)
    others.add_row(without(positions.row(i), held));
  const std::optional<Gaussian> shape =
      others.columns() > 0 ? std::optional(Gaussian::fit_as_supported(others, others.columns()).scaled(0.3))
                           : std::nullopt;
  const std::vector<double> own = positions.column(held);
  const auto [least, most] = std::ranges::minmax(own);
  const double margin = standard_deviation(own) / 2;
  // A maximum on a prior's bound lies far out on the unconstrained scale.
  const double middle = std::clamp(best[held], least, most);
  std::map<double, double> heights;
  std::vector<double> point(best.size());
  std::vector<double> values(table.infos().size());
  for (const double end : {least - margin, most + margin}) {
    std::vector<double> rest = without(best, held);
    for (int k = 0; k <= points_each_way && !stop.stop_requested(); ++k) {
      const auto log_likelihood = [&](Values at) {
        point.assign(at.begin(), at.end());
        point.insert(point.begin() + static_cast<std::ptrdiff_t>(held),
                     std::lerp(middle, end, static_cast<double>(k) / points_each_way));
        const Density density = evaluator->density(point);
        return density.total == impossible ? impossible : density.total - density.base;
      };
      if (Optimum found = shape ? maximise(log_likelihood, rest, *shape, 1e-7) : Optimum{};
          found.value > impossible)
        rest = std::move(found.position);
      const double height = log_likelihood(rest);
      if (height == impossible) break;
      table.constrain<double>(point, values);
      heights[values[table.value_set_by(held)]] = height;
    }
  }
  const ParameterInfo& info = table.infos()[table.value_set_by(held)];
  return {info.name, info.title(), mapped(heights, [](const auto& one) { return one.first; }),
          mapped(heights, [](const auto& one) { return one.second; })};
}

}  // namespace

std::string why_no_profiles(const Fit& fit) {
  constexpr std::size_t most_parameters = 12;
  const Model& model = *fit.model;
  if (model.has_latent_states() || model.parameters().has_random_effects())
    return "A model with latent states or random effects has no likelihood to profile. Read its posteriors.";
  if (model.coordinates().discrete > 0 || model.parameter_count() > most_parameters ||
      std::ranges::any_of(model.parameters().infos(), &ParameterInfo::ascending))
    return "Profiles are for up to 12 parameters, none of which is a whole number or an ordered survival.";
  return fit.criteria.maximum.empty() ? "This fit has no maximum of its likelihood." : "";
}

std::vector<Profile> profiles_of(const Fit& fit, const Control& control) {
  if (!why_no_profiles(fit).empty()) return {};
  const ParameterTable& table = fit.model->parameters();
  const Matrix draws = fit.draws.parameters.thinned(1000, fit.draws.parameters.columns());
  Matrix positions(0, table.coordinates());
  for (std::size_t i = 0; i < draws.rows(); ++i) positions.add_row(table.point_of(draws.row(i)));
  const std::vector<double> best = table.point_of(
      mapped(table.reported_names(), [&](const std::string& name) { return fit.criteria.maximum.at(name); }));
  std::vector<Profile> profiles(best.size());
  parallel_for(profiles.size(), control.threads, [&](std::size_t j) {
    profiles[j] = profile_along(*fit.model, positions, best, j, control.stop);
  });
  if (control.stop.stop_requested()) return {};
  double greatest = fit.criteria.max_log_likelihood;
  for (const Profile& own : profiles) {
    for (const double height : own.log_likelihoods) greatest = std::max(greatest, height);
  }
  for (Profile& own : profiles) {
    for (double& height : own.log_likelihoods) height -= greatest;
  }
  return profiles;
}

}  // namespace rookery
