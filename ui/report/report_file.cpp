#include "report/report_file.hpp"

#include <QAbstractTextDocumentLayout>
#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QTextBlock>
#include <QTextFrame>

#include "base/text.hpp"
#include "document/qt_text.hpp"
#include "plots/canvas.hpp"

namespace rookery::ui {
namespace {

/// Only what both browsers and QTextDocument understand.
constexpr const char* style = R"(
body { font-family: Inter, 'Segoe UI', Helvetica, sans-serif; font-size: 13px; color: #1b2530; }
.title { font-size: 23px; font-weight: 600; margin-top: 0px; margin-bottom: 8px; }
h2 { color: #0b6ba8; font-weight: 600; margin-top: 18px; margin-bottom: 6px; }
h4 { font-weight: 600; margin-top: 14px; margin-bottom: 4px; }
p { margin-top: 5px; margin-bottom: 5px; }
.caption { font-size: 11px; color: #5c6875; margin-top: 3px; margin-bottom: 10px; }
table { border-collapse: collapse; margin-top: 6px; }
th { font-size: 11px; font-weight: 600; color: #5c6875; border-bottom: 1px solid #9aa6b2; padding: 3px 6px; }
td { font-size: 12px; border-bottom: 1px solid #e1e5e9; padding: 3px 6px; }
.apart { padding-left: 20px; }
table.wide td, table.wide th { font-size: 10px; padding: 3px 4px; }
td.warning { background-color: #fbe9e4; border-bottom: none; padding: 5px 9px; }
)";

QString escaped(std::string_view text) { return qt(text).toHtmlEscaped().replace('\n', "<br>"); }

QString html_of(const TextBlock& block) {
  constexpr std::array<const char*, 6> patterns{
      "<h2>%1</h2>",
      "<h2 style=\"page-break-before: always\">%1</h2>",
      "<h4>%1</h4>",
      "<p>%1</p>",
      "<p class=\"caption\">%1</p>",
      R"(<table width="100%"><tr><td class="warning"><b>Warning.</b> %1</td></tr></table>)"};
  return QString(patterns.at(static_cast<std::size_t>(block.kind))).arg(escaped(block.text));
}

QString html_of(const ResultTable& table) {
  const auto is_number = [&](std::size_t column) {
    return std::holds_alternative<double>(table.rows.front()[column]);
  };
  const bool is_wide = table.columns.size() > 7;
  const auto placing = [&](std::size_t column) -> QString {
    if (is_number(column)) return R"(align="right")";
    return !is_wide && column > 0 && is_number(column - 1) ? R"(align="left" class="apart")"
                                                           : R"(align="left")";
  };
  const std::map<std::string, QString> grade_colours{
      {"Pass", "#dcf0e8"}, {"Caution", "#fbeed5"}, {"Fail", "#f7d9d1"}};
  QString html =
      QString(R"(<table width="100%" cellspacing="0"%1><thead><tr>)").arg(is_wide ? R"( class="wide")" : "");
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    html += QString(R"(<th %1 valign="bottom">%2</th>)")
                .arg(placing(column), escaped(table.columns[column].label));
  }
  html += "</tr></thead>";
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    html += "<tr>";
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
      const std::string text = table.shown(row, column);
      const bool graded = table.columns[column].name == "result" && grade_colours.contains(text);
      html += QString(R"(<td %1 valign="top"%2>%3</td>)")
                  .arg(placing(column), graded ? " bgcolor=\"" + grade_colours.at(text) + "\"" : "",
                       text.size() <= 14 ? escaped(text).replace(' ', "&nbsp;") : escaped(text));
    }
    html += "</tr>";
  }
  return html + "</table>";
}

/// `source_of` gives the address of the report's nth picture.
QString html_of(const Report& report, const QString& more_style,
                const std::function<QString(std::size_t)>& source_of) {
  QString html =
      QString(
          R"(<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>%1</title><style>%2%3</style></head><body><p class="title">%1</p>)")
          .arg(escaped(report.title), style, more_style);
  std::size_t pictures = 0;
  for (const Block& block : report.blocks) {
    if (const auto* text = std::get_if<TextBlock>(&block)) html += html_of(*text);
    if (const auto* table = std::get_if<ResultTable>(&block)) html += html_of(*table);
    if (const auto* plot = std::get_if<PlotBlock>(&block)) {
      html += QString(R"(<p><img width="%1" height="%2" alt="%3" src="%4"></p>)")
                  .arg(QString::number(report_width - 2), QString::number(plot->height),
                       qt(plot->description).toHtmlEscaped(), source_of(pictures++));
    }
    html += '\n';
  }
  return html + "</body></html>\n";
}

bool is_heading(const QTextFrame::iterator& item) {
  return item.currentBlock().isValid() && item.currentBlock().blockFormat().headingLevel() > 0;
}

/// The document keeps no class names, so a caption is known by the margin that the style gives it alone.
bool is_caption(const QTextFrame::iterator& item) {
  return !item.atEnd() && item.currentBlock().isValid() &&
         item.currentBlock().blockFormat().bottomMargin() == 10;
}

/// Qt would leave a heading at the foot of a page, part a figure from its caption, or cut a short table in
/// two.
void keep_together(QTextDocument& document) {
  const QAbstractTextDocumentLayout& layout = *document.documentLayout();
  const double height = document.pageSize().height();
  std::optional<QTextFrame::iterator> start;
  for (QTextFrame::iterator item = document.rootFrame()->begin(); !item.atEnd(); ++item) {
    const auto bounds = [&](const QTextFrame::iterator& at) {
      return at.currentFrame() != nullptr ? layout.frameBoundingRect(at.currentFrame())
                                          : layout.blockBoundingRect(at.currentBlock());
    };
    if (item.currentFrame() == nullptr && item.currentBlock().length() <= 1) continue;
    if (!start) start = item;
    QTextFrame::iterator next = item;
    ++next;
    if (is_heading(item) || (is_caption(next) && !is_caption(item))) continue;

    const double top = bounds(*start).top();
    const double bottom = bounds(item).bottom();
    if (std::floor(top / height) != std::floor((bottom - 1) / height) &&
        std::fmod(top, height) > 0.3 * height) {
      if (QTextFrame* table = start->currentFrame()) {
        QTextFrameFormat format = table->frameFormat();
        format.setPageBreakPolicy(QTextFormat::PageBreak_AlwaysBefore);
        table->setFrameFormat(format);
      } else {
        QTextBlockFormat format;
        format.setPageBreakPolicy(QTextFormat::PageBreak_AlwaysBefore);
        QTextCursor(start->currentBlock()).mergeBlockFormat(format);
      }
    }
    start.reset();
  }
}

QByteArray pdf_of(const Report& report, const std::vector<QImage>& pictures) {
  constexpr QSizeF text_area(report_width, 985);
  QBuffer buffer;
  buffer.open(QBuffer::WriteOnly);
  QPdfWriter pdf(&buffer);
  pdf.setTitle(qt(report.title));
  pdf.setCreator("Rookery");
  pdf.setPageSize(QPageSize(QPageSize::A4));
  pdf.setPageMargins({});
  pdf.setResolution(96);
  QTextDocument document;
  document.documentLayout()->setPaintDevice(&pdf);
  document.setUseDesignMetrics(true);
  fill_document(document, report, pictures);
  document.setPageSize(text_area);
  keep_together(document);

  QPainter painter(&pdf);
  painter.setRenderHint(QPainter::LosslessImageRendering);
  QFont small = document.defaultFont();
  small.setPixelSize(10);
  for (int page = 0; page < document.pageCount(); ++page) {
    if (page > 0) pdf.newPage();
    painter.resetTransform();
    painter.translate((pdf.width() - report_width) / 2.0, 60);
    painter.setFont(small);
    painter.setPen(colours_of(Theme::light).muted);
    const QRectF footer(0, text_area.height() + 20, report_width, 20);
    painter.drawText(footer, Qt::AlignLeft,
                     painter.fontMetrics().elidedText(qt(report.title), Qt::ElideRight, report_width - 100));
    painter.drawText(footer, Qt::AlignRight, QString("%1 of %2").arg(page + 1).arg(document.pageCount()));
    painter.translate(0, -page * text_area.height());
    document.drawContents(&painter, QRectF({0, page * text_area.height()}, text_area));
  }
  painter.end();
  return buffer.data();
}

QString data_address(const QImage& picture) {
  QBuffer buffer;
  buffer.open(QBuffer::WriteOnly);
  picture.save(&buffer, "PNG");
  return "data:image/png;base64," + QString::fromLatin1(buffer.data().toBase64());
}

}  // namespace

QImage picture_of(const PlotBlock& block, double scale) {
  Canvas canvas(nullptr);
  canvas.draw(block.plot, colours_of(Theme::light));
  return canvas.image({report_width - 2, block.height}, scale).convertToFormat(QImage::Format_RGB32);
}

void fill_document(QTextDocument& document, const Report& report, const std::vector<QImage>& pictures) {
  const auto address = [](std::size_t i) { return QString("plot:%1").arg(i); };
  document.clear();
  document.setDocumentMargin(0);
  // By default a narrow column would break a word, or a number, in two.
  QTextOption option;
  option.setWrapMode(QTextOption::WordWrap);
  document.setDefaultTextOption(option);
  for (std::size_t i = 0; i < pictures.size(); ++i)
    document.addResource(QTextDocument::ImageResource, address(i), pictures[i]);
  document.setHtml(html_of(report, {}, address));
}

void write_report(const Path& path, const Report& report) {
  const bool as_pdf = ascii_lower(to_utf8(path.extension())) == ".pdf";
  std::vector<QImage> pictures;
  for (const PlotBlock* plot : plots_in(report)) pictures.push_back(picture_of(*plot, as_pdf ? 3 : 2));
  const QString for_browsers = QString("body { max-width: %1px; margin: 2em auto; }").arg(report_width);
  const QByteArray bytes =
      as_pdf
          ? pdf_of(report, pictures)
          : html_of(report, for_browsers, [&](std::size_t i) { return data_address(pictures[i]); }).toUtf8();
  write_file_atomically(path, bytes.toStdString());
}

}  // namespace rookery::ui
