# The target for hiredis would bring a macro that the precompiled header does not have.
formsql_layer(cache PUBLIC formsql_capabilities PRIVATE SQLite::SQLite3 ${hiredis_LINK_LIBRARIES})
file(GLOB scripts CONFIGURE_DEPENDS store/redis/*.lua)
formsql_embed(formsql_cache redis_scripts ${scripts})
