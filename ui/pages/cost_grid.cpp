#include "pages/cost_grid.hpp"

#include <QHeaderView>
#include <QRegularExpression>

#include "base/text.hpp"
#include "document/edits.hpp"
#include "widgets/basics.hpp"
#include "widgets/cell_entry.hpp"
#include "widgets/fields.hpp"

namespace rookery::ui {
namespace {

constexpr int name_row = 0;
constexpr int limit_row = 1;
constexpr int first_action_row = 2;
constexpr int row_height = 27;

std::size_t or_last(int index, std::size_t count) {
  return index >= 0 && static_cast<std::size_t>(index) < count ? static_cast<std::size_t>(index) : count - 1;
}

template <class Value>
void erase_at(std::vector<Value>& values, std::size_t index) {
  if (index < values.size()) values.erase(values.begin() + static_cast<std::ptrdiff_t>(index));
}

}  // namespace

CostGrid::CostGrid(Document& document) : document_(document) {
  setObjectName("decision");
  describe(this, "Cost matrix",
           "Each cell is the cost of taking that row's action when that column's state is true. Type to "
           "change a name, a limit or a cost.");
  horizontalHeader()->hide();
  horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
  horizontalHeader()->setMinimumSectionSize(74);
  verticalHeader()->hide();
  verticalHeader()->setDefaultSectionSize(row_height);
  setSelectionMode(SingleSelection);
  setTabKeyNavigation(false);
  setWordWrap(false);
  new CellEntry(*this, [](const QModelIndex& cell, const QString& text) {
    return cell.row() == name_row || cell.column() == 0 ? QString() : number_refusal(text);
  });
  connect(this, &QTableWidget::itemChanged, this,
          [this](const QTableWidgetItem* changed) { take(*changed); });
}

void CostGrid::refresh() {
  const DecisionSettings& decision = document_.project().decision.value();
  const QSignalBlocker quiet(this);
  setRowCount(first_action_row + static_cast<int>(decision.actions.size()));
  setColumnCount(1 + static_cast<int>(decision.states.size()));
  const auto put = [this](int row, int column, const std::string& text, bool editable) {
    if (item(row, column) == nullptr) setItem(row, column, new QTableWidgetItem);
    QTableWidgetItem& cell = *item(row, column);
    QFont weighted = font();
    weighted.setWeight(editable && (row == name_row || column == 0) ? QFont::DemiBold : QFont::Normal);
    cell.setText(qt(text));
    cell.setFont(weighted);
    cell.setTextAlignment(column == 0 ? Qt::AlignLeft | Qt::AlignVCenter : Qt::AlignCenter);
    cell.setFlags(editable ? Qt::ItemIsEnabled | Qt::ItemIsSelectable | Qt::ItemIsEditable
                           : Qt::ItemIsEnabled);
    cell.setForeground(editable ? colours().text : colours().muted);
    cell.setBackground(row < first_action_row ? colours().tint(colours().text, 0.04) : colours().surface);
  };
  put(name_row, 0, "State", false);
  put(limit_row, 0, "Up to %/yr", false);
  for (std::size_t s = 0; s < decision.states.size(); ++s) {
    const bool limited = s + 1 < decision.states.size();
    put(name_row, static_cast<int>(s) + 1, decision.states[s], true);
    put(limit_row, static_cast<int>(s) + 1,
        !limited ? "any"
                 : (s < decision.trend_limits.size() ? rounded_text(100 * decision.trend_limits[s], 12) : ""),
        limited);
  }
  for (std::size_t a = 0; a < decision.actions.size(); ++a) {
    const auto& [name, costs] = decision.actions[a];
    const int row = first_action_row + static_cast<int>(a);
    put(row, 0, name, true);
    for (std::size_t s = 0; s < decision.states.size(); ++s)
      put(row, static_cast<int>(s) + 1, s < costs.size() ? exact_text(costs[s]) : "", true);
  }
  setFixedHeight(row_height * std::min(rowCount(), 10) + (columnCount() > 4 ? 14 : 3));
}

void CostGrid::edit_decision(const QString& description,
                             const std::function<void(DecisionSettings&)>& change) {
  document_.edit(description, [&](Project& project) {
    DecisionSettings& decision = project.decision.value();
    // A file written by hand may have lists of other lengths than the grid shows.
    decision.states.resize(std::max<std::size_t>(1, decision.states.size()));
    decision.trend_limits.resize(decision.states.size() - 1);
    for (Action& action : decision.actions) action.costs.resize(decision.states.size());
    change(decision);
  });
}

void CostGrid::take(const QTableWidgetItem& item) {
  const std::string text = item.text().trimmed().toStdString();
  const std::optional<double> number = typed_number(item.text());
  const auto state = static_cast<std::size_t>(item.column() - 1);
  const auto action = static_cast<std::size_t>(item.row() - first_action_row);
  edit_decision("Change the decision", [&](DecisionSettings& decision) {
    if (item.row() == name_row) {
      decision.states[state] = text;
    } else if (item.column() == 0) {
      decision.actions[action].name = text;
    } else if (number && item.row() == limit_row) {
      decision.trend_limits[state] = rounded(*number / 100, 15);
    } else if (number) {
      decision.actions[action].costs[state] = *number;
    }
  });
  refresh();
}

void CostGrid::add_state() {
  edit_decision("Add a state", [](DecisionSettings& decision) {
    decision.trend_limits.push_back(
        decision.trend_limits.empty() ? 0 : rounded(decision.trend_limits.back() + 0.03, 12));
    decision.states.push_back(unused_name("new state", decision.states));
    for (Action& action : decision.actions) action.costs.push_back(action.costs.back());
  });
}

void CostGrid::add_action() {
  edit_decision("Add an action", [](DecisionSettings& decision) {
    decision.actions.push_back({unused_name("new action", names_in(decision.actions)),
                                std::vector<double>(decision.states.size(), 1)});
  });
}

void CostGrid::remove_state() {
  edit_decision("Remove a state", [this](DecisionSettings& decision) {
    if (decision.states.size() < 2) return;
    const std::size_t state = or_last(currentColumn() - 1, decision.states.size());
    erase_at(decision.states, state);
    erase_at(decision.trend_limits, std::min(state, decision.trend_limits.size() - 1));
    for (Action& action : decision.actions) erase_at(action.costs, state);
  });
}

void CostGrid::remove_action() {
  edit_decision("Remove an action", [this](DecisionSettings& decision) {
    if (decision.actions.size() > 1)
      erase_at(decision.actions, or_last(currentRow() - first_action_row, decision.actions.size()));
  });
}

void CostGrid::reveal(const Problem& problem) {
  static const QRegularExpression index(R"(\[(\d+)\])");
  const int number = index.match(qt(problem.place)).captured(1).toInt();
  if (problem.place.starts_with("decision.actions")) {
    setCurrentCell(first_action_row + number, problem.place.ends_with("costs") ? 1 : 0);
  } else {
    setCurrentCell(problem.place.starts_with("decision.states") ? name_row : limit_row, 1 + number);
  }
  setFocus();
}

}  // namespace rookery::ui
