// Recognises, by their usual names, what an API says in its headers and its envelope about further pages and
// about failures.
#pragma once

#include <optional>
#include <vector>

#include "web/http/message.hpp"
#include "wrappers/description/envelope_member.hpp"
#include "wrappers/extract/signs/sign.hpp"

namespace formsql {

std::vector<Sign> signs_in(const Headers& headers);

/// A member that is called just `cursor` may be an echo of the request, so it counts only if `is_unpaged`.
std::vector<Sign> signs_in(const std::vector<EnvelopeMember>& envelope, bool is_unpaged);

/// The site's message, if the envelope reports a failure. A member such as `success: false` may also say that
/// a part of the answer is missing, so it counts only if there are no rows.
std::optional<std::string> failure_in(const std::vector<EnvelopeMember>& envelope, bool has_rows);

/// Whether a member of this name, such as `meta` or `pageInfo`, usually holds what is said about the rows.
bool names_paging_details(std::string_view name);

/// Whether a text that stands for a flag, a cursor or an error means that there is none.
bool means_no(std::string_view text);

}  // namespace formsql
