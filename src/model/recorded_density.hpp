#pragma once

#include "math/autodiff/replay.hpp"
#include "model/model.hpp"

/// A family writes its density once, as a class template `Pass<T>` that is built from its model and has
///   T run(std::span<T> values, std::span<const T> latents)
/// for the log density of the latent coordinates and the data, given the parameters' values, and
///   void write(std::span<T> values, std::span<T> states)
/// for the states of the last run, and any values that were integrated out. `write` may take plain numbers
/// only, and is then not recorded.
namespace rookery {

/// Programs for the log posterior and the log prior at a point, and for the parameters and states there.
struct RecordedDensity {
  Program for_densities;
  Program for_gradients;
  std::optional<Program> for_outputs;
};

/// The density of a point, given its log prior and log posterior and its latent coordinates.
Density density_from(double log_prior, double total, Values latents);

/// A pass with the parameters' prior before it.
template <class Pass, class T = double>
struct JointDensity {
  template <class Owner>
  explicit JointDensity(const Owner& owner)
      : model(owner), pass(owner), values(model.parameters().infos().size()) {}

  /// Returns the log posterior, or `impossible`.
  T run(std::span<const T> point) {
    log_prior = model.parameters().template constrain<T>(point, values);
    if (!must_be_finite(log_prior)) return impossible;
    return log_prior + pass.run(values, point.subspan(model.coordinates().parameters));
  }

  bool is_possible(Values point) { return std::isfinite(run(point)); }

  void write(std::span<T> parameters, std::span<T> states) {
    pass.write(values, states);
    model.parameters().template report<T>(values, parameters);
  }

  const Model& model;
  Pass pass;
  std::vector<T> values;
  T log_prior{};
};

/// The part of an evaluator that replays a recording. The references must outlive it.
class ReplayEvaluator : public Evaluator {
 public:
  ReplayEvaluator(const Model& model, const RecordedDensity& recorded);

  [[nodiscard]] bool is_wide() const final { return recorded_.for_densities.section(0).externals.empty(); }
  void densities(const Matrix& points, std::span<Density> results) final;
  void gradients(const Matrix& points, Matrix& derivatives, std::span<Density> results) final;
  void outputs_of_rows(const Matrix& points, std::size_t count, Matrix& parameters, Matrix& states) final;
  /// In plain numbers, which serves where the outputs are not recorded.
  virtual void plain_outputs(Values point, std::span<double> parameters, std::span<double> states) = 0;

 private:
  void read_densities(const Matrix& points, std::span<Density> results) const;

  const Model& model_;
  const RecordedDensity& recorded_;
  Replay for_densities_;
  Replay for_gradients_;
  std::optional<Replay> for_outputs_;
  Matrix densities_{0, 2};
  Matrix outputs_;
};

template <class PlainPass, class TracedPass>
class PassEvaluator : public ReplayEvaluator {
 public:
  template <class Owner>
  explicit PassEvaluator(const Owner& model)
      : ReplayEvaluator(model, model.recorded([&] { return record(model); })), plain_(model) {}

  Density density(Values point) final {
    const double total = plain_.run(point);
    return density_from(plain_.log_prior, total, point.last(plain_.model.coordinates().latents));
  }

  void plain_outputs(Values point, std::span<double> parameters, std::span<double> states) final {
    plain_.run(point);
    plain_.write(parameters, states);
  }

 protected:
  JointDensity<PlainPass> plain_;

 private:
  template <class Owner>
  static RecordedDensity record(const Owner& model) {
    const Recording recording(model.coordinates().dimension());
    JointDensity<TracedPass, Traced> joint(model);
    const Traced total = joint.run(recording.inputs());
    const Program::Results results{total + recording.requirements(), joint.log_prior};
    RecordedDensity recorded{Program(recording, std::vector<Program::Results>{results}),
                             Program::for_derivatives(recording, results), std::nullopt};
    if constexpr (requires(std::span<Traced> some) { joint.pass.write(some, some); }) {
      Program::Results outputs(model.parameter_count() + model.state_count());
      joint.write(std::span(outputs).first(model.parameter_count()),
                  std::span(outputs).last(model.state_count()));
      recorded.for_outputs.emplace(recording, std::vector<Program::Results>{outputs});
    }
    return recorded;
  }
};

}  // namespace rookery
