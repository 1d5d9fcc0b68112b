#include "inference/model_sets.hpp"

#include "base/text.hpp"

namespace rookery {
namespace {

/// The start of a parameter's name means the same in every family.
struct Feature {
  std::string_view parameter, name;
};

constexpr auto features = std::to_array<Feature>({{"K", "density dependence"},
                                                  {"half_life", "density dependence"},
                                                  {"sigma_K", "a wandering capacity"},
                                                  {"sigma_trend", "a changing trend"},
                                                  {"phi", "autocorrelated errors"},
                                                  {"rho", "shared good and bad years"},
                                                  {"loading_1", "shared good and bad years"},
                                                  {"p_cat", "catastrophes"},
                                                  {"change_1", "a change point"},
                                                  {"beta", "a covariate"}});

bool has_parameter(const Model& model, std::string_view name) {
  return std::ranges::any_of(model.parameters().infos(), [&](const ParameterInfo& info) {
    return std::string_view(info.name).substr(0, info.name.find('[')) == name;
  });
}

}  // namespace

std::vector<ModelSet> model_sets(const std::vector<NamedFit>& fits,
                                 const std::vector<ModelWeight>& model_weights) {
  const auto ranked = static_cast<std::size_t>(std::ranges::count_if(model_weights, &ModelWeight::is_ranked));
  std::vector<ModelSet> sets;
  for (const std::string& name :
       distinct(mapped(features, [](const Feature& own) { return std::string(own.name); }))) {
    ModelSet set{name};
    for (std::size_t i = 0; i < model_weights.size(); ++i) {
      const auto shows_it = [&](const Feature& own) {
        return own.name == name && has_parameter(*fits[i].fit->model, own.parameter);
      };
      if (!model_weights[i].is_ranked() || std::ranges::none_of(features, shows_it)) continue;
      set.members.push_back(i);
      set.prior_probability += model_weights[i].prior_probability;
      set.probability += model_weights[i].probability;
      set.forecast_weight += model_weights[i].forecast_weight;
    }
    if (!set.members.empty() && set.members.size() < ranked) sets.push_back(std::move(set));
  }
  return sets;
}

std::vector<double> balanced_weights(const std::vector<NamedFit>& fits, const ModelSet& set) {
  std::vector<double> weights = mapped(fits, &NamedFit::prior_weight);
  if (!unit_interval.surrounds(set.prior_probability)) return weights;
  for (const std::size_t i : set.members)
    weights[i] = rounded(weights[i] * (1 - set.prior_probability) / set.prior_probability, 6);
  return weights;
}

}  // namespace rookery
