#include "pages/classes/matrix_dialog.hpp"

#include <QHeaderView>

#include "document/class_edits.hpp"
#include "document/edits.hpp"
#include "widgets/cell_entry.hpp"
#include "widgets/fields.hpp"

namespace rookery::ui {
namespace {

constexpr int name_column = 0;
constexpr int adult_column = 1;
constexpr int first_rate_column = 2;
constexpr std::array edited_rates{Rate::survival, Rate::advance, Rate::fecundity};

QTableWidgetItem& cell_at(QTableWidget& grid, std::size_t row, int column) {
  if (grid.item(static_cast<int>(row), column) == nullptr)
    grid.setItem(static_cast<int>(row), column, new QTableWidgetItem);
  return *grid.item(static_cast<int>(row), column);
}

}  // namespace

MatrixDialog::MatrixDialog(QWidget* parent, Document& document)
    : QDialog(parent->window()),
      document_(document),
      rates_(new QTableWidget(0, 5)),
      matrix_(new QTableWidget),
      drawing_(new LifeCycleView),
      fault_(new Banner("Matrix problem")) {
  setWindowTitle("Life cycle");
  setAttribute(Qt::WA_DeleteOnClose);
  constexpr std::string_view help =
      "Type a number to fix a rate, a class's name to share its rate, or nothing to estimate it. "
      "Advance is the share of survivors that move on.";
  describe(rates_, "Rates", help);
  rates_->setHorizontalHeaderLabels({"Class", "Breeds", "Survival (s)", "Advance (a)", "Fecundity (f)"});
  rates_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
  describe(matrix_, "Projection matrix",
           "What one animal of a column's class gives to each row's in a step. Double-click an entry to "
           "change its rate.");
  matrix_->setEditTriggers(QAbstractItemView::NoEditTriggers);
  new CellEntry(*rates_, [this](const QModelIndex& cell, const QString& text) {
    if (cell.column() < first_rate_column) return QString();
    Project trial = document_.project();
    const Rate rate = edited_rates.at(static_cast<std::size_t>(cell.column() - first_rate_column));
    return set_rate(trial, rate, static_cast<std::size_t>(cell.row()), text)
               ? QString()
               : number_refusal(text) + " The name of another class that has this rate would do too.";
  });
  connect(rates_, &QTableWidget::itemChanged, this, [this](QTableWidgetItem* item) { take(*item); });
  connect(matrix_, &QTableWidget::cellActivated, this, [this](int row, int column) {
    const int rate =
        row == column + 1 ? 0 : (row == column ? static_cast<int>(column + 1 < matrix_->rowCount()) : 2);
    rates_->setCurrentCell(column, first_rate_column + rate);
    rates_->editItem(rates_->currentItem());
  });
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(drawing_);
  layout->addWidget(make_label(qt(help), Look::hint));
  layout->addWidget(rates_, 1);
  layout->addWidget(make_label("Projection matrix, from column to row", Look::heading));
  layout->addWidget(matrix_, 1);
  layout->addWidget(fault_);
  layout->addLayout(row_of({nullptr, make_button(
                                         "Done", "Changes apply at once, and Undo takes them back.",
                                         [this] { accept(); }, Look::primary)}));
  resize(720, 620);
  refresh();
}

void MatrixDialog::refresh() {
  const ClassRates rates(*document_.focused_model());
  drawing_->show_model(*document_.focused_model());
  show_rates(rates);
  show_matrix(rates);
  const Problems& problems = document_.validation().models[document_.focus().model].problems;
  const auto fault = std::ranges::find(problems, Severity::error, &Problem::severity);
  fault_->say(fault == problems.end() ? "" : fault->text(), Tone::bad);
}

void MatrixDialog::show_rates(const ClassRates& rates) {
  const QSignalBlocker quiet(rates_);
  const structured::Classes& classes = rates.classes();
  const auto allow = [](QTableWidgetItem& item, bool allowed, Qt::ItemFlag action) {
    item.setFlags(allowed ? Qt::ItemIsEnabled | Qt::ItemIsSelectable | action : Qt::ItemFlags());
  };
  rates_->setRowCount(static_cast<int>(classes.size()));
  for (std::size_t i = 0; i < classes.size(); ++i) {
    cell_at(*rates_, i, name_column).setText(qt(classes.names[i]));
    allow(cell_at(*rates_, i, name_column), !classes.are_ages, Qt::ItemIsEditable);
    cell_at(*rates_, i, adult_column).setCheckState(classes.adult[i] ? Qt::Checked : Qt::Unchecked);
    allow(cell_at(*rates_, i, adult_column), !classes.are_ages, Qt::ItemIsUserCheckable);
    int column = first_rate_column;
    for (const Rate rate : edited_rates) {
      QTableWidgetItem& item = cell_at(*rates_, i, column++);
      item.setText(qt(rates.rule(rate, i)));
      allow(item, !rates.parameter(rate, i).empty(), Qt::ItemIsEditable);
    }
  }
}

void MatrixDialog::show_matrix(const ClassRates& rates) {
  QStringList names;
  for (const std::string& name : rates.classes().names) names << qt(name);
  const auto size = static_cast<int>(names.size());
  matrix_->clearContents();
  matrix_->setRowCount(size);
  matrix_->setColumnCount(size);
  matrix_->setHorizontalHeaderLabels(names);
  matrix_->setVerticalHeaderLabels(names);
  for (std::size_t from = 0; from < rates.classes().size(); ++from) {
    for (const std::size_t to : {std::size_t{0}, from, std::min(from + 1, rates.classes().size() - 1)}) {
      const std::string entry = rates.entry(to, from);
      if (entry.empty()) continue;
      QTableWidgetItem& item = cell_at(*matrix_, to, static_cast<int>(from));
      item.setText(qt(entry));
      item.setTextAlignment(Qt::AlignCenter);
      item.setBackground(colours().tint(colours().series[to < from ? 1 : 0], 0.18));
    }
  }
}

bool MatrixDialog::set_rate(Project& project, Rate rate, std::size_t index, const QString& text) const {
  ModelSpec& model = project.models[document_.focus().model];
  const ClassRates rates(model);
  const std::string name = rates.parameter(rate, index);
  const Cells& classes = rates.classes().names;
  const std::string word = text.mid(text.startsWith('=') ? 1 : 0).trimmed().toStdString();
  const auto other = static_cast<std::size_t>(std::ranges::find(classes, word) - classes.begin());
  if (const std::optional<double> value = typed_number(text)) {
    set_entry(model.parameters, name, {Fixed{*value}});
  } else if (other < classes.size() && !contains(Cells{"", name}, rates.parameter(rate, other))) {
    set_entry(model.parameters, name, {SameAs{rates.parameter(rate, other)}});
  } else if (!word.empty() && word != "estimated") {
    return false;
  } else if (rates.rule(rate, index) != "estimated") {
    set_entry(model.parameters, name, {});
  }
  return true;
}

void MatrixDialog::take(const QTableWidgetItem& item) {
  const auto index = static_cast<std::size_t>(item.row());
  const std::size_t model = document_.focus().model;
  Project changed = document_.project();
  bool understood = true;
  if (item.column() == name_column) {
    std::string name = item.text().trimmed().toStdString();
    if (std::get<StageSpec>(changed.models[model].options).two_sexes &&
        name.starts_with(structured::female_prefix))
      name.erase(0, structured::female_prefix.size());
    rename_stage(changed, model, index, name);
  } else if (item.column() == adult_column) {
    std::get<StageSpec>(changed.models[model].options).stages[index].adult = item.checkState() == Qt::Checked;
    drop_lost_parameters(changed, model);
  } else {
    understood =
        set_rate(changed, edited_rates.at(static_cast<std::size_t>(item.column() - first_rate_column)), index,
                 item.text().trimmed());
  }
  const bool sound = structured::classes_in(changed.models[model].options).has_value();
  if (sound) document_.edit("Change the life cycle", [&](Project& project) { project = changed; });
  refresh();
  if (!sound)
    fault_->say(R"(At least one stage must breed, and none can be called "adults" or "young".)", Tone::bad);
  if (!understood) fault_->say("That is neither a number nor another class that has this rate.", Tone::bad);
}

}  // namespace rookery::ui
