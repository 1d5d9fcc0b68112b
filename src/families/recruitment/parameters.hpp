#pragma once

#include "families/recruitment/curves.hpp"
#include "families/recruitment/pairs.hpp"

namespace rookery::recruitment {

/// With their default priors and, for several stocks, their hierarchy.
std::vector<ParameterInfo> curve_parameters(const StockRecruitSpec& spec, const CurveForm& form,
                                            const std::vector<Pairs>& stocks);

}  // namespace rookery::recruitment
