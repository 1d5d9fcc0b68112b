#include "management/uncertainty.hpp"

namespace rookery {
namespace {

/// A model with more would bury the few that matter, so its levels or later classes are left out.
constexpr std::size_t most_parameters = 24;

using Groups = std::vector<std::vector<std::size_t>>;

/// Every so many paths are used. More than about 8,000 would change no choice, and keep a page waiting.
std::size_t stride_among(const ProjectionPaths& paths) {
  return std::max<std::size_t>(1, paths.paths() / 8000);
}

/// The paths of each member.
Groups paths_by_member(const ProjectionPaths& paths) {
  const std::vector<Posterior::Member>& members = paths.whole().members();
  Groups groups(members.size());
  for (std::size_t path = 0; path < paths.paths(); path += stride_among(paths)) {
    const auto is_its = [&](const Posterior::Member& own) {
      return own.fit->model.get() == &paths.start(path).model;
    };
    groups[static_cast<std::size_t>(std::ranges::find_if(members, is_its) - members.begin())].push_back(path);
  }
  return groups;
}

/// Adds them to the thirds by their ranks, unless they are all alike.
void add_to_thirds(Groups& thirds, std::vector<std::size_t> own, const auto& value_of) {
  std::ranges::stable_sort(own, {}, value_of);
  if (own.empty() || value_of(own.front()) == value_of(own.back())) return;
  for (std::size_t rank = 0; rank < own.size(); ++rank) thirds[3 * rank / own.size()].push_back(own[rank]);
}

class InformationValuer {
 public:
  InformationValuer(const ProjectionPaths& paths, const std::vector<ScenarioResults>& scenarios,
                    const Objectives& objectives)
      : paths_(paths),
        scenarios_(scenarios),
        objectives_(objectives),
        chosen_(choose(mapped(scenarios, &ScenarioResults::consequences), objectives).nearest) {}

  void add(std::string name, std::string title, const Groups& groups) {
    constexpr std::size_t fewest_paths = 200;
    const std::size_t used = (paths_.paths() - 1) / stride_among(paths_) + 1;
    const auto total = static_cast<double>(used);
    InformationValue value{std::move(name), std::move(title)};
    const Goal& goal = objectives_.goals.front();
    Interval sizes{infinity, 0};
    for (std::size_t g = 0; g < groups.size(); ++g) {
      if (groups[g].size() < fewest_paths) continue;
      const auto options = mapped(
          scenarios_, [&](const ScenarioResults& own) { return consequences_over(own.by_path, groups[g]); });
      const Choice choice = choose(options, objectives_);
      const double probability = static_cast<double>(groups[g].size()) / total;
      value.cases.push_back({g, probability, choice, options});
      if (!choice.unknown.empty()) continue;
      value.p_other_choice += choice.nearest != chosen_ ? probability : 0;
      value.gain += probability * (options[choice.nearest][goal.of] - options[chosen_][goal.of]) *
                    (goal.direction() == Direction::greatest ? 1 : -1);
      const double size = options[chosen_][Performance::final_size];
      sizes = {std::min(sizes.lower, size), std::max(sizes.upper, size)};
    }
    value.spread = sizes.upper > 0 ? 1 - sizes.lower / sizes.upper : 0;
    if (value.cases.size() > 1) values.push_back(std::move(value));
  }

  std::vector<InformationValue> values;

 private:
  const ProjectionPaths& paths_;
  const std::vector<ScenarioResults>& scenarios_;
  const Objectives& objectives_;
  std::size_t chosen_;
};

}  // namespace

std::vector<InformationValue> information_values(const ProjectionPaths& paths,
                                                 const std::vector<ScenarioResults>& scenarios,
                                                 const Objectives& objectives) {
  const Posterior& whole = paths.whole();
  const Groups by_member = paths_by_member(paths);
  InformationValuer valuer(paths, scenarios, objectives);
  valuer.add("", "Which model is right", by_member);
  Groups thirds(3);
  std::vector<std::size_t> all;
  for (const std::vector<std::size_t>& own : by_member) all.insert(all.end(), own.begin(), own.end());
  add_to_thirds(thirds, all, [&](std::size_t path) { return scenarios.front().projection.sizes(path, 0); });
  valuer.add("N", "Today's size", thirds);

  // Ranks are taken within each model, since one name may be on another scale in each.
  const Fit& main = *std::ranges::max_element(whole.members(), {}, &Posterior::Member::weight)->fit;
  for (std::size_t j = 0; j < main.summary.size() && valuer.values.size() < most_parameters; ++j) {
    if (main.summary.size() > most_parameters && !main.model->parameters().reported_info(j).level.empty())
      continue;
    thirds = Groups(3);
    for (std::size_t m = 0; m < by_member.size(); ++m) {
      const Fit& fit = *whole.members()[m].fit;
      const std::size_t column = fit.column_of(main.summary[j].name).value_or(fit.summary.size());
      if (column >= fit.summary.size()) continue;
      std::vector<double> drawn(paths.paths());
      for (const std::size_t path : by_member[m]) drawn[path] = paths.start(path).draw.parameters[column];
      add_to_thirds(thirds, by_member[m], [&](std::size_t path) { return drawn[path]; });
    }
    valuer.add(main.summary[j].name, main.summary[j].title(), thirds);
  }
  // The chances are thirds but for rounding, which must not decide the order.
  std::ranges::stable_sort(valuer.values, std::greater{}, [](const InformationValue& own) {
    return std::pair(std::round(10 * own.p_other_choice), own.spread);
  });
  return std::move(valuer.values);
}

std::vector<RateSensitivity> rate_sensitivities(const ProjectionContext& context,
                                                const ScenarioResults& scenario, unsigned threads) {
  const Model& model = context.paths.whole().leading_model();
  // A parameter that can be negative is the log of a factor, and 5% of an r near 0 would be nothing.
  const auto is_log = [](const ParameterInfo& info) { return info.domain.lower == -infinity; };
  const auto nudged = [&](const ParameterInfo& info, double factor) {
    Scenario changed = scenario.projection.scenario;
    changed.measures.insert(changed.measures.begin(),
                            Measure{is_log(info) ? ParameterChange{info.name, ChangeBy::add, log(factor)}
                                                 : ParameterChange{info.name, ChangeBy::times, factor}});
    try {
      return consequences_of(context, changed, false, threads);
    } catch (const InputError&) {
      Consequences unknown{};
      unknown.fill(no_value);
      return unknown;  // it is at its bound already, or another model lacks it
    }
  };
  std::vector<RateSensitivity> all;
  for (const Lever& lever : model.dynamics()->levers()) {
    const ParameterInfo& info = model.parameters().infos()[lever.slot];
    // A value that stands where nothing was stated, such as an advance of 1, is part of the life cycle.
    if (find_named(all, info.name) != nullptr || all.size() == most_parameters ||
        info.usual_value == model.parameters().fixed_value(lever.slot))
      continue;
    all.push_back({info.name, info.title() + (is_log(info) ? ", as a multiplier" : ""),
                   nudged(info, 1 - RateSensitivity::nudge), nudged(info, 1 + RateSensitivity::nudge)});
  }
  const auto shift = [&](const RateSensitivity& own, Performance of) {
    return std::fmax(0, std::fmax(abs(own.lower[of] - scenario.consequences[of]),
                                  abs(own.higher[of] - scenario.consequences[of])));
  };
  std::ranges::stable_sort(all, std::greater{}, [&](const RateSensitivity& own) {
    return std::pair(shift(own, Performance::p_quasi_extinct), shift(own, Performance::final_size));
  });
  return all;
}

}  // namespace rookery
