#include "project/parameter_entry.hpp"

#include <stdexcept>

#include "base/text.hpp"

namespace rookery {
namespace {

const Distribution& distribution_named(std::string_view name) {
  if (const Distribution* found = find_named(distributions(), name)) return *found;
  throw std::domain_error(
      fmt::format("{} is not a prior.{}", in_quotes(name), suggestion(name, names_in(distributions()))));
}

std::string describe_prior(const PriorSpec& spec) {
  std::vector<std::string> arguments;
  for (const Argument& argument : distribution_named(spec.distribution).arguments) {
    const auto value = spec.arguments.find(std::string(argument.name));
    if (value != spec.arguments.end())
      arguments.push_back(fmt::format("{} {}", argument.name, rounded_text(value->second, 7)));
  }
  for (const auto& [name, entry] : *spec.hyperparameters)
    arguments.push_back(fmt::format("{} ~ {}", name, describe(entry)));
  std::string text = fmt::format("{}({})", spec.distribution, join(arguments, ", "));
  if (spec.on != PriorScale::value) text += " on the " + name_of(spec.on);
  if (spec.lower) text += ", from " + exact_text(*spec.lower);
  if (spec.upper) text += (spec.lower ? " to " : ", up to ") + exact_text(*spec.upper);
  return text;
}

}  // namespace

void set_entry(Entries& entries, const std::string& name, ParameterEntry entry) {
  if (NamedEntry* existing = find_named(entries, name)) {
    existing->entry = std::move(entry);
  } else {
    entries.push_back({name, std::move(entry)});
  }
}

PriorSpec prior_spec(std::string_view distribution, const Arguments& arguments) {
  PriorSpec spec{std::string(distribution), {}};
  const std::vector<Argument>& names = distribution_named(distribution).arguments;
  for (std::size_t i = 0; i < names.size(); ++i) spec.arguments[std::string(names[i].name)] = arguments.at(i);
  return spec;
}

Arguments arguments_of(const PriorSpec& spec) {
  Arguments arguments{};
  const std::vector<Argument>& names = distribution_named(spec.distribution).arguments;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto value = spec.arguments.find(std::string(names[i].name));
    if (value == spec.arguments.end()) {
      throw std::domain_error(
          fmt::format("a {} prior needs a number for \"{}\".", spec.distribution, names[i].name));
    }
    arguments.at(i) = value->second;
  }
  return arguments;
}

Prior make_prior(const PriorSpec& spec, Interval domain) {
  return {distribution_named(spec.distribution),
          arguments_of(spec),
          {spec.lower.value_or(-infinity), spec.upper.value_or(infinity)},
          spec.on,
          domain};
}

std::string describe(const ParameterEntry& entry) {
  std::string text = "the default prior";
  if (const auto* fixed = std::get_if<Fixed>(&entry.rule)) text = "fixed at " + exact_text(fixed->value);
  if (const auto* same = std::get_if<SameAs>(&entry.rule)) text = "the same as " + same->name;
  if (const auto* prior = std::get_if<PriorSpec>(&entry.rule)) text = describe_prior(*prior);
  if (!entry.by.empty()) text += ", by " + entry.by;
  constexpr std::size_t most_shown = 12;
  for (const auto& [level, own] : std::span(*entry.levels).first(std::min(most_shown, entry.levels->size())))
    text += fmt::format("; {}: {}", level, describe(own));
  if (entry.levels->size() > most_shown)
    text += fmt::format("; and {} more", entry.levels->size() - most_shown);
  return text;
}

}  // namespace rookery
