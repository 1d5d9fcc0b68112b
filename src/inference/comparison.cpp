#include "inference/comparison.hpp"

#include "base/text.hpp"

namespace rookery {
namespace {

/// However the models group them into populations.
bool score_the_same(const Model& a, const Model& b) {
  const auto data_of = [](const Model& model) {
    auto all = mapped(model.observations(), [&](const Observation& own) {
      return std::array{model.time_of(own), own.value, own.weight};
    });
    std::ranges::sort(all);
    return all;
  };
  return a.observations().size() == b.observations().size() && data_of(a) == data_of(b);
}

std::string why_apart(const Model& model, const Model& others) {
  const std::size_t own = model.observations().size();
  const std::size_t usual = others.observations().size();
  const bool by_one = std::max(own, usual) - std::min(own, usual) == model.populations().size();
  return fmt::format("It scores {} where the others score {}{}.",
                     own == usual ? "other counts" : counted(own, "count"), usual,
                     by_one ? ": a model without observation error takes its first count as given" : "");
}

using Group = std::vector<std::size_t>;

/// Shares out 1 in proportion to exp(score), among the members that have a score, if at least `least` do.
void share_out(const Group& group, std::size_t least, std::vector<ModelWeight>& model_weights,
               double ModelWeight::*field, const auto& score) {
  Group scored;
  std::vector<double> scores;
  for (const std::size_t i : group) {
    if (std::isnan(score(i))) continue;
    scored.push_back(i);
    scores.push_back(score(i));
  }
  const std::vector<double> shares = softmax(scores);
  for (std::size_t k = 0; k < scored.size() && scored.size() >= least; ++k)
    model_weights[scored[k]].*field = shares[k];
}

void weigh_forecasts(const std::vector<NamedFit>& fits, const Group& group, std::size_t least,
                     std::vector<ModelWeight>& model_weights) {
  const auto score = [&](std::size_t i) {
    return fits[i].hindcast.value_or(Hindcast{}).score.value_or(ForecastScore{});
  };
  const bool are_scored = std::ranges::all_of(group, [&](std::size_t i) {
    return !std::isnan(score(i).log_density) && score(i).counts == score(group.front()).counts;
  });
  share_out(group, least, model_weights, &ModelWeight::forecast_weight, [&](std::size_t i) {
    return log(fits[i].prior_weight) +
           forecast_tempering * (are_scored ? score(i).log_density : fits[i].fit->criteria.evidence.value);
  });
  for (const std::size_t i : group) {
    ModelWeight& own = model_weights[i];
    own.forecast_weight = forecast_floor * own.prior_probability + (1 - forecast_floor) * own.forecast_weight;
    if (are_scored) own.forecast_score = score(i).log_density;
  }
}

}  // namespace

std::vector<ModelWeight> compare(const std::vector<NamedFit>& fits, const AdviceSettings& advice) {
  std::vector<ModelWeight> model_weights(fits.size());
  const auto model = [&](std::size_t i) -> const Model& { return *fits[i].fit->model; };
  const auto criteria = [&](std::size_t i) -> const Criteria& { return fits[i].fit->criteria; };
  std::vector<Group> groups;
  for (std::size_t i = 0; i < fits.size(); ++i) {
    if (std::isnan(criteria(i).evidence.value)) {
      model_weights[i].set_apart = "Its evidence could not be estimated from these draws.";
      continue;
    }
    const auto group = std::ranges::find_if(
        groups, [&](const Group& g) { return score_the_same(model(g.front()), model(i)); });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(i);
  }
  std::ranges::stable_sort(groups, std::greater{}, &Group::size);
  std::stable_partition(groups.begin(), groups.end(), [&](const Group& group) {
    return std::ranges::any_of(
        group, [&](std::size_t i) { return !advice.model.empty() && fits[i].name == advice.model; });
  });

  // A probability of 1 for want of rivals would look like support, unless the model is plainly the only one.
  const std::size_t least = std::min<std::size_t>(2, fits.size());
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const Group& group = groups[g];
    for (const std::size_t i : group) {
      model_weights[i].group = g + 1;
      if (g > 0) model_weights[i].set_apart = why_apart(model(i), model(groups[0].front()));
    }
    // A DIC that is conditional on latent states cannot be set against one that is not.
    const bool dic_alike = std::ranges::all_of(group, [&](std::size_t i) {
      return model(i).has_latent_states() == model(group.front()).has_latent_states();
    });
    const auto has_dic = [&](std::size_t i) { return dic_alike || !model(i).has_latent_states(); };
    share_out(group, least, model_weights, &ModelWeight::prior_probability,
              [&](std::size_t i) { return log(fits[i].prior_weight); });
    share_out(group, least, model_weights, &ModelWeight::probability,
              [&](std::size_t i) { return log(fits[i].prior_weight) + criteria(i).evidence.value; });
    share_out(group, least, model_weights, &ModelWeight::dic_weight, [&](std::size_t i) {
      // A negative pD would reward the very fault that it shows.
      return has_dic(i) && criteria(i).p_d >= 0 ? -criteria(i).dic / 2 : no_value;
    });
    share_out(group, least, model_weights, &ModelWeight::dic_pv_weight,
              [&](std::size_t i) { return has_dic(i) ? -criteria(i).dic_pv() / 2 : no_value; });
    weigh_forecasts(fits, group, least, model_weights);
    share_out(group, least, model_weights, &ModelWeight::aicc_weight,
              [&](std::size_t i) { return -criteria(i).aicc / 2; });
    share_out(group, least, model_weights, &ModelWeight::bic_weight,
              [&](std::size_t i) { return -criteria(i).bic / 2; });
  }
  for (ModelWeight& own : model_weights)
    own.advice_weight = advice.weights == AdviceWeights::forecast ? own.forecast_weight : own.probability;
  return model_weights;
}

std::string_view evidence_in_words(double log_bayes_factor) {
  const double factor = exp(abs(log_bayes_factor));
  if (factor < 3) return "not worth more than a bare mention";
  if (factor < 20) return "positive";
  return factor < 150 ? "strong" : "very strong";
}

}  // namespace rookery
