formsql_layer(authoring PUBLIC formsql_wrappers PRIVATE pugixml::pugixml)
