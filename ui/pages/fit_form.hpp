#pragma once

#include "document/fitter.hpp"
#include "widgets/form.hpp"

namespace rookery::ui {

/// Starts and stops fits, exports their draws, and holds the settings of the sampler and of the findings.
class FitForm : public Form {
 public:
  FitForm(Document& document, Fitter& fitter);

 private:
  [[nodiscard]] Document& document() const { return document_; }
  [[nodiscard]] Fitter& fitter() const { return fitter_; }
  [[nodiscard]] const ModelState& state() const { return document_.models()[document_.focus().model]; }
  [[nodiscard]] const Assessment* assessment() const { return document_.focused_model_results(); }
  void add_buttons();
  void add_index_fields();
  void add_condition_fields();
  void add_allee_costs();
  void add_sampler_fields();
  void export_draws(bool as_coda);

  Document& document_;
  Fitter& fitter_;
  std::vector<TextField*> condition_fields_;
};

}  // namespace rookery::ui
