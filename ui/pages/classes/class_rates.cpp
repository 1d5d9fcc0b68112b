#include "pages/classes/class_rates.hpp"

#include <fmt/format.h>

#include <utility>

#include "base/text.hpp"
#include "families/structured/parameters.hpp"

namespace rookery::ui {

ClassRates::ClassRates(ModelSpec model)
    : model_(std::move(model)), classes_(structured::classes_in(model_.options).value()) {
  // The females' life cycle is the one that is drawn. The males' rates are in the list of parameters.
  if (classes_.first_male == 0) return;
  classes_.names.resize(classes_.first_male);
  classes_.adult.resize(std::exchange(classes_.first_male, 0));
}

bool ClassRates::has(Rate rate, std::size_t index) const {
  const bool is_last = index + 1 == classes_.size();
  if (rate == Rate::advance) return !classes_.are_ages && !is_last;
  if (rate == Rate::fecundity) return classes_.adult[index] && !spec().constant_recruitment;
  return classes_.plus_group || !is_last;
}

std::string ClassRates::parameter(Rate rate, std::size_t index) const {
  const RateLayout layout = structured::schedule_of(rate, spec(), classes_).by;
  return has(rate, index) && layout != RateLayout::smooth
             ? structured::rate_name(rate, layout, classes_, index)
             : "";
}

std::optional<double> ClassRates::fixed(Rate rate, std::size_t index) const {
  const std::string name = parameter(rate, index);
  const NamedEntry* own = find_named(model_.parameters, name);
  if (own == nullptr)
    return rate == Rate::advance && (!name.empty() || classes_.are_ages) ? std::optional(1.0) : std::nullopt;
  const auto* value = std::get_if<Fixed>(&own->entry.rule);
  return value == nullptr ? std::nullopt : std::optional(value->value);
}

bool ClassRates::keeps(std::size_t index) const {
  return index + 1 == classes_.size() ? classes_.plus_group : fixed(Rate::advance, index) != 1;
}

std::string ClassRates::rule(Rate rate, std::size_t index) const {
  if (!has(rate, index)) return "";
  if (const std::optional<double> value = fixed(rate, index)) return exact_text(*value);
  if (parameter(rate, index).empty()) return "smooth";
  const NamedEntry* own = find_named(model_.parameters, parameter(rate, index));
  const auto* same = own == nullptr ? nullptr : std::get_if<SameAs>(&own->entry.rule);
  if (same == nullptr) return "estimated";
  for (std::size_t other = 0; other < classes_.size(); ++other) {
    if (parameter(rate, other) == same->name) return "= " + classes_.names[other];
  }
  return "= " + same->name;
}

std::string ClassRates::symbol(Rate rate, std::size_t index) const {
  if (const std::optional<double> value = fixed(rate, index)) return exact_text(*value);
  const std::string name = parameter(rate, index);
  std::size_t first = name.empty() ? index : 0;
  while (parameter(rate, first) != name) ++first;
  return fmt::format("{}{}", name_of(rate).front(), first + 1);
}

std::string ClassRates::entry(std::size_t to, std::size_t from) const {
  const std::string survival = symbol(Rate::survival, from);
  const bool divides = keeps(from) && from + 1 < classes_.size();
  std::vector<std::string> terms;
  if (to == 0 && has(Rate::fecundity, from))
    terms.push_back(symbol(Rate::fecundity, from) + (classes_.has_young ? "·s0" : ""));
  if (to == from && keeps(from))
    terms.push_back(divides ? fmt::format("{}(1−{})", survival, symbol(Rate::advance, from)) : survival);
  if (to == from + 1) terms.push_back(divides ? survival + "·" + symbol(Rate::advance, from) : survival);
  return join(terms, " + ");
}

}  // namespace rookery::ui
