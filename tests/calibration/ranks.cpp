#include "calibration/ranks.hpp"

#include <boost/math/special_functions/legendre.hpp>

#include "base/parallel.hpp"
#include "studies/lab/simulation.hpp"

namespace rookery::testing {
namespace {

/// Among draws that are far enough apart to be nearly independent. Ties are broken at random.
double rank_of(double truth, Values draws, Random& random) {
  const std::size_t kept = std::min<std::size_t>(99, draws.size());
  double below = 0;
  double ties = 1;
  for (std::size_t i = 0; i < kept; ++i) {
    const double draw = draws[i * draws.size() / kept];
    below += draw < truth ? 1 : 0;
    ties += draw == truth ? 1 : 0;
  }
  return (below + ties * random.uniform()) / static_cast<double>(kept + 1);
}

/// A prior on the depletion is a reading of it, so it is drawn about the truth as data are.
ModelSpec with_drawn_beliefs(ModelSpec model, const Truth& truth, Random& random) {
  auto* spec = std::get_if<AbundanceSpec>(&model.options);
  for (DepletionPrior& own : spec == nullptr ? std::span<DepletionPrior>() : spec->depletion_priors) {
    const TrueTrajectory& path = truth.populations.front();
    const double reach = sqrt(own.upper / own.lower);
    const double reading = path.sizes[static_cast<std::size_t>(own.time - path.times.front())] /
                           find_named(truth.parameters, "K")->value *
                           std::pow(reach, random.normal() / normal_quantile(0.975));
    own = {own.time, reading / reach, reading * reach};
  }
  return model;
}

Calibration one_replicate(const DataSpec& design, const ModelSpec& maker, const ModelSpec& fitted,
                          Random random) {
  const Simulation simulation = simulate(design, {maker}, random);
  const Project project{.data = simulation.data,
                        .models = {with_drawn_beliefs(fitted, simulation.truth, random)},
                        .sampler = {.seed = random.index(1U << 30U), .target_ess = 400}};
  const std::shared_ptr<const Model> model = model_of(project);
  const Fit fit = fit_among_many(inputs_for(project, *model), model, Depth::trial, {});
  Calibration result{fit.verdict.trusted ? 1U : 0U, {}};
  for (std::size_t j = 0; j < fit.summary.size(); ++j) {
    if (const TrueValue* truth = find_named(simulation.truth.parameters, fit.summary[j].name))
      result.ranks[truth->name] = {rank_of(truth->value, fit.draws.parameters.column(j), random)};
  }
  // Without observation error the last size is the count, but for the rounding of a sum of classes.
  const std::vector<double> sizes = fit.draws.states.column(model->last_states().front());
  if (model->dynamics() != nullptr && std::ranges::min(sizes) < (1 - 1e-9) * std::ranges::max(sizes))
    result.ranks["last size"] = {rank_of(simulation.truth.populations.front().sizes.back(), sizes, random)};
  return result;
}

}  // namespace

double uniformity(Values ranks) {
  double statistic = 0;
  for (int order = 1; order <= 4; ++order) {
    double total = 0;
    for (const double rank : ranks) total += boost::math::legendre_p(order, 2 * rank - 1);
    statistic += (2 * order + 1) * square(total) / static_cast<double>(ranks.size());
  }
  return exp(-statistic / 2) * (1 + statistic / 2);
}

std::pair<std::string, double> Calibration::worst() const {
  std::pair<std::string, double> result{"", infinity};
  for (const auto& [name, own] : ranks) {
    if (const double p = uniformity(own); p < result.second) result = {name, p};
  }
  return {result.first, std::min(1.0, result.second * static_cast<double>(ranks.size()))};
}

double Calibration::coverage(double mass) const {
  std::vector<double> all;
  for (const auto& named : ranks) all.insert(all.end(), named.second.begin(), named.second.end());
  return share(all, [&](double rank) { return abs(rank - 0.5) < mass / 2; });
}

Calibration calibrate(const Project& design, std::size_t replicates, std::uint64_t seed,
                      const std::optional<FamilySpec>& fitted) {
  ModelSpec maker = inputs_for(design, *model_of(design)).model;
  maker.name = "m";
  ModelSpec tested = maker;
  if (fitted) tested.options = *fitted;
  std::vector<Calibration> each(replicates);
  parallel_for(replicates, 0, [&](std::size_t i) {
    each[i] = one_replicate(design.data, maker, tested, Random(seed, Stream::study, i));
  });
  Calibration all;
  for (const Calibration& one : each) {
    all.converged += one.converged;
    for (const auto& [name, ranks] : one.ranks) all.ranks[name].push_back(ranks.front());
  }
  return all;
}

}  // namespace rookery::testing
