#include "pages/curve_form.hpp"

#include "families/recruitment/curves.hpp"
#include "families/recruitment/pairs.hpp"

namespace rookery::ui {

CurveOptionsForm::CurveOptionsForm(Document& document) : OptionsForm(document) {
  add_choice(
      {"Curve", "models.curve", "How recruits for each spawner change with the spawners."},
      [] { return options_in(recruitment::curve_forms()); },
      option<std::string>(
          "Change the curve", [](auto& s) -> auto& { return s.curve; }));
  const auto form = [this] { return find_named(recruitment::curve_forms(), spec().curve); };
  show_if([form](const StockRecruitSpec& /*s*/) { return form() != nullptr; });
  add_note([form] { return "ln(R/S) = " + std::string(form()->formula); }, Look::formula);
  add_note([form, this] {
    return std::string(form()->help) + " x is S over the largest S." +
           (recruitment::has_pairs(counts())
                ? ""
                : " S is each count, and R the next with the harvest added back.");
  });
  show_if([this](const StockRecruitSpec& s) {
    return recruitment::has_pairs(counts()) || s.spawners_per_recruit || s.natural_mortality;
  });
  add_check({"Recruits are in the spawners' units", "models.same_units",
             "Replacement, MSY and the Allee index mean nothing otherwise."},
            option<bool>(
                "Change the units", [](auto& s) -> auto& { return s.same_units; }));
  add_number({"Spawners per recruit", "models.spawners_per_recruit",
              "What one recruit adds to the spawners over its life, unharvested. It puts recruits in the "
              "spawners' units.",
              "No scaling"},
             option<std::optional<double>>(
                 "Change the spawners per recruit", [](auto& s) -> auto& { return s.spawners_per_recruit; }));
  add_number({"Natural mortality", "models.natural_mortality",
              "M. Multiplying by 1 − exp(−M) makes a lifetime's rate a yearly one.", "Spawn once"},
             option<std::optional<double>>(
                 "Change the natural mortality", [](auto& s) -> auto& { return s.natural_mortality; }));
  const auto has_spare_columns = [this](const StockRecruitSpec& /*s*/) {
    return recruitment::has_pairs(counts()) && !spare_columns().empty();
  };
  show_if(has_spare_columns);
  const auto add_column = [this](const FieldInfo& info, std::string StockRecruitSpec::*member) {
    add_choice(
        info, [this] { return with_blank("None", spare_columns()); },
        option<std::string>(
            "Change a column", [member](auto& s) -> auto& { return s.*member; }));
  };
  add_column({"Per recruit from", "models.spawners_per_recruit_column",
              "A column with each stock's spawners per recruit, as a batch needs."},
             &StockRecruitSpec::spawners_per_recruit_column);
  add_column({"Mortality from", "models.natural_mortality_column", "A column with each stock's M."},
             &StockRecruitSpec::natural_mortality_column);
  add_ticks(
      {"Covariates", "models.covariates",
       "Columns that raise or lower recruitment, such as the sea temperature."},
      [this] { return spare_columns(); },
      option<Cells>(
          "Change the covariates", [](auto& s) -> auto& { return s.covariates; }));
  show_if([this](const StockRecruitSpec& s) {
    return s.autocorrelated || (recruitment::has_pairs(counts()) && counts().has(Role::time));
  });
  add_check({"Good and bad years come in runs", "models.autocorrelated",
             "Each year's scatter is correlated with the last."},
            option<bool>(
                "Change the autocorrelation", [](auto& s) -> auto& { return s.autocorrelated; }));
  show_if([this](const StockRecruitSpec& s) {
    return !s.stock.empty() || counts().levels(Role::population).size() > 1;
  });
  add_choice(
      {"Stock", "models.stock", "The one that results are for. The others inform it through a hierarchy."},
      [this] { return with_blank("Choose one", options_from(counts().levels(Role::population))); },
      option<std::string>(
          "Change the stock", [](auto& s) -> auto& { return s.stock; }));
  show_if([form](const StockRecruitSpec& /*s*/) { return form() != nullptr && !form()->is_parametric(); });
  add_check({"Exponential priors, for fewer false alarms", "models.exponential_priors",
             "The default priors of phi and tau2 then favour a plainer curve. They give the error rates of "
             "Sugeno (2012), and miss more real effects."},
            option<bool>(
                "Change the default priors", [](auto& s) -> auto& { return s.exponential_priors; }));
  show_if([this](const StockRecruitSpec& s) {
    return !s.harvest || (!recruitment::has_pairs(counts()) && counts().has(Role::harvest));
  });
  add_check({"Add the recorded harvest back", "models.harvest",
             "What was taken between two counts had been produced too."},
            option<bool>(
                "Change the use of the harvest", [](auto& s) -> auto& { return s.harvest; }));
}

}  // namespace rookery::ui
