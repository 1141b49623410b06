#include "tests/support/recipes.hpp"

#include <algorithm>
#include <set>

#include "base/text/files.hpp"
#include "base/text/regex.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

using Lines = std::vector<std::string>;

bool add_header_line(const std::string& line, Headers& headers) {
    static const Regex name(R"(^([A-Za-z][\w-]*): )");
    const std::optional<std::string> found = name.find(line);
    if (found) headers.emplace_back(*found, line.substr(found->size() + 2));
    return found.has_value();
}

void add_http_line(const std::string& line, std::vector<Exchange>& exchanges) {
    const std::string rest = line.substr(std::min<size_t>(2, line.size()));
    if (line.starts_with("> GET ") || line.starts_with("> POST ")) {
        const size_t space = rest.find(' ');
        exchanges.push_back(
            {{rest.substr(0, space), rest.substr(space + 1)}, {.body = {}, .content_type = {}}});
        return;
    }
    Exchange& last = exchanges.at(exchanges.size() - 1);
    if (line.starts_with("> ")) {
        if (!add_header_line(rest, last.request.headers)) last.request.body += rest;
    } else if (line.starts_with("< ")) {
        if (!add_header_line(rest, last.response.headers)) last.response.status = std::stoi(rest);
    } else if (!line.empty()) {
        last.response.body += line + "\n";
    }
}

bool has_open_quote(const std::string& command) {
    return std::count(command.begin(), command.end(), '"') % 2 == 1;
}

void add_block(const std::string& language, const Lines& lines, Recipe& recipe) {
    for (const std::string& line : lines) {
        if (language == "http") {
            add_http_line(line, recipe.exchanges);
        } else if (language == "toml") {
            recipe.files[lines.front().substr(2)] += line + "\n";
        } else if (has_open_quote(recipe.commands)) {
            recipe.commands += line + "\n";
        } else if (line.starts_with("$ ")) {
            recipe.commands += line.substr(2) + "\n";
        } else {
            recipe.output += line + "\n";
        }
    }
}

void read_page_of_recipes(const std::filesystem::path& page, std::vector<Recipe>& recipes) {
    const std::string text = read_text_file(page);
    std::string language;
    Lines block;
    for (const std::string_view line : split(text, '\n')) {
        if (line.starts_with("```")) {
            add_block(language, std::exchange(block, {}), recipes.at(recipes.size() - 1));
            language = line.substr(3);
        } else if (!language.empty()) {
            block.emplace_back(line);
        } else if (line.starts_with("## ")) {
            std::string name = page.stem().string() + std::string(line.substr(2));
            std::replace_if(
                name.begin(), name.end(), [](char c) { return !is_letter(c) && !is_digit(c); }, '_');
            recipes.push_back({name});
        }
    }
}

std::multiset<std::pair<std::string, std::string>> field_set(const std::string& encoded) {
    std::multiset<std::pair<std::string, std::string>> all;
    for (const Field& field : form_decoded(encoded)) all.emplace(field.name, field.value);
    return all;
}

std::string without_white_space(std::string text) {
    std::erase_if(text, is_space);
    return text;
}

}  // namespace

bool Exchange::is_for(const ServerRequest& sent) const {
    const auto query = [](const ServerRequest& of) {
        return of.target.substr(std::min(of.target.find('?'), of.target.size() - 1) + 1);
    };
    const bool has_body =
        request.body.starts_with('{')
            ? without_white_space(request.body) == without_white_space(replace_all(sent.body, "\\n", ""))
            : field_set(request.body) == field_set(sent.body);
    return has_body && request.method == sent.method && request.path() == sent.path() &&
           field_set(query(request)) == field_set(query(sent)) &&
           std::all_of(request.headers.begin(), request.headers.end(),
                       [&](const auto& header) { return sent.header(header.first) == header.second; });
}

std::vector<Recipe> read_recipes(const std::filesystem::path& folder) {
    const std::set<std::filesystem::path> pages(std::filesystem::directory_iterator(folder), {});
    std::vector<Recipe> recipes;
    for (const std::filesystem::path& page : pages) {
        if (page.filename() != "README.md") read_page_of_recipes(page, recipes);
    }
    return recipes;
}

}  // namespace formsql
