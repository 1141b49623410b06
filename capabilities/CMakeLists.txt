formsql_layer(capabilities PUBLIC formsql_base PRIVATE Boost::headers)
