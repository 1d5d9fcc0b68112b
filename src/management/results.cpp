#include "management/results.hpp"

namespace rookery {

Decision Assessment::decision(std::size_t scenario, const DecisionSettings& settings) const {
  auto effective_draws = static_cast<double>(posterior.most_draws());
  for (const Posterior::Member& member : posterior.members()) {
    for (const ParameterSummary& parameter : member.fit->summary)
      effective_draws = std::fmin(effective_draws, parameter.convergence.ess_bulk);
  }
  return decide(scenarios.at(scenario).projection.trends, settings, effective_draws);
}

const Assessment& Assessment::part(std::string_view population) const {
  const Population* found = find_named(posterior.leading_model().populations(), population);
  if (found == nullptr || populations.empty()) return *this;
  return populations[static_cast<std::size_t>(found - posterior.leading_model().populations().data())];
}

const Assessment* Results::find(std::string_view name) const {
  const auto found = std::ranges::find(assessments, name, &Assessment::name);
  return found == assessments.end() ? nullptr : &*found;
}

const Assessment* Results::leading() const {
  if (assessments.empty()) return nullptr;
  if (assessments.back().posterior.is_average()) return &assessments.back();
  const auto merit = [&](const Assessment& s) {
    const auto i = static_cast<std::size_t>(&s - assessments.data());
    const ModelWeight own = i < model_weights.size() ? model_weights[i] : ModelWeight{};
    return std::tuple(s.posterior.trusted(), own.is_ranked() ? own.advice_weight : 0,
                      s.name() == settings.advice.model);
  };
  return &*std::ranges::max_element(assessments, {}, merit);
}

std::optional<double> Results::log_bayes_factor(std::size_t fit, std::size_t against) const {
  if (fit == against || model_weights[fit].group == 0 ||
      model_weights[fit].group != model_weights[against].group)
    return std::nullopt;
  return fits[fit].fit->criteria.evidence.value - fits[against].fit->criteria.evidence.value;
}

std::vector<std::reference_wrapper<const Assessment>> Results::projected() const {
  std::vector<std::reference_wrapper<const Assessment>> all;
  for (const Assessment& assessment : assessments) {
    if (!assessment.scenarios.empty()) all.emplace_back(assessment);
  }
  return all;
}

std::vector<std::reference_wrapper<const Assessment>> Results::parts() const {
  std::vector<std::reference_wrapper<const Assessment>> all;
  for (const Assessment& assessment : assessments) {
    all.insert(all.end(), assessment.populations.begin(), assessment.populations.end());
    all.emplace_back(assessment);
  }
  return all;
}

}  // namespace rookery
