#pragma once

#include "pages/competition_dialog.hpp"
#include "pages/options_form.hpp"

namespace rookery::ui {

class AbundanceForm : public OptionsForm<AbundanceSpec> {
 public:
  explicit AbundanceForm(Document& document);

 private:
  [[nodiscard]] Cells populations() const { return counts().levels(Role::population); }
  /// The population whose law is shown, if each has its own.
  [[nodiscard]] std::string population() const;
  [[nodiscard]] std::string law_name() const;
  void add_growth();
  template <class ErrorSpec>
  void add_error(const QString& label, const QString& key, const std::string& help,
                 std::optional<ErrorSpec> AbundanceSpec::*member);
  void add_observation_options();
  void add_catastrophes();
  void add_competition();
  void edit_grid(CompetitionDialog::Kind kind);
  void add_influences();
  void add_change_points();

  std::size_t change_ = 0;
  std::string population_;
};

}  // namespace rookery::ui
