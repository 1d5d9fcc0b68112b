#include "model/family.hpp"

#include "base/text.hpp"
#include "families/recruitment/curve_model.hpp"
#include "families/recruitment/findings.hpp"
#include "families/recruitment/parameters.hpp"
#include "studies/lab/survey_design.hpp"

namespace rookery::recruitment {
namespace {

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
    if (spec.autocorrelated && !form->is_parametric())
      throw InputError(
          path + ".autocorrelated",
          "cannot go with a free curve, which could not be told from runs of good years. Choose a formula.");
    std::vector<Pairs> stocks = read_stocks(spec, data, path, built.problems);
    warn_of_limits(*form, stocks.front(), path, built.problems);
    built.parameters = curve_parameters(spec, *form, stocks);
    ParameterTable table(built.parameters, given.parameters, data, path + ".parameters", built.problems);
    if (has_error(built.problems)) return;
    built.model = std::make_shared<CurveModel>(spec, *form, std::move(stocks), std::move(table), data);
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
    Cells more;
    if (spec.spawners_per_recruit || spec.natural_mortality || !spec.spawners_per_recruit_column.empty() ||
        !spec.natural_mortality_column.empty())
      more.emplace_back(", on scaled recruits");
    if (!spec.covariates.empty()) more.push_back(", with effects of " + listed(spec.covariates));
    if (spec.autocorrelated) more.emplace_back(", with autocorrelated errors");
    if (!spec.stock.empty()) more.push_back(", for " + in_quotes(spec.stock) + " among all the stocks");
    return fmt::format("{} recruitment, with ln(R/S) = {}{}",
                       form->is_parametric() ? form->label : "Gaussian-process", form->formula,
                       join(more, ""));
  }

  [[nodiscard]] References references(FamilySpec& options) const override {
    auto& spec = std::get<StockRecruitSpec>(options);
    References found{{&spec.spawners_per_recruit_column, &spec.natural_mortality_column}};
    for (std::string& column : spec.covariates) found.columns.push_back(&column);
    return found;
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
