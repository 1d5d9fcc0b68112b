#include "document/fit_cache.hpp"

#include <numeric>
#include <utility>

namespace rookery::ui {
namespace {

/// Of the fits that no model shows, which are kept for undo.
constexpr std::size_t most_spare_values = 20'000'000;

}  // namespace

void FitCache::match(const Project& project, const Validation& validation) {
  const std::vector<ModelState> before = std::exchange(states_, {});
  // A name that is being typed may pass through another model's.
  const bool one_renamed =
      before.size() == project.models.size() &&
      std::transform_reduce(
          before.begin(), before.end(), project.models.begin(), 0, std::plus{},
          [](const ModelState& was, const ModelSpec& now) { return was.name == now.name ? 0 : 1; }) <= 1;
  for (std::size_t i = 0; i < project.models.size(); ++i) {
    const ModelSpec& spec = project.models[i];
    const ModelState* known = find_named(before, spec.name);
    const bool renamed = one_renamed || (before.size() == project.models.size() && known == nullptr);
    ModelState& state =
        states_.emplace_back(renamed ? before[i] : (known != nullptr ? *known : ModelState{}));
    state.name = spec.name;
    state.inputs.reset();
    if (const auto& model = validation.models[i].model) state.inputs = inputs_for(project, *model);
  }
  show_current_fits();
}

void FitCache::show(ModelState& state, std::shared_ptr<const Fit> fit) {
  if (state.fit && state.fit->inputs != fit->inputs && !contains(with_previous_fit_, state.name)) {
    state.previous_fit = state.fit;
    with_previous_fit_.push_back(state.name);
  }
  state.fit = std::move(fit);
}

void FitCache::show_current_fits() {
  for (ModelState& state : states_) {
    const auto current =
        std::ranges::find_if(kept_, [&](const Kept& kept) { return kept.fit->inputs == state.inputs; });
    if (current != kept_.end()) show(state, current->fit);
    state.stale = state.fit && current == kept_.end();
    const auto shown = std::ranges::find(kept_, state.fit, &Kept::fit);
    state.hindcast = shown == kept_.end() ? std::nullopt : shown->hindcast;
  }
}

void FitCache::add(const std::string& name, std::shared_ptr<const Fit> fit) {
  const auto same =
      std::ranges::find_if(kept_, [&](const Kept& kept) { return kept.fit->inputs == fit->inputs; });
  if (same != kept_.end() && fit->draws.report.ending == Ending::stopped && same->fit->verdict.trusted)
    return;
  if (same != kept_.end()) kept_.erase(same);
  kept_.push_front({fit, std::nullopt});
  if (ModelState* state = find_named(states_, name)) show(*state, std::move(fit));
  show_current_fits();

  std::size_t spare_values = 0;
  std::erase_if(kept_, [&](const Kept& kept) {
    if (std::ranges::any_of(
            states_, [&](const ModelState& s) { return s.fit == kept.fit || s.previous_fit == kept.fit; }))
      return false;
    spare_values += kept.fit->draws.states.values().size() + kept.fit->draws.parameters.values().size();
    return spare_values > most_spare_values;
  });
}

void FitCache::add_hindcast(const std::shared_ptr<const Fit>& fit, const Hindcast& hindcast) {
  if (const auto kept = std::ranges::find(kept_, fit, &Kept::fit); kept != kept_.end())
    kept->hindcast = hindcast;
  show_current_fits();
}

}  // namespace rookery::ui
