#include "families/structured/slots.hpp"

#include "families/abundance/slots.hpp"

namespace rookery::structured {

void bind_parameters(Design& design, const abundance::ParameterPlan& plan, const ParameterTable& table,
                     const Dataset& data) {
  const auto bind = [&](Parameter& parameter) {
    parameter.slot = parameter ? table.slot(parameter.name, data, 0) : std::nullopt;
  };
  for (RatePlan& rate : design.rates) {
    std::ranges::for_each(rate.parameters, bind);
    bind(rate.weight);
  }
  for (InfluencePlan& own : design.influences) {
    for (Parameter* parameter : {&own.size, &own.least, &own.theta}) bind(*parameter);
  }
  for (Parameter* parameter : {&design.female_share, &design.immigration, &design.first_weight})
    bind(*parameter);
  std::ranges::for_each(design.first_numbers, bind);
  std::ranges::for_each(design.source_scales, bind);
  for (const auto& renamed : plan.renamed) {
    auto& replacements = design.replacements.emplace_back();
    for (const auto& [before, after] : renamed) {
      const Slot index = table.slot(before, data, 0);
      const Slot source = table.slot(after, data, 0);
      if (index && source) replacements.emplace_back(*index, *source);
    }
  }
  abundance::assign_slots(design.process, {}, plan, table, data);
  for (Source& source : design.sources) {
    auto* counts = std::get_if<Counts>(&source.content);
    if (counts == nullptr) continue;
    abundance::ParameterPlan own{{}, {}, plan.renamed};
    for (auto& renamed : own.renamed) {
      for (const std::string name : {"q", "sigma_obs", "df_obs", "se_scale", "sigma_extra", "effort_power"}) {
        const std::string full = bracketed(name, source.name);
        renamed[name] = renamed.contains(full) ? renamed.at(full) : full;
      }
    }
    abundance::assign_slots(counts->blueprint, {}, own, table, counts->dataset->value());
  }
}

}  // namespace rookery::structured
