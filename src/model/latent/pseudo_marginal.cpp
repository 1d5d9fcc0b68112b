#include "model/latent/pseudo_marginal.hpp"

#include "model/latent/particle_filter.hpp"

namespace rookery::abundance {
namespace {

class FilterEvaluator final : public Evaluator {
 public:
  FilterEvaluator(const Model& model, const JointDensity& posterior, std::size_t particles)
      : model_(model),
        posterior_(posterior),
        values_(Lanes::width, posterior.table().infos().size()),
        in_lanes_(values_.columns()) {
    filters_.reserve(posterior.filter_programs().size());
    for (const FilterProgram& program : posterior.filter_programs())
      filters_.emplace_back(program, particles);
  }

  [[nodiscard]] bool is_wide() const override { return true; }

  Density density(Values point) override {
    Density result;
    densities(as_row(point), {&result, 1});
    return result;
  }

  Density gradient(Values /*point*/, std::span<double> /*derivatives*/) override {
    throw std::logic_error("a filter's density has no gradient");
  }

  void outputs(Values point, std::span<double> parameters, std::span<double> states) override {
    Matrix parameter_rows(1, parameters.size());
    Matrix state_rows(1, states.size());
    outputs_of_rows(as_row(point), 1, parameter_rows, state_rows);
    std::ranges::copy(parameter_rows.values(), parameters.begin());
    std::ranges::copy(state_rows.values(), states.begin());
  }

  void densities(const Matrix& points, std::span<Density> results) override {
    for (std::size_t first = 0; first < results.size(); first += Lanes::width)
      filter(points, first, results.subspan(first, std::min(Lanes::width, results.size() - first)), false);
  }

  void outputs_of_rows(const Matrix& points, std::size_t count, Matrix& parameters, Matrix& states) override {
    std::array<Density, Lanes::width> results;
    for (std::size_t row = 0; row < count; ++row) {
      const std::size_t lane = row % Lanes::width;
      if (lane == 0) filter(points, row, std::span(results).first(std::min(Lanes::width, count - row)), true);
      if (results.at(lane).total == impossible)
        throw std::logic_error("a chain stands on an impossible point");
      for (std::size_t p = 0; p < filters_.size(); ++p) {
        const std::span<double> own = model_.populations()[p].among(states.row(row));
        filters_[p].write_path(lane, uniforms_[lane], own);
        if (const LatentFirstSize* first = posterior_.latent_first(p))
          values_(lane, first->slot) = own.front();
      }
      posterior_.table().report(values_.row(lane), parameters.row(row));
    }
  }

 private:
  static Matrix as_row(Values point) {
    Matrix row(0, point.size());
    row.add_row(point);
    return row;
  }

  void filter(const Matrix& points, std::size_t first, std::span<Density> results, bool keeps_paths) {
    uniforms_.clear();
    for (std::size_t lane = 0; lane < Lanes::width; ++lane) {
      const Values point = points.row(first + std::min(lane, results.size() - 1));
      const auto base = posterior_.table().constrain<double>(point, values_.row(lane));
      if (lane >= results.size()) continue;
      results[lane].base = base;
      uniforms_.emplace_back(point);
    }
    transpose_rows(values_, 0, in_lanes_);
    Lanes total = 0.0;
    for (ParticleFilter& one : filters_) total += one.run(in_lanes_, uniforms_, keeps_paths);
    for (std::size_t lane = 0; lane < results.size(); ++lane) {
      results[lane].total = results[lane].base + total[lane];
      if (!std::isfinite(results[lane].total)) results[lane] = {};
    }
  }

  const Model& model_;
  const JointDensity& posterior_;
  /// A row for each lane.
  Matrix values_;
  std::vector<Lanes> in_lanes_;
  std::vector<Uniforms> uniforms_;
  std::vector<ParticleFilter> filters_;
};

class Marginal final : public Target {
 public:
  Marginal(const Model& model, const JointDensity& posterior, std::size_t particles)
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
  const JointDensity& posterior_;
  std::size_t particles_;
  Matrix starts_;
};

}  // namespace

std::shared_ptr<const Target> marginal_of(const Model& model, const JointDensity& posterior,
                                          std::size_t effort) {
  // A filter's noise and its cost both grow with the steps, and beyond these gradients are the cheaper way.
  constexpr std::size_t most_steps = 400;
  constexpr std::size_t most_particle_steps = 40'000;
  const Community& community = posterior.community();
  const Coordinates coordinates = posterior.coordinates();
  const std::size_t particles = effort * ParticleFilter::fewest_particles;
  const ErrorStructure& structure = community.structure();
  const auto is_plain = [](const ErrorChoice& error) {
    return error && !error.form->heavy_tails && error.robust == 0;
  };
  const bool suits = is_plain(structure.observation) && is_plain(structure.process) && coordinates.smooth &&
                     structure.process.form->scale != ScaleKind::additive && structure.lag == 1 &&
                     coordinates.parameters > 0 && community.competition.empty() &&
                     model.state_count() <= most_steps;
  if (!suits || particles > ParticleFilter::most_particles ||
      particles * model.state_count() > most_particle_steps || posterior.filter_programs().empty())
    return nullptr;
  return std::make_shared<Marginal>(model, posterior, particles);
}

}  // namespace rookery::abundance
