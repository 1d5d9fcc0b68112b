#include "families/structured/findings.hpp"
#include "output/table_builder.hpp"

namespace rookery {

using enum NumberStyle;

ResultTable life_table_table(const Results& results) {
  const Columns columns{{"class", "Class"}, {"quantity", "Quantity"}, column::band, column::trusted};
  return by_fit(results, "life_table", columns, [&](const NamedFit& named, auto& add) {
    if (class_findings(*named.fit) == nullptr) return;
    for (const ClassRow& row : class_findings(*named.fit)->classes) {
      if (!std::isnan(row.stable.mean)) add(row.name, "stable_share", row.stable);
      for (const auto& [rate, band] : row.rates) add(row.name, name_of(rate), band);
      for (const auto& [rate, band] : row.elasticities) add(row.name, "elasticity_" + name_of(rate), band);
    }
  });
}

ResultTable class_trajectory_table(const Results& results) {
  const Columns columns{{"quantity", "Quantity"}, {"of", "Of"}, column::time, column::band, column::trusted};
  return by_fit(results, "class_courses", columns, [&](const NamedFit& named, auto& add) {
    if (class_findings(*named.fit) == nullptr) return;
    const auto add_row = [&](const std::string& quantity, const std::string& of,
                             const std::vector<Band>& bands) {
      for (std::size_t t = 0; t < bands.size(); ++t)
        add(quantity, of, named.fit->model->timeline().times[t], bands[t]);
    };
    for (const ClassRow& row : class_findings(*named.fit)->classes) add_row("number", row.name, row.numbers);
    add_row("number", "adults", class_findings(*named.fit)->adults);
    for (const auto& [name, values] : class_findings(*named.fit)->trajectories) add_row("rate", name, values);
  });
}

ResultTable source_table(const Results& results) {
  const Columns columns{{"source", "Table"},
                        {"terms", "Terms", whole},
                        {"mean_deviance", "Mean deviance", one_decimal},
                        {"share", "Share", probability},
                        {"p_value", "Bayesian p-value", three_decimals},
                        column::trusted};
  return by_fit(results, "sources", columns, [&](const NamedFit& named, auto& add) {
    for (const SourceFit& fit : named.fit->sources)
      add(fit.name(), fit.terms, fit.mean_deviance, fit.share, fit.p_value);
  });
}

}  // namespace rookery
