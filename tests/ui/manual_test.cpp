#include "window/manual.hpp"

#include <QDir>
#include <QRegularExpression>

#include "document/examples.hpp"
#include "support/testing.hpp"
#include "ui/driver.hpp"

namespace rookery::testing {

TEST_CASE("every link and picture of the manual leads somewhere", "[ui]") {
  const Driver driver;
  ui::Manual manual(nullptr, {});
  const QStringList pages = QDir(":/docs").entryList({"*.md"});
  REQUIRE(pages.size() > 10);
  const std::string contents = contents_of(source_path("docs/README.md"));
  for (const QString& page : pages) {
    CAPTURE(page.toStdString());
    if (page != "README.md") CHECK_THAT(contents, says("(" + page.toStdString()));
    const QString text = ui::qt(contents_of(source_path("docs/" + page.toStdString())));
    for (const QRegularExpressionMatch& match : QRegularExpression(R"(\]\(([^)]+)\))").globalMatch(text)) {
      const QString link = match.captured(1);
      CAPTURE(link.toStdString());
      if (link.contains(".md") || link.startsWith('#')) {
        CHECK(manual.go_to(link.startsWith('#') ? page + link : link));
      } else {
        CHECK(QFile::exists(QDir::cleanPath(":/docs/" + link)));
      }
    }
  }
}

TEST_CASE("the manual is searched from the Help menu, and opens a lab that fits", "[ui]") {
  Driver driver;
  driver.press(QKeySequence("F1"));
  auto& page = driver.find<QTextBrowser>("Manual page");
  driver.type("Find in the manual", "Lab 3");
  QTest::keyClick(&driver.find("Find in the manual"), Qt::Key_Return);
  CHECK(page.textCursor().selectedText() == "Lab 3");
  const ui::Example& lab = ui::teaching_labs().at(GENERATE(as<std::size_t>(), 0, 1, 2));
  emit page.anchorClicked(QUrl("../examples/" + ui::qt(lab.file) + ".rookery"));
  page.window()->close();
  CHECK_THAT(driver.document().project().title, says("simulated"));
  for (const NamedFit& named : results_of(driver.document().project()).fits)
    CHECK(named.fit->verdict.trusted);
}

}  // namespace rookery::testing
