#pragma once

#include "table/choices.hpp"

namespace rookery {

/// A question for each number such as −9 or 999 that stands apart from the others of its column, and for each
/// word that recurs among them. Only `rows` are looked at.
std::vector<TableQuestion> questions_about_codes(const Table& table, const Roles& roles,
                                                 const std::vector<std::size_t>& rows,
                                                 const Cells& not_missing);

}  // namespace rookery
