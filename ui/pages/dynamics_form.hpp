#pragma once

#include <fmt/format.h>

#include "model/observation/error_forms.hpp"
#include "pages/options_form.hpp"

namespace rookery::ui {

inline bool can_be_robust(const std::string& error) {
  const ErrorForm* form = find_named(error_forms(), error);
  return form != nullptr && form->can_be_robust;
}

/// The fields of every family that steps a population through time: errors, lag, harvest and change points.
template <class Spec>
class DynamicsForm : public OptionsForm<Spec> {
 public:
  using OptionsForm<Spec>::OptionsForm;

 protected:
  void add_counting_error(const std::string& help) {
    add_error("Counting error", "models.observation", help, &Spec::observation);
    this->show_if([this](const Spec& s) {
      const Roles& roles = this->document().project().data.columns;
      return s.observation &&
             (roles.contains(Role::se) || roles.contains(Role::cv) || s.observation->se != SeMode::ignore);
    });
    this->template add_enum<SeMode>(
        {"    Standard errors", "models.observation.se", "What to make of the standard errors in the table."},
        this->template option<std::optional<SeMode>>(
            "Change the use of standard errors", [](auto& s) -> auto& { return s.observation.value().se; }));
  }

  void add_process_error(const std::string& help) {
    add_error("Process error", "models.process", help, &Spec::process);
    this->show_if([](const Spec& s) { return s.process.has_value(); });
    this->add_check(
        {"Catastrophes", "models.process.catastrophes",
         "Any step may be a sudden loss. Their chance and size are estimated, and projections have them "
         "too."},
        this->template option<bool>(
            "Change the catastrophes", [](auto& s) -> auto& { return s.process.value().catastrophes; }));
  }

  void add_lag(const std::function<bool(const Spec&)>& has_density) {
    this->show_if([has_density](const Spec& s) { return has_density(s) || s.lag != 1; });
    this->add_whole({"Lag", "models.lag",
                     "Growth responds to the size this many steps before the next; 1 is the present size."},
                    this->template option<std::optional<std::uint64_t>>(
                        "Change the lag", [](auto& s) -> auto& { return s.lag; }));
  }

  void add_harvest_switch() {
    this->show_if([this](const Spec& s) {
      return this->document().project().data.columns.contains(Role::harvest) || !s.harvest;
    });
    this->add_check({"Take off the recorded harvest", "models.harvest",
                     "Subtract the table's harvest from the population at each step."},
                    this->template option<bool>(
                        "Change the use of the harvest", [](auto& s) -> auto& { return s.harvest; }));
  }

  void add_change_points() {
    this->show_if({});
    this->add_choice(
        {"Change points", "models.change_points",
         "Times at which some parameters take new values. Each time is a parameter, fixed or estimated."},
        [] {
          Options counts{{"0", "None"}};
          for (int count = 1; count <= 20; ++count)
            counts.push_back({std::to_string(count), std::to_string(count)});
          return counts;
        },
        {[this] { return std::to_string(this->spec().change_points.size()); },
         [this](const std::string& count) {
           const Cells& changeable = this->built().changeable;
           const Cells first = changeable.empty() ? Cells{} : Cells{changeable.front()};
           this->edit("Change the change points",
                      [&](Spec& s) { s.change_points.resize(std::stoul(count), first); });
         }});
    const auto change = [this] { return std::min(change_, this->spec().change_points.size() - 1); };
    this->show_if([](const Spec& s) { return s.change_points.size() > 1; });
    this->add_choice({"    At", "models.change", "The change point whose parameters are listed below."},
                     [this] {
                       Options changes;
                       for (std::size_t i = 0; i < this->spec().change_points.size(); ++i)
                         changes.push_back({std::to_string(i), fmt::format("Change {}", i + 1)});
                       return changes;
                     },
                     {[=] { return std::to_string(change()); },
                      [this](const std::string& number) {
                        change_ = std::stoul(number);
                        this->refresh();
                      }});
    this->show_if([](const Spec& s) { return !s.change_points.empty(); });
    this->add_ticks(
        {"    What changes", "models.changing", "The parameters that take new values at this change point."},
        [this] { return options_from(this->built().changeable); },
        {[=, this] { return this->spec().change_points[change()]; },
         [=, this](const Cells& names) {
           this->edit("Change what changes", [&](Spec& s) { s.change_points[change()] = names; });
         }});
  }

 private:
  template <class ErrorSpec>
  void add_error(const QString& label, const QString& key, const std::string& help,
                 std::optional<ErrorSpec> Spec::*member) {
    this->show_if({});
    this->add_choice({label, key, help}, [] { return with_blank("None", options_in(error_forms())); },
                     {[=, this] { return this->spec().*member ? (this->spec().*member)->error : ""; },
                      [=, this](const std::string& name) {
                        this->edit("Change an error", [&](Spec& s) {
                          ErrorSpec error = (s.*member).value_or(ErrorSpec{});
                          error.error = name;
                          if (!can_be_robust(name)) error.robust.reset();
                          s.*member = name.empty() ? std::nullopt : std::optional(error);
                        });
                      }});
    this->show_if([=](const Spec& s) {
      return s.*member && (can_be_robust((s.*member)->error) || (s.*member)->robust);
    });
    this->add_number(
        {"    Outliers (%)", key + ".robust",
         "Makes the error robust: this share of the values may be far out. 1% is usual.", "None"},
        this->template option<std::optional<double>>(
            "Change the share of outliers",
            [member](auto& s) -> auto& { return (s.*member).value().robust; }),
        100);
  }

  std::size_t change_ = 0;
};

}  // namespace rookery::ui
