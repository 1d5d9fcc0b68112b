#include "cli/terminal.hpp"

#include <fmt/format.h>

#include <ostream>

#include "model/family.hpp"
#include "model/starter.hpp"
#include "output/basis.hpp"
#include "output/choice_details.hpp"
#include "output/headline.hpp"
#include "output/readable.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"

namespace rookery::cli {
namespace {

constexpr std::string_view clear_line = "\r\x1B[K";

void print_headline(const Project& project, const Results& results, const Assessment& leading,
                    std::ostream& out) {
  out << fmt::format("From \"{}\"{}:\n\nWhere it stands\n  {}\n", leading.name(),
                     leading.posterior.trusted() ? "" : " (NOT TO BE TRUSTED)", status_in_words(leading));
  if (const std::string& more = leading.family_results->beside_sizes; !more.empty())
    out << "  " << more << '\n';
  if (!leading.scenarios.empty()) {
    out << "\nWhat each option would do\n"
        << to_aligned_text(options_table(results, leading)) << "\nWhat follows\n  "
        << conclusion_in_words(results, leading) << '\n';
    if (const std::string words = sensitivities_in_words(leading); !words.empty())
      out << "  " << words << '\n';
  }
  for (std::size_t s = 0; s < leading.scenarios.size(); ++s) {
    if (project.decision && !has_example_costs(*project.decision))
      out << "  By your matrix of costs: " << decision_in_words(leading, s, *project.decision) << '\n';
  }
  out << "\nWhat this rests on\n";
  for (const BasisNote& note : basis_of(results, leading))
    out << (note.is_caution ? "  Caution: " : "  ") << note.text << '\n';
  out << '\n';
}

}  // namespace

ProgressLine::~ProgressLine() {
  if (console_.is_terminal) console_.err << clear_line << std::flush;
}

Control ProgressLine::control(unsigned threads) const {
  if (!console_.is_terminal) return {threads};
  return {threads, {}, [this](const Progress& progress) {
            console_.err << clear_line << subject_ << ": " << progress.activity;
            if (!std::isnan(progress.seconds_left)) {
              console_.err << fmt::format(" {:.0f}%, about {:.0f} s left", 100 * progress.fraction,
                                          std::ceil(progress.seconds_left));
            }
            console_.err << std::flush;
          }};
}

void print_summary(const Project& project, const Results& results, std::ostream& out) {
  for (const NamedFit& named : results.fits) {
    const Fit& fit = *named.fit;
    const ResultTable summary = readable_summary(summary_in_brief(fit));
    out << fmt::format("{}: {} ({:.1f} s)\n", named.name,
                       !fit.model->has_data() ? "as stated"
                                              : (fit.verdict.trusted ? "converged" : "NOT TO BE TRUSTED"),
                       fit.seconds)
        << to_aligned_text(
               fit.model->has_data()
                   ? summary.with_columns({"parameter", "q50", "q2.5", "q97.5", "rhat", "ess_bulk"})
                   : summary.with_columns({"parameter", "q50", "q2.5", "q97.5"}));
    Cells sentences{changes_in_words(fit), catastrophes_in_words(fit)};
    if (const Assessment* own = results.find(named.name))
      std::ranges::move(family_of(fit.model->options()).sentences(*own, project.advice),
                        std::back_inserter(sentences));
    for (const std::string& sentence : sentences) {
      if (!sentence.empty()) out << sentence << '\n';
    }
    out << '\n';
  }
  const Assessment* leading = results.leading();
  if (leading == nullptr) return;
  if (results.fits.size() > 1 && !project.is_without_data()) {
    out << comparison_in_words(results) << '\n'
        << to_aligned_text(comparison_table(results).with_columns(
               {"model", "advice_weight", "probability", "log_evidence", "dic", "aicc"}))
        << '\n';
  }
  print_headline(project, results, *leading, out);
}

void print_warnings(const Results& results, std::ostream& err) {
  for (const auto& warnings : {criteria_warnings_in_words(results), warnings_in_words(results, {})}) {
    for (const std::string& warning : warnings) err << "warning: " << warning << '\n';
  }
}

}  // namespace rookery::cli
