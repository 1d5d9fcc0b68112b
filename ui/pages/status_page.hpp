#pragma once

#include "pages/page.hpp"

namespace rookery::ui {

/// Where the population stands: its trends, reference points, harvest limits and Red List categories.
class StatusPage : public Page {
 public:
  StatusPage(Document& document, Fitter& fitter);

 protected:
  void refresh() override;

 private:
  [[nodiscard]] const Assessment& assessment() const { return *document().focused_assessment(); }
  [[nodiscard]] const Results& results() const { return document().results(); }
  void add_tabs();
  void add_settings();

  Tabs* tabs_;
  Form* form_;
};

}  // namespace rookery::ui
