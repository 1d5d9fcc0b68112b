#include "pages/profile_view.hpp"

#include "plots/layers.hpp"

namespace rookery::ui {
namespace {

Figure profile_figure(const Profile& profile) {
  return {.x_label = profile.title,
          .y_label = "Log-likelihood",
          .layers = {rule_at_y(-profile_drop, "95% interval"),
                     {Mark::line, "", Ink::series_0, profile.values, profile.log_likelihoods}},
          .y_range = Interval{-8, 0.5}};
}

}  // namespace

ProfileView::ProfileView()
    : PlotView("Profiles plot"),
      worker_([this](const std::string& message) { show_figure(message_figure("", message)); }) {}

void ProfileView::show_fit(const std::shared_ptr<const Fit>& fit) {
  if (std::exchange(shown_, fit) == fit) return;
  show_figure(message_figure("", "Working out the profiles…"));
  worker_.start([this, fit](const std::stop_token& stop) -> Background::Step {
    return [this, plot = Plot{mapped(profiles_of(*fit, {0, stop}), profile_figure)}] { show_plot(plot); };
  });
}

}  // namespace rookery::ui
