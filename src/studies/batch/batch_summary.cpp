#include "studies/batch/batch_summary.hpp"

#include "base/text.hpp"
#include "output/advice_words.hpp"
#include "output/table_builder.hpp"

namespace rookery {

std::size_t GroupSummary::series_with_trend() const {
  std::size_t total = 0;
  for (const auto& [kind, count] : classes) total += count;
  return total;
}

ResultTable BatchSummary::index_table() const {
  using enum NumberStyle;
  TableBuilder add("multi_species_index", {{"group", "Group"}},
                   {column::time,
                    {"base", "Base", exact},
                    {"series", "Series", exact},
                    {"index", "Index", three_decimals},
                    {"index_q2.5", "2.5%", three_decimals},
                    {"index_q97.5", "97.5%", three_decimals},
                    {"smooth", "Smooth index", three_decimals},
                    {"smooth_q2.5", "2.5%", three_decimals},
                    {"smooth_q97.5", "97.5%", three_decimals},
                    {"sample_q2.5", "As a sample, 2.5%", three_decimals},
                    {"sample_q97.5", "97.5%", three_decimals}});
  for (const GroupSummary& group : groups) {
    if (!group.index) continue;
    const MultiSpeciesIndex& own = *group.index;
    for (std::size_t t = 0; t < own.years.size(); ++t) {
      const Band& yearly = own.index.yearly[t];
      const Band& smooth = own.index.smooth[t];
      const Band sample = own.index_of_sample.empty() ? Band{} : own.index_of_sample[t];
      add.about({group.name}, true)(own.years[t], own.base, own.series[t], yearly.q50, yearly.q2_5,
                                    yearly.q97_5, smooth.q50, smooth.q2_5, smooth.q97_5, sample.q2_5,
                                    sample.q97_5);
    }
  }
  return add.take();
}

ResultTable BatchSummary::group_table() const {
  using enum NumberStyle;
  TableBuilder add("groups", {{"group", "Group"}},
                   {{"series", "Series", exact},
                    {"series_used", "Used", exact},
                    {"increasing", "Rising", exact},
                    {"stable", "Stable", exact},
                    {"uncertain", "Uncertain", exact},
                    {"declining", "Falling", exact},
                    {"from", "From", exact},
                    {"to", "To", exact},
                    {"multiplier", "Yearly multiplier", three_decimals},
                    {"multiplier_q2.5", "2.5%", three_decimals},
                    {"multiplier_q97.5", "97.5%", three_decimals},
                    {"class", "Class"},
                    {"sample_q2.5", "As a sample, 2.5%", three_decimals},
                    {"sample_q97.5", "97.5%", three_decimals}});
  for (const GroupSummary& group : groups) {
    using enum TrendClass;
    const auto with = [&](TrendClass kind) {
      return group.classes.contains(kind) ? group.classes.at(kind) : 0;
    };
    const Trend trend = group.index ? group.index->trend : Trend{{no_value, no_value}, {}, {}};
    const Band sample = group.index ? group.index->multiplier_of_sample : Band{};
    add.about({group.name}, true)(
        group.series, group.series_with_trend(), with(strong_increase) + with(moderate_increase),
        with(stable), with(uncertain), with(strong_decline) + with(moderate_decline), trend.window.lower,
        trend.window.upper, trend.multiplier.q50, trend.multiplier.q2_5, trend.multiplier.q97_5,
        group.index ? name_of(trend.verbal_class()) : std::string(), sample.q2_5, sample.q97_5);
  }
  return add.take();
}

ResultTable BatchSummary::model_table() const {
  TableBuilder add("group_models", {{"group", "Group"}},
                   {column::model,
                    {"series", "Series", NumberStyle::exact},
                    {"mean_probability", "Mean probability", NumberStyle::probability}});
  for (const GroupSummary& group : groups) {
    for (const auto& [model, probabilities] : group.probabilities)
      add.about({group.name}, true)(model, probabilities.size(), mean(probabilities));
  }
  return add.take();
}

std::string BatchSummary::in_words() const {
  const GroupSummary& all = groups.front();
  if (!all.index || all.index->index_of_sample.empty()) return "";
  const MultiSpeciesIndex& own = *all.index;
  const std::size_t used = all.series_with_trend();
  Cells sentences{
      fmt::format("From {} to {} the trend of the multi-species index was {}.", time_text(own.years.front()),
                  time_text(own.years.back()), yearly_change_in_words(own.trend.multiplier)),
      fmt::format("If the series are a sample from many, it was {}.",
                  yearly_change_in_words(own.multiplier_of_sample))};
  if (used < all.series)
    sentences.push_back(
        fmt::format("It leaves out {} of the {} series, for want of a converged fit over two years or more.",
                    all.series - used, all.series));
  if (own.series_elsewhere > 0)
    sentences.push_back(
        fmt::format("It leaves out {} series whose years no other joins to these.", own.series_elsewhere));
  if (options.base && *options.base != own.base)
    sentences.push_back(fmt::format("{} is not one of its years, so its base is {}.",
                                    time_text(*options.base), time_text(own.base)));
  return join(sentences, " ");
}

std::size_t BatchSummariser::group_named(const std::string& label) {
  const std::string name = label.empty() ? "not given" : label;
  if (const GroupSummary* known = find_named(summary_.groups, name))
    return static_cast<std::size_t>(known - summary_.groups.data());
  summary_.groups.push_back({name});
  members_.emplace_back();
  return members_.size() - 1;
}

void BatchSummariser::add(const SeriesResult& result, const std::string& place) {
  std::vector<std::size_t> groups{0};
  if (const std::string& column = summary_.options.group_by; !column.empty()) {
    if (!result.labels.contains(column)) {
      Cells known;
      for (const auto& [name, label] : result.labels) known.push_back(name);
      throw InputError("--group-by", "{} is not a column with one value in {}. {}", in_quotes(column), place,
                       known.empty() ? "An earlier release made these fits, and kept no such columns."
                                     : fmt::format("These are: {}.", listed(known, 20)));
    }
    groups.push_back(group_named(result.labels.at(column)));
  }
  const TrendClass kind = result.history ? trend_of(*result.history).verbal_class() : TrendClass::uncertain;
  for (const std::size_t g : groups) {
    GroupSummary& group = summary_.groups[g];
    ++group.series;
    for (const ModelOutcome& model : result.overview.models) {
      if (model.probability && result.overview.models.size() > 1)
        group.probabilities[model.name].push_back(*model.probability);
    }
    if (!result.history) continue;
    ++group.classes[kind];
    members_[g].push_back(histories_.size());
  }
  if (result.history) histories_.push_back(*result.history);
}

BatchSummary BatchSummariser::summary() const {
  BatchSummary result = summary_;
  for (std::size_t g = 0; g < members_.size(); ++g) {
    if (members_[g].empty()) continue;
    result.groups[g].index = multi_species_index(
        mapped(members_[g], [&](std::size_t i) { return &histories_[i]; }), result.options.base);
  }
  return result;
}

}  // namespace rookery
