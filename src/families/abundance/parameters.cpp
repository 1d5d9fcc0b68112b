#include "families/abundance/parameters.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "model/parameters/default_priors.hpp"

namespace rookery::abundance {
namespace {

/// Gathers what each population calls for into the parameters of the whole model.
class Planner {
 public:
  Planner(const AbundanceSpec& spec, const Entries& entries, const Community& community, const Dataset& data)
      : spec_(spec),
        entries_(entries),
        community_(community),
        several_surveys_(data.levels(Role::survey).size() > 1) {
    for (const PopulationLayout& population : community.populations)
      defaults_.emplace_back(population, entries, data);
  }

  ParameterPlan plan(const std::string& path, Problems& problems) {
    const ErrorStructure& structure = community_.structure();
    declare_growth();
    for (std::size_t c = 0; c < spec_.covariates.size(); ++c)
      declare_all(
          [&](std::size_t p) { return std::vector{defaults_[p].covariate_effect(spec_.covariates[c], c)}; });
    if (structure.process) declare_all([&](std::size_t p) { return defaults_[p].process(); });
    if (structure.observation) declare_observation();
    plan_.changeable = names_in(plan_.infos);
    if (structure.observation) declare_first_states(path, problems);
    plan_.renamed.emplace_back();
    for (std::size_t change = 0; change < spec_.change_points.size(); ++change)
      declare_change(change, path, problems);
    for (ParameterInfo& info : plan_.infos) set_uses(info, uses_.at(info.name));
    return std::move(plan_);
  }

 private:
  void declare(ParameterInfo info, const std::vector<std::size_t>& rows) {
    uses_[info.name].push_back({rows, info.default_prior});
    if (ParameterInfo* known = find_named(plan_.infos, info.name)) {
      // One name can mean different things under different laws, and is then not shared unless that is asked.
      if (known->help != info.help) known->usual_by = name_of(Role::population);
      return;
    }
    if (defaults_.size() == 1) info.usual_by.clear();
    if (info.by_row && several_surveys_ && info.usual_by.empty() && info.name.starts_with("sigma"))
      info.usual_by = name_of(Role::survey);
    plan_.infos.push_back(std::move(info));
  }

  void declare_all(const auto& infos_of) {
    for (std::size_t p = 0; p < defaults_.size(); ++p) {
      for (const ParameterInfo& info : infos_of(p)) declare(info, community_.populations[p].series.rows);
    }
  }

  void declare_growth() {
    const CompetitionMatrix& competition = community_.competition;
    const auto largest = [&](std::size_t p) { return defaults_[p].scale().largest; };
    std::vector<double> densities(competition.members.size());
    competition.gather<double>(largest, densities);
    declare_all([&](std::size_t p) {
      return defaults_[p].growth(competition.empty() ? largest(p) : densities[competition.row_of[p]]);
    });
  }

  void declare_observation() {
    // Those that every count has are declared last, so that their order does not depend on the data.
    for (const bool only_without_se : {true, false}) {
      for (std::size_t p = 0; p < defaults_.size(); ++p) {
        for (std::size_t survey = 0; survey < community_.populations[p].series.surveys.size(); ++survey)
          declare_survey(p, survey, only_without_se);
      }
    }
  }

  void declare_survey(std::size_t p, std::size_t survey, bool only_without_se) {
    const Series& series = community_.populations[p].series;
    std::vector<std::size_t> rows;
    for (const Count& count : series.counts) {
      if (count.survey == survey && (!only_without_se || std::isnan(count.own_scale)))
        rows.push_back(count.row);
    }
    if (rows.empty()) return;
    for (const ParameterInfo& info : defaults_[p].observation(exp(series.surveys[survey].log_ratio))) {
      if ((info.name == "sigma_obs") == only_without_se) declare(info, rows);
    }
  }

  void declare_first_states(const std::string& path, Problems& problems) {
    declare_all([&](std::size_t p) {
      return std::vector{starts_from_depletion(community_.populations[p], entries_)
                             ? defaults_[p].depletion()
                             : defaults_[p].first_size()};
    });
    if (!uses_.contains("N0") && find_named(entries_, "N0") != nullptr) {
      problems.push_back({Severity::error, path + ".parameters.N0",
                          R"(the first state is given by "N0" or by "depletion", not by both.)"});
    }
  }

  /// A parameter's number after a change is that of its regime (K_3 after the second change). A project may
  /// instead count the parameter's own values (K_2, if the first change left K alone).
  [[nodiscard]] std::string name_after_change(const std::string& name, std::size_t change) const {
    std::size_t own_changes = 0;
    bool counts_own_values = false;
    for (std::size_t c = 0; c < spec_.change_points.size(); ++c) {
      const bool changes = contains(spec_.change_points[c], name);
      own_changes += changes && c <= change ? 1U : 0U;
      counts_own_values = counts_own_values ||
                          (!changes && find_named(entries_, fmt::format("{}_{}", name, c + 2)) != nullptr);
    }
    return fmt::format("{}_{}", name, counts_own_values ? own_changes + 1 : change + 2);
  }

  void declare_change(std::size_t change, const std::string& path, Problems& problems) {
    plan_.add_change(
        spec_.change_points[change], [&](const std::string& name) { return name_after_change(name, change); },
        fmt::format("{}.change_points[{}]", path, change), problems);
    for (const auto& [before, after] : plan_.renamed.back()) uses_[after] = uses_.at(before);
    declare_all([&](std::size_t p) { return std::vector{defaults_[p].change_time(change + 1)}; });
  }

  const AbundanceSpec& spec_;
  const Entries& entries_;
  const Community& community_;
  bool several_surveys_;
  std::vector<DefaultPriors> defaults_;
  std::map<std::string, std::vector<Use>> uses_;
  ParameterPlan plan_;
};

}  // namespace

void ParameterPlan::add_change(const std::vector<std::string>& names,
                               const std::function<std::string(const std::string&)>& name_after,
                               const std::string& place, Problems& problems) {
  if (names.empty())
    problems.push_back({Severity::error, place, "must list at least one parameter that changes."});
  renamed.push_back(renamed.back());
  for (const std::string& name : distinct(names)) {
    if (!contains(changeable, name)) {
      problems.push_back({Severity::error, place,
                          fmt::format("{} is not a parameter of this model that can change.{}",
                                      in_quotes(name), suggestion(name, changeable))});
      continue;
    }
    ParameterInfo info = *find_named(infos, name);
    info.name = renamed.back()[name] = name_after(name);
    info.label += fmt::format(" after change {}", renamed.size() - 1);
    info.usual_value.reset();
    info.ascending = false;
    infos.push_back(std::move(info));
  }
}

bool starts_from_depletion(const PopulationLayout& population, const Entries& entries) {
  return population.structure.law->has_capacity() && find_named(entries, "depletion") != nullptr;
}

ParameterPlan plan_parameters(const AbundanceSpec& spec, const Entries& entries, const Community& community,
                              const Dataset& data, const std::string& path, Problems& problems) {
  return Planner(spec, entries, community, data).plan(path, problems);
}

}  // namespace rookery::abundance
