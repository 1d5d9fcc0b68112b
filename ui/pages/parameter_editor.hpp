#pragma once

#include <QSlider>

#include "document/parameter_place.hpp"
#include "widgets/form.hpp"

namespace rookery::ui {

/// Whether one parameter of the model in focus is estimated, fixed or the same as another; and its prior.
class ParameterEditor : public Form {
 public:
  /// `on_level` is called when another level is chosen.
  ParameterEditor(Document& document, const std::function<void()>& on_level);

  /// Keeps the level that was chosen, as long as the parameter has it.
  void show_parameter(const ParameterPlace& place);
  /// Null if the model cannot be built far enough to say, or does not have the parameter.
  [[nodiscard]] const ParameterInfo* info() const { return info_ ? &*info_ : nullptr; }
  /// With its default filled in.
  [[nodiscard]] ParameterEntry entry() const;
  /// Nothing unless it is estimated under a sound prior.
  [[nodiscard]] std::optional<Prior> prior() const;

 private:
  [[nodiscard]] const std::vector<ParameterInfo>& all_declared() const {
    return document_.validation().models[document_.focus().model].parameters;
  }
  [[nodiscard]] const ParameterInfo& declared() const { return *find_named(all_declared(), place_.name); }
  [[nodiscard]] const Entries& entries() const { return document_.focused_model()->parameters; }
  [[nodiscard]] bool has_own_prior() const;
  template <class Kind>
  void show_for();
  void edit_entries(const std::function<void(Entries&)>& change, const QString& merge_key = {});
  [[nodiscard]] Options levels() const;
  /// What it could be the same as.
  [[nodiscard]] Options partners() const;
  [[nodiscard]] std::string remark() const;
  void add_grouping(const std::function<void()>& on_level);
  [[nodiscard]] PriorSpec spec() const { return std::get<PriorSpec>(entry().rule); }
  void set(const Rule& rule, const QString& merge_key = {});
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
  ParameterPlace place_;
  std::optional<ParameterInfo> info_;
  std::string complaint_;
  std::array<TextField*, 3> arguments_{};
  QSlider* shift_ = nullptr;
  QSlider* width_ = nullptr;
  /// The prior with both sliders in the middle, and the last that they made from it.
  PriorSpec anchor_;
  PriorSpec slid_;
};

}  // namespace rookery::ui
