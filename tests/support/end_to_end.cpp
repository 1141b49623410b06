#include "tests/support/end_to_end.hpp"

#include "base/text/files.hpp"

namespace formsql {

EndToEnd::EndToEnd() {
    settings.sources = folder.path() / "sources";
    settings.cache = folder.path() / "cache.db";
    settings.clock = [this] { return now; };
    settings.variables = [this](const std::string& name) {
        return variables.contains(name) ? std::optional(variables.at(name)) : std::nullopt;
    };
    variables["TESTBED_SITE"] = site.url();
    statement_options.query.widen = false;
    statement_options.warn = [this](const std::string& message) { warnings += message + "\n"; };
    std::filesystem::create_directory(settings.sources);
    for (const auto& [name, text] : example_descriptions())
        write_file(settings.sources + "/" + std::string(name), text);
}

void EndToEnd::describe(const std::string& name, const std::string& toml) {
    write_file(settings.sources + "/" + name + ".toml", toml);
    restart();
}

void EndToEnd::edit(const std::string& name, const std::string& old_text, const std::string& new_text) {
    std::string toml = read_text_file(settings.sources + "/" + name + ".toml");
    describe(name, toml.replace(toml.find(old_text), old_text.size(), new_text));
}

void EndToEnd::restart() {
    session_.reset();
    mediator_.reset();
}

Session& EndToEnd::session() {
    if (!session_) {
        mediator_ = std::make_unique<Mediator>(settings);
        session_ = std::make_unique<Session>(*mediator_);
    }
    return *session_;
}

std::vector<Row> EndToEnd::rows(const std::string& statement) {
    RowCollector answer;
    stats = session().run(sql::only_statement(statement), statement_options, answer);
    return answer.rows;
}

int64_t EndToEnd::ask(const std::string& statement, const std::string& meaning) {
    try {
        EXPECT_TRUE(oracle.accepts(meaning.empty() ? statement : meaning, rows(statement)));
    } catch (const Error& error) {
        ADD_FAILURE() << statement << "\n" << error.what();
    }
    return stats.requests;
}

std::string EndToEnd::refused(const std::string& statement, ErrorKind kind,
                              const std::vector<std::string>& words) {
    SCOPED_TRACE(abridged(statement, 300));
    return expect_error(kind, words, [&] { rows(statement); });
}

std::string EndToEnd::explain(const std::string& statement) {
    return session().explain(sql::only_statement(statement), statement_options).text;
}

std::string EndToEnd::match() const {
    std::string names;
    for (size_t i = 0; i < kMatchTypeNames.size(); ++i) {
        for (int64_t count = 0; count < stats.cache_stats.matches.at(i); ++count)
            (names += names.empty() ? "" : " ") += kMatchTypeNames.at(i);
    }
    return names;
}

std::vector<std::string> EndToEnd::sent() {
    std::vector<std::string> targets;
    for (const FakeSite::Entry& entry : site.take_log())
        targets.push_back(entry.request.target +
                          (entry.request.body.empty() ? "" : " " + entry.request.body));
    return targets;
}

std::string EndToEnd::file(const std::string& name, const std::string& content) const {
    write_file(folder.path() / name, content);
    return folder.path() / name;
}

}  // namespace formsql
