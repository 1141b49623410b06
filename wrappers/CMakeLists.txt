formsql_layer(wrappers PUBLIC formsql_cache formsql_web PRIVATE pugixml::pugixml tomlplusplus::tomlplusplus)
