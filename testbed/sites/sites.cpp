#include "testbed/sites/sites.hpp"

#include <thread>

#include "base/error.hpp"
#include "base/system.hpp"
#include "base/text/files.hpp"
#include "base/text/markup.hpp"
#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "testbed/sites/search_form.hpp"

namespace formsql {

ServerResponse answer_as_sites(const ServerRequest& request) {
    const std::string path = request.path();
    try {
        if (path.starts_with("/flights/")) return flights_site(request);
        if (path.starts_with("/hotels/")) return hotels_site(request);
        if (path.starts_with("/weather/")) return weather_site(request);
        if (path.starts_with("/tickets/")) return tickets_site(request);
    } catch (const Error& error) {
        return {html_document("That search will not do", escape_markup(error.what())), 400};
    }
    return {
        html_document(
            "The formsql testbed",
            R"(<p>Made-up <a href="/flights/">flights</a>, <a href="/hotels/">hotels</a> and <a href="/weather/">weather</a>.</p>)"),
        path == "/" ? 200 : 404};
}

Sites::Sites(Duration latency, int port)
    : server_({.port = port, .compresses = true}, [this, latency](const ServerRequest& request) {
          ++requests_;
          std::this_thread::sleep_for(latency);
          return answer_as_sites(request);
      }) {}

std::vector<std::filesystem::path> Sites::describe_in(const std::filesystem::path& folder) const {
    static const Regex address(R"(http://127\.0\.0\.1:\d+)");
    std::error_code ignored;  // If this fails, writing the files reports why.
    std::filesystem::create_directories(folder, ignored);
    std::vector<std::filesystem::path> kept;
    for (const auto& [name, example] : example_descriptions()) {
        const auto at = [text = example](const std::string& site) {
            return replace_all(text, "${TESTBED_SITE}", site);
        };
        const std::filesystem::path file = folder / name;
        const std::string present = std::filesystem::exists(file, ignored) ? read_text_file(file) : "";
        if (present.empty() || present == at(address.find(present).value_or(""))) {
            write_file(file, at(url()));
        } else {
            kept.push_back(file);
        }
    }
    return kept;
}

ScratchFolder::ScratchFolder() {
    std::string pattern = std::filesystem::temp_directory_path() / "formsql-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) throw local_error("cannot make {}: {}", pattern, errno_text());
    path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

}  // namespace formsql
