#include "proxy/objects.hpp"

#include <algorithm>

#include "cache/store/codec.hpp"

namespace formsql::sparql {
namespace {

// An object's view has these rows.
enum ObjectRow : size_t { kObjectType, kObjectViews, kObjectBytes };

/// The view ids in a ticket header. A ticket that is not a number gives 0, which is no view's id.
std::vector<ViewId> views_in(const std::string& tickets) {
    std::vector<ViewId> ids;
    for (const std::string_view ticket : split(tickets, ','))
        ids.push_back(parse_integer(trimmed(ticket)).value_or(0));
    return ids;
}

bool all_fresh(ResultCache& results, const std::vector<ViewId>& ids) {
    return std::all_of(ids.begin(), ids.end(), [&, now = results.now().time](ViewId id) {
        const std::optional<Usage> usage = results.cache().usage(id);
        return usage && usage->expires > now;
    });
}

ServerResponse get_object(ResultCache& results, const CacheSlot& slot) {
    std::vector<ViewId> ids;
    const ViewPtr view = results.find(slot, [&](const View& stored) {
        ids = decode_ids(stored.rows->rows().at(kObjectViews).at(0).text());
        return all_fresh(results, ids);
    });
    if (!view)
        return error_response(404, "there is no such object, or an answer that it was built from has gone");
    for (const ViewId id : ids) results.cache().count_use(id);
    return {view->rows->rows().at(kObjectBytes).at(0).text(), 200,
            view->rows->rows().at(kObjectType).at(0).text()};
}

ServerResponse put_object(ResultCache& results, const CacheSlot& slot, const ServerRequest& request) {
    const std::string tickets = request.header(kTicketHeader);
    if (tickets.empty())
        throw usage_error("ask the object's queries with ticket=true, and send their {} headers with it",
                          kTicketHeader);
    const std::vector<ViewId> ids = views_in(tickets);
    const std::string type =
        request.header("Content-Type").empty() ? "application/octet-stream" : request.header("Content-Type");
    if (all_fresh(results, ids) &&
        results.put(slot, {{type}, {encode_ids(ids)}, {request.body}}, {}, results.now()) != 0)
        return {"", 204, ""};
    return error_response(409,
                          "the object is not kept: an answer that it was built from is outdated or was not "
                          "cached, an update is under way, or it is too large");
}

}  // namespace

ServerResponse serve_object(ResultCache& results, const std::string& context, const std::string& key,
                            const ServerRequest& request) {
    const CacheSlot slot = results.slot_of_object(context, key);
    results.cache().catch_up();
    if (request.method == "GET" || request.method == "HEAD") return get_object(results, slot);
    if (request.method == "PUT") return put_object(results, slot, request);
    if (request.method != "DELETE") return wrong_method(request.path(), "GET, HEAD, PUT, DELETE");
    results.cache().edit([&](const Cache::Editor& editor) {
        for (const ViewPtr& view : editor.overlapping(slot.table->source(), slot.region))
            editor.remove(view->id);
    });
    return {"", 204, ""};
}

}  // namespace formsql::sparql
