#include "document/autosave.hpp"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

#include "document/qt_text.hpp"

namespace rookery::ui {
namespace {

QDir recovery_folder() {
  return {QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery"};
}

QString lock_name(const Path& copy) { return qt_path(copy) + ".lock"; }

}  // namespace

Autosave::Autosave(Document& document)
    : document_(document),
      file_(as_path(recovery_folder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".rookery"))),
      lock_(lock_name(file_)),
      writer_([this](const std::string& message) {
        emit document_.failed("The recovery copy could not be written. " + qt(message));
      }) {
  timer_.setSingleShot(true);
  timer_.setInterval(5000);
  connect(&timer_, &QTimer::timeout, this, &Autosave::write);
  connect(&document, &Document::changed, this, [this](Change change) {
    if (change != Change::focus && change != Change::results) follow();
  });
}

Autosave::~Autosave() { remove(); }

void Autosave::follow() {
  if (!document_.is_modified()) {
    remove();
  } else if (!timer_.isActive()) {
    timer_.start();
  }
}

void Autosave::write() {
  recovery_folder().mkpath(".");
  if (!lock_.isLocked()) lock_.tryLock();
  writer_.start([file = file_, project = document_.project(),
                 fits = document_.fits()](const std::stop_token& /*stop*/) {
    save_work(file, project, fits);
    return Background::Step();
  });
}

void Autosave::take_over(const Path& copy) {
  if (!lock_.isLocked()) lock_.tryLock();
  std::error_code ignored;
  std::filesystem::rename(copy, file_, ignored);
}

void Autosave::remove() {
  timer_.stop();
  if (!lock_.isLocked()) return;
  writer_.abandon();
  writer_.wait();
  discard(file_);
  lock_.unlock();
}

std::vector<Path> Autosave::abandoned() {
  std::vector<Path> copies;
  for (const QFileInfo& entry : recovery_folder().entryInfoList({"*.rookery"}, QDir::Files, QDir::Time)) {
    const Path copy = as_path(entry.filePath());
    QLockFile lock(lock_name(copy));
    lock.setStaleLockTime(0);  // only the death of its owner frees a lock, however old
    if (lock.tryLock()) copies.push_back(copy);
  }
  return copies;
}

void Autosave::discard(const Path& copy) { QFile::remove(qt_path(copy)); }

}  // namespace rookery::ui
