#pragma once

#include <string_view>

namespace rookery {

constexpr std::string_view release = ROOKERY_RELEASE;

}  // namespace rookery
