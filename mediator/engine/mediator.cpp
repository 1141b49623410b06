#include "mediator/engine/mediator.hpp"

#include "cache/open_store.hpp"

namespace formsql {
namespace {

std::string given_or_variable(const std::string& given, const Variables& variables, const char* name) {
    return given.empty() ? variables(name).value_or("") : given;
}

std::string locate_cache(const MediatorSettings& settings) {
    std::string given = given_or_variable(settings.cache, settings.variables, "FORMSQL_CACHE");
    if (!given.empty()) return given;
    const std::string base = settings.variables("XDG_CACHE_HOME").value_or("");
    const std::string home = settings.variables("HOME").value_or("");
    if (!base.starts_with('/') && home.empty())
        throw local_error("HOME is not set, so say where the cache goes with --cache");
    return (base.starts_with('/') ? base : home + "/.cache") + "/formsql/cache.db";
}

std::unique_ptr<Cache> open_cache(const std::string& where, const MediatorSettings& settings) {
    std::unique_ptr<Policy> policy =
        settings.make_policy ? settings.make_policy() : make_policy(settings.policy);
    if (where == "off") return nullptr;
    const std::string password = settings.variables("FORMSQL_REDIS_PASSWORD").value_or("");
    return std::make_unique<Cache>(open_store(where, password, settings.discards_damage), std::move(policy),
                                   settings.cache_size);
}

std::string named_sources(const MediatorSettings& settings) {
    return given_or_variable(settings.sources, settings.variables, "FORMSQL_SOURCES");
}

}  // namespace

Mediator::Mediator(const MediatorSettings& settings)
    : clock_(settings.clock),
      cache_(open_cache(locate_cache(settings), settings)),
      event_loop_(settings.trace),
      catalog_(named_sources(settings).empty() ? "./sources" : named_sources(settings),
               settings.needs_sources && !named_sources(settings).empty(), settings.variables,
               {cache_.get(), event_loop_, clock_}, settings.rules) {}

int64_t Mediator::invalidate(const std::string& source, const std::optional<std::string>& condition) {
    if (!cache_) return 0;
    // Removing all views of a source needs none of its description's variables. It needs no description at
    // all if the cache knows the name.
    const std::vector<StoredSource> stored =
        condition || catalog_.has(source) ? std::vector<StoredSource>() : cache_->sources();
    if (std::any_of(stored.begin(), stored.end(),
                    [&](const StoredSource& candidate) { return equal_folded(candidate.name, source); }))
        return cache_->invalidate(source, 0, {}, now());
    if (!condition) return cache_->invalidate(catalog_.outline(source).name(), 0, {}, now());
    const Wrapper& wrapper = catalog_.wrapper(source);
    return cache_->invalidate(wrapper.description.name(), wrapper.source.id,
                              read_condition(*condition, wrapper.schema(), false).regions(), now());
}

}  // namespace formsql
