#include "families/structured/classes.hpp"

#include <numeric>
#include <utility>

#include "base/problem.hpp"
#include "base/text.hpp"
#include "table/table.hpp"

namespace rookery::structured {
namespace {

/// For a name such as "3-5".
Selection ages_in(const std::string& range, std::size_t oldest) {
  const std::vector<std::string> ends = split(range, '-');
  if (ends.size() != 2) return {};
  const double from = parse_number(ends.front()).value_or(0);
  const double to = parse_number(ends.back()).value_or(0);
  Selection ages;
  for (std::size_t age = 1; age <= oldest && from >= 1 && to <= static_cast<double>(oldest); ++age) {
    if (static_cast<double>(age) >= from && static_cast<double>(age) <= to) ages.push_back(age - 1);
  }
  return ages;
}

Classes with_two_sexes(Classes classes) {
  const Cells names = std::exchange(classes.names, {});
  for (const std::string_view sex : {female_prefix, male_prefix}) {
    for (const std::string& name : names) classes.names.push_back(std::string(sex) + name);
  }
  const std::vector<bool> adult = classes.adult;
  classes.adult.insert(classes.adult.end(), adult.begin(), adult.end());
  classes.first_male = names.size();
  return classes;
}

/// A name without a sex stands for both.
Selection of_either_sex(const Classes& classes, std::string wanted) {
  Classes one_sex{{}, classes.adult, classes.are_ages};
  for (std::size_t i = 0; i < classes.first_male; ++i)
    one_sex.names.push_back(classes.names[i].substr(female_prefix.size()));
  const bool only_females = wanted == "females" || wanted.starts_with(female_prefix);
  const bool only_males = wanted == "males" || wanted.starts_with(male_prefix);
  if (only_females || only_males) wanted.erase(0, (only_females ? female_prefix : male_prefix).size());
  const Selection within =
      wanted.empty() ? one_sex.select({}, "") : one_sex.select_known({wanted}).value_or(Selection{});
  Selection selected;
  for (const std::size_t i : within) {
    if (!only_males) selected.push_back(i);
    if (!only_females) selected.push_back(classes.first_male + i);
  }
  return selected;
}

}  // namespace

Selection Classes::breeders() const {
  Selection selected = adults();
  std::erase_if(selected, [this](std::size_t i) { return is_male(i); });
  return selected;
}

Selection Classes::adults() const {
  Selection selected;
  for (std::size_t i = 0; i < size(); ++i) {
    if (adult[i]) selected.push_back(i);
  }
  return selected;
}

std::optional<Selection> Classes::select_known(const ClassNames& chosen, bool young_allowed) const {
  Selection selected;
  for (const std::string& wanted : chosen) {
    const std::size_t before = selected.size();
    const bool is_group = !contains(names, wanted);
    if (first_male > 0) {
      std::ranges::copy(of_either_sex(*this, wanted), std::back_inserter(selected));
    } else if (are_ages && is_group) {
      std::ranges::copy(ages_in(wanted, size()), std::back_inserter(selected));
    }
    for (std::size_t i = 0; i < size(); ++i) {
      if (wanted == (is_group ? (adult[i] ? adults_name : juveniles_name) : std::string_view(names[i])))
        selected.push_back(i);
    }
    if (has_young && young_allowed && wanted == young_name) selected.push_back(size());
    if (selected.size() == before) return std::nullopt;
  }
  std::ranges::sort(selected);
  selected.erase(std::unique(selected.begin(), selected.end()), selected.end());
  return selected.empty() ? std::nullopt : std::optional(selected);
}

Selection Classes::select(const ClassNames& chosen, const std::string& place, bool young_allowed) const {
  for (const std::string& wanted : chosen) {
    if (select_known({wanted}, young_allowed)) continue;
    throw InputError(place, "{} is no class of this model that can stand here.{}", in_quotes(wanted),
                     suggestion(wanted, choices(young_allowed)));
  }
  Selection all(size());
  std::iota(all.begin(), all.end(), 0);
  return select_known(chosen, young_allowed).value_or(all);
}

std::vector<std::string> Classes::choices(bool young_allowed) const {
  std::vector<std::string> all;
  if (has_young && young_allowed) all.emplace_back(young_name);
  for (const bool grown : {false, true}) {
    const std::string group(grown ? adults_name : juveniles_name);
    if (std::ranges::count(adult, grown) > (are_ages ? 0 : 1) && !contains(names, group))
      all.push_back(group);
  }
  if (first_male > 0) all.insert(all.end(), {"females", "males"});
  all.insert(all.end(), names.begin(), names.end());
  return all;
}

Classes classes_of(const StageSpec& spec, const std::string& path) {
  if (spec.stages.size() < 2 || spec.stages.size() > most_classes)
    throw InputError(path + ".stages", "needs from 2 to {} stages.", most_classes);
  Classes classes{.names = {}, .adult = {}, .has_young = spec.pre_breeding};
  for (const auto& [name, adult] : spec.stages) {
    const std::string place = fmt::format("{}.stages[{}].name", path, classes.size());
    if (trimmed(name).empty() || contains(classes.names, name))
      throw InputError(place, "each stage needs a name of its own.");
    if ((spec.pre_breeding && name == young_name) || name == adults_name)
      throw InputError(place, "{} has a meaning of its own here; choose another name.", in_quotes(name));
    classes.names.push_back(name);
    classes.adult.push_back(adult);
  }
  if (!contains(classes.adult, true))
    throw InputError(path + ".stages", "at least one stage must be adult, and breed.");
  return spec.two_sexes ? with_two_sexes(classes) : classes;
}

Classes classes_of(const AgeSpec& spec, const std::string& path) {
  if (spec.ages < 2 || spec.ages > most_classes)
    throw InputError(path + ".ages", "must be from 2 to {}.", most_classes);
  if (spec.maturity < 1 || spec.maturity > spec.ages)
    throw InputError(path + ".maturity", "must be from 1 to the oldest age, {}.", spec.ages);
  Classes classes{{}, {}, true, spec.plus_group, spec.pre_breeding};
  for (int age = 1; age <= spec.ages; ++age) {
    classes.names.push_back(std::to_string(age));
    classes.adult.push_back(age >= spec.maturity);
  }
  return spec.two_sexes ? with_two_sexes(classes) : classes;
}

std::optional<Classes> classes_in(const FamilySpec& options) {
  try {
    if (const auto* stages = std::get_if<StageSpec>(&options)) return classes_of(*stages, "");
    if (const auto* ages = std::get_if<AgeSpec>(&options)) return classes_of(*ages, "");
  } catch (const InputError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

Schedule schedule_of(Rate rate, const StructuredSpec& spec, const Classes& classes) {
  if (spec.rates.contains(rate)) return spec.rates.at(rate);
  if (!classes.are_ages && rate <= Rate::fecundity) return {RateLayout::each_class};
  return {rate == Rate::survival ? RateLayout::maturity : RateLayout::shared};
}

}  // namespace rookery::structured
