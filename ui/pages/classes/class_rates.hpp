#pragma once

#include "families/structured/classes.hpp"

namespace rookery::ui {

/// A model's survival, advance and fecundity, class by class, as its entries leave them.
class ClassRates {
 public:
  /// The model must have sound classes.
  explicit ClassRates(ModelSpec model);

  [[nodiscard]] const structured::Classes& classes() const { return classes_; }
  /// The parameter that holds it; empty if the class has no such rate, or takes it from a smooth schedule.
  [[nodiscard]] std::string parameter(Rate rate, std::size_t index) const;
  [[nodiscard]] bool has(Rate rate, std::size_t index) const;
  [[nodiscard]] std::optional<double> fixed(Rate rate, std::size_t index) const;
  /// Some survivors remain in the class.
  [[nodiscard]] bool keeps(std::size_t index) const;
  /// A number, "estimated", "smooth" or "= " and what it shares its value with.
  [[nodiscard]] std::string rule(Rate rate, std::size_t index) const;
  /// An entry of the projection matrix, such as "s2·a2" or "0.6"; empty for 0.
  [[nodiscard]] std::string entry(std::size_t to, std::size_t from) const;

 private:
  [[nodiscard]] const StructuredSpec& spec() const { return *options_as<StructuredSpec>(model_.options); }
  [[nodiscard]] std::string symbol(Rate rate, std::size_t index) const;

  ModelSpec model_;
  structured::Classes classes_;
};

}  // namespace rookery::ui
