#include "families/abundance/slots.hpp"

#include <fmt/format.h>

namespace rookery::abundance {

void assign_slots(PopulationLayout& population, const AbundanceSpec& spec, const ParameterPlan& plan,
                  const ParameterTable& table, const Dataset& data) {
  Series& series = population.series;
  const std::size_t main_row = series.main_row();
  const auto slot_for = [&](std::size_t regime, const std::string& name, std::size_t row) {
    const auto renamed = plan.renamed[regime].find(name);
    return table.slot(renamed == plan.renamed[regime].end() ? name : renamed->second, data, row);
  };
  for (std::size_t regime = 0; regime < plan.renamed.size(); ++regime) {
    const auto slot = [&](const std::string& name) { return slot_for(regime, name, main_row); };
    RegimeSlots& slots = population.regimes.emplace_back();
    for (const auto& make_info : population.structure.law->parameters)
      slots.growth.push_back(slot(make_info({}).name));
    if (population.structure.law->has_capacity()) slots.capacity = slot("K");
    for (const std::string& covariate : spec.covariates) slots.betas.push_back(slot(effect_name(covariate)));
    slots.sigma_proc = slot("sigma_proc");
    slots.df_proc = slot("df_proc");
    slots.p_cat = slot("p_cat");
    slots.loss_cat = slot("loss_cat");
    slots.sigma_cat = slot("sigma_cat");
    if (const Slot time = slot(fmt::format("change_{}", regime))) population.change_times.push_back(*time);
  }
  if (starts_from_depletion(population, table.resolved())) {
    population.depletion = slot_for(0, "depletion", main_row);
  } else {
    population.first_size = slot_for(0, "N0", main_row);
  }

  // Counts that have the same parameters in every regime are made by one method.
  std::vector<std::vector<MethodSlots>> methods;
  const auto method_of = [&](std::size_t row) {
    std::vector<MethodSlots> own(plan.renamed.size());
    for (std::size_t regime = 0; regime < own.size(); ++regime) {
      const auto slot = [&](const std::string& name) { return slot_for(regime, name, row); };
      own[regime] = {slot("q"),        slot("sigma_obs"),   slot("df_obs"),
                     slot("se_scale"), slot("sigma_extra"), slot("effort_power")};
    }
    const auto method = static_cast<std::size_t>(std::ranges::find(methods, own) - methods.begin());
    if (method == methods.size()) methods.push_back(std::move(own));
    return method;
  };
  method_of(main_row);
  for (Count& count : series.counts) count.method = method_of(count.row);
  for (const std::vector<MethodSlots>& method : methods) {
    for (std::size_t regime = 0; regime < method.size(); ++regime)
      population.regimes[regime].methods.push_back(method[regime]);
  }
}

}  // namespace rookery::abundance
