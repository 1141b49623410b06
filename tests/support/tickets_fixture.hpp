// WithTickets is the fixture of tests on the testbed's site that has booleans, timestamps and money.

#pragma once

#include "tests/support/end_to_end.hpp"

namespace formsql {

constexpr std::string_view kTicketsDescription = R"(
key = ["id"]
[request]
url = "${TESTBED_SITE}/tickets/"
rate = "unlimited"
[results]
format = "json"
rows = "/tickets"
total = "/count"
offset = { field = "offset", size = 25 }
cap = 100
[[column]]
name = "id"
type = "integer"
[[column]]
name = "opened"
type = "timestamp"
format = "%d.%m.%Y %H:%M"
send = "%Y-%m-%d"
zone = "Europe/Oslo"
nullable = false
op = { ">=" = "first_day", "<=" = "last_day" }
[[column]]
name = "changed"
type = "timestamp"
send = "epoch"
op = { ">" = "after", "<" = "before" }
[[column]]
name = "done"
type = "boolean"
op = { "=" = "done" }
[[column]]
name = "urgent"
type = "boolean"
nullable = false
op = { "=" = "urgent" }
codes = { true = "on" }
[[column]]
name = "cost"
type = "real"
send = ","
op = { ">=" = "min_cost" }
)";

class WithTickets : public EndToEnd {
protected:
    WithTickets() {
        describe("tickets", std::string(kTicketsDescription));
        oracle.load(tickets());
    }
};

}  // namespace formsql
