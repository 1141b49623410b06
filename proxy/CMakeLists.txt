formsql_layer(proxy PUBLIC formsql_mediator PRIVATE pugixml::pugixml)
