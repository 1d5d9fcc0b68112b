#include "pages/workbook_export.hpp"

#include "document/qt_text.hpp"
#include "output/run_files.hpp"
#include "widgets/dialogs.hpp"

namespace rookery::ui {

void export_workbook(QWidget* parent, const Document& document) {
  const auto current_account = [&document] {
    const std::optional<Account> account = document.account();
    if (!account)
      throw InputError("",
                       "The results are missing, out of date or still being worked out. Fit the models, and "
                       "export when they are done.");
    return *account;
  };
  if (!attempt(parent, "There is no workbook to export yet.", current_account)) return;
  ask_to_save(parent, "Export all tables as a workbook", qt(workbook_name),
              [&document, current_account](const Path& path) {
                // A fit may have ended while the dialog was open.
                const Account account = current_account();
                write_file_atomically(
                    path, results_workbook(account.project, document.results(), account.problems));
              });
}

}  // namespace rookery::ui
