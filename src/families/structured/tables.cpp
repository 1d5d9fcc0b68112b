#include "output/columns.hpp"
#include "output/tables.hpp"

namespace rookery {

using enum NumberStyle;
using column::flag;

ResultTable life_table_table(const Results& results) {
  ResultTable table{"life_table",
                    {column::model(),
                     {"class", "Class"},
                     {"quantity", "Quantity"},
                     column::mean(),
                     column::lower(),
                     column::median(),
                     column::upper(),
                     column::trusted()}};
  for (const NamedFit& named : results.fits) {
    if (!named.fit->classes) continue;
    for (const ClassRow& row : named.fit->classes->classes) {
      const auto add = [&](std::string quantity, const Band& band) {
        table.rows.push_back({named.name, row.name, std::move(quantity), band.mean, band.q2_5, band.q50,
                              band.q97_5, flag(named.fit->verdict.trusted)});
      };
      if (!std::isnan(row.stable.mean)) add("stable_share", row.stable);
      for (const auto& [rate, band] : row.rates) add(name_of(rate), band);
      for (const auto& [rate, band] : row.elasticities) add("elasticity_" + name_of(rate), band);
    }
  }
  return table;
}

ResultTable class_trajectory_table(const Results& results) {
  ResultTable table{"class_courses",
                    {column::model(),
                     {"quantity", "Quantity"},
                     {"of", "Of"},
                     column::time(),
                     column::mean(),
                     column::lower(),
                     column::median(),
                     column::upper(),
                     column::trusted()}};
  for (const NamedFit& named : results.fits) {
    if (!named.fit->classes) continue;
    const auto add = [&](const std::string& quantity, const std::string& of, const std::vector<Band>& bands) {
      for (std::size_t t = 0; t < bands.size(); ++t) {
        table.rows.push_back({named.name, quantity, of, named.fit->model->timeline().times[t], bands[t].mean,
                              bands[t].q2_5, bands[t].q50, bands[t].q97_5, flag(named.fit->verdict.trusted)});
      }
    };
    for (const ClassRow& row : named.fit->classes->classes) add("number", row.name, row.numbers);
    add("number", "adults", named.fit->classes->adults);
    for (const auto& [name, values] : named.fit->classes->trajectories) add("rate", name, values);
  }
  return table;
}

ResultTable source_table(const Results& results) {
  ResultTable table{"sources",
                    {column::model(),
                     {"source", "Table"},
                     {"terms", "Terms", whole},
                     {"mean_deviance", "Mean deviance", one_decimal},
                     {"share", "Share", probability},
                     {"p_value", "Bayesian p-value", three_decimals},
                     column::trusted()}};
  for (const NamedFit& named : results.fits) {
    if (!named.fit->classes) continue;
    for (const SourceFit& fit : named.fit->classes->sources) {
      table.rows.push_back({named.name, fit.name(), column::number(fit.terms), fit.mean_deviance, fit.share,
                            fit.p_value, flag(named.fit->verdict.trusted)});
    }
  }
  return table;
}

}  // namespace rookery
