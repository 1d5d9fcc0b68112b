#include "families/abundance/growth_laws.hpp"

#include "base/text.hpp"

namespace rookery::abundance {
namespace {

template <class T>
using X = const Logged<T>&;
template <class T>
using P = const Rates<T>&;

ParameterInfo trend(const DataScale& scale) {
  return {"r", "Growth rate", "The change per head in one step; negative for a decline.", any_number,
          prior_spec("normal", {0, rounded(0.3 * scale.step_years, 3)})};
}

ParameterInfo intrinsic_rate(const DataScale& scale) {
  PriorSpec prior = lognormal_around(0.25 * scale.step_years, 1.2);
  prior.upper = 2;  // beyond this the laws cycle or turn chaotic
  return {"r", "Growth rate", "How fast the population grows, and returns to its capacity, when it has room.",
          any_number, prior};
}

ParameterInfo capacity(const DataScale& scale) {
  return for_each_population({"K", "Carrying capacity",
                              "The size at which the population settles without harvest.", positive,
                              scale.size_prior(scale.largest)});
}

ParameterInfo shape(const DataScale& /*scale*/) {
  return {"theta", "Shape of density dependence",
          "Above 1, growth slows only near capacity; below 1, it slows early.", positive,
          lognormal_around(1, 0.5)};
}

ParameterInfo production_shape(const DataScale& /*scale*/) {
  return {"m", "Shape of production",
          "At 2 this is Schaefer's model, with its MSY at half of K. At 1 it is Fox's, with it at 37%.",
          positive, lognormal_around(1.5, 0.5)};
}

ParameterInfo share_at_msy(const DataScale& /*scale*/) {
  return {std::string(msy_share_name), "Size at MSY over K",
          "It is 0.5 in Schaefer's model, and 0.37 in Fox's.", unit_interval, prior_spec("beta", {12, 16})};
}

/// The m whose MSY lies at that share of K: the share is m^(−1 / (m − 1)), which rises with m.
double shape_for(double share) {
  double low = -30;
  double high = 30;
  for (int halving = 0; halving < 60; ++halving) {
    const double log_m = (low + high) / 2;
    ((log_m == 0 ? -1 : -log_m / expm1(log_m)) < log(share) ? low : high) = log_m;
  }
  return exp(low);
}

Traced shape_for(const Traced& share) {
  const auto slope = [](double at, double m) {
    const double d = m - 1;
    return 1 / (at * (abs(d) < 1e-4 ? 0.5 - 2 * d / 3 : (log(m) - d / m) / square(d)));
  };
  static const ScalarFunction function{static_cast<double (*)(double)>(shape_for), slope};
  return traced_call(function, share);
}

template <class T>
T pella_tomlinson(const T& n, X<T> x, const T& r, const T& m) {
  // At m = 1 the law is Fox's, which is its limit.
  constexpr double least = 1e-9;
  const T power = where_positive(abs(m - 1) - least, m - 1, T(least));
  return n * (1 - r * expm1(power * x.log) / power);
}

ParameterInfo allee_threshold(const DataScale& /*scale*/) {
  return {"a",           "Allee threshold",          "The fraction of K below which the population declines.",
          unit_interval, prior_spec("beta", {1, 5}), true};
}

ParameterInfo half_saturation(const DataScale& /*scale*/) {
  return in_sense("half_saturation",
                  {"a", "Depensation", "The fraction of K at which scarcity halves the growth rate.",
                   unit_interval, prior_spec("beta", {1, 5}), true});
}

ParameterInfo asymptote(const DataScale& scale) {
  return for_each_population({"asymptote", "Final size", "The size that the population approaches.", positive,
                              scale.size_prior(scale.last), true});
}

ParameterInfo half_life(const DataScale& scale) {
  return {"half_life", "Half-life", "The steps in which the distance to the final size halves.", positive,
          lognormal_around(scale.steps / 4, 1)};
}

}  // namespace

bool GrowthLaw::has_capacity() const { return contains(parameters, &capacity); }

const std::vector<GrowthLaw>& growth_laws() {
  static const std::vector<GrowthLaw> catalogue{
      {"random_drift",
       "Random drift",
       "N",
       "No trend at all: the baseline that other laws should beat.",
       {},
       []<class T>(const T& n, X<T> /*x*/, P<T> /*p*/) -> T { return n; },
       true},
      {"exponential",
       "Exponential",
       "N exp(r)",
       "A steady percentage change, for a population far from any limit.",
       {trend},
       []<class T>(const T& n, X<T> /*x*/, P<T> p) -> T { return n * exp(p[0]); },
       true},
      {"geometric",
       "Geometric",
       "N (1 + r)",
       "The exponential law, with r as the fraction gained in each step.",
       {trend},
       []<class T>(const T& n, X<T> /*x*/, P<T> p) -> T { return n * (1 + p[0]); },
       true},
      {"logistic",
       "Logistic (Schaefer)",
       "N (1 + r (1 − N/K))",
       "Growth slows evenly as the population nears its capacity. The first choice for a harvested stock.",
       {intrinsic_rate, capacity},
       []<class T>(const T& n, X<T> x, P<T> p) -> T { return n * (1 + p[0] * (1 - x.value)); }},
      {"theta_logistic",
       "Theta-logistic",
       "N (1 + r (1 − (N/K)^θ))",
       "The logistic with a free shape; large mammals tend to a θ above 1.",
       {intrinsic_rate, capacity, shape},
       []<class T>(const T& n, X<T> x, P<T> p) -> T { return n * (1 + p[0] * (1 - exp(p[2] * x.log))); }},
      {"ricker",
       "Ricker",
       "N exp(r (1 − N/K))",
       "Scramble competition: the population can overshoot its capacity and cycle.",
       {intrinsic_rate, capacity},
       []<class T>(const T& n, X<T> x, P<T> p) -> T { return n * exp(p[0] * (1 - x.value)); }},
      {"theta_ricker",
       "Theta-Ricker",
       "N exp(r (1 − (N/K)^θ))",
       "The Ricker law with a free shape.",
       {intrinsic_rate, capacity, shape},
       []<class T>(const T& n, X<T> x, P<T> p) -> T { return n * exp(p[0] * (1 - exp(p[2] * x.log))); }},
      {"gompertz",
       "Gompertz",
       "N (N/K)^(−r)",
       "A pull back to the capacity on the log scale, for a population that fluctuates about a level.",
       {intrinsic_rate, capacity},
       []<class T>(const T& n, X<T> x, P<T> p) -> T { return n * exp(-p[0] * x.log); },
       true},
      {"beverton_holt",
       "Beverton-Holt",
       "N exp(r) / (1 + (exp(r) − 1) N/K)",
       "Contest competition, as for territories: a smooth approach that never overshoots.",
       {intrinsic_rate, capacity},
       []<class T>(const T& n, X<T> x, P<T> p) -> T {
         const T gain = expm1(p[0]);
         return n * (1 + gain) / (1 + gain * x.value);
       }},
      {"allee",
       "Allee (Lewis-Kareiva)",
       "N (1 + r (N/K − a)(1 − N/K))",
       "A strong Allee effect: below a threshold the population declines.",
       {intrinsic_rate, capacity, allee_threshold},
       []<class T>(const T& n, X<T> x, P<T> p) -> T {
         return n * (1 + p[0] * (x.value - p[2]) * (1 - x.value));
       }},
      {"theta_allee",
       "Theta-Allee",
       "N + r (N − a K)(1 − (N/K)^θ)",
       "The theta-logistic with a threshold below which it declines.",
       {intrinsic_rate, capacity, shape, allee_threshold},
       []<class T>(const T& n, X<T> x, P<T> p) -> T {
         return n + p[0] * (n - p[3] * p[1]) * (1 - exp(p[2] * x.log));
       }},
      {"depensation",
       "Depensation",
       "N (1 + r (1 − N/K) (N/K) / (N/K + a))",
       "A weak Allee effect: growth slows when the population is small, but does not reverse.",
       {intrinsic_rate, capacity, half_saturation},
       []<class T>(const T& n, X<T> x, P<T> p) -> T {
         return n * (1 + p[0] * (1 - x.value) * x.value / (x.value + p[2]));
       }},
      {"decay",
       "Decay to a level",
       "asymptote + (N − asymptote) 2^(−1/half_life)",
       "A fall, or a rise, that levels off at a new size.",
       {asymptote, half_life},
       []<class T>(const T& n, X<T> /*x*/, P<T> p) -> T {
         return p[0] + (n - p[0]) * exp(-std::numbers::ln2 / p[1]);
       }},
      {"fox",
       "Fox",
       "N + r N ln(K/N)",
       "Surplus production that is greatest at 37% of the capacity. Usual for tunas.",
       {intrinsic_rate, capacity},
       []<class T>(const T& n, X<T> x, P<T> p) -> T { return n * (1 - p[0] * x.log); }},
      {"pella_tomlinson",
       "Pella-Tomlinson",
       "N + r N (1 − (N/K)^(m − 1)) / (m − 1)",
       "Surplus production with a free shape, which takes in Schaefer's and Fox's.",
       {intrinsic_rate, capacity, production_shape},
       []<class T>(const T& n, X<T> x, P<T> p) -> T { return pella_tomlinson<T>(n, x, p[0], p[2]); }},
  };
  return catalogue;
}

const GrowthLaw& pella_tomlinson_by_share() {
  static const GrowthLaw law = [] {
    GrowthLaw own = *find_named(growth_laws(), "pella_tomlinson");
    own.parameters.back() = share_at_msy;
    own.prepare = []<class T>(Rates<T>& p) -> void { p[2] = shape_for(p[2]); };
    return own;
  }();
  return law;
}

ParameterDefinition known_parameter(std::string_view name, bool has_capacity) {
  for (const ParameterDefinition define : {has_capacity ? intrinsic_rate : trend, capacity, shape,
                                           allee_threshold, production_shape, asymptote, half_life}) {
    if (define({}).name == name) return define;
  }
  return nullptr;
}

}  // namespace rookery::abundance
