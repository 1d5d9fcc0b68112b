#pragma once

#include "pages/page.hpp"

namespace rookery::ui {

/// Whether a model suits the data: the checklist, and what lies behind each of its lines.
class CheckPage : public Page {
 public:
  CheckPage(Document& document, Fitter& fitter);

 protected:
  void refresh() override;

 private:
  void add_checklist();
  void add_details();
  void add_hindcast();
  [[nodiscard]] const NamedFit& shown() const { return checked_.fits.front(); }

  /// As the tables name the one in focus.
  [[nodiscard]] std::string population() const;

  Tabs* tabs_;
  /// Holds the one fit that is shown: that in focus or, for the average, its most probable member.
  Results checked_;
};

}  // namespace rookery::ui
