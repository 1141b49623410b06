formsql_layer(mediator PUBLIC formsql_wrappers PRIVATE Boost::headers)
