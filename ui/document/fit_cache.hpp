#pragma once

#include <deque>

#include "inference/named_fit.hpp"
#include "model/validator.hpp"

namespace rookery::ui {

/// A fit that takes fewer seconds is redone live, and shows no traces meanwhile.
constexpr double quick_fit_seconds = 1;

/// What the window has for one model of the project.
struct ModelState {
  std::string name;
  /// What a fit would be made from now; nothing if the model cannot be built.
  std::optional<FitInputs> inputs{};
  std::shared_ptr<const Fit> fit{};
  std::optional<Hindcast> hindcast{};
  /// The fit before the last change.
  std::shared_ptr<const Fit> previous_fit{};
  bool stale = false;

  [[nodiscard]] bool is_finished() const { return fit && !stale && fit->is_final(); }
};

/// Matches fits to models by their inputs, so that a renamed model keeps its fit and an undo brings the old
/// one back.
class FitCache {
 public:
  [[nodiscard]] const std::vector<ModelState>& states() const { return states_; }

  void match(const Project& project, const Validation& validation);
  /// Shows `fit` for the model of that name, even if that has changed meanwhile.
  void add(const std::string& name, std::shared_ptr<const Fit> fit);
  void add_hindcast(const std::shared_ptr<const Fit>& fit, const Hindcast& hindcast);
  /// The next fit to be replaced becomes the previous fit. Within one drag of a slider only the first does.
  void expect_change() { with_previous_fit_.clear(); }

 private:
  struct Kept {
    std::shared_ptr<const Fit> fit;
    std::optional<Hindcast> hindcast;
  };

  void show(ModelState& state, std::shared_ptr<const Fit> fit);
  void show_current_fits();

  std::vector<ModelState> states_;
  /// Newest first.
  std::deque<Kept> kept_;
  std::vector<std::string> with_previous_fit_;
};

}  // namespace rookery::ui
