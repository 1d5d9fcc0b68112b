#include "pages/cross_dialog.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "widgets/basics.hpp"

namespace rookery::ui {

CrossDialog::CrossDialog(QWidget* parent, Document& document, Fitter& fitter)
    : QDialog(parent->window()),
      base_(*document.focused_model()),
      dimensions_(dimensions_of(base_, document.validation().models[document.focus().model],
                                document.validation().data)),
      tree_(new QTreeWidget),
      count_(make_label({}, Look::formula)) {
  setWindowTitle("Cross the options");
  setAttribute(Qt::WA_DeleteOnClose);
  describe(tree_, "Options to cross", "Open a heading and tick the options to try under it.");
  tree_->setHeaderHidden(true);
  for (const Dimension& dimension : dimensions_) {
    auto* heading = new QTreeWidgetItem(tree_, {qt(dimension.title)});
    for (const Variant& variant : dimension.variants)
      (new QTreeWidgetItem(heading, {qt(variant.label)}))->setCheckState(0, Qt::Unchecked);
  }
  connect(tree_, &QTreeWidget::itemChanged, this, &CrossDialog::count_models);
  const auto add = [this, &document] {
    document.edit("Add a cross of models", [this](Project& project) { add_cross(project, base_, chosen()); });
    accept();
  };
  add_ = make_button("Add", "Add the models without fitting them.", add);
  add_and_fit_ = make_button(
      "Add and fit", "Add the models, and fit them in turn. The Compare page fills as they finish.",
      [add, &fitter] {
        add();
        fitter.fit_all();
      },
      Look::primary);
  count_->setObjectName("crossed models");
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(make_label(qt(fmt::format("Each combination of the ticked options becomes a copy of {}. "
                                              "What has no tick stays as it is there.",
                                              in_quotes(base_.name))),
                               Look::hint));
  layout->addWidget(tree_, 1);
  layout->addWidget(count_);
  layout->addLayout(
      row_of({nullptr, make_button("Cancel", "Add nothing.", [this] { reject(); }), add_, add_and_fit_}));
  resize(480, 560);
  count_models();
}

std::vector<Dimension> CrossDialog::chosen() const {
  std::vector<Dimension> ticked;
  for (int d = 0; d < tree_->topLevelItemCount(); ++d) {
    const Dimension& all = dimensions_[static_cast<std::size_t>(d)];
    Dimension own{all.title, {}};
    for (int v = 0; v < tree_->topLevelItem(d)->childCount(); ++v) {
      if (tree_->topLevelItem(d)->child(v)->checkState(0) == Qt::Checked)
        own.variants.push_back(all.variants[static_cast<std::size_t>(v)]);
    }
    if (!own.variants.empty()) ticked.push_back(std::move(own));
  }
  return ticked;
}

void CrossDialog::count_models() {
  std::vector<std::string> factors;
  double models = 1;
  for (const Dimension& dimension : chosen()) {
    factors.push_back(std::to_string(dimension.variants.size()));
    models *= static_cast<double>(dimension.variants.size());
  }
  const bool too_many = models > most_crossed_models;
  std::string text = fmt::format("{}{} model{}", factors.size() > 1 ? join(factors, " × ") + " = " : "",
                                 models, models > 1 ? "s" : "");
  if (too_many) text += fmt::format(", but at most {} can be added at once", most_crossed_models);
  count_->setText(factors.empty() ? "Nothing is ticked yet." : qt(text + "."));
  for (QPushButton* button : {add_, add_and_fit_}) button->setEnabled(!factors.empty() && !too_many);
}

}  // namespace rookery::ui
