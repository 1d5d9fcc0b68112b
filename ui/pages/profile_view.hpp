#pragma once

#include "document/background.hpp"
#include "inference/profile.hpp"
#include "plots/plot_view.hpp"

namespace rookery::ui {

/// A fit's likelihood profiles, which are worked out in the background when they are first shown.
class ProfileView : public PlotView {
 public:
  ProfileView();

  void show_fit(const std::shared_ptr<const Fit>& fit);

 private:
  std::shared_ptr<const Fit> shown_;
  Background worker_;
};

}  // namespace rookery::ui
