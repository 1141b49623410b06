formsql_layer(cache PUBLIC formsql_capabilities PRIVATE SQLite::SQLite3 PkgConfig::xxhash)
