#include "model/latent/pseudo_marginal.hpp"

#include "model/latent/particle_filter.hpp"

namespace rookery {
namespace {

class FilterEvaluator final : public Evaluator {
 public:
  FilterEvaluator(const Model& model, const std::vector<FilterProgram>& programs, std::size_t particles)
      : model_(model),
        programs_(programs),
        values_(Lanes::width, model.parameters().infos().size()),
        in_lanes_(values_.columns()) {
    filters_.reserve(programs.size());
    for (const FilterProgram& program : programs) filters_.emplace_back(program, particles);
  }

  [[nodiscard]] bool is_wide() const override { return true; }

  void densities(const Matrix& points, std::span<Density> results) override {
    for (std::size_t first = 0; first < results.size(); first += Lanes::width)
      filter(points, first, results.subspan(first, std::min(Lanes::width, results.size() - first)), false);
  }

  void gradients(const Matrix& /*points*/, Matrix& /*derivatives*/, std::span<Density> /*results*/) override {
    throw std::logic_error("a filter's density has no gradient");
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
        if (const Slot& first = programs_[p].first_size) values_(lane, *first) = own.front();
      }
      model_.parameters().report<double>(values_.row(lane), parameters.row(row));
    }
  }

 private:
  void filter(const Matrix& points, std::size_t first, std::span<Density> results, bool keeps_paths) {
    uniforms_.clear();
    for (std::size_t lane = 0; lane < Lanes::width; ++lane) {
      const Values point = points.row(first + std::min(lane, results.size() - 1));
      const auto base = model_.parameters().constrain<double>(point, values_.row(lane));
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
  const std::vector<FilterProgram>& programs_;
  /// A row for each lane.
  Matrix values_;
  std::vector<Lanes> in_lanes_;
  std::vector<Uniforms> uniforms_;
  std::vector<ParticleFilter> filters_;
};

class PseudoMarginal final : public Target {
 public:
  PseudoMarginal(const Model& model, const std::vector<FilterProgram>& programs, std::size_t particles)
      : model_(model),
        programs_(programs),
        particles_(particles),
        starts_(model.starting_points().thinned(model.starting_points().rows(),
                                                model.coordinates().parameters)) {}

  [[nodiscard]] Coordinates coordinates() const override {
    return {model_.coordinates().discrete, model_.coordinates().parameters, 0, false};
  }
  [[nodiscard]] std::size_t parameter_count() const override { return model_.parameter_count(); }
  [[nodiscard]] std::size_t state_count() const override { return model_.state_count(); }
  [[nodiscard]] std::vector<std::size_t> last_states() const override { return model_.last_states(); }
  [[nodiscard]] const Matrix& starting_points() const override { return starts_; }
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override {
    return std::make_unique<FilterEvaluator>(model_, programs_, particles_);
  }
  void draw_from_base(Random& random, std::span<double> point) const override {
    model_.parameters().draw_point(random, point);
  }

 private:
  const Model& model_;
  const std::vector<FilterProgram>& programs_;
  std::size_t particles_;
  Matrix starts_;
};

}  // namespace

bool suits_particle_filter(const Model& model, const ErrorStructure& errors, std::size_t particles) {
  // A filter's noise and its cost both grow with the steps, and beyond these gradients are the cheaper way.
  constexpr std::size_t most_steps = 400;
  constexpr std::size_t most_particle_steps = 40'000;
  const auto is_plain = [](const ErrorChoice& error) {
    return error && !error.form->heavy_tails && error.robust == 0;
  };
  return is_plain(errors.observation) && is_plain(errors.process) && model.coordinates().smooth &&
         errors.process.form->scale != ScaleKind::additive && model.coordinates().parameters > 0 &&
         model.state_count() <= most_steps && particles <= ParticleFilter::most_particles &&
         particles * model.state_count() <= most_particle_steps;
}

std::shared_ptr<const Target> pseudo_marginal_of(const Model& model,
                                                 const std::vector<FilterProgram>& programs,
                                                 std::size_t particles) {
  return std::make_shared<PseudoMarginal>(model, programs, particles);
}

}  // namespace rookery
