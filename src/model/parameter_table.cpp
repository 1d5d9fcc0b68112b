#include "model/parameter_table.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "base/text.hpp"

namespace rookery {
namespace {

std::string range_in_words(Interval domain) {
  return std::isinf(domain.upper) ? fmt::format("above {}", domain.lower)
                                  : fmt::format("between {} and {}", domain.lower, domain.upper);
}

}  // namespace

ParameterEntry resolved_entry(const ParameterInfo& info, const Entries& entries) {
  const NamedEntry* given = find_named(entries, info.name);
  if (given == nullptr && info.usual_value) return {Fixed{*info.usual_value}};
  ParameterEntry entry = given == nullptr ? ParameterEntry{} : given->entry;
  if (std::holds_alternative<DefaultPrior>(entry.rule)) entry.rule = info.default_prior;
  return entry;
}

ParameterTable::ParameterTable(std::vector<ParameterInfo> infos, const Entries& entries,
                               const std::string& path, Problems& problems)
    : infos_(std::move(infos)), fixed_(infos_.size(), no_value) {
  const std::size_t known_problems = problems.size();
  const auto attempt = [&](const std::string& name, const auto& step) {
    try {
      step();
    } catch (const std::domain_error& error) {
      problems.push_back({Severity::error, path + "." + name, error.what()});
    }
  };
  const std::vector<std::string> names = names_in(infos_);
  for (const auto& [name, entry] : entries) {
    if (contains(names, name)) continue;
    problems.push_back({Severity::error, fmt::format("{}.{}", path, name),
                        fmt::format("this model has no parameter {}.{} It has {}.", in_quotes(name),
                                    suggestion(name, names), listed(names, 20))});
  }
  for (const ParameterInfo& info : infos_) resolved_.push_back({info.name, resolved_entry(info, entries)});
  for (std::size_t i = 0; i < infos_.size(); ++i) attempt(names[i], [&] { resolve(i); });
  if (problems.size() > known_problems) return;
  for (std::size_t i = 0; i < infos_.size(); ++i) {
    if (std::holds_alternative<SameAs>(resolved_[i].entry.rule))
      attempt(names[i], [&] { aliases_.push_back({i, source_of(i)}); });
  }
  if (ordered_.size() > 1) attempt(names[ordered_.back()], [&] { normalise_order(); });
  std::stable_partition(free_.begin(), free_.end(), [](const Free& free) { return free.prior.discrete(); });
}

void ParameterTable::resolve(std::size_t index) {
  const ParameterInfo& info = infos_[index];
  const ParameterEntry& entry = resolved_[index].entry;
  const auto* spec = std::get_if<PriorSpec>(&entry.rule);
  if (!entry.by.empty() || !entry.levels->empty() || (spec != nullptr && !spec->hyperparameters->empty())) {
    throw std::domain_error("this release cannot yet fit parameters by level, or random effects.");
  }
  if (const auto* fixed = std::get_if<Fixed>(&entry.rule)) {
    if (!(info.closed ? info.domain.contains(fixed->value) : info.domain.surrounds(fixed->value))) {
      throw std::domain_error(
          fmt::format("must be {}, but is fixed at {}.", range_in_words(info.domain), fixed->value));
    }
    fixed_[index] = fixed->value;
  }
  if (spec != nullptr) {
    const Prior prior = make_prior(*spec, info.domain);
    const double margin = prior.discrete() ? 0.5 : 0;
    reported_.push_back({index, prior});
    free_.push_back({index, prior, {prior.support().lower - margin, prior.support().upper + margin}});
  }
  if (!info.ordered_time) return;
  if (std::isnan(fixed_[index]) && (spec == nullptr || !reported_.back().prior.discrete())) {
    throw std::domain_error(
        "a change point must be fixed, or have a discrete prior such as discrete_uniform.");
  }
  ordered_.push_back(index);
}

std::size_t ParameterTable::source_of(std::size_t index) const {
  std::size_t source = index;
  for (std::size_t hops = 0; std::holds_alternative<SameAs>(resolved_[source].entry.rule); ++hops) {
    const auto* same = &std::get<SameAs>(resolved_[source].entry.rule);
    const ParameterInfo* next = find_named(infos_, same->name);
    if (next == nullptr) {
      throw std::domain_error(fmt::format("this model has no parameter {}.{}", in_quotes(same->name),
                                          suggestion(same->name, names_in(infos_))));
    }
    if (hops > infos_.size())
      throw std::domain_error("\"same_as\" goes round in a circle; give one of them a prior or a value.");
    source = static_cast<std::size_t>(next - infos_.data());
  }
  const Interval domain = infos_[index].domain;
  const Prior* prior = prior_of(source);
  if (prior != nullptr ? prior->support().within(domain) != prior->support()
                       : !domain.contains(fixed_[source])) {
    throw std::domain_error(
        fmt::format("must be {}, but {} need not be.", range_in_words(domain), infos_[source].name));
  }
  return source;
}

const Prior* ParameterTable::prior_of(std::size_t index) const {
  const auto found = std::ranges::find(reported_, index, &Estimated::index);
  return found == reported_.end() ? nullptr : &found->prior;
}

void ParameterTable::normalise_order() {
  // For each value of the latest time, the probability of reaching it with all before it in order.
  Curve reached{{-infinity}, {1}};
  for (const std::size_t index : ordered_) {
    Curve next{{fixed_[index]}, {1}};
    if (const Prior* prior = prior_of(index)) {
      const double first = prior->quantile(1e-12);
      const double span = prior->quantile(1 - 1e-12) - first;
      if (span > 1e6) throw std::domain_error("a change point's prior may span at most a million times.");
      next = {};
      for (int offset = 0; offset <= static_cast<int>(span); ++offset) {
        next.x.push_back(first + offset);
        next.y.push_back(exp(prior->log_density(first + offset)));
      }
    }
    double earlier = 0;
    std::size_t passed = 0;
    for (std::size_t i = 0; i < next.x.size(); ++i) {
      while (passed < reached.x.size() && reached.x[passed] < next.x[i]) earlier += reached.y[passed++];
      next.y[i] *= earlier;
    }
    reached = std::move(next);
  }
  log_order_probability_ = log(sum(reached.y));
  if (!(log_order_probability_ > -30))
    throw std::domain_error("each change point must be able to come after the one before it.");
}

std::vector<std::string> ParameterTable::reported_names() const {
  std::vector<std::string> names;
  names.reserve(reported_.size());
  for (const Estimated& estimated : reported_) names.push_back(infos_[estimated.index].name);
  return names;
}

std::optional<Prior> ParameterTable::hand_over(std::size_t index) {
  const Prior* prior = prior_of(index);
  if (prior == nullptr || prior->discrete() || std::ranges::count(aliases_, index, &Alias::source) > 0)
    return std::nullopt;
  std::erase_if(free_, [&](const Free& free) { return free.index == index; });
  return *prior;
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

void ParameterTable::report(Values values, std::span<double> reported) const {
  for (std::size_t i = 0; i < reported_.size(); ++i) reported[i] = values[reported_[i].index];
}

void ParameterTable::draw_values(Random& random, std::span<double> values) const {
  std::ranges::copy(fixed_, values.begin());
  for (const auto& [index, prior] : reported_) values[index] = prior.quantile(random.uniform());
  // Sorting is exact for equal priors and a fair start for others; redrawing could take factorially long.
  std::vector<double> times;
  for (const std::size_t index : ordered_) {
    if (prior_of(index) != nullptr) times.push_back(values[index]);
  }
  std::ranges::sort(times, std::greater{});
  for (const std::size_t index : ordered_) {
    if (prior_of(index) == nullptr) continue;
    if (prior_of(index)->support().contains(times.back())) values[index] = times.back();
    times.pop_back();
  }
}

double ParameterTable::coordinate_of(const Free& free, double value) {
  const double coordinate = free.range.unconstrain(value);
  return std::isfinite(coordinate) ? coordinate : std::copysign(30, coordinate);
}

void ParameterTable::draw_point(Random& random, std::span<double> point) const {
  std::vector<double> values(infos_.size());
  draw_values(random, values);
  for (std::size_t i = 0; i < free_.size(); ++i) {
    const double within_cell = free_[i].prior.discrete() ? random.uniform() - 0.5 : 0;
    point[i] = coordinate_of(free_[i], values[free_[i].index] + within_cell);
  }
}

void ParameterTable::draw_reported(Random& random, std::span<double> reported) const {
  std::vector<double> values(infos_.size());
  draw_values(random, values);
  report(values, reported);
}

void ParameterTable::typical_point(bool near_data, std::span<double> point) const {
  for (std::size_t i = 0; i < free_.size(); ++i) {
    const auto& [index, prior, range] = free_[i];
    const ParameterInfo& info = infos_[index];
    const auto rank = static_cast<double>(std::ranges::find(ordered_, index) - ordered_.begin());
    double value =
        prior.quantile(info.ordered_time ? (rank + 1) / static_cast<double>(ordered_.size() + 1) : 0.5);
    if (near_data && !prior.discrete()) {
      const double wanted = make_prior(info.default_prior, info.domain).quantile(0.5);
      value = range.surrounds(wanted) ? wanted : prior.quantile(wanted < value ? 0.05 : 0.95);
    }
    point[i] = coordinate_of(free_[i], value);
  }
}

}  // namespace rookery
