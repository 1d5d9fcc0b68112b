#include "families/abundance/typed_law.hpp"

#include "base/text.hpp"

namespace rookery::abundance {
namespace {

Expression parsed_formula(const std::string& formula, const std::string& place) {
  if (trimmed(formula).empty())
    throw InputError(place, "type the next size, such as N * exp(r * (1 - D / K)).");
  try {
    return Expression(formula);
  } catch (const ExpressionError& error) {
    throw InputError(place, error.what());
  }
}

bool belongs_to_other_parts(const std::string& name) {
  return name.starts_with("sigma_") || name.starts_with("change_") || name.find('.') != std::string::npos ||
         contains(split("q N0 depletion df_obs df_proc se_scale effort_power p_cat loss_cat phi phi_trend "
                        "rho emigration K_now trend_now",
                        ' '),
                  name);
}

}  // namespace

TypedLaw read_typed_law(const std::string& formula, Cells& covariates, const Dataset& data,
                        const std::string& place) {
  using Meaning = TypedLaw::Meaning;
  TypedLaw typed{parsed_formula(formula, place), *find_named(growth_laws(), "random_drift")};
  typed.law.name = typed_law_name;
  typed.law.is_log_linear = false;
  const Cells& names = typed.expression.names();
  if (!contains(names, "N") && !contains(names, "D"))
    throw InputError(place, "gives the next size, and so needs the present one, which is a capital N.");
  const std::map<std::string, Meaning> states{
      {"N", Meaning::size}, {"D", Meaning::density}, {"time", Meaning::time}};
  const bool has_capacity = contains(names, "K") && !contains(covariates, "K");
  const auto index_in = [](const Cells& all, const std::string& name) {
    return static_cast<std::size_t>(std::ranges::find(all, name) - all.begin());
  };
  Cells known;
  for (const std::string& name : names) {
    if (states.contains(name) || contains(covariates, name)) continue;
    if (const ParameterDefinition define = known_parameter(name, has_capacity)) {
      typed.law.parameters.push_back(define);
      known.push_back(name);
    } else if (const std::optional<Role> role = data.role_of(name)) {
      throw InputError(place,
                       "{} is the table's {}, which a formula cannot use. It has N, D, time and the columns "
                       "without a role.",
                       in_quotes(name), name_of(*role));
    } else if (data.table().index_of(name)) {
      covariates.push_back(name);
    } else if (belongs_to_other_parts(name)) {
      throw InputError(place, "{} cannot name a parameter of the law. Choose another name.", in_quotes(name));
    } else {
      typed.own_parameters.push_back(name);
    }
  }
  std::ranges::copy(typed.own_parameters, std::back_inserter(known));
  if (known.size() > TypedLaw::most_parameters)
    throw InputError(place, "has {} parameters, and may have {}.", known.size(), TypedLaw::most_parameters);
  for (const std::string& name : names) {
    typed.inputs.push_back(
        states.contains(name) ? TypedLaw::Input{states.at(name)}
        : contains(known, name)
            ? TypedLaw::Input{name == "K" ? Meaning::capacity : Meaning::parameter, index_in(known, name)}
            : TypedLaw::Input{Meaning::covariate, index_in(covariates, name)});
  }
  return typed;
}

ParameterInfo own_parameter(const std::string& name) {
  return {name, "From your formula",
          "Rookery does not know what this stands for, so give it a prior in its own units.", any_number,
          prior_spec("normal", {0, 1})};
}

}  // namespace rookery::abundance
