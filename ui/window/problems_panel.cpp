#include "window/problems_panel.hpp"

#include <QRegularExpression>

#include <utility>

#include "base/text.hpp"
#include "document/edits.hpp"
#include "widgets/basics.hpp"

namespace rookery::ui {

std::optional<std::size_t> index_in(const std::string& place, const QString& list) {
  const QRegularExpressionMatch match =
      QRegularExpression("^" + QRegularExpression::escape(list) + R"(\[(\d+)\])").match(qt(place));
  return match.hasMatch() ? std::optional<std::size_t>(match.captured(1).toULongLong()) : std::nullopt;
}

ProblemsPanel::ProblemsPanel(Document& document, const std::function<void(const Problem&)>& jump)
    : document_(document),
      button_(make_button(
          "No problems", "Show or hide the list of problems and notes.", [this] { toggle(); }, Look::quiet)) {
  setObjectName("problems");
  describe(this, "Problems", "Click a problem to go to the field or cell that it is about.");
  setWordWrap(true);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setFixedHeight(78);
  hide();
  const auto go = [this, jump](const QListWidgetItem* chosen) {
    jump(Problem(problems_.at(static_cast<std::size_t>(row(chosen)))));
  };
  connect(this, &QListWidget::itemClicked, this, go);
  connect(this, &QListWidget::itemActivated, this, go);
  connect(&document, &Document::changed, this, [this](Change change) {
    if (change == Change::opened || change == Change::project || change == Change::focus) refresh();
  });
}

QString ProblemsPanel::place_in_words(const Problem& problem) const {
  const std::vector<ModelSpec>& models = document_.project().models;
  const std::optional<std::size_t> model = index_in(problem.place, "models");
  static const QRegularExpression project_key(
      R"(^(data\.(columns|where|exclude|file|time_step)|models|sampler|projection|decision|advice|checks|results)\b(?!\.(csv|txt|xls|ods)))");
  static const QRegularExpression index(R"(\[\d+\])");
  if (problem.cell || !project_key.match(qt(problem.place)).hasMatch()) return qt(problem.place);
  if (!model || *model >= models.size())
    return as_sentence(problem.place)
        .remove(index)
        .replace("where", "filter")
        .replace('.', ", ")
        .replace('_', ' ');
  return qt("Model " + in_quotes(models[*model].name) + ", ") +
         qt(problem.place).section('.', -1).replace('_', ' ');
}

void ProblemsPanel::refresh() {
  // Nothing is wrong with a sheet that has not been typed in yet.
  Problems found = is_blank_sheet(document_.project()) ? Problems{} : document_.problems();
  for (Problem& problem : found) {
    if (problem.place == "models" && document_.project().models.empty())
      problem = {Severity::note, "models", "none is chosen yet; fitting adds the usual candidates."};
  }
  std::ranges::stable_sort(found, std::greater{}, &Problem::severity);
  if (found != problems_) clear();
  problems_ = std::move(found);
  constexpr std::array<const char*, 3> kinds{"Note", "Warning", "Error"};
  std::array<std::size_t, 3> counts{};
  for (int i = 0; const Problem& problem : problems_) {
    const auto kind = static_cast<std::size_t>(problem.severity);
    ++counts.at(kind);
    if (i == count()) addItem("");
    item(i)->setText(QString("%1 · %2%3")
                         .arg(kinds.at(kind), problem.place.empty() ? "" : place_in_words(problem) + ": ",
                              without_flags(problem.message)));
    item(i++)->setForeground(std::array{colours().muted, colours().caution, colours().bad}.at(kind));
  }
  std::vector<std::string> parts;
  for (std::size_t kind = counts.size(); kind-- > 0;) {
    if (counts.at(kind) > 0) parts.push_back(counted(counts.at(kind), ascii_lower(kinds.at(kind))));
  }
  button_->setText(parts.empty() ? "No problems" : qt(join(parts, ", ")));
  const bool serious = counts[1] + counts[2] > 0;
  if (std::exchange(was_serious_, serious) != serious) setVisible(serious);
}

}  // namespace rookery::ui
