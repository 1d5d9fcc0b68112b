#pragma once

#include "pages/page.hpp"

namespace rookery::ui {

/// Reference points, harvest limits, risk and Red List status.
class AdvisePage : public Page {
 public:
  AdvisePage(Document& document, Fitter& fitter);

 protected:
  void refresh() override;

 private:
  [[nodiscard]] const Assessment& assessment() const { return *document().focused_assessment(); }
  [[nodiscard]] const Results& results() const { return document().results(); }
  /// For a tab that needs a projection: says so, and returns true, if there is none.
  bool lacks_projection();
  void add_limit_tabs();
  void add_risk_tabs();

  Tabs* tabs_;
  Form* form_;
};

}  // namespace rookery::ui
