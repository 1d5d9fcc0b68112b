#include "document/variants.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "document/edits.hpp"
#include "document/parameter_place.hpp"
#include "families/abundance/growth_laws.hpp"
#include "families/recruitment/curves.hpp"
#include "model/observation/error_forms.hpp"
#include "output/model_words.hpp"

namespace rookery::ui {
namespace {

constexpr std::size_t most_populations_crossed = 12;

template <class Spec>
Variant variant_of(std::string label, std::string tag, const std::function<void(Spec&)>& change) {
  return {std::move(label), std::move(tag),
          [change](ModelSpec& model) { change(*options_as<Spec>(model.options)); }};
}

constexpr auto abundance_variant = variant_of<AbundanceSpec>;

void add_law_dimensions(std::vector<Dimension>& dimensions, const Cells& populations) {
  Dimension all{"Growth law", {}};
  for (const abundance::GrowthLaw& law : abundance::growth_laws()) {
    const std::string name(law.name);
    all.variants.push_back(
        abundance_variant(std::string(law.label), name, [name](AbundanceSpec& s) { s.growth = name; }));
  }
  dimensions.push_back(all);
  if (populations.size() < 2 || populations.size() > most_populations_crossed) return;
  for (const std::string& population : populations) {
    dimensions.push_back({"Growth law of " + population, {}});
    for (const Variant& law : all.variants) {
      dimensions.back().variants.push_back(
          abundance_variant(law.label, population + " " + law.tag, [=](AbundanceSpec& s) {
            GrowthByPopulation laws = laws_by_population(s, populations);
            laws[population] = law.tag;
            s.growth = std::move(laws);
          }));
    }
  }
}

template <class Spec>
void add_error_dimensions(std::vector<Dimension>& dimensions, const Spec& spec, const Dataset& data) {
  const auto process = [](bool catastrophes) {
    return [catastrophes](Spec& s) {
      s.process.emplace(ProcessSpec(s.process.value_or(ProcessSpec{}))).catastrophes = catastrophes;
    };
  };
  dimensions.push_back(
      {"Process",
       {variant_of<Spec>("No process error", "no process error", [](Spec& s) { s.process.reset(); }),
        variant_of<Spec>("Process error", "no catastrophes", process(false)),
        variant_of<Spec>("Process error and catastrophes", "catastrophes", process(true))}});
  if (!spec.observation) return;
  dimensions.push_back({"Counting error", {}});
  for (const ErrorForm& form : error_forms()) {
    dimensions.back().variants.push_back(
        variant_of<Spec>(std::string(form.label), std::string(form.name), [&form](Spec& s) {
          s.observation = {std::string(form.name), std::nullopt,
                           s.observation.value_or(ObservationSpec{}).se};
        }));
  }
  if (!data.has(Role::se) && !data.has(Role::cv)) return;
  dimensions.push_back({"Standard errors", {}});
  for (const auto& mode : names_of(SeMode{})) {
    dimensions.back().variants.push_back(
        variant_of<Spec>(std::string(mode.label), fmt::format("se {}", mode.name),
                         [se = mode.value](Spec& s) { s.observation.value().se = se; }));
  }
}

Dimension competition_dimension(const AbundanceSpec& spec, const Dataset& data) {
  const auto competing = [](std::string label, std::string tag,
                            const std::optional<Competition>& competition) {
    return abundance_variant(std::move(label), std::move(tag),
                             [competition](AbundanceSpec& s) { s.competition = competition; });
  };
  Dimension dimension{"Competition",
                      {competing("None", "no competition", std::nullopt),
                       competing("Among all", "all compete", Competition{})}};
  for (const std::string& column : population_groupings(data))
    dimension.variants.push_back(
        competing("Within each " + column, "compete within " + column, Competition{column}));
  if (spec.competition && spec.competition->within.empty() && spec.competition != Competition{})
    dimension.variants.push_back(
        competing("As in this model's grid", "compete by the grid", spec.competition));
  return dimension;
}

void add_dimensions(std::vector<Dimension>& dimensions, const AbundanceSpec& spec, const Dataset& data) {
  const Cells populations = data.levels(Role::population);
  add_law_dimensions(dimensions, populations);
  add_error_dimensions(dimensions, spec, data);
  if (populations.size() > 1) dimensions.push_back(competition_dimension(spec, data));
}

void add_dimensions(std::vector<Dimension>& dimensions, const SiteTrendSpec& spec, const Dataset& /*data*/) {
  constexpr auto site_variant = variant_of<SiteTrendSpec>;
  dimensions.push_back(
      {"Trend",
       {site_variant("Linear", "linear", [](SiteTrendSpec& s) { s.quadratic = false; }),
        site_variant("Quadratic", "quadratic", [](SiteTrendSpec& s) { s.quadratic = true; })}});
  for (const SiteCovariate& covariate : spec.covariates) {
    const std::string column = covariate.column;
    const auto shaped = [&](const std::string& label, CovariateShape shape, bool drift) {
      return site_variant(label, ascii_lower(label) + " " + column, [=](SiteTrendSpec& s) {
        SiteCovariate& own = *std::ranges::find(s.covariates, column, &SiteCovariate::column);
        own.shape = shape;
        own.drift = drift;
      });
    };
    const auto without = [column](SiteTrendSpec& s) {
      std::erase_if(s.covariates, [&](const SiteCovariate& own) { return own.column == column; });
    };
    dimensions.push_back(
        {"Effect of " + column,
         {site_variant("None", "no " + column, without), shaped("Linear", CovariateShape::linear, false),
          shaped("Peaked", CovariateShape::peak, false), shaped("Drifting", CovariateShape::peak, true)}});
  }
}

void add_dimensions(std::vector<Dimension>& dimensions, const StructuredSpec& spec, const Dataset& data) {
  constexpr auto class_variant = variant_of<StructuredSpec>;
  add_error_dimensions(dimensions, spec, data);
  for (const Influence& influence : spec.influences) {
    const std::string words = influence_in_words(influence);
    dimensions.push_back({words, {class_variant("Without", "no " + words, [influence](StructuredSpec& s) {
                            std::erase(s.influences, influence);
                          })}});
    for (const auto& kind : names_of(InfluenceKind{})) {
      Influence other = influence;
      other.kind = kind.value;
      if (other != influence && !(other.is_density() && influence.is_density())) continue;
      dimensions.back().variants.push_back(
          class_variant(std::string(kind.label), influence_in_words(other),
                        [=](StructuredSpec& s) { std::ranges::replace(s.influences, influence, other); }));
    }
  }
  for (const SourceSpec& source : spec.sources) {
    const auto used = [name = source.name](bool use) {
      return [=](StructuredSpec& s) { find_named(s.sources, name)->use = use; };
    };
    dimensions.push_back({"The table " + source.name,
                          {class_variant("With", "with " + source.name, used(true)),
                           class_variant("Without", "without " + source.name, used(false))}});
  }
}

void add_dimensions(std::vector<Dimension>& dimensions, const StockRecruitSpec& /*spec*/,
                    const Dataset& /*data*/) {
  dimensions.push_back({"Curve", {}});
  for (const recruitment::CurveForm& form : recruitment::curve_forms()) {
    dimensions.back().variants.push_back(
        variant_of<StockRecruitSpec>(std::string(form.label), std::string(form.name),
                                     [&form](StockRecruitSpec& s) { s.curve = form.name; }));
  }
}

}  // namespace

std::vector<Dimension> dimensions_of(const ModelSpec& model, const BuiltModel& built, const Dataset& data) {
  std::vector<Dimension> dimensions;
  const auto add_own = [&](const auto& spec) {
    // A family need not have options that can be crossed.
    if constexpr (requires { add_dimensions(dimensions, spec, data); })
      add_dimensions(dimensions, spec, data);
  };
  std::visit(add_own, model.options);
  for (const ParameterInfo& info : built.parameters) {
    const auto grouped = [&](std::string label, const std::string& by, bool random) {
      const std::string tag = by.empty() ? "shared " + info.name
                                         : fmt::format("{}{} by {}", random ? "random " : "", info.name, by);
      return Variant{std::move(label), tag,
                     [=](ModelSpec& own) { set_grouping(own.parameters, info, by, random); }};
    };
    Dimension dimension{info.title(), {grouped("Shared", "", false)}};
    for (const std::string& by : groupings_for(info, data)) {
      dimension.variants.push_back(grouped("By " + by, by, false));
      if (!info.ordered_time) dimension.variants.push_back(grouped("Random effect by " + by, by, true));
    }
    if (dimension.variants.size() > 1) dimensions.push_back(std::move(dimension));
  }
  return dimensions;
}

void add_cross(Project& project, const ModelSpec& base, const std::vector<Dimension>& chosen) {
  std::vector<ModelSpec> crossed{base};
  crossed.front().name.clear();
  for (const Dimension& dimension : chosen) {
    if (dimension.variants.empty()) continue;
    std::vector<ModelSpec> next;
    for (const ModelSpec& model : crossed) {
      for (const Variant& variant : dimension.variants) {
        variant.apply(next.emplace_back(model));
        next.back().name += (model.name.empty() ? "" : ", ") + variant.tag;
      }
    }
    crossed = std::move(next);
  }
  for (ModelSpec& model : crossed) {
    model.name = unused_name(model.name, names_in(project.models));
    project.models.push_back(std::move(model));
    drop_lost_parameters(project, project.models.size() - 1);
    const auto is_same = [&added = project.models.back()](const ModelSpec& other) {
      return other.options == added.options &&
             std::ranges::is_permutation(other.parameters, added.parameters);
    };
    if (std::ranges::count_if(project.models, is_same) > 1) project.models.pop_back();
  }
}

}  // namespace rookery::ui
