#include "pages/site_form.hpp"

#include <fmt/format.h>

namespace rookery::ui {

SiteForm::SiteForm(Document& document) : OptionsForm(document) {
  add_note([] {
    return "Each site has its own level and trend, and learns from the others. The population column names "
           "the sites.";
  });
  add_number({"Reference time", "models.reference_time",
              "The time at which intercepts, and the weights of the weighted trend, apply.", "The middle"},
             option<std::optional<double>>(
                 "Change the reference time", [](auto& s) -> auto& { return s.reference_time; }));
  add_check({"Let the trend bend (quadratic)", "models.quadratic",
             "Asks whether a decline has bottomed out. Compare it with the straight trend."},
            option<bool>(
                "Change the trend's shape", [](auto& s) -> auto& { return s.quadratic; }));
  add_numbers(
      {"Slope changes in", "models.change_times",
       "The times at which the trend turns, such as the year of a ban. Choose them before you look at the "
       "counts.",
       "None"},
      option<std::vector<double>>(
          "Change the times at which the slope changes", [](auto& s) -> auto& { return s.change_times; }));
  const auto flag = [this](const QString& description, std::optional<bool> SiteTrendSpec::*member) {
    return Binding<bool>{
        [this, member] { return (spec().*member).value_or(false); },
        [=, this](const bool& on) {
          edit(description, [&](SiteTrendSpec& s) { s.*member = on ? std::optional(true) : std::nullopt; });
        }};
  };
  add_check(
      {"Sites share good and bad years", "models.year_effects",
       "Lets the total rise and fall from year to year, and projections be as uncertain as that makes them."},
      flag("Change the year effects", &SiteTrendSpec::year_effects));
  add_check({"A site's ups and downs carry over", "models.serial_correlation",
             "Serial correlation. Without it, a run of good years at a site passes for a trend."},
            flag("Change the serial correlation", &SiteTrendSpec::serial_correlation));
  add_check(
      {"Large and small sites may differ", "models.slope_by_size",
       "Lets the trend go with a site's size, so that many small sites do not speak for the few large ones."},
      flag("Change how trends go with size", &SiteTrendSpec::slope_by_size));
  add_number(
      {"Damping", "models.damping",
       "In projections, the share of a site's departure from the total's trend that is left after each year; "
       "0.8 is usual. Without it, the fastest-growing sites run away with the total.",
       "None"},
      option<std::optional<double>>(
          "Change the damping", [](auto& s) -> auto& { return s.damping; }));
  show_if([this](const SiteTrendSpec& s) { return !s.groups.empty() || !spare_columns().empty(); });
  add_choice(
      {"Groups of sites", "models.groups",
       "A column such as the habitat. Each group gets a trend and an index of its own."},
      [this] { return with_blank("None", spare_columns()); },
      option<std::string>(
          "Change the groups of sites", [](auto& s) -> auto& { return s.groups; }));
  show_if([this](const SiteTrendSpec& s) { return !s.covariates.empty() || !spare_columns().empty(); });
  add_ticks({"Covariates", "models.covariates",
             "What changes the share of the animals that a count sees, such as the date or the tide."},
            [this] { return spare_columns(); },
            {[this] {
               Cells columns(spec().covariates.size());
               std::ranges::transform(spec().covariates, columns.begin(), &SiteCovariate::column);
               return columns;
             },
             [this](const Cells& columns) {
               edit("Change the covariates", [&](SiteTrendSpec& s) {
                 std::erase_if(s.covariates,
                               [&](const SiteCovariate& own) { return !contains(columns, own.column); });
                 for (const std::string& column : columns) {
                   if (std::ranges::count(s.covariates, column, &SiteCovariate::column) > 0) continue;
                   covariate_ = s.covariates.size();
                   s.covariates.push_back({column});
                 }
               });
             }});
  add_covariate_details();
}

const SiteTrendSpec* SiteForm::resolved() const {
  return built().model ? std::get_if<SiteTrendSpec>(&built().model->options()) : nullptr;
}

void SiteForm::add_covariate_details() {
  show_if([](const SiteTrendSpec& s) { return s.covariates.size() > 1; });
  add_choice({"    For", "models.covariate", "The covariate whose details are below."},
             [this] {
               Options options;
               for (const SiteCovariate& covariate : spec().covariates)
                 options.push_back({std::to_string(options.size()), covariate.column});
               return options;
             },
             {[this] { return std::to_string(shown()); },
              [this](const std::string& number) {
                covariate_ = std::stoul(number);
                refresh();
              }});
  show_if([](const SiteTrendSpec& s) { return !s.covariates.empty(); });
  add_choice({"    Shape", "models.covariates.shape",
              "A peak has one best value, which may move steadily from year to year."},
             [] {
               return Options{{"linear", "Linear"}, {"peak", "Peaked"}, {"drift", "A drifting peak"}};
             },
             {[this] {
                return spec().covariates[shown()].drift ? "drift" : name_of(spec().covariates[shown()].shape);
              },
              [this](const std::string& key) {
                edit("Change a covariate's shape", [&](SiteTrendSpec& s) {
                  s.covariates[shown()].shape = from_name<CovariateShape>(key).value_or(CovariateShape::peak);
                  s.covariates[shown()].drift = key == "drift";
                });
              }});
  add_number(
      {"    Centre", "models.covariates.centre", "The value at which the sites' sizes are given.",
       "Its mean"},
      option<std::optional<double>>(
          "Change a covariate's centre", [this](auto& s) -> auto& { return s.covariates[shown()].centre; }));
  add_number(
      {"    Scale", "models.covariates.scale", "The unit that the covariate's coefficients are in.",
       "Its SD"},
      option<std::optional<double>>(
          "Change a covariate's scale", [this](auto& s) -> auto& { return s.covariates[shown()].scale; }));
  add_note(
      [this]() -> std::string {
        if (resolved() == nullptr) return "";
        const SiteCovariate& own = resolved()->covariates[shown()];
        return fmt::format("x = ({} − {}) / {}", own.column, own.centre.value_or(0), own.scale.value_or(1));
      },
      Look::formula);
}

}  // namespace rookery::ui
