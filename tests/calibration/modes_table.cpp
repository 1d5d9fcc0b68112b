#include <fmt/format.h>

#include <iostream>

#include "base/parallel.hpp"
#include "calibration/multimodal.hpp"

namespace {

using namespace rookery;
using namespace rookery::testing;

struct Tally {
  std::size_t fits = 0, multimodal = 0, right = 0, untrusted = 0, wrong = 0;
};

void add_fits(const MultimodalProblem& problem, std::size_t seeds, Tally& tally) {
  const std::shared_ptr<const Model> model = model_of(problem.project);
  std::vector<std::optional<Fit>> fits(seeds);
  parallel_for(seeds, 0, [&](std::size_t seed) {
    FitInputs inputs = inputs_for(problem.project, *model);
    inputs.sampler.seed = seed + 1;
    inputs.sampler.time_limit = 20;
    fits[seed] = fit_model(inputs, model, Depth::weighed, {1});
  });
  for (const std::optional<Fit>& own : fits) {
    const Fit& fit = own.value();
    ++tally.fits;
    tally.multimodal += std::ranges::any_of(problem.marginals, &ExactMarginal::has_several_modes) ? 1U : 0U;
    ++(!fit.verdict.trusted ? tally.untrusted : (problem.agrees_with(fit) ? tally.right : tally.wrong));
    if (fit.verdict.trusted && problem.agrees_with(fit)) continue;
    std::cerr << fmt::format(
        "{} sites, seed {}: a gap of {:.2f}, and {:.2f} in the log evidence, after {:.1f} s. {}\n",
        model->populations().size(), fit.inputs.sampler.seed, problem.greatest_gap(fit),
        fit.criteria.evidence.value - problem.log_evidence, fit.seconds, fit.verdict.reason);
  }
}

}  // namespace

// modes_table [FIRST DATA SET [DATA SETS [KIND [SITES]]]] prints the table of multimodal problems in
// docs/calibration.md, and fails if any fit is trusted and wrong.
int main(int argc, char** argv) try {
  const std::uint64_t first = argc > 1 ? std::stoul(argv[1]) : 1;
  const std::uint64_t count = argc > 2 ? std::stoul(argv[2]) : 4;
  std::size_t wrong = 0;
  for (const auto& kind : names_of(Multimodality{})) {
    if (argc > 3 && kind.name != argv[3]) continue;
    const Deadline clock({}, infinity);
    Tally tally;
    for (const std::size_t sites : {2U, 4U, 8U, 12U, 20U}) {
      if (argc > 4 && sites != std::stoul(argv[4])) continue;
      for (std::uint64_t seed = first; seed < first + count; ++seed)
        add_fits(multimodal_problem(kind.value, sites, seed), 2, tally);
    }
    std::cerr << fmt::format("{:.1f} s ", clock.elapsed());
    std::cout << fmt::format("| {} | {} | {} | {} | {} | {} |", kind.label, tally.fits, tally.multimodal,
                             tally.right, tally.untrusted, tally.wrong)
              << std::endl;
    wrong += tally.wrong;
  }
  return wrong == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
