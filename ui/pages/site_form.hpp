#pragma once

#include "pages/options_form.hpp"

namespace rookery::ui {

class SiteForm : public OptionsForm<SiteTrendSpec> {
 public:
  explicit SiteForm(Document& document);

 private:
  void add_covariate_details();
  /// Of the covariate whose details are shown.
  [[nodiscard]] std::size_t shown() const { return std::min(covariate_, spec().covariates.size() - 1); }
  /// With its defaults filled in; null if the model has a problem.
  [[nodiscard]] const SiteTrendSpec* resolved() const;

  std::size_t covariate_ = 0;
};

}  // namespace rookery::ui
