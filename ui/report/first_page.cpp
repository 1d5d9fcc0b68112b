#include "report/first_page.hpp"

#include "base/text.hpp"
#include "families/recruitment/findings.hpp"
#include "output/basis.hpp"
#include "output/choice_details.hpp"
#include "output/headline.hpp"
#include "output/readable.hpp"
#include "output/words.hpp"
#include "plots/fit_figures.hpp"
#include "plots/management_figures.hpp"
#include "report/report_writer.hpp"

namespace rookery::ui {
namespace {

using enum TextKind;

std::string units_in_words(const Model& model, const Dataset& data) {
  const auto is_scaled = [&](const ParameterInfo& info) {
    const auto i = static_cast<std::size_t>(&info - model.parameters().infos().data());
    return (info.name == "q" || info.group == "q") && model.parameters().fixed_value(i) != 1;
  };
  const bool is_index = std::ranges::any_of(model.parameters().infos(), is_scaled);
  std::string text = model.words().sizes;
  if (model.dynamics() == nullptr || !model.has_data()) return text;
  if (text.empty()) {
    text = fmt::format(
        "Sizes are in the units of {}{}.",
        in_quotes(data.column_name(is_index && data.has(Role::harvest) ? Role::harvest : Role::count)),
        is_index && !data.has(Role::harvest) ? ", divided by the catchability (q)" : "");
  }
  if (data.has(Role::effort) && !is_index)
    text += fmt::format(" They are the counts expected where {} is {}.",
                        in_quotes(data.column_name(Role::effort)), rounded_text(data.reference_effort()));
  if (data.has(Role::weight) && model.has_several_populations())
    text +=
        fmt::format(" The total weighs each population by {}.", in_quotes(data.column_name(Role::weight)));
  if (TimeWords(data).per_step != "a year")
    text += fmt::format(" A step is {} in the units of {}.", rounded_text(data.time_step()),
                        in_quotes(data.column_name(Role::time)));
  return text;
}

/// The first few, and always the one that is chosen.
void add_options(ReportWriter& page, const Results& results, const Assessment& leading, const Dataset& data) {
  constexpr std::size_t most_options = 8;
  const ResultTable all = options_table(results, leading);
  const std::size_t chosen = leading.choice(results.objectives).nearest;
  ResultTable shown{all.name, all.columns};
  Cells meanings;
  for (std::size_t s = 0; s < all.rows.size(); ++s) {
    if (s >= most_options && s != chosen) continue;
    shown.rows.push_back(all.rows[s]);
    const Scenario& scenario = leading.scenarios[s].projection.scenario;
    meanings.push_back(
        fmt::format("{}: {}", in_quotes(scenario.name),
                    scenario_in_words(scenario, TimeWords(data).per_step, leading.posterior.is_sum())));
  }
  if (shown.rows.size() < all.rows.size())
    meanings.push_back(fmt::format("All {} are under \"The choice among options\".", all.rows.size()));
  page.say(subsection, "What each option would do");
  page.show(std::move(shown), join(meanings, " "));
  page.say(subsection, "What follows");
  page.say(paragraph, conclusion_in_words(results, leading));
  page.say(paragraph, sensitivities_in_words(leading));
}

/// Those about the table come first, since a misread table spoils all the rest.
Cells cautions_for(const Assessment& leading, const std::vector<BasisNote>& basis, const Problems& problems) {
  Cells cautions;
  for (const Problem& problem : problems) {
    if (problem.severity == Severity::note) continue;
    cautions.push_back(problem.message);
    cautions.back().replace(
        0, 1, 1, static_cast<char>(std::toupper(static_cast<unsigned char>(problem.message.front()))));
  }
  constexpr std::size_t most_about_input = 3;
  if (cautions.size() > most_about_input + 1) {
    cautions[most_about_input] = fmt::format("There are {} more warnings about the input, on the next page.",
                                             cautions.size() - most_about_input);
    cautions.resize(most_about_input + 1);
  }
  for (const BasisNote& note : basis) {
    if (note.is_caution) cautions.push_back(note.text);
  }
  if (leading.posterior.is_sum())
    cautions.emplace_back(
        "These figures are for the total, which can do well while a population is lost. The section "
        "Populations has each.");
  return cautions;
}

/// Roughly how much of the page is used, in letters.
std::size_t length_of(const std::vector<Block>& blocks) {
  constexpr std::size_t letters_for_a_block = 110;
  std::size_t length = 0;
  for (const Block& block : blocks) {
    if (const auto* text = std::get_if<TextBlock>(&block)) length += text->text.size() + letters_for_a_block;
    if (const auto* table = std::get_if<ResultTable>(&block))
      length += (table->rows.size() + 2) * 2 * letters_for_a_block;
  }
  return length;
}

}  // namespace

std::vector<Block> first_page(const Project& project, const Results& results, const Problems& problems,
                              const Dataset& data) {
  const Assessment& leading = *results.leading();
  const Model& model = leading.posterior.leading_model();
  ReportWriter page;
  if (!leading.posterior.trusted())
    page.say(warning,
             "These results are not to be trusted, so do not act on them. The cautions below say why.");
  page.say(subsection, "Where it stands");
  page.say(paragraph, std::string(trimmed(status_in_words(leading) + " " + units_in_words(model, data))));
  page.say(paragraph, changes_in_words(*most_probable_member(results, leading).fit));
  page.say(paragraph, leading.family_results->beside_sizes);
  for (const Assessment& assessment : results.assessments) {
    if (const std::string words = allee_in_words(assessment, project.advice); !words.empty())
      page.say(paragraph, in_quotes(assessment.name()) + ": " + words);
  }
  if (!leading.scenarios.empty()) add_options(page, results, leading, data);
  const std::vector<BasisNote> basis = basis_of(results, leading);
  const Cells cautions = cautions_for(leading, basis, problems);
  if (!cautions.empty()) page.say(subsection, "Cautions");
  for (const std::string& caution : cautions) page.say(warning, caution);
  Cells notes;
  for (const BasisNote& note : basis) {
    if (!note.is_caution) notes.push_back(note.text);
  }
  page.say(caption, "Basis: " + join(notes, " "));
  constexpr std::size_t room_beside_a_plot = 4000;
  if (length_of(page.report.blocks) > room_beside_a_plot) return std::move(page.report.blocks);
  Plot plot = leading.scenarios.empty() ? average_plot(leading) : fans_plot(leading);
  if (leading.scenarios.empty()) plot.panels = {Figure(plot.panels.back())};
  plot.panels.resize(std::min<std::size_t>(4, plot.panels.size()));
  plot.columns = plot.panels.size();
  page.show(std::move(plot), 190,
            fmt::format("The line is the median. The {} lies within the dark band with a chance of 50%, and "
                        "within the light one with 95%.",
                        model.words().fitted));
  return std::move(page.report.blocks);
}

}  // namespace rookery::ui
