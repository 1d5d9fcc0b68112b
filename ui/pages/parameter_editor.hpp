#pragma once

#include <QSlider>

#include "widgets/form.hpp"

namespace rookery::ui {

/// Whether one parameter of the model in focus is estimated, fixed or the same as another; and its prior.
class ParameterEditor : public Form {
 public:
  explicit ParameterEditor(Document& document);

  void show_parameter(const std::string& name);
  /// Null if the model cannot be built far enough to say, or does not have the parameter.
  [[nodiscard]] const ParameterInfo* info() const;
  /// With its default filled in.
  [[nodiscard]] ParameterEntry entry() const;
  /// Nothing unless it is estimated under a sound prior.
  [[nodiscard]] std::optional<Prior> prior() const;

 private:
  [[nodiscard]] bool is_editable() const;
  template <class Rule>
  void show_for();
  [[nodiscard]] PriorSpec spec() const { return std::get<PriorSpec>(entry().rule); }
  void set(const decltype(ParameterEntry::rule)& rule, const QString& merge_key = {});
  /// Says why in the form if `make` cannot give a prior.
  void try_prior(const std::function<PriorSpec()>& make, const QString& merge_key = {});
  void choose_rule(const std::string& rule);
  void choose_distribution(const std::string& name);

  void add_rule();
  void add_arguments();
  void add_sliders();
  void add_beliefs();
  void slide();

  Document& document_;
  std::string name_;
  std::string complaint_;
  std::array<TextField*, 3> arguments_{};
  QSlider* shift_ = nullptr;
  QSlider* width_ = nullptr;
  /// The prior with both sliders in the middle, and the last that they made from it.
  PriorSpec anchor_;
  PriorSpec slid_;
};

}  // namespace rookery::ui
