#pragma once

#include "model/observation/error_structure.hpp"
#include "model/parameters/parameter_plan.hpp"

namespace rookery {

/// Where the parameters of the process error and of catastrophes are found.
struct NoiseLayout {
  ErrorChoice error;
  bool catastrophes = false;
  RegimeSlots sigma, df, p_cat, loss_cat, sigma_cat;

  [[nodiscard]] std::vector<RegimeSlots> all() const { return {sigma, df, p_cat, loss_cat, sigma_cat}; }

  /// For the population that has that row of the data.
  static NoiseLayout of(const ErrorStructure& errors, const SlotFinder& finder, std::size_t row) {
    return {errors.process,
            errors.catastrophes,
            finder.find("sigma_proc", row),
            finder.find("df_proc", row),
            finder.find("p_cat", row),
            finder.find("loss_cat", row),
            finder.find("sigma_cat", row)};
  }
};

template <class T>
struct CatastropheRule {
  Logged<T> chance;
  T log_no_chance{};
  /// The share of the population that is left.
  Logged<T> spared;
  Spread<T> spread;

  /// The share that a step leaves on average.
  [[nodiscard]] T mean_spared() const { return 1 - chance.value * (1 - spared.value); }
};

/// How a state strays from its expected value: by the process error or, now and then, by a catastrophe (Ward,
/// Hilborn, Towell and Gerber 2007).
template <class T>
struct ProcessNoise {
  /// Null if the model has no process error.
  const ErrorForm* form = nullptr;
  bool has_catastrophes = false;
  Spread<T> spread;
  CatastropheRule<T> catastrophe;

  void set(const NoiseLayout& layout, const ValuesInForce<T>& value) {
    form = layout.error.form;
    has_catastrophes = layout.catastrophes;
    if (form != nullptr) spread = form->spread(value(layout.sigma), value(layout.df), layout.error.robust);
    if (form == nullptr || !has_catastrophes) return;
    const T chance = value(layout.p_cat);
    catastrophe = {logged(chance), log1p(-chance), logged<T>(1 - value(layout.loss_cat)),
                   form->spread(value(layout.sigma_cat), spread.df, spread.robust)};
  }

  /// ln p(state), with the catastrophe summed out.
  [[nodiscard]] T log_density(const Logged<T>& state, const Logged<T>& expected) const {
    const T ordinary = form->log_density(state, expected, spread);
    return has_catastrophes ? log_add(ordinary + catastrophe.log_no_chance, log_catastrophic(state, expected))
                            : ordinary;
  }

  [[nodiscard]] double draw(double expected, Random& random) const {
    if (form == nullptr || expected <= 0) return expected;
    if (has_catastrophes && random.uniform() < catastrophe.chance.value)
      return form->draw(expected * catastrophe.spared.value, catastrophe.spread, random);
    return form->draw(expected, spread, random);
  }

  /// Of the step that led to that state.
  [[nodiscard]] Catastrophe catastrophe_at(double state, double expected) const {
    const double ordinary =
        form->log_density(logged(state), logged(expected), spread) + catastrophe.log_no_chance;
    return {logistic(log_catastrophic(logged(state), logged(expected)) - ordinary),
            1 - catastrophe.spared.value};
  }

 private:
  /// ln p(state, and that a catastrophe led to it).
  [[nodiscard]] T log_catastrophic(const Logged<T>& state, const Logged<T>& expected) const {
    const Logged<T> location{expected.value * catastrophe.spared.value,
                             expected.log + catastrophe.spared.log};
    return catastrophe.chance.log + form->log_density(state, location, catastrophe.spread);
  }
};

}  // namespace rookery
