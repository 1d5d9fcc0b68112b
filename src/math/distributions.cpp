#include "math/distributions.hpp"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/owens_t.hpp>

#include "math/boost_policy.hpp"

namespace rookery {
namespace {

using A = const Arguments&;
using enum ArgumentKind;

template <class T>
using X = const Logged<T>&;

Interval whole_line(A /*unused*/) { return any_number; }
Interval half_line(A /*unused*/) { return positive; }
Interval zero_to_one(A /*unused*/) { return unit_interval; }
Interval first_to_second(A a) { return {a[0], a[1]}; }
Interval first_to_third(A a) { return {a[0], a[2]}; }

Tails swapped(Tails tails) { return {tails.above, tails.below}; }
Tails normal_tails(double z) { return {normal_cdf(z), normal_cdf(-z)}; }
Tails logistic_tails(double z) { return {logistic(z), logistic(-z)}; }
Tails hazard_tails(double hazard) { return {-expm1(-hazard), exp(-hazard)}; }
Tails linear_tails(double x, double from, double to) {
  return {(x - from) / (to - from), (to - x) / (to - from)};
}
Tails symmetric_tails(double z, double both) {
  return z < 0 ? Tails{both / 2, 1 - both / 2} : Tails{1 - both / 2, both / 2};
}

Tails gamma_tails(double shape, double x) {
  if (std::isinf(x)) return {1, 0};
  // Boost's series overflows on the way to a result that underflows.
  if (x < shape && shape * log(x) - log_gamma(shape + 1) < -750) return {0, 1};
  return {boost::math::gamma_p(shape, x, QuietPolicy{}), boost::math::gamma_q(shape, x, QuietPolicy{})};
}

Tails beta_tails(double alpha, double beta, double x) {
  return {boost::math::ibeta(alpha, beta, x, QuietPolicy{}),
          boost::math::ibetac(alpha, beta, x, QuietPolicy{})};
}

/// Of |t|.
Tails folded_t_tails(double t, double df) {
  return t * t < df ? beta_tails(0.5, df / 2, t * t / (df + t * t))
                    : swapped(beta_tails(df / 2, 0.5, df / (df + t * t)));
}

double log_beta(double alpha, double beta) {
  return log_gamma(alpha) + log_gamma(beta) - log_gamma(alpha + beta);
}
double gamma_constant(double shape, double rate) { return shape * log(rate) - log_gamma(shape); }
double normal_constant(A a) { return -log(a[1]) - log_sqrt_two_pi; }
double log_sd(double centre, double spread) { return sqrt(log1p(square(spread / centre))); }
double pert_alpha(A a) { return 1 + 4 * (a[1] - a[0]) / (a[2] - a[0]); }
double pert_beta(A a) { return 6 - pert_alpha(a); }

Arguments location_and_scale(double centre, double spread) { return {centre, spread}; }
Arguments scale_only(double centre, double /*spread*/) { return {centre}; }
Arguments around(double centre, double spread) {
  return {centre - 2.5 * spread, centre, centre + 2.5 * spread};
}

std::vector<Distribution> on_the_whole_line() {
  const Argument location{"location", "Location", real};
  const Argument scale{"scale", "Scale", above_zero};
  return {
      {"normal",
       "Normal",
       "A symmetric bell: the usual choice for a rate that may have either sign.",
       {{"mean", "Mean", real}, {"sd", "Standard deviation", above_zero}},
       whole_line,
       []<class T>(X<T> x, A a) -> T { return -0.5 * square((x.value - a[0]) / a[1]); },
       normal_constant,
       [](double x, A a) { return normal_tails((x - a[0]) / a[1]); },
       location_and_scale},
      {"student_t",
       "Student t",
       "A bell with heavy tails, which lets the data overrule it more easily.",
       {{"df", "Degrees of freedom", above_zero}, location, scale},
       whole_line,
       []<class T>(X<T> x, A a) -> T {
         return -(a[0] + 1) / 2 * log1p(square((x.value - a[1]) / a[2]) / a[0]);
       },
       [](A a) { return student_t_constant(a[0]) - log(a[2]); },
       [](double x, A a) { return symmetric_tails(x - a[1], folded_t_tails((x - a[1]) / a[2], a[0]).above); },
       [](double centre, double spread) {
         return Arguments{4, centre, spread};
       }},
      {"cauchy",
       "Cauchy",
       "Very heavy tails; it has no mean.",
       {location, scale},
       whole_line,
       []<class T>(X<T> x, A a) -> T { return -log1p(square((x.value - a[0]) / a[1])); },
       [](A a) { return -log(pi * a[1]); },
       [](double x, A a) {
         return Tails{std::atan2(a[1], a[0] - x) / pi, std::atan2(a[1], x - a[0]) / pi};
       },
       location_and_scale},
      {"laplace",
       "Laplace",
       "A sharp peak with exponential tails (the double exponential).",
       {location, scale},
       whole_line,
       []<class T>(X<T> x, A a) -> T { return -abs(x.value - a[0]) / a[1]; },
       [](A a) { return -log(2 * a[1]); },
       [](double x, A a) { return symmetric_tails(x - a[0], exp(-abs(x - a[0]) / a[1])); },
       location_and_scale},
      {"logistic",
       "Logistic",
       "A bell with slightly heavier tails than the normal.",
       {location, scale},
       whole_line,
       []<class T>(X<T> x, A a) -> T {
         const T z = (x.value - a[0]) / a[1];
         return z - 2 * softplus(z);
       },
       [](A a) { return -log(a[1]); },
       [](double x, A a) { return logistic_tails((x - a[0]) / a[1]); },
       location_and_scale},
      {"gumbel",
       "Gumbel",
       "Skewed to the right: the distribution of a maximum.",
       {location, scale},
       whole_line,
       []<class T>(X<T> x, A a) -> T {
         const T z = (x.value - a[0]) / a[1];
         return -z - exp(-z);
       },
       [](A a) { return -log(a[1]); },
       [](double x, A a) { return swapped(hazard_tails(exp((a[0] - x) / a[1]))); },
       location_and_scale},
      {"skew_normal",
       "Skew normal",
       "A bell that leans right for a positive slant and left for a negative one.",
       {{"xi", "Location", real}, {"omega", "Scale", above_zero}, {"alpha", "Slant", real}},
       whole_line,
       []<class T>(X<T> x, A a) -> T {
         const T z = (x.value - a[0]) / a[1];
         return log_normal_cdf(a[2] * z) - 0.5 * square(z);
       },
       [](A a) { return std::numbers::ln2 + normal_constant(a); },
       [](double x, A a) {
         const double z = std::clamp((x - a[0]) / a[1], -40.0, 40.0);
         const double skew = 2 * boost::math::owens_t(z, a[2], QuietPolicy{});
         return Tails{std::max(0.0, normal_cdf(z) - skew), std::max(0.0, normal_cdf(-z) + skew)};
       },
       [](double centre, double spread) {
         return Arguments{centre - spread, 1.4 * spread, 2};
       }},
  };
}

std::vector<Distribution> on_the_half_line() {
  const Argument shape{"shape", "Shape", above_zero};
  const Argument scale{"scale", "Scale", above_zero};
  const Argument rate{"rate", "Rate", above_zero};
  const Argument df{"df", "Degrees of freedom", above_zero};
  return {
      {"lognormal",
       "Lognormal",
       "Positive and skewed: for a size known to within a factor.",
       {{"meanlog", "Mean of the log", real}, {"sdlog", "SD of the log", above_zero}},
       half_line,
       []<class T>(X<T> x, A a) -> T { return -0.5 * square((x.log - a[0]) / a[1]) - x.log; },
       normal_constant,
       [](double x, A a) { return normal_tails((log(x) - a[0]) / a[1]); },
       [](double centre, double spread) {
         return Arguments{log(centre), log_sd(centre, spread)};
       }},
      {"gamma",
       "Gamma",
       "Positive, with mean shape/rate; the classic prior on a precision.",
       {shape, rate},
       half_line,
       []<class T>(X<T> x, A a) -> T { return (a[0] - 1) * x.log - a[1] * x.value; },
       [](A a) { return gamma_constant(a[0], a[1]); },
       [](double x, A a) { return gamma_tails(a[0], a[1] * x); },
       [](double centre, double spread) {
         return Arguments{square(centre / spread), centre / square(spread)};
       }},
      {"inverse_gamma",
       "Inverse gamma",
       "Keeps away from zero; the classic prior on a variance.",
       {shape, scale},
       half_line,
       []<class T>(X<T> x, A a) -> T { return -(a[0] + 1) * x.log - a[1] / x.value; },
       [](A a) { return gamma_constant(a[0], a[1]); },
       [](double x, A a) { return swapped(gamma_tails(a[0], a[1] / x)); },
       [](double centre, double spread) {
         return Arguments{2 + square(centre / spread), centre * (1 + square(centre / spread))};
       }},
      {"half_normal",
       "Half normal",
       "Highest at zero: for an error that may be small.",
       {{"sd", "Standard deviation", above_zero}},
       half_line,
       []<class T>(X<T> x, A a) -> T { return -0.5 * square(x.value / a[0]); },
       [](A a) { return log(2 / a[0]) - log_sqrt_two_pi; },
       [](double x, A a) {
         const double z = x / a[0] / std::numbers::sqrt2;
         return Tails{std::erf(z), std::erfc(z)};
       },
       scale_only},
      {"half_t",
       "Half t",
       "Highest at zero, with a heavy tail.",
       {df, scale},
       half_line,
       []<class T>(X<T> x, A a) -> T { return -(a[0] + 1) / 2 * log1p(square(x.value / a[1]) / a[0]); },
       [](A a) { return student_t_constant(a[0]) + log(2 / a[1]); },
       [](double x, A a) { return folded_t_tails(x / a[1], a[0]); },
       [](double centre, double /*spread*/) {
         return Arguments{4, centre};
       }},
      {"half_cauchy",
       "Half Cauchy",
       "Highest at zero, with a very heavy tail; its median is the scale.",
       {scale},
       half_line,
       []<class T>(X<T> x, A a) -> T { return -log1p(square(x.value / a[0])); },
       [](A a) { return log(2 / (pi * a[0])); },
       [](double x, A a) {
         return Tails{2 * std::atan2(x, a[0]) / pi, 2 * std::atan2(a[0], x) / pi};
       },
       scale_only},
      {"exponential",
       "Exponential",
       "Highest at zero, with mean 1/rate.",
       {rate},
       half_line,
       []<class T>(X<T> x, A a) -> T { return -a[0] * x.value; },
       [](A a) { return log(a[0]); },
       [](double x, A a) { return hazard_tails(a[0] * x); },
       [](double centre, double /*spread*/) { return Arguments{1 / centre}; }},
      {"log_logistic",
       "Log-logistic",
       "Like the lognormal, with heavier tails; its median is the scale.",
       {shape, scale},
       half_line,
       []<class T>(X<T> x, A a) -> T {
         const T z = a[0] * (x.log - log(a[1]));
         return z - 2 * softplus(z) - x.log;
       },
       [](A a) { return log(a[0]); },
       [](double x, A a) { return logistic_tails(a[0] * log(x / a[1])); },
       [](double centre, double spread) {
         return Arguments{1.8 / log_sd(centre, spread), centre};
       }},
      {"weibull",
       "Weibull",
       "Positive, with a light upper tail when the shape is above 1.",
       {shape, scale},
       half_line,
       []<class T>(X<T> x, A a) -> T { return (a[0] - 1) * x.log - exp(a[0] * (x.log - log(a[1]))); },
       [](A a) { return log(a[0]) - a[0] * log(a[1]); },
       [](double x, A a) { return hazard_tails(std::pow(x / a[1], a[0])); },
       [](double centre, double spread) {
         return Arguments{1.2 / log_sd(centre, spread), centre};
       }},
      {"pareto",
       "Pareto",
       "A power-law tail above a known least value, the scale.",
       {scale, shape},
       [](A a) {
         return Interval{a[0], infinity};
       },
       []<class T>(X<T> x, A a) -> T { return -(a[1] + 1) * x.log; },
       [](A a) { return log(a[1]) + a[1] * log(a[0]); },
       [](double x, A a) { return hazard_tails(a[1] * log(x / a[0])); },
       [](double centre, double spread) {
         return Arguments{centre * centre / (centre + spread), 1 + centre / spread};
       }},
      {"chi_squared",
       "Chi-squared",
       "A gamma whose mean is its degrees of freedom.",
       {df},
       half_line,
       []<class T>(X<T> x, A a) -> T { return (a[0] / 2 - 1) * x.log - x.value / 2; },
       [](A a) { return gamma_constant(a[0] / 2, 0.5); },
       [](double x, A a) { return gamma_tails(a[0] / 2, x / 2); },
       scale_only},
      {"scaled_inverse_chi_squared",
       "Scaled inverse chi-squared",
       "For a variance, as if df earlier observations had shown a standard deviation equal to the scale.",
       {df, scale},
       half_line,
       []<class T>(X<T> x, A a) -> T { return -(a[0] / 2 + 1) * x.log - a[0] * square(a[1]) / 2 / x.value; },
       [](A a) { return gamma_constant(a[0] / 2, a[0] * square(a[1]) / 2); },
       [](double x, A a) { return swapped(gamma_tails(a[0] / 2, a[0] * square(a[1]) / 2 / x)); },
       [](double centre, double spread) {
         return Arguments{4 + 2 * square(centre / spread), sqrt(centre)};
       }},
      {"inverse_gaussian",
       "Inverse Gaussian",
       "Positive and skewed, with variance mean³/shape.",
       {{"mean", "Mean", above_zero}, shape},
       half_line,
       []<class T>(X<T> x, A a) -> T {
         return -1.5 * x.log - a[1] / 2 * square(x.value / a[0] - 1) / x.value;
       },
       [](A a) { return 0.5 * log(a[1]) - log_sqrt_two_pi; },
       [](double x, A a) {
         const double root = sqrt(a[1] / x);
         const double mirror = exp(2 * a[1] / a[0] + log_normal_cdf(-root * (x / a[0] + 1)));
         const Tails main = normal_tails(root * (x / a[0] - 1));
         return Tails{main.below + mirror, std::max(0.0, main.above - mirror)};
       },
       [](double centre, double spread) {
         return Arguments{centre, centre * square(centre / spread)};
       }},
      {"rayleigh",
       "Rayleigh",
       "Rises from zero to a mode at the scale, then falls quickly.",
       {scale},
       half_line,
       []<class T>(X<T> x, A a) -> T { return x.log - 0.5 * square(x.value / a[0]); },
       [](A a) { return -2 * log(a[0]); },
       [](double x, A a) { return hazard_tails(0.5 * square(x / a[0])); },
       scale_only},
  };
}

std::vector<Distribution> between_bounds() {
  const Argument least{"min", "Least", real};
  const Argument mode{"mode", "Most likely", real};
  const Argument most{"max", "Greatest", real};
  return {
      {"uniform",
       "Uniform",
       "Every value between two limits is equally likely.",
       {least, most},
       first_to_second,
       []<class T>(X<T> /*x*/, A /*a*/) -> T { return 0; },
       [](A a) { return -log(a[1] - a[0]); },
       [](double x, A a) { return linear_tails(x, a[0], a[1]); },
       [](double centre, double spread) {
         return Arguments{centre - 2 * spread, centre + 2 * spread};
       }},
      {"log_uniform",
       "Log-uniform",
       "Every order of magnitude between two limits is equally likely.",
       {{"min", "Least", above_zero}, {"max", "Greatest", above_zero}},
       first_to_second,
       []<class T>(X<T> x, A /*a*/) -> T { return -x.log; },
       [](A a) { return -log(log(a[1]) - log(a[0])); },
       [](double x, A a) { return linear_tails(log(x), log(a[0]), log(a[1])); },
       [](double centre, double spread) {
         return Arguments{centre * exp(-2 * log_sd(centre, spread)),
                          centre * exp(2 * log_sd(centre, spread))};
       }},
      {"beta",
       "Beta",
       "For a fraction, with mean alpha/(alpha + beta).",
       {{"alpha", "Alpha", above_zero}, {"beta", "Beta", above_zero}},
       zero_to_one,
       []<class T>(X<T> x, A a) -> T { return (a[0] - 1) * x.log + (a[1] - 1) * log1p(-x.value); },
       [](A a) { return -log_beta(a[0], a[1]); },
       [](double x, A a) { return beta_tails(a[0], a[1], x); },
       [](double centre, double spread) {
         const double size = std::max(2.0, centre * (1 - centre) / square(spread) - 1);
         return Arguments{centre * size, (1 - centre) * size};
       }},
      {"logit_normal",
       "Logit-normal",
       "For a fraction whose log odds are normal.",
       {{"mu", "Mean of the log odds", real}, {"sigma", "SD of the log odds", above_zero}},
       zero_to_one,
       []<class T>(X<T> x, A a) -> T {
         const T log_rest = log1p(-x.value);
         return -0.5 * square((x.log - log_rest - a[0]) / a[1]) - x.log - log_rest;
       },
       normal_constant,
       [](double x, A a) { return normal_tails((log(x / (1 - x)) - a[0]) / a[1]); },
       [](double centre, double spread) {
         return Arguments{log(centre / (1 - centre)), std::min(1.5, spread / (centre * (1 - centre)))};
       }},
      {"triangular",
       "Triangular",
       "Straight lines from two limits up to a most likely value.",
       {least, mode, most},
       first_to_third,
       []<class T>(X<T> x, A a) -> T {
         return log(where_positive(a[1] - x.value, (x.value - a[0]) / (a[1] - a[0]),
                                   (a[2] - x.value) / (a[2] - a[1])));
       },
       [](A a) { return log(2 / (a[2] - a[0])); },
       [](double x, A a) {
         const double below = square(x - a[0]) / ((a[2] - a[0]) * (a[1] - a[0]));
         const double above = square(a[2] - x) / ((a[2] - a[0]) * (a[2] - a[1]));
         return x < a[1] ? Tails{below, 1 - below} : Tails{1 - above, above};
       },
       around},
      {"pert",
       "PERT",
       "A smooth hump from an expert's least, most likely and greatest values.",
       {least, mode, most},
       first_to_third,
       []<class T>(X<T> x, A a) -> T {
         return (pert_alpha(a) - 1) * log(x.value - a[0]) + (pert_beta(a) - 1) * log(a[2] - x.value);
       },
       [](A a) { return -log_beta(pert_alpha(a), pert_beta(a)) - 5 * log(a[2] - a[0]); },
       [](double x, A a) { return beta_tails(pert_alpha(a), pert_beta(a), (x - a[0]) / (a[2] - a[0])); },
       around},
  };
}

std::vector<Distribution> on_whole_numbers() {
  const Argument prob{"prob", "Probability", probability};
  return {
      {"discrete_uniform",
       "Discrete uniform",
       "Every whole number between two limits, both included.",
       {{"min", "First", whole}, {"max", "Last", whole}},
       first_to_second,
       []<class T>(X<T> /*x*/, A /*a*/) -> T { return 0; },
       [](A a) { return -log(a[1] - a[0] + 1); },
       [](double x, A a) { return linear_tails(x, a[0] - 1, a[1]); },
       [](double centre, double spread) {
         return Arguments{std::floor(centre - 1.5 * spread), std::ceil(centre + 1.5 * spread)};
       },
       true},
      {"poisson",
       "Poisson",
       "Whole numbers with a variance equal to their mean.",
       {{"lambda", "Mean", above_zero}},
       half_line,
       []<class T>(X<T> x, A a) -> T { return x.value * log(a[0]) - log_gamma(x.value + 1); },
       [](A a) { return -a[0]; },
       [](double x, A a) { return swapped(gamma_tails(x + 1, a[0])); },
       scale_only,
       true},
      {"binomial",
       "Binomial",
       "The number of successes in a fixed number of trials.",
       {{"size", "Trials", natural}, prob},
       [](A a) {
         return Interval{0, a[0]};
       },
       []<class T>(X<T> x, A a) -> T {
         return x.value * log(a[1] / (1 - a[1])) - log_gamma(x.value + 1) - log_gamma(a[0] + 1 - x.value);
       },
       [](A a) { return log_gamma(a[0] + 1) + a[0] * log1p(-a[1]); },
       [](double x, A a) { return swapped(beta_tails(x + 1, a[0] - x, a[1])); },
       [](double centre, double spread) {
         const double chance = std::clamp(1 - square(spread) / centre, 0.1, 0.999);
         return Arguments{std::ceil(centre / chance), chance};
       },
       true},
      {"negative_binomial",
       "Negative binomial",
       "Whole numbers with mean size (1 − prob)/prob, wider than Poisson.",
       {{"size", "Size", above_zero}, prob},
       half_line,
       []<class T>(X<T> x, A a) -> T {
         return x.value * log1p(-a[1]) + log_gamma(x.value + a[0]) - log_gamma(x.value + 1);
       },
       [](A a) { return a[0] * log(a[1]) - log_gamma(a[0]); },
       [](double x, A a) { return beta_tails(a[0], x + 1, a[1]); },
       [](double centre, double spread) {
         const double chance = std::min(0.9, centre / square(spread));
         return Arguments{centre * chance / (1 - chance), chance};
       },
       true},
  };
}

}  // namespace

const std::vector<Distribution>& distributions() {
  static const std::vector<Distribution> catalogue = [] {
    std::vector<Distribution> all;
    for (const auto& group :
         {on_the_whole_line(), on_the_half_line(), between_bounds(), on_whole_numbers()}) {
      all.insert(all.end(), group.begin(), group.end());
    }
    return all;
  }();
  return catalogue;
}

}  // namespace rookery
