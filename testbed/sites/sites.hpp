// The testbed's sites with their server, and a temporary folder. Flights, hotels and weather are the
// examples. Tickets serves the tests of types, and has no description among the examples.
#pragma once

#include <atomic>
#include <filesystem>
#include <map>

#include "base/text/units.hpp"
#include "web/server/http_server.hpp"

namespace formsql {

/// The files of examples/sources, by name.
const std::map<std::string_view, std::string_view>& example_descriptions();

/// The response of the sites to a request.
ServerResponse answer_as_sites(const ServerRequest& request);

/// Serves the sites on loopback, and waits for `latency` before each response.
class Sites {
public:
    explicit Sites(Duration latency = {}, int port = 0);

    std::string url() const { return server_.url(); }
    int64_t requests() const { return requests_; }

    /// Writes the sites' descriptions into a folder, with this server's address filled in. Of the files that
    /// are there, it replaces only those that it wrote for another address. Returns the others.
    std::vector<std::filesystem::path> describe_in(const std::filesystem::path& folder) const;

private:
    std::atomic<int64_t> requests_ = 0;
    HttpServer server_;
};

/// A temporary folder. The destructor removes it with all its contents.
class ScratchFolder {
public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

}  // namespace formsql
