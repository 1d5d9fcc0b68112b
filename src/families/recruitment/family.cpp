#include "model/family.hpp"

#include "base/text.hpp"
#include "families/recruitment/curve_model.hpp"
#include "families/recruitment/findings.hpp"
#include "studies/lab/survey_design.hpp"

namespace rookery::recruitment {
namespace {

/// The priors of ln alpha and beta are even about 0, which makes the Allee index a quarter before the data.
std::vector<ParameterInfo> curve_parameters(const CurveForm& form, const Pairs& pairs) {
  std::vector<double> ys = mapped(pairs.all, &Pair::y);
  const double range = std::ranges::max(ys) - std::ranges::min(ys);
  const PriorSpec wide = prior_spec("normal", {0, rounded(2 * (range + abs(mean(ys))), 2)});
  std::vector<ParameterInfo> infos;
  if (form.process == Process::on_logs) {
    std::ranges::transform(pairs.all, ys.begin(),
                           [](const Pair& pair) { return pair.y + log(pair.spawners); });
    infos.push_back(
        {"ln_alpha", "Mean log recruits", "The level about which the curve of log recruits wanders.",
         any_number,
         prior_spec("normal", {rounded(mean(ys), 3), rounded(2 * (range + standard_deviation(ys)), 2)})});
    infos.back().sense = "mean_log_recruits";
  } else if (form.has_gamma || form.has_allee_index()) {
    infos.push_back({"ln_alpha", form.has_gamma ? "Height of the curve" : "Intercept of the line",
                     "It sets the level of ln(recruits / spawners), but is not its value at the origin.",
                     any_number, wide});
    infos.back().sense = form.has_gamma ? "height" : "intercept";
  } else {
    infos.push_back({"ln_alpha", "Log of the greatest rate",
                     "The log of the recruits for each spawner, when spawners are very few.", any_number,
                     wide});
  }
  if (form.mean == MeanShape::line)
    infos.push_back({"beta", "Density dependence",
                     "How far the line falls from no spawners to the most that were recorded.", any_number,
                     wide});
  if (form.mean == MeanShape::saturating)
    infos.push_back(in_sense(
        "saturation", {"beta", "Saturation",
                       "At 1, the most spawners that were recorded make half the greatest recruitment.",
                       positive, lognormal_around(2, 1.5)}));
  if (form.has_gamma)
    infos.push_back({"gamma", "Depensation", "Above 1, each spawner does worse when there are very few.",
                     positive, lognormal_around(1, 0.5)});
  std::ranges::transform(pairs.all, ys.begin(), &Pair::y);
  infos.push_back({"sigma", "Scatter about the curve", "The SD of ln(recruits / spawners).", positive,
                   lognormal_around(0.7 * standard_deviation(ys), 1)});
  if (form.is_parametric()) return infos;
  infos.push_back({"phi",
                   "Wiggle",
                   "How often the curve bends: at 8, about twice over the data.",
                   {0, greatest_phi},
                   prior_spec("gamma", {2, 0.25})});
  infos.push_back({"tau2", "Departure from the mean", "The variance of the curve about its mean.", positive,
                   prior_spec("gamma", {2, rounded(2 / range, 4)})});
  return infos;
}

void warn_of_limits(const CurveForm& form, const Pairs& pairs, const std::string& path, Problems& remarks) {
  if (form.has_allee_index() && !pairs.in_same_units) {
    remarks.warn(path + ".same_units",
                 "the Allee index means nothing unless recruits and spawners are in the same units. Say that "
                 "they are, or give the spawners per recruit.");
  }
  if (form.has_allee_index() && pairs.turnover < 1) {
    remarks.warn(path + ".natural_mortality",
                 "the Allee index asks whether recruits are fewer than spawners, which overstates the danger "
                 "when the rate is a yearly one. Leave M out for the index.");
  }
  if (pairs.least_x > near_origin && (form.has_gamma || !form.is_parametric())) {
    remarks.warn(path + ".curve",
                 "no data lie near the origin: the fewest {} are {:.0f}% of the most. What the curve does "
                 "below them, an Allee effect included, is extrapolated.",
                 pairs.are_counts ? "animals" : "spawners", 100 * pairs.least_x);
  }
}

class RecruitmentFamily final : public Family {
 public:
  RecruitmentFamily()
      : Family(StockRecruitSpec::family, "Stock and recruitment",
               "Recruits against spawners, or each count against the one before, by a formula or in any "
               "shape.") {}

  void build(const ModelSpec& given, const Dataset& data, const std::string& path,
             BuiltModel& built) const override {
    const auto& spec = std::get<StockRecruitSpec>(given.options);
    const CurveForm* form = find_named(curve_forms(), spec.curve);
    if (form == nullptr)
      throw InputError(path + ".curve", "{} is not a curve.{} They are {}.", in_quotes(spec.curve),
                       suggestion(spec.curve, names_in(curve_forms())), listed(names_in(curve_forms()), 10));
    Pairs pairs = read_pairs(spec, data, path, built.problems);
    warn_of_limits(*form, pairs, path, built.problems);
    built.parameters = curve_parameters(*form, pairs);
    ParameterTable table(built.parameters, given.parameters, data, path + ".parameters", built.problems);
    if (has_error(built.problems)) return;
    built.model = std::make_shared<CurveModel>(spec, *form, std::move(pairs), std::move(table), data);
  }

  [[nodiscard]] std::vector<ModelSpec> candidates(const Dataset& /*data*/) const override {
    return {{"any shape", StockRecruitSpec{"gp"}},
            {"Ricker", StockRecruitSpec{"ricker"}},
            {"Beverton-Holt", StockRecruitSpec{"beverton_holt"}}};
  }
  [[nodiscard]] std::vector<ModelSpec> defaults_for(const Dataset& data) const override {
    return data.has(Role::recruits) ? candidates(data) : std::vector<ModelSpec>{};
  }

  [[nodiscard]] std::string in_words(const FamilySpec& options) const override {
    const auto& spec = std::get<StockRecruitSpec>(options);
    const CurveForm* form = find_named(curve_forms(), spec.curve);
    if (form == nullptr) return "An unknown recruitment curve";
    return fmt::format("{} recruitment, with ln(R/S) = {}{}",
                       form->is_parametric() ? form->label : "Gaussian-process", form->formula,
                       spec.spawners_per_recruit || spec.natural_mortality ? ", on scaled recruits" : "");
  }

  HoldOut hold_out(FamilySpec& options, double last_time) const override {
    std::optional<double>& until = std::get<StockRecruitSpec>(options).until;
    until = std::min(last_time, until.value_or(infinity));
    return HoldOut::by_options;
  }

  std::optional<DataSpec> blank_design(std::size_t length, std::map<std::string, double>& values,
                                       Random& random) const override {
    const auto chosen = values.extract("least_spawners");
    const double least = chosen ? chosen.mapped() : 0;
    if (!(least >= 0 && least < 1))
      throw InputError("least_spawners", "is a share of the most, from 0 to below 1.");
    return spawner_design(length, least, random);
  }

  void complete_assessment(Assessment& assessment, const ManagementSettings& /*settings*/) const override {
    if (std::optional<CurveFindings> findings = find_curve_results(assessment.posterior))
      assessment.family_results = std::make_shared<CurveFindings>(std::move(*findings));
  }
  [[nodiscard]] std::vector<ResultTable> tables(const Results& results) const override {
    return {curve_table(results), curve_level_table(results), depensation_table(results),
            allee_table(results)};
  }
  [[nodiscard]] Cells sentences(const Assessment& assessment, const AdviceSettings& advice) const override {
    return {depensation_in_words(assessment), allee_in_words(assessment, advice)};
  }
};

}  // namespace
}  // namespace rookery::recruitment

const rookery::Family& rookery::StockRecruitSpec::implementation() {
  return only_instance<recruitment::RecruitmentFamily>();
}
