#include "model/parameters/parameter_table.hpp"

#include "base/text.hpp"
#include "model/parameters/ordered_times.hpp"

namespace rookery {
namespace {

std::string range_in_words(Interval domain) {
  return std::isinf(domain.upper) ? fmt::format("above {}", domain.lower)
                                  : fmt::format("between {} and {}", domain.lower, domain.upper);
}

}  // namespace

ParameterTable::ParameterTable(const std::vector<ParameterInfo>& declared, const Entries& entries,
                               const Dataset& data, const std::string& path, Problems& problems)
    : levels_(declared, entries, data, path, problems), fixed_(levels_.values().size(), no_value) {
  for (const ParameterLevels::Value& value : levels_.values()) infos_.push_back(value.info);
  // Each pass needs what the one before it settled.
  for (const auto pass :
       {&ParameterTable::resolve, &ParameterTable::resolve_effect, &ParameterTable::resolve_alias,
        &ParameterTable::resolve_order, &ParameterTable::resolve_ascent}) {
    if (pass != &ParameterTable::resolve && has_error(problems)) return;
    for (std::size_t i = 0; i < infos_.size(); ++i) {
      try {
        (this->*pass)(i);
      } catch (const std::domain_error& error) {
        merge(problems, {{Severity::error, path + "." + levels_.values()[i].place, error.what()}});
      }
    }
  }
  // What the levels share goes before them, which lets a sampler describe each level by what precedes it.
  std::ranges::stable_sort(free_, {}, [&](const Free& free) {
    return std::pair(!free.prior.discrete(), !infos_[free.index].level.empty());
  });
}

void ParameterTable::resolve(std::size_t index) {
  const ParameterInfo& info = infos_[index];
  if (const auto* fixed = std::get_if<Fixed>(&entry(index).rule)) {
    if (!(info.closed ? info.domain.contains(fixed->value) : info.domain.surrounds(fixed->value))) {
      throw std::domain_error(
          fmt::format("must be {}, but is fixed at {}.", range_in_words(info.domain), fixed->value));
    }
    fixed_[index] = fixed->value;
  }
  const auto* spec = std::get_if<PriorSpec>(&entry(index).rule);
  if (spec != nullptr && spec->hyperparameters->empty()) {
    const Prior prior = make_prior(*spec, info.domain);
    const double margin = prior.discrete() ? 0.5 : 0;
    reported_.push_back({index, prior});
    free_.push_back({index, prior, {prior.support().lower - margin, prior.support().upper + margin}});
  }
  if (info.ordered_time && std::isnan(fixed_[index]) &&
      (prior_of(index) == nullptr || !prior_of(index)->discrete()))
    throw std::domain_error(
        "a change point must be fixed, or have a discrete prior such as discrete_uniform.");
}

void ParameterTable::resolve_effect(std::size_t index) {
  const std::vector<ParameterLevels::Value>& values = levels_.values();
  const std::string& owner = values[index].owner;
  if (owner.empty()) return;
  auto effect = std::ranges::find(
      effects_, owner, [&](const RandomEffect& e) { return values[e.members().front().index].owner; });
  if (effect == effects_.end()) {
    const auto& spec = std::get<PriorSpec>(entry(index).rule);
    const std::vector<Argument>& arguments = find_named(distributions(), spec.distribution)->arguments;
    RandomEffect::Sources sources;
    std::vector<double> typical = fixed_;
    for (std::size_t k = 0; k < arguments.size(); ++k) {
      const Slot named = levels_.find(fmt::format("{}.{}", owner, arguments[k].name));
      if (!named) continue;
      const std::size_t source = source_of(*named);
      if (!values[source].owner.empty())
        throw std::domain_error(
            fmt::format("{} cannot be the same as a random effect.", infos_[*named].name));
      sources.at(k) = source;
      if (const Prior* prior = prior_of(source)) typical[source] = prior->quantile(0.5);
    }
    effect = effects_.insert(effect, RandomEffect(spec, infos_[index].domain, sources, typical));
  }
  effect->add_member({index, effect_coordinates_++});
  reported_.insert(std::ranges::upper_bound(reported_, index, {}, &Estimated::index),
                   {index, effect->typical_prior(), true});
}

void ParameterTable::resolve_alias(std::size_t index) {
  const std::size_t source = source_of(index);
  if (source == index) return;
  const Interval domain = infos_[index].domain;
  const Prior* prior = prior_of(source);
  if (prior != nullptr ? prior->support().within(domain) != prior->support()
                       : !domain.contains(fixed_[source])) {
    throw std::domain_error(
        fmt::format("must be {}, but {} need not be.", range_in_words(domain), infos_[source].name));
  }
  aliases_.push_back({index, source});
}

void ParameterTable::resolve_order(std::size_t index) {
  if (!infos_[index].ordered_time) return;
  std::vector<std::size_t> own;
  std::size_t groups = 0;
  const std::string* last_group = nullptr;
  for (std::size_t i = 0; i < infos_.size(); ++i) {
    if (!infos_[i].ordered_time) continue;
    if (infos_[i].level == infos_[index].level) own.push_back(i);
    const std::string& group = infos_[i].level.empty() ? infos_[i].name : infos_[i].group;
    groups += last_group == nullptr || *last_group != group ? 1U : 0U;
    last_group = &group;
  }
  if (own.size() != groups)
    throw std::domain_error("the change points must all be shared, or all go by the same.");
  if (index != own.back()) return;
  std::vector<std::variant<double, Prior>> times(own.size());
  for (std::size_t k = 0; k < own.size(); ++k) {
    times[k] = fixed_[own[k]];
    if (const Prior* prior = prior_of(own[k])) times[k] = *prior;
  }
  if (own.size() > 1) log_order_probability_ += log_probability_of_order(times);
  ordered_.push_back(std::move(own));
}

void ParameterTable::resolve_ascent(std::size_t index) {
  if (!infos_[index].ascending ||
      std::ranges::any_of(std::span(infos_).subspan(index + 1), &ParameterInfo::ascending))
    return;
  std::vector<std::size_t> chain;
  for (std::size_t i = 0; i <= index; ++i) {
    if (infos_[i].ascending && (chain.empty() || chain.back() != source_of(i))) chain.push_back(source_of(i));
  }
  const auto is_usable = [&](std::size_t i) {
    return infos_[i].ascending && levels_.values()[i].owner.empty() &&
           (prior_of(i) == nullptr || !prior_of(i)->discrete());
  };
  if (!std::ranges::is_sorted(chain) || !std::ranges::all_of(chain, is_usable))
    throw std::domain_error(
        "ordered survivals must each be fixed, have a plain prior, or be the same as their neighbour.");
  std::vector<std::variant<double, Prior>> terms(chain.size());
  double ceiling = 1;
  for (std::size_t k = chain.size(); k-- > 0;) {
    const auto free = std::ranges::find(free_, chain[k], &Free::index);
    terms[k] = fixed_[chain[k]];
    ceiling = std::min(ceiling, free == free_.end() ? fixed_[chain[k]] : free->range.upper);
    if (free == free_.end()) continue;
    terms[k] = free->prior;
    free->range.upper = ceiling;
    if (k > 0) free->floor = chain[k - 1];
  }
  log_order_probability_ += log_probability_of_ascent(terms);
  ascending_ = std::move(chain);
}

std::optional<Hierarchy::Source> ParameterTable::source_for(std::size_t index) const {
  const std::size_t source = source_of(index);
  if (!std::isnan(fixed_[source])) return Hierarchy::Source{std::nullopt, any_number, fixed_[source]};
  const auto free = std::ranges::find(free_, source, &Free::index);
  if (free == free_.end() || free->prior.discrete() || free->floor) return std::nullopt;
  return Hierarchy::Source{static_cast<std::size_t>(free - free_.begin()), free->range};
}

std::size_t ParameterTable::source_of(std::size_t index) const {
  std::size_t source = index;
  for (std::size_t hops = 0; std::holds_alternative<SameAs>(entry(source).rule); ++hops) {
    const std::string& name = std::get<SameAs>(entry(source).rule).name;
    const Slot next = levels_.find(name);
    if (!next) {
      throw std::domain_error(fmt::format("this model has no parameter {}.{}", in_quotes(name),
                                          suggestion(name, names_in(infos_))));
    }
    if (hops > infos_.size())
      throw std::domain_error("\"same_as\" goes round in a circle; give one of them a prior or a value.");
    source = *next;
  }
  return source;
}

const Prior* ParameterTable::prior_of(std::size_t index) const {
  const auto found = std::ranges::lower_bound(reported_, index, {}, &Estimated::index);
  return found == reported_.end() || found->index != index ? nullptr : &found->prior;
}

std::vector<std::string> ParameterTable::reported_names() const {
  return mapped(reported_, [&](const Estimated& estimated) { return infos_[estimated.index].name; });
}

std::vector<Hierarchy> ParameterTable::hierarchies() const {
  std::vector<Hierarchy> result;
  for (const RandomEffect& effect : effects_) {
    const auto source = [&](std::size_t k) {
      const Slot own = effect.sources().at(k);
      return own ? source_for(*own)
                 : Hierarchy::Source{std::nullopt, any_number, effect.arguments_at(fixed_).at(k)};
    };
    const std::optional<Hierarchy::Source> centre = source(0);
    const std::optional<Hierarchy::Source> spread = source(1);
    if (!effect.in_scores() || !centre || !spread) continue;
    Hierarchy hierarchy{*centre, *spread, {}};
    for (const RandomEffect::Member& member : effect.members())
      hierarchy.scores.push_back(free_.size() + member.coordinate);
    result.push_back(std::move(hierarchy));
  }
  return result;
}

std::optional<Prior> ParameterTable::hand_over(std::size_t index) {
  const auto free = std::ranges::find(free_, index, &Free::index);
  if (free == free_.end() || free->prior.discrete() ||
      std::ranges::count(aliases_, index, &Alias::source) > 0)
    return std::nullopt;
  const Prior prior = free->prior;
  free_.erase(free);
  return prior;
}

std::size_t ParameterTable::discrete_coordinates() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(free_, [](const Free& free) { return free.prior.discrete(); }));
}

void ParameterTable::expand(Values reported, std::span<double> values) const {
  std::ranges::copy(fixed_, values.begin());
  for (std::size_t i = 0; i < reported_.size(); ++i) values[reported_[i].index] = reported[i];
  for (const auto& [index, source] : aliases_) values[index] = values[source];
}

std::vector<double> ParameterTable::expanded(Values reported) const {
  std::vector<double> values(infos_.size());
  expand(reported, values);
  return values;
}

}  // namespace rookery
