#include "wrappers/source/access_pool.hpp"

#include <set>

#include "base/text/strings.hpp"
#include "web/http/url.hpp"
#include "wrappers/source/shared_rate_limiter.hpp"

namespace formsql {
namespace {

/// A limit that a file states holds for all origins together. The default holds for each of them.
std::string key_of(const SharedLimit& limit, const std::string& origin) {
    return enclosed(limit.file.identity, '"') + (limit.is_default ? origin : "");
}

void add_credentials(const Fields& fields, const Secrets& secrets, std::set<std::string>& parts) {
    for (const Field& field : fields) {
        if (names_a_credential(field.name) || !secrets.may_store(field.value))
            parts.insert("field " + field.name + "=" + field.value);
    }
}

/// Everything by which a site may tell one user from another, and the origins that get to see it.
std::string user_of(const Description& description) {
    std::set<std::string> parts{"login " + description.sharing.login};
    for (const std::string& url : trusted_urls_of(description)) {
        parts.insert("origin " + origin_of(url));
        if (without_credentials(url) != url) parts.insert("user " + url.substr(0, url.find('@')));
        add_credentials(form_decoded(query_of(url)), description.secrets, parts);
        const std::string path = path_of(url);
        for (const std::string_view segment : split(path, '/')) {
            if (!description.secrets.may_store(segment)) parts.insert("path " + std::string(segment));
        }
    }
    for (const auto& [name, value] : description.request.headers) {
        if (!has_word("accept content-type", folded(name)))
            parts.insert("header " + folded(name) + ":" + value);
    }
    add_credentials(description.request.fields, description.secrets, parts);
    std::string user;
    for (const std::string& part : parts) user += enclosed(part, '"') + ",";
    return user;
}

}  // namespace

Channel AccessPool::channel_for(const Description& description) {
    const std::string origin = origin_of(description.request.site_url());
    Coordinator* coordinator = services_.cache != nullptr ? services_.cache->coordinator() : nullptr;
    std::vector<std::shared_ptr<RateLimiter>> limiters;
    // Other workers may refuse a permit that looked free, so they are asked before any local one is taken.
    for (const SharedLimit& rate : description.sharing.rates) {
        // The key is only a name and the origin, because workers with other logins, or with another revision
        // of the description, load the same site.
        if (coordinator != nullptr)
            limiters.push_back(
                make_shared_rate_limiter(*coordinator, make_source_id(rate.file.name, origin), rate.limits));
    }
    for (const SharedLimit& rate : description.sharing.rates) {
        std::shared_ptr<RateLimiter>& limiter = rate_limiters_[key_of(rate, origin)];
        if (!limiter) limiter = make_local_rate_limiter(rate.limits);
        limiters.push_back(limiter);
    }
    Channel channel(description.request.limits, combine_rate_limiters(std::move(limiters)));
    channel.slots.clear();
    for (const SharedLimit& concurrency : description.sharing.concurrencies) {
        std::shared_ptr<Slots>& slots = slots_[key_of(concurrency, origin)];
        if (!slots) slots = std::make_shared<Slots>(Slots{concurrency.limits.concurrency});
        channel.slots.push_back(slots);
    }
    return channel;
}

std::shared_ptr<SiteAccess> AccessPool::access_for(const Description& description) {
    const Sharing& sharing = description.sharing;
    const std::string user = user_of(description);
    std::shared_ptr<SiteState>& state = states_[enclosed(sharing.last_base.identity, '"') + user];
    if (!state) {
        state = std::make_shared<SiteState>();
        state->id = sharing.extends ? make_source_id(sharing.last_base.name, user) : description.id;
    }
    return std::make_shared<SiteAccess>(description, services_.event_loop, services_.cache, services_.clock,
                                        channel_for(description), state);
}

}  // namespace formsql
