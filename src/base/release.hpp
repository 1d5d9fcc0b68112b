#pragma once

#include <string_view>

namespace rookery {

constexpr std::string_view release = ROOKERY_RELEASE;
/// It did not put its number on the fits that it saved.
constexpr std::string_view first_release = "0.1.0";

}  // namespace rookery
