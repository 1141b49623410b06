formsql_layer(web PUBLIC formsql_capabilities PRIVATE
    Boost::headers CURL::libcurl ICU::i18n ICU::uc PkgConfig::codings PkgConfig::gumbo PkgConfig::httplib
    simdjson::simdjson)
