#include "model/abundance/marginal.hpp"

#include "model/abundance/particle_filter.hpp"

namespace rookery::abundance {
namespace {

class FilterEvaluator final : public Evaluator {
 public:
  FilterEvaluator(const Model& model, const Posterior& posterior, std::size_t particles)
      : model_(model),
        posterior_(posterior),
        values_(posterior.table().infos().size()),
        in_lanes_(values_.size()) {
    const std::vector<Blueprint>& populations = posterior.community().populations;
    filters_.reserve(populations.size());
    for (std::size_t p = 0; p < populations.size(); ++p)
      filters_.emplace_back(populations[p], posterior.guided_first(p), particles);
    for (Recent& recent : recent_) recent.states.resize(model.state_count());
  }

  Density density(Values point) override {
    const auto base = posterior_.table().constrain<double>(point, values_);
    if (!std::isfinite(base)) return {};
    std::ranges::copy(values_, in_lanes_.begin());
    Recent& recent = recent_.at(1 + evaluations_++ % (recent_.size() - 1));
    recent.point.clear();
    Uniforms uniforms(point);
    double total = base;
    for (std::size_t p = 0; p < filters_.size(); ++p) {
      total += filters_[p].run(values_, in_lanes_, uniforms);
      if (!std::isfinite(total)) return {};
      filters_[p].write_path(uniforms, model_.populations()[p].among(std::span(recent.states)));
    }
    recent.point.assign(point.begin(), point.end());
    return {base, total};
  }

  Density gradient(Values /*point*/, std::span<double> /*derivatives*/) override {
    throw std::logic_error("a filter's density has no gradient");
  }

  void outputs(Values point, std::span<double> parameters, std::span<double> states) override {
    const auto is_at_point = [&](const Recent& recent) { return std::ranges::equal(recent.point, point); };
    if (std::ranges::none_of(recent_, is_at_point) && density(point).total == impossible)
      throw std::logic_error("a chain stands on an impossible point");
    recent_.front() = *std::ranges::find_if(recent_, is_at_point);
    std::ranges::copy(recent_.front().states, states.begin());
    posterior_.table().constrain<double>(point, values_);
    for (std::size_t p = 0; p < filters_.size(); ++p) {
      if (const GuidedFirstSize* first = posterior_.guided_first(p))
        values_[first->slot] = states[model_.populations()[p].first_state];
    }
    posterior_.table().report(values_, parameters);
  }

 private:
  struct Recent {
    std::vector<double> point;
    std::vector<double> states;
  };

  const Model& model_;
  const Posterior& posterior_;
  std::vector<double> values_;
  std::vector<Lanes> in_lanes_;
  std::vector<ParticleFilter> filters_;
  /// The last point reported, then the last few evaluated: a chain seldom asks for the states of any other.
  std::array<Recent, 8> recent_;
  std::size_t evaluations_ = 0;
};

class Marginal final : public Target {
 public:
  Marginal(const Model& model, const Posterior& posterior, std::size_t particles)
      : model_(model),
        posterior_(posterior),
        particles_(particles),
        starts_(model.starting_points().thinned(model.starting_points().rows(),
                                                posterior.coordinates().parameters)) {}

  [[nodiscard]] Coordinates coordinates() const override {
    return {posterior_.coordinates().discrete, posterior_.coordinates().parameters, 0, false};
  }
  [[nodiscard]] std::size_t parameter_count() const override { return model_.parameter_count(); }
  [[nodiscard]] std::size_t state_count() const override { return model_.state_count(); }
  [[nodiscard]] std::vector<std::size_t> last_states() const override { return model_.last_states(); }
  [[nodiscard]] const Matrix& starting_points() const override { return starts_; }
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override {
    return std::make_unique<FilterEvaluator>(model_, posterior_, particles_);
  }
  void draw_from_base(Random& random, std::span<double> point) const override {
    posterior_.table().draw_point(random, point);
  }

 private:
  const Model& model_;
  const Posterior& posterior_;
  std::size_t particles_;
  Matrix starts_;
};

}  // namespace

std::shared_ptr<const Target> marginal_of(const Model& model, const Posterior& posterior,
                                          std::size_t effort) {
  // A filter's noise and its cost both grow with the steps, and beyond these gradients are the cheaper way.
  constexpr std::size_t most_steps = 400;
  constexpr std::size_t most_particle_steps = 40'000;
  const Community& community = posterior.community();
  const Coordinates coordinates = posterior.coordinates();
  const std::size_t particles = effort * Lanes::width;
  const Structure& structure = community.structure();
  const auto is_plain = [](const ErrorChoice& error) {
    return error && !error.form->heavy_tails && error.robust == 0;
  };
  const bool suits = is_plain(structure.observation) && is_plain(structure.process) && coordinates.smooth &&
                     structure.process.form->scale != ScaleKind::additive && structure.lag == 1 &&
                     coordinates.parameters > 0 && community.crowds.empty() &&
                     model.state_count() <= most_steps;
  if (!suits || particles > ParticleFilter::most_particles ||
      particles * model.state_count() > most_particle_steps)
    return nullptr;
  return std::make_shared<Marginal>(model, posterior, particles);
}

}  // namespace rookery::abundance
