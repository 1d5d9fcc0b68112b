#include "families/structured/typical.hpp"

#include "families/structured/life_cycle.hpp"
#include "model/parameters/default_priors.hpp"

namespace rookery::structured {
namespace {

/// From the first counts that the model has.
bool scale_to_counts(const Design& design, const Entries& entries, Typical& typical) {
  for (const Source& source : design.sources) {
    const auto* counts = std::get_if<Counts>(&source.content);
    if (counts == nullptr) continue;
    Entries own;
    if (const NamedEntry* q = find_named(entries, source.name.empty() ? "q" : "q[" + source.name + "]"))
      own.push_back({"q", q->entry});
    typical.sizes = DefaultPriors(counts->layout, own, counts->dataset->value()).scale();
    const double share = std::max(sum_over<double>(counts->classes, typical.shares), 1e-3);
    for (double* size :
         {&typical.sizes.first, &typical.sizes.last, &typical.sizes.largest, &typical.sizes.typical})
      *size /= share;
    return true;
  }
  return false;
}

/// Roughly, as Petersen would: the marks are taken to last about two steps.
bool scale_to_marks(const Design& design, Typical& typical, bool has_counts) {
  for (const Source& source : design.sources) {
    const auto* examinations = std::get_if<Examinations>(&source.content);
    if (examinations == nullptr) continue;
    double released = 0;
    double recaptured = 1;
    std::vector<double> examined(design.steps());
    std::vector<double> catch_rates;
    for (const Examinations::Row& row : examinations->rows) {
      released += row.released;
      examined[row.step] += row.examined;
      if (row.recaptures) recaptured += source.data[*row.recaptures].value;
      if (row.catch_at_effort)
        catch_rates.push_back(row.examined / source.data[*row.catch_at_effort].trials /
                              sum_over<double>(row.classes, typical.shares));
    }
    const double size = std::max(
        {2 * released * mean(examined) / recaptured, 5 * std::ranges::max(examined), 2 * released, 1.0});
    if (!has_counts) typical.sizes = {size, size, size, size, static_cast<double>(design.steps()), 1.5};
    if (const double rate = catch_rates.empty() ? 0 : median(catch_rates); rate > 0 && std::isfinite(rate))
      typical.catchability = rate / typical.sizes.typical;
    return true;
  }
  return false;
}

}  // namespace

double typical_value(const ParameterInfo& info, const Entries& entries) {
  const ParameterEntry entry = resolved_entry(info, entries);
  if (const auto* fixed = std::get_if<Fixed>(&entry.rule);
      fixed != nullptr && info.domain.contains(fixed->value))
    return fixed->value;
  try {
    if (const auto* spec = std::get_if<PriorSpec>(&entry.rule))
      return make_prior(*spec, info.domain).quantile(0.5);
  } catch (const std::domain_error&) {
    // The parameter table reports it.
  }
  return make_prior(info.default_prior, info.domain).quantile(0.5);
}

Typical typical_of(const Design& design, const Entries& entries, Values survival, Values advance,
                   double female_share) {
  const std::size_t size = design.classes.size();
  LifeCycle<double> cycle{std::vector<double>(size), {}, {}};
  for (std::size_t i = 0; i < size; ++i) {
    const double alive = std::min(survival[i], 0.99);
    cycle.move.push_back(design.classes.is_last(i) ? 0 : alive * advance[i]);
    cycle.stay.push_back(alive - cycle.move.back());
  }
  Typical typical;
  cycle.shape_at(1, typical.shares);
  for (std::size_t i = 0; i < design.classes.first_male; ++i)
    typical.shares[design.classes.first_male + i] = typical.shares[i];
  const auto adults = sum_over<double>(design.classes.breeders(), typical.shares);
  const double recruits_per_young = female_share * (design.classes.has_young ? survival[size] : 1);
  typical.fecundity = std::clamp((1 - cycle.stay[0]) / (adults * recruits_per_young + 1e-300), 1e-6, 1e9);
  for (const Source& source : design.sources) {
    if (!std::holds_alternative<Productivity>(source.content)) continue;
    const auto total = [&](double Datum::*part) {
      double all = 0;
      for (const Datum& datum : source.data) all += datum.*part;
      return all;
    };
    typical.fecundity = (total(&Datum::value) + 0.5) / total(&Datum::trials);
  }
  scale_to(1.0, typical.shares);
  for (double& share : typical.shares) share = std::max(share, 1e-12);
  typical.sizes = {100, 100, 100, 100, static_cast<double>(design.steps())};
  const bool has_counts = scale_to_counts(design, entries, typical);
  typical.sizes_are_known = scale_to_marks(design, typical, has_counts) || has_counts;
  return typical;
}

}  // namespace rookery::structured
