#include "wrappers/description/detail_address.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "web/http/url.hpp"

namespace formsql {

std::string DetailAddress::url_of(const std::string& page_name) const {
    // A server would resolve these in a path, and not look them up.
    const bool is_step = !url.empty() && (page_name == "." || page_name == "..");
    std::optional<std::string> target =
        resolve_url(base, url.empty() ? page_name : replace_all(url, "{}", percent_encoded(page_name)));
    if (!target || is_step) {
        throw source_error(
            "'{}' is no link to an http or https page; take the link out of it with `pattern`, or list it in "
            "`null`",
            abridged(page_name));
    }
    if (std::none_of(origins.begin(), origins.end(),
                     [&](const std::string& named) { return same_site(named, *target); })) {
        throw make_error(ErrorCode::Forbidden,
                         "a row links to {}, an origin that the description does not name; if that is meant, "
                         "add it to `origins` under [detail.COLUMN]",
                         origin_of(*target));
    }
    return std::move(*target);
}

}  // namespace formsql
