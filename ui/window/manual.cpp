#include "window/manual.hpp"

#include <QDesktopServices>
#include <QDir>
#include <QLineEdit>
#include <QRegularExpression>
#include <QTextBlock>
#include <QTextTable>

#include "widgets/basics.hpp"

namespace rookery::ui {
namespace {

constexpr int picture_width = 800;

QString manual_text(const QString& page) {
  QFile file(":/docs/" + page);
  return file.open(QFile::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

/// As GitHub names a heading.
QString anchor_of(const QString& heading) {
  static const QRegularExpression marks(R"([^\w \-])", QRegularExpression::UseUnicodePropertiesOption);
  return heading.toLower().remove(marks).replace(' ', '-');
}

/// Qt's Markdown has no anchors, little spacing, and pictures at their full size.
QStringList dress(QTextDocument& document) {
  QStringList anchors;
  for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
    QTextCursor cursor(block);
    QTextBlockFormat spacing = block.blockFormat();
    if (spacing.headingLevel() > 0) {
      spacing.setTopMargin(spacing.headingLevel() > 1 ? 22 : 0);
      spacing.setBottomMargin(8);
      cursor.setBlockFormat(spacing);
      QTextCharFormat named;
      named.setAnchor(true);
      named.setAnchorNames({anchors.emplace_back(anchor_of(block.text()))});
      cursor.movePosition(QTextCursor::EndOfBlock, QTextCursor::KeepAnchor);
      cursor.mergeCharFormat(named);
    } else if (!block.begin().atEnd() && block.begin().fragment().charFormat().isImageFormat()) {
      spacing.setTopMargin(12);
      spacing.setBottomMargin(12);
      cursor.setBlockFormat(spacing);
      const QTextImageFormat picture = block.begin().fragment().charFormat().toImageFormat();
      const QImage image(":/docs/" + picture.name());
      document.addResource(QTextDocument::ImageResource, picture.name(),
                           image.scaledToWidth(picture_width, Qt::SmoothTransformation));
    }
  }
  for (QTextFrame* frame : document.rootFrame()->childFrames()) {
    auto* table = qobject_cast<QTextTable*>(frame);
    if (table == nullptr) continue;
    QTextTableFormat format = table->format();
    format.setBorderCollapse(true);
    format.setBorder(1);
    format.setBorderBrush(QColor(128, 128, 128, 90));
    format.setCellPadding(5);
    format.setBottomMargin(10);
    table->setFormat(format);
  }
  document.markContentsDirty(0, document.characterCount());
  return anchors;
}

}  // namespace

Manual::Manual(QWidget* parent, std::function<void(const QString&)> open_example)
    : QDialog(parent),
      open_example_(std::move(open_example)),
      page_(new QTextBrowser),
      back_(make_button("Back", "The page before this one.", [this] { go_back(); })) {
  setWindowTitle("Rookery manual");
  setAttribute(Qt::WA_DeleteOnClose);
  describe(page_, "Manual page", "");
  page_->setOpenLinks(false);
  page_->document()->setDocumentMargin(24);
  connect(page_, &QTextBrowser::anchorClicked, this, &Manual::follow);
  auto* search = new QLineEdit;
  search->setPlaceholderText("Find in the manual");
  describe(search, "Find in the manual", "Enter goes to the next place, on this page or another.");
  connect(search, &QLineEdit::returnPressed, this, [this, search] { find_next(search->text()); });
  QPushButton* contents = make_button("Contents", "The list of all pages.", [this] { go_to("README.md"); });
  for (QPushButton* button : {back_, contents}) button->setAutoDefault(false);
  auto* layout = new QVBoxLayout(this);
  layout->addLayout(row_of({back_, contents, nullptr, search}));
  layout->addWidget(page_);
  resize(picture_width + 100, 700);
}

bool Manual::go_to(const QString& link) {
  const QString own = link.section('#', 0, 0);
  const QString file = own.isEmpty() ? visited_.back().section('#', 0, 0) : own;
  const QString anchor = link.section('#', 1);
  const QString text = manual_text(file);
  if (text.isEmpty()) return false;
  visited_.push_back(file + '#' + anchor);
  back_->setEnabled(visited_.size() > 1);
  page_->setMarkdown(text);
  const QStringList anchors = dress(*page_->document());
  page_->scrollToAnchor(anchor);
  return anchor.isEmpty() || anchors.contains(anchor);
}

void Manual::follow(const QUrl& link) {
  if (!link.isRelative()) {
    QDesktopServices::openUrl(link);
  } else if (link.path().endsWith(".rookery")) {
    open_example_(link.path().section("examples/", 1).remove(".rookery"));
  } else {
    go_to(link.toString());
  }
}

void Manual::go_back() {
  visited_.pop_back();
  go_to(visited_.takeLast());
}

void Manual::find_next(const QString& words) {
  if (words.isEmpty() || page_->find(words)) return;
  const QStringList pages = QDir(":/docs").entryList({"*.md"});
  const qsizetype here = pages.indexOf(visited_.back().section('#', 0, 0));
  for (qsizetype step = 1; step <= pages.size(); ++step) {
    const QString& other = pages[(here + step) % pages.size()];
    if (manual_text(other).contains(words, Qt::CaseInsensitive) && go_to(other) && page_->find(words)) return;
  }
}

}  // namespace rookery::ui
