#include "model/process/simulator.hpp"

#include "base/text.hpp"

namespace rookery {

ClassSet Dynamics::classes_named(const ClassNames& names, const std::string& place) const {
  if (!names.empty())
    throw InputError(place, "there is no class {}, since its animals are all alike.",
                     in_quotes(names.front()));
  return {0};
}

void add_levers(const ParameterTable& table, const RegimeSlots& regimes, std::size_t population,
                std::vector<Lever>& levers) {
  for (std::size_t k = 0; k < regimes.size(); ++k) {
    if (!regimes[k] || (k > 0 && regimes[k] == regimes[k - 1])) continue;
    const ParameterInfo& own = table.infos()[regimes[k].value()];
    const ParameterInfo& first = table.infos()[regimes.front().value()];
    Cells names = distinct(Cells{own.name, own.group, first.name, first.group});
    std::erase(names, "");
    levers.push_back({std::move(names), population, regimes[k].value()});
  }
}

std::vector<double> altered(std::vector<double> values, std::span<const Alteration> alterations,
                            std::size_t population) {
  for (const Alteration& one : alterations) {
    if (one.lever->population == population && !one.lever->rate_of_class) one.apply(values[one.lever->slot]);
  }
  return values;
}

}  // namespace rookery
