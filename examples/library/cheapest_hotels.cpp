// Prints the cheapest hotels at an airport, from the sites of `formsql-testbed site --describe SOURCES`.

#include <formsql/formsql.hpp>
#include <iostream>

int main(int count, char** arguments) {
    if (count != 3) {
        std::cerr << "usage: cheapest_hotels SOURCES AIRPORT\n";
        return 2;
    }
    try {
        formsql::Engine engine({{"sources", arguments[1]}, {"cache", "memory"}});
        for (const std::int64_t stars : {3, 5}) {
            const formsql::Result result = engine.query(
                "SELECT name, price FROM hotels WHERE airport = ? AND stars >= ? ORDER BY price LIMIT 1",
                {arguments[2], stars});
            for (const auto& row : result.rows)
                std::cout << stars << " stars or more: " << std::get<std::string>(row[0]) << '\n';
            std::cout << "requests: " << result.requests << '\n';
        }
    } catch (const formsql::Failure& failure) {
        std::cerr << failure.what() << '\n';
        return failure.code();
    }
}
