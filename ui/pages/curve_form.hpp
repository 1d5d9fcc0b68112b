#pragma once

#include "pages/options_form.hpp"

namespace rookery::ui {

class CurveOptionsForm : public OptionsForm<StockRecruitSpec> {
 public:
  explicit CurveOptionsForm(Document& document);
};

}  // namespace rookery::ui
