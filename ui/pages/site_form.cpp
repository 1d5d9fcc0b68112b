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
