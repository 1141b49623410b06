formsql_layer(wrappers PUBLIC formsql_cache PRIVATE
    Boost::headers CURL::libcurl ICU::i18n ICU::uc PkgConfig::gumbo PkgConfig::httplib PkgConfig::re2 pugixml::pugixml
    simdjson::simdjson tomlplusplus::tomlplusplus)
