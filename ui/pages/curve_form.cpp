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
  show_if([this](const StockRecruitSpec& s) {
    return !s.harvest || (!recruitment::has_pairs(counts()) && counts().has(Role::harvest));
  });
  add_check({"Add the recorded harvest back", "models.harvest",
             "What was taken between two counts had been produced too."},
            option<bool>(
                "Change the use of the harvest", [](auto& s) -> auto& { return s.harvest; }));
}

}  // namespace rookery::ui
