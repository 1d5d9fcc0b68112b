#pragma once

#include <variant>

#include "management/results.hpp"
#include "plots/figure.hpp"
#include "table/result_table.hpp"

namespace rookery::ui {

/// Of the text, in pixels at 96 to the inch: what A4 and US Letter both leave between their margins.
constexpr int report_width = 660;

enum class TextKind { section, section_on_new_page, subsection, paragraph, caption, warning };

struct TextBlock {
  TextKind kind;
  std::string text;
};

struct PlotBlock {
  Plot plot;
  int height = 260;
  std::string description;
};

using Block = std::variant<TextBlock, ResultTable, PlotBlock>;

/// The content of the report, whatever it is then written as.
struct Report {
  std::string title;
  std::vector<Block> blocks;
};

/// `results` must hold at least one fit.
Report compose_report(const Project& project, const Results& results, const Problems& problems);

std::vector<const PlotBlock*> plots_in(const Report& report);

}  // namespace rookery::ui
