#include "model/observation/error_forms.hpp"

#include "support/testing.hpp"

namespace rookery::testing {
namespace {

struct ErrorCase {
  const ErrorForm& form;
  double location;
  Spread<double> spread;

  [[nodiscard]] double density(double y) const {
    return exp(form.log_density(logged(y), logged(location), spread));
  }

  [[nodiscard]] double mass_up_to(double limit) const {
    if (form.support != Support::whole) {
      return integrate([&](double y) { return density(y); },
                       {form.support == Support::any ? -infinity : 0, limit});
    }
    double total = 0;
    for (int y = 0; y <= std::min(limit, 1000.0); ++y) total += density(y);
    return total;
  }
};

std::vector<ErrorCase> error_cases() {
  std::vector<ErrorCase> cases;
  for (const ErrorForm& form : error_forms()) {
    cases.push_back({form, 6.5, form.spread(0.4, 5.0, 0)});
    cases.push_back({form, 0.8, form.spread(0.7, 30.0, 0)});
    if (form.can_be_robust) cases.push_back({form, 6.5, form.spread(0.1, 1.0, 0.2)});
  }
  return cases;
}

const ErrorForm& form_named(std::string_view name) { return *find_named(error_forms(), name); }

}  // namespace

TEST_CASE("every error density integrates to 1", "[model]") {
  CHECK(error_forms().size() == 13);
  for (const ErrorCase& error : error_cases()) {
    CAPTURE(error.form.name, error.location, error.spread.robust);
    CHECK(error.mass_up_to(infinity) == near(1, 2e-6));
  }
}

TEST_CASE("every error's generator matches its density", "[model]") {
  Random random(5);
  std::vector<double> draws(50'000);
  for (const ErrorCase& error : error_cases()) {
    CAPTURE(error.form.name, error.location, error.spread.robust);
    for (double& y : draws) y = error.form.draw(error.location, error.spread, random);
    for (const double probability : {0.02, 0.3, 0.7, 0.98}) {
      const double limit = quantile(draws, probability);
      const double mass = error.mass_up_to(limit);
      CHECK(share(draws, [&](double y) { return y <= limit; }) ==
            near(mass, 4.5 * sqrt(mass * (1 - mass) / 50'000)));
    }
  }
}

TEST_CASE("errors that promise a mean, and a CV, have them", "[model]") {
  for (const std::string_view name :
       {"lognormal", "gamma", "normal_cv", "exponential", "half_normal", "poisson", "negative_binomial"}) {
    CAPTURE(name);
    const ErrorForm& form = form_named(name);
    const Spread<double> spread = form.spread(0.3, 1.0, 0);
    Random random(6);
    std::vector<double> draws(200'000);
    std::vector<double> residuals;
    residuals.reserve(draws.size());
    for (double& y : draws) residuals.push_back(form.residual(y = form.draw(20, spread, random), 20, spread));
    CHECK(mean(draws) == near(20, 0.2));
    CHECK(mean(residuals) == near(0, 0.01));
    CHECK(variance(residuals) == near(1, 0.03));
  }
}

TEST_CASE("densities reach their limits without cancelling", "[model]") {
  const auto log_density = [](std::string_view name, double y, double m, double scale, double df = 1) {
    return form_named(name).log_density(logged(y), logged(m), form_named(name).spread(scale, df, 0));
  };
  for (const double tiny : {1e-5, 1e-8, 1e-12}) {
    CHECK(log_density("negative_binomial", 7, 5.5, tiny) == near(log_density("poisson", 7, 5.5, 1), 1e-8));
    CHECK(log_density("gamma", 1 + tiny, 1, tiny) == near(log_density("normal_cv", 1 + tiny, 1, tiny), 1e-3));
    CHECK(log_density("student_t", 3, 1, 1, 1 / square(tiny)) == near(log_density("normal", 3, 1, 1), 1e-8));
  }
  CHECK(log_density("poisson", 1e9, 1e9, 1) == near(-log_sqrt_two_pi - 0.5 * log(1e9), 1e-4));
  CHECK(log_density("poisson", 0, 0, 1) == 0);
}

}  // namespace rookery::testing
