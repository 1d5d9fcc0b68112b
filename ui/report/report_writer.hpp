#pragma once

#include "report/report.hpp"

namespace rookery::ui {

/// Adds blocks to a report, and leaves out those that are empty.
struct ReportWriter {
  Report report;

  void say(TextKind kind, std::string text) {
    if (!text.empty()) report.blocks.emplace_back(TextBlock{kind, std::move(text)});
  }

  void show(Plot plot, int height, const std::string& description) {
    report.blocks.emplace_back(PlotBlock{std::move(plot), height, description});
    say(TextKind::caption, description);
  }

  void show(ResultTable table, std::string description = {}) {
    if (table.rows.empty()) return;
    report.blocks.emplace_back(std::move(table));
    say(TextKind::caption, std::move(description));
  }
};

}  // namespace rookery::ui
