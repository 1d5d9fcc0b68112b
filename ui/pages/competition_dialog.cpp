#include "pages/competition_dialog.hpp"

#include <QHeaderView>

#include "base/text.hpp"
#include "widgets/basics.hpp"
#include "widgets/cell_entry.hpp"
#include "widgets/fields.hpp"

namespace rookery::ui {
namespace {

QString weight_refusal(const QModelIndex& cell, const QString& text) {
  const std::optional<double> weight = typed_number(text);
  if (!weight) return number_refusal(text);
  if (cell.row() == cell.column() && *weight <= 0) return "A population's weight on itself must be above 0.";
  return *weight < 0 ? "A weight cannot be below 0." : "";
}

}  // namespace

CompetitionDialog::CompetitionDialog(QWidget* parent, Kind kind, std::vector<std::string> populations,
                                     std::vector<std::vector<double>> weights,
                                     const std::function<void(const Competition&)>& apply)
    : QDialog(parent->window()),
      kind_(kind),
      populations_(std::move(populations)),
      weights_(std::move(weights)),
      grid_(new QTableWidget(static_cast<int>(populations_.size()), static_cast<int>(populations_.size()))) {
  setWindowTitle("Competition");
  setAttribute(Qt::WA_DeleteOnClose);
  const std::string_view help = kind == Kind::neighbours
                                    ? "Tick the pairs that are neighbours. Each population is regulated by "
                                      "its own numbers and its neighbours'."
                                    : "Each cell is how much one animal of the column's population counts "
                                      "towards the density that regulates the row's.";
  describe(grid_, "Competition grid", help);
  QStringList names;
  for (const std::string& name : populations_) names << qt(name);
  grid_->setHorizontalHeaderLabels(names);
  grid_->setVerticalHeaderLabels(names);
  grid_->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
  grid_->horizontalHeader()->setMinimumSectionSize(56);
  grid_->setSelectionMode(QAbstractItemView::SingleSelection);
  for (std::size_t row = 0; row < weights_.size(); ++row) {
    for (std::size_t column = 0; column < weights_.size(); ++column) {
      if (kind == Kind::neighbours)
        weights_[row][column] = weights_[row][column] + weights_[column][row] > 0 ? 1 : 0;
      grid_->setItem(static_cast<int>(row), static_cast<int>(column), new QTableWidgetItem);
      show_cell(row, column);
    }
  }
  new CellEntry(*grid_, weight_refusal);
  connect(grid_, &QTableWidget::itemChanged, this, [this](QTableWidgetItem* item) { take(*item); });
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(make_label(qt(help), Look::hint));
  layout->addWidget(grid_, 1);
  layout->addLayout(
      row_of({nullptr, make_button("Cancel", "Leave the competition as it was.", [this] { reject(); }),
              make_button(
                  "Apply", "Use this grid.",
                  [this, apply] {
                    apply(competition());
                    accept();
                  },
                  Look::primary)}));
  resize(std::clamp(190 + 90 * grid_->columnCount(), 480, 1150),
         std::clamp(160 + 30 * grid_->rowCount(), 280, 660));
}

void CompetitionDialog::show_cell(std::size_t row, std::size_t column) {
  const QSignalBlocker quiet(grid_);
  QTableWidgetItem& item = *grid_->item(static_cast<int>(row), static_cast<int>(column));
  const double weight = weights_[row][column];
  item.setBackground(colours().tint(colours().series.front(), 0.2 * std::min(weight, 1.0)));
  if (kind_ == Kind::matrix) {
    item.setText(qt(exact_text(weight)));
    item.setTextAlignment(Qt::AlignCenter);
    return;
  }
  item.setFlags(row == column ? Qt::NoItemFlags
                              : Qt::ItemIsEnabled | Qt::ItemIsSelectable | Qt::ItemIsUserCheckable);
  item.setCheckState(weight > 0 ? Qt::Checked : Qt::Unchecked);
}

void CompetitionDialog::take(QTableWidgetItem& item) {
  const auto row = static_cast<std::size_t>(item.row());
  const auto column = static_cast<std::size_t>(item.column());
  if (kind_ == Kind::neighbours) {
    weights_[row][column] = weights_[column][row] = item.checkState() == Qt::Checked ? 1 : 0;
    show_cell(static_cast<std::size_t>(item.column()), static_cast<std::size_t>(item.row()));
  } else if (const double weight = typed_number(item.text()).value_or(-1);
             weight > 0 || (weight == 0 && row != column)) {
    weights_[row][column] = weight;
  }
  show_cell(row, column);
}

Competition CompetitionDialog::competition() const {
  Competition pairs;
  for (std::size_t row = 0; kind_ == Kind::neighbours && row < weights_.size(); ++row) {
    for (std::size_t column = row + 1; column < weights_.size(); ++column) {
      if (weights_[row][column] > 0) pairs.neighbours.push_back({populations_[row], populations_[column]});
    }
  }
  // No pair at all would read as competition among all.
  return pairs.neighbours.empty() ? Competition{.matrix = weights_, .order = populations_} : pairs;
}

}  // namespace rookery::ui
