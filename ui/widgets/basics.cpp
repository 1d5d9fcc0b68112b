#include "widgets/basics.hpp"

#include <QScrollArea>
#include <QStyle>

namespace rookery::ui {

WrappedLabel::WrappedLabel() {
  setTextFormat(Qt::PlainText);
  setWordWrap(true);
}

void WrappedLabel::show_text(const QString& text) {
  setText(text);
  claim_height();
}

void WrappedLabel::resizeEvent(QResizeEvent* event) {
  QLabel::resizeEvent(event);
  claim_height();
}

void WrappedLabel::claim_height() {
  if (!isVisible()) return;
  setMinimumHeight(0);  // heightForWidth never answers with less than this
  setMinimumHeight(std::max(0, heightForWidth(width())));
}

void set_look(QWidget* widget, Look look) {
  constexpr std::array names{"",        "title",  "hero",    "heading", "hint", "empty",
                             "formula", "banner", "primary", "quiet",   "card"};
  widget->setProperty("role", names.at(static_cast<std::size_t>(look)));
}

void restyle(QWidget* widget, const char* property, const QVariant& value) {
  if (widget->property(property) == value) return;
  widget->setProperty(property, value);
  widget->style()->unpolish(widget);
  widget->style()->polish(widget);
}

void describe(QWidget* widget, const QString& name, std::string_view help) {
  widget->setAccessibleName(name);
  widget->setAccessibleDescription(qt(help));
  widget->setToolTip(as_tip(help));
  widget->setWhatsThis(as_tip(help));
}

QLabel* make_label(const QString& text, Look look) {
  auto* label = new QLabel;
  label->setTextFormat(Qt::PlainText);
  label->setText(text);
  label->setWordWrap(look != Look::title && look != Look::hero && look != Look::ordinary);
  set_look(label, look);
  return label;
}

QPushButton* make_button(const QString& text, std::string_view help, const std::function<void()>& on_click,
                         Look look) {
  auto* button = new QPushButton(text);
  describe(button, text, help);
  set_look(button, look);
  button->setAutoDefault(false);
  QObject::connect(button, &QPushButton::clicked, button, on_click);
  return button;
}

QHBoxLayout* row_of(std::initializer_list<QWidget*> widgets) {
  auto* row = new QHBoxLayout;
  row->setContentsMargins({});
  row->setSpacing(6);
  for (QWidget* widget : widgets) {
    if (widget == nullptr) row->addStretch();
    if (widget != nullptr) row->addWidget(widget);
  }
  return row;
}

QWidget* column_of(std::initializer_list<std::pair<QWidget*, int>> widgets) {
  auto* box = new QWidget;
  auto* column = new QVBoxLayout(box);
  column->setContentsMargins({});
  column->setSpacing(6);
  for (const auto& [widget, stretch] : widgets) {
    if (widget == nullptr) column->addStretch(stretch);
    if (widget != nullptr) column->addWidget(widget, stretch);
  }
  return box;
}

QWidget* scrolling(QWidget* content, int width) {
  auto* area = new QScrollArea;
  content->setContentsMargins(0, 0, 4, 0);
  area->setWidget(content);
  area->setWidgetResizable(true);
  area->setFrameShape(QFrame::NoFrame);
  area->setFocusPolicy(Qt::NoFocus);
  area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  if (width > 0) area->setFixedWidth(width);
  return area;
}

Banner::Banner(const QString& name) {
  setObjectName(name);
  setTextFormat(Qt::PlainText);
  setWordWrap(true);
  setTextInteractionFlags(Qt::TextSelectableByMouse);
  set_look(this, Look::banner);
  hide();
}

void Banner::say(std::string_view sentence, Tone tone) {
  setText(qt(sentence));
  restyle(this, "tone", static_cast<int>(tone));
  setVisible(!sentence.empty());
}

}  // namespace rookery::ui
