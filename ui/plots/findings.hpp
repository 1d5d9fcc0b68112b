#pragma once

#include "management/results.hpp"
#include "plots/figure.hpp"
#include "table/result_table.hpp"

namespace rookery::ui {

/// A result that only some models have. Any of its parts may be empty.
struct ResultPanel {
  std::string sentence{};
  Plot plot{};
  ResultTable table{};
};

/// One entry of the catalogue from which the Fit page's extra tabs and the report's extra sections are built.
struct FindingView {
  std::string_view title;
  std::string_view caption;
  bool (*applies)(const Assessment& assessment);
  /// `population` is the one in focus, if any.
  ResultPanel (*make)(const Results& results, const Assessment& assessment, const std::string& population);
};

const std::vector<FindingView>& finding_views();

/// Each level of a parameter with its 95% interval; a message if the fit has no levels of it.
Figure forest_figure(const Fit& fit, const std::string& parameter);

}  // namespace rookery::ui
