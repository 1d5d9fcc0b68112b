#pragma once

#include "pages/competition_dialog.hpp"
#include "pages/dynamics_form.hpp"

namespace rookery::ui {

class AbundanceForm : public DynamicsForm<AbundanceSpec> {
 public:
  explicit AbundanceForm(Document& document);

 private:
  [[nodiscard]] Cells populations() const { return counts().levels(Role::population); }
  /// The population whose law is shown, if each has its own.
  [[nodiscard]] std::string population() const;
  [[nodiscard]] std::string law_name() const;
  void add_growth();
  void add_formula();
  void add_links();
  void add_fishery();
  void add_dependence();
  void add_competition();
  void edit_grid(CompetitionDialog::Kind kind);
  void add_influences();

  std::string population_;
};

}  // namespace rookery::ui
