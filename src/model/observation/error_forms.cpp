#include "model/observation/error_forms.hpp"

namespace rookery {
namespace {

template <class T>
using L = const Logged<T>&;
template <class T>
using S = const Spread<T>&;

// The robust share is a Student t with this many degrees of freedom, this many times as wide as the normal.
constexpr double outlier_df = 3;
constexpr double outlier_width = 3;

/// The log density of a standard normal error, or of its robust mixture, less ln(1/√(2π)).
template <class T>
T normal_kernel(const T& e, double robust) {
  if (robust == 0) return -0.5 * square(e);
  static const double outlier_constant =
      student_t_constant(outlier_df) + log_sqrt_two_pi - log(outlier_width);
  const T outlier = outlier_constant - (outlier_df + 1) / 2 * log1p(square(e / outlier_width) / outlier_df);
  return log_add(T(log1p(-robust) - 0.5 * square(e)), T(log(robust) + outlier));
}

double draw_normal(S<double> spread, Random& random) {
  const bool outlier = spread.robust > 0 && random.uniform() < spread.robust;
  return spread.scale * (outlier ? outlier_width * random.student_t(outlier_df) : random.normal());
}

template <class T>
T student_kernel(const T& e, const T& df) {
  return -0.5 * (df + 1) * log1p(square(e) / df);
}

/// y ln m, which is 0 for a count of 0 even from an extinct population.
template <class T>
T count_times_log(L<T> y, L<T> m) {
  return where_positive(y.value, y.value * m.log, T(0));
}

/// eᵈ − 1 − d for d = ln(y / m), which is good to a few digits until d itself is mostly rounding.
template <class T>
T exp_shortfall(L<T> y, L<T> m) {
  const T d = y.log - m.log;
  return expm1(d) - d;
}

constexpr auto no_constant = []<class T>(const T& /*s*/, const T& /*df*/) -> T { return 0; };
constexpr auto normal_constant = []<class T>(const T& s, const T& /*df*/) -> T {
  return -log(s) - log_sqrt_two_pi;
};
constexpr auto student_constant = []<class T>(const T& s, const T& df) -> T {
  return student_t_constant(df) - log(s);
};
constexpr auto laplace_constant = []<class T>(const T& s, const T& /*df*/) -> T { return -log(2 * s); };

constexpr auto scale_squared = []<class T>(const T& /*m*/, const T& s) -> T { return square(s); };
constexpr auto wide_scale_squared = []<class T>(const T& /*m*/, const T& s) -> T { return 1.5 * square(s); };
constexpr auto wide_additive = []<class T>(const T& m, const T& s) -> T { return 1.5 * square(s / m); };

std::vector<ErrorForm> multiplicative_forms() {
  return {
      {.name = "lognormal",
       .label = "Lognormal",
       .help = "Errors in proportion to the size, with the right mean. The usual choice for counts without "
               "zeros.",
       .scale = ScaleKind::log_sd,
       .support = Support::above_zero,
       .log_constant = normal_constant,
       .kernel = []<class T>(L<T> y, L<T> m, S<T> s) -> T {
         return normal_kernel<T>((y.log - m.log) / s.scale + 0.5 * s.scale, s.robust) - y.log;
       },
       .draw = [](double m, S<double> s,
                  Random& random) { return m * exp(draw_normal(s, random) - 0.5 * square(s.scale)); },
       .relative_variance = scale_squared,
       .log_bias = -0.5,
       .can_be_robust = true},
      {.name = "lognormal_median",
       .label = "Lognormal (median)",
       .help = "Errors in proportion to the size, as often above as below. Usual in fisheries.",
       .scale = ScaleKind::log_sd,
       .support = Support::above_zero,
       .log_constant = normal_constant,
       .kernel = []<class T>(L<T> y, L<T> m, S<T> s) -> T {
         return normal_kernel<T>((y.log - m.log) / s.scale, s.robust) - y.log;
       },
       .draw = [](double m, S<double> s, Random& random) { return m * exp(draw_normal(s, random)); },
       .relative_variance = scale_squared,
       .can_be_robust = true},
      {.name = "log_student_t",
       .label = "Log Student t",
       .help = "Proportional errors with occasional outliers.",
       .scale = ScaleKind::log_sd,
       .support = Support::above_zero,
       .log_constant = student_constant,
       .kernel = []<class T>(L<T> y, L<T> m, S<T> s) -> T {
         return student_kernel<T>((y.log - m.log) / s.scale, s.df) - y.log;
       },
       .draw = [](double m, S<double> s,
                  Random& random) { return m * exp(s.scale * random.student_t(s.df)); },
       .relative_variance = wide_scale_squared,
       .has_df = true,
       .heavy_tails = true},
      {.name = "log_laplace",
       .label = "Log Laplace",
       .help = "Proportional errors, mostly small but sometimes large.",
       .scale = ScaleKind::log_sd,
       .support = Support::above_zero,
       .log_constant = laplace_constant,
       .kernel = []<class T>(L<T> y, L<T> m, S<T> s) -> T { return -abs(y.log - m.log) / s.scale - y.log; },
       .draw = [](double m, S<double> s, Random& random) { return m * exp(s.scale * random.laplace()); },
       .relative_variance = wide_scale_squared,
       .heavy_tails = true},
      {.name = "gamma",
       .label = "Gamma",
       .help = "Proportional errors with a lighter upper tail than the lognormal's.",
       .scale = ScaleKind::cv,
       .support = Support::above_zero,
       // Written about the mode, so that nothing cancels as the CV nears 0.
       .log_constant = []<class T>(const T& s, const T& /*df*/) -> T {
         return -log(s) - log_sqrt_two_pi - stirling_error(1 / square(s));
       },
       .kernel = []<class T>(L<T> y, L<T> m, S<T> s) -> T {
         return -exp_shortfall(y, m) / square(s.scale) - y.log;
       },
       .draw = [](double m, S<double> s,
                  Random& random) { return m * square(s.scale) * random.gamma(1 / square(s.scale)); },
       .relative_variance = scale_squared,
       .log_bias = -0.5},
      {.name = "normal_cv",
       .label = "Normal (constant CV)",
       .help = "Symmetric errors that grow with the size. Allows zeros.",
       .scale = ScaleKind::cv,
       .support = Support::any,
       .log_constant = normal_constant,
       .kernel = []<class T>(L<T> y, L<T> m, S<T> s) -> T {
         return -0.5 * square((y.value / m.value - 1) / s.scale) - m.log;
       },
       .draw = [](double m, S<double> s, Random& random) { return m * (1 + s.scale * random.normal()); },
       .relative_variance = scale_squared},
      {.name = "exponential",
       .label = "Exponential",
       .help = "Very noisy values, with a CV of 1 and no scale to estimate.",
       .scale = ScaleKind::none,
       .support = Support::non_negative,
       .log_constant = no_constant,
       .kernel = []<class T>(L<T> y, L<T> m, S<T> /*s*/) -> T { return -y.value / m.value - m.log; },
       .draw = [](double m, S<double> /*s*/, Random& random) { return m * random.exponential(); },
       .relative_variance = []<class T>(const T& /*m*/, const T& /*s*/) -> T { return 1; },
       .log_bias = -0.5},
      {.name = "half_normal",
       .label = "Half normal",
       .help = "Noisy values, with a CV of 0.76 and no scale to estimate.",
       .scale = ScaleKind::none,
       .support = Support::non_negative,
       .log_constant = []<class T>(const T& /*s*/, const T& /*df*/) -> T { return log(2 / pi); },
       .kernel = []<class T>(L<T> y, L<T> m, S<T> /*s*/) -> T {
         return -square(y.value / m.value) / pi - m.log;
       },
       .draw = [](double m, S<double> /*s*/,
                  Random& random) { return m * sqrt(pi / 2) * abs(random.normal()); },
       .relative_variance = []<class T>(const T& /*m*/, const T& /*s*/) -> T { return pi / 2 - 1; },
       .log_bias = -0.5},
  };
}

std::vector<ErrorForm> additive_and_count_forms() {
  return {
      {.name = "normal",
       .label = "Normal",
       .help = "Errors of one size, whatever the population's. Allows zeros and negative values.",
       .scale = ScaleKind::additive,
       .support = Support::any,
       .log_constant = normal_constant,
       .kernel = []<class T>(L<T> y, L<T> m, S<T> s) -> T {
         return normal_kernel<T>((y.value - m.value) / s.scale, s.robust);
       },
       .draw = [](double m, S<double> s, Random& random) { return m + draw_normal(s, random); },
       .relative_variance = []<class T>(const T& m, const T& s) -> T { return square(s / m); },
       .can_be_robust = true},
      {.name = "student_t",
       .label = "Student t",
       .help = "Errors of one size, with occasional outliers.",
       .scale = ScaleKind::additive,
       .support = Support::any,
       .log_constant = student_constant,
       .kernel = []<class T>(L<T> y, L<T> m, S<T> s) -> T {
         return student_kernel<T>((y.value - m.value) / s.scale, s.df);
       },
       .draw = [](double m, S<double> s, Random& random) { return m + s.scale * random.student_t(s.df); },
       .relative_variance = wide_additive,
       .has_df = true,
       .heavy_tails = true,
       .is_eponym = true},
      {.name = "laplace",
       .label = "Laplace",
       .help = "Errors of one size, mostly small but sometimes large.",
       .scale = ScaleKind::additive,
       .support = Support::any,
       .log_constant = laplace_constant,
       .kernel = []<class T>(L<T> y, L<T> m, S<T> s) -> T { return -abs(y.value - m.value) / s.scale; },
       .draw = [](double m, S<double> s, Random& random) { return m + s.scale * random.laplace(); },
       .relative_variance = wide_additive,
       .heavy_tails = true,
       .is_eponym = true},
      {.name = "poisson",
       .label = "Poisson",
       .help = "Whole counts, zeros included, with a variance equal to the mean.",
       .scale = ScaleKind::none,
       .support = Support::whole,
       .log_constant = no_constant,
       .kernel = []<class T>(L<T> y, L<T> m, S<T> /*s*/) -> T {
         return count_times_log(y, m) - m.value - log_gamma(y.value + 1);
       },
       .draw = [](double m, S<double> /*s*/, Random& random) { return random.poisson(m); },
       .relative_variance = []<class T>(const T& m, const T& /*s*/) -> T { return 1 / m; },
       .is_eponym = true},
      {.name = "negative_binomial",
       .label = "Negative binomial",
       .help = "Whole counts, zeros included, that vary more than Poisson's. The usual choice with zeros.",
       .scale = ScaleKind::overdispersion,
       .support = Support::whole,
       .log_constant = no_constant,
       .kernel = []<class T>(L<T> y, L<T> m, S<T> s) -> T {
         const T size = 1 / square(s.scale);
         return log_gamma_excess(size, y.value) + count_times_log(y, m) -
                (y.value + size) * log1p(m.value / size) - log_gamma(y.value + 1);
       },
       .draw =
           [](double m, S<double> s, Random& random) {
             return random.poisson(m * square(s.scale) * random.gamma(1 / square(s.scale)));
           },
       .relative_variance = []<class T>(const T& m, const T& s) -> T { return 1 / m + square(s); }},
  };
}

}  // namespace

double ErrorForm::residual(double y, double m, const Spread<double>& spread) const {
  if (y == 0 && m == 0) return 0;
  const double variance = relative_variance.over<double>()(m, spread.scale);
  return (scale == ScaleKind::log_sd ? log(y / m) - log_bias * variance : y / m - 1) / sqrt(variance);
}

bool ErrorForm::allows(double y) const {
  if (support == Support::any) return true;
  if (support == Support::above_zero) return y > 0;
  return y >= 0 && (support != Support::whole || y == std::floor(y));
}

const std::vector<ErrorForm>& error_forms() {
  static const std::vector<ErrorForm> catalogue = [] {
    std::vector<ErrorForm> all = multiplicative_forms();
    for (const ErrorForm& form : additive_and_count_forms()) all.push_back(form);
    return all;
  }();
  return catalogue;
}

}  // namespace rookery
