#pragma once

#include "families/abundance/growth_laws.hpp"
#include "math/expression.hpp"

namespace rookery::abundance {

/// A growth law that the user typed.
struct TypedLaw {
  static constexpr std::size_t most_parameters = 12;

  enum class Meaning { size, density, time, covariate, capacity, parameter };
  /// What one of the expression's names stands for.
  struct Input {
    Meaning meaning;
    /// Among the model's covariates, or among the parameters.
    std::size_t index = 0;
  };

  Expression expression;
  /// It lists the parameters that the catalogue knows. `own_parameters` are numbered after them.
  GrowthLaw law;
  Cells own_parameters{};
  std::vector<Input> inputs{};

  [[nodiscard]] bool uses(Meaning meaning, std::size_t index = 0) const {
    return std::ranges::any_of(
        inputs, [&](const Input& own) { return own.meaning == meaning && own.index == index; });
  }

  /// The next size. K is multiplied by `capacity_factor`.
  template <class T>
  [[nodiscard]] T grown(const T& size, const T& density, double time, Values covariates,
                        std::span<const T> parameters, const T& capacity_factor) const {
    return expression.evaluate<T>([&](std::size_t name) -> T {
      const auto [meaning, index] = inputs[name];
      if (meaning == Meaning::parameter) return parameters[index];
      if (meaning == Meaning::capacity) return parameters[index] * capacity_factor;
      if (meaning == Meaning::covariate) return covariates[index];
      if (meaning == Meaning::time) return time;
      return meaning == Meaning::size ? size : density;
    });
  }
};

/// Adds to `covariates` the table's columns that the formula names. Throws InputError at `place`.
TypedLaw read_typed_law(const std::string& formula, Cells& covariates, const Dataset& data,
                        const std::string& place);

ParameterInfo own_parameter(const std::string& name);

}  // namespace rookery::abundance
