#include "pages/abundance_form.hpp"

/// The fields of the abundance form for a harvested stock.
namespace rookery::ui {

void AbundanceForm::add_fishery() {
  show_if(
      [this](const AbundanceSpec& s) { return s.harvest_cv || (s.harvest && counts().has(Role::harvest)); });
  add_number({"Harvest CV (%)", "models.harvest_cv",
              "How far the true harvests may be from the recorded ones, either way.", "Exact"},
             option<std::optional<double>>(
                 "Change the harvests' error", [](auto& s) -> auto& { return s.harvest_cv; }),
             100);
  show_if([this](const AbundanceSpec& s) {
    return s.harvest_interval || (s.harvest && counts().has(Role::harvest) && counts().time_step() < 1);
  });
  add_number({"A harvest covers", "models.harvest_interval",
              "The time over which each recorded harvest is spread: 1 for yearly catches.", "Automatic"},
             option<std::optional<double>>(
                 "Change the harvests' interval", [](auto& s) -> auto& { return s.harvest_interval; }));
  show_if([this](const AbundanceSpec& s) {
    return !s.depletion_priors.empty() || (counts().has(Role::harvest) && populations().size() < 2);
  });
  add_numbers({"Depletion in", "models.depletion_priors",
               "Years in which you know something of the size over K, from outside this table.", "No year"},
              {[this] { return mapped(spec().depletion_priors, &DepletionPrior::time); },
               [this](const std::vector<double>& times) {
                 edit(
                     "Change the depletion priors",
                     [&](AbundanceSpec& s) {
                       s.depletion_priors.resize(times.size());
                       for (std::size_t k = 0; k < times.size(); ++k) s.depletion_priors[k].time = times[k];
                     },
                     "depletion");
               }});
  constexpr std::size_t most_shown = 3;
  for (std::size_t k = 0; k < most_shown; ++k) {
    show_if([k](const AbundanceSpec& s) { return k < s.depletion_priors.size(); });
    for (const auto& [label, end] :
         {std::pair("from", &DepletionPrior::lower), std::pair("to", &DepletionPrior::upper)}) {
      add_number({QString("    Year %1: %2").arg(k + 1).arg(label), "models.depletion_priors",
                  "The share of K. You are 95% sure that it lay between the two."},
                 option<std::optional<double>>(
                     "Change a depletion prior",
                     [ k, member = end ](auto& s) -> auto& { return s.depletion_priors[k].*member; }));
    }
  }
  show_if([this](const AbundanceSpec& s) {
    return !s.use_counts || (!s.depletion_priors.empty() && counts().has(Role::count));
  });
  add_check({"Use the counts", "models.use_counts",
             "Without them, the fit is from the harvests and your priors alone."},
            option<bool>(
                "Change the use of the counts", [](auto& s) -> auto& { return s.use_counts; }));
}

}  // namespace rookery::ui
