#include "mediator/execution/prepare.hpp"

#include "base/sqlite/api.hpp"

#include "mediator/analysis/truth_words.hpp"
#include "mediator/execution/sql_errors.hpp"
#include "mediator/sql/rewrite.hpp"
#include "mediator/sql/sqlite_values.hpp"

namespace formsql {
namespace {

using sql::Kind;
using sql::Token;
using TableNames = std::map<const sql::Node*, std::string>;  // For each item of a FROM that is a source.

constexpr std::string_view kOtherStatements =
    "alter analyze attach begin commit create delete detach drop end explain insert pragma reindex release "
    "replace rollback savepoint update vacuum";

Error not_a_query(const sql::Statement& statement) {
    const bool is_explain = statement.tokens.front().is("explain");
    return statement.error_at(
        statement.text().data(),
        is_explain ? "to see a plan, give the statement alone to `formsql explain`, or to a server's /explain"
                   : "formsql only reads: it runs SELECT, WITH and VALUES");
}

/// Refuses what is not a query, or nests too deep. It must run before SQLite sees the text, since SQLite
/// carries out some statements while it prepares them.
void check_shape(const sql::Statement& statement) {
    if (!statement.tokens.front().is("select") &&
        has_word(kOtherStatements, folded(statement.tokens.front().text)))
        throw not_a_query(statement);
    if (statement.text().find('\0') != std::string_view::npos || statement.text().size() > INT32_MAX)
        throw usage_error("the statement is not text");
    int depth = 0;
    for (const Token& token : statement.tokens) {
        depth += static_cast<int>(token.is("(")) - static_cast<int>(token.is(")"));
        if (depth > kMaxSqlNesting)
            throw statement.error_at(token.text.data(),
                                     fmt::format("brackets nest more than {} deep", kMaxSqlNesting));
    }
}

/// Switches two optimisations of SQLite off or on. In 3.40 they lose rows under a collation, for any table.
/// One makes "a = b AND b COLLATE NOCASE = 'x'" test a = 'x', and the other hashes texts as if RTRIM did not
/// exist. No pragma controls them. A version with other numbers for them would at worst plan less well.
void avoid_collation_faults(sqlite3* connection, bool avoid) {
    constexpr unsigned kTransitiveConstraints = 0x80;
    constexpr unsigned kBloomFilter = 0x80000;
    sqlite3_test_control(SQLITE_TESTCTRL_OPTIMIZATIONS, connection,
                         avoid ? kTransitiveConstraints | kBloomFilter : 0U);
}

/// A bound of "now" on such a source would move with each pass, and each pass would need another search.
bool takes_timestamps(const Reference& reference) {
    const std::vector<Column>& columns = reference.schema->columns();
    return std::any_of(columns.begin(), columns.end(), [](const Column& column) {
        return column.type == Type::Timestamp && !column.ops.empty();
    });
}

class Preparer {
public:
    Preparer(sqlite3* connection, SourceTables& tables, const sql::Statement& statement,
             const Parameters& parameters)
        : connection_(connection),
          tables_(tables),
          original_(statement),
          parameters_(parameters),
          tokens_(&statement.tokens) {}

    Prepared prepare() && {
        check_shape(original_);
        tables_.reset();
        parse();
        if (tree_) {
            analyse_tree();
        } else {
            tables_.hazards.add_possible(*tokens_);
            tables_.has_collations = has_token("collate");
        }
        avoid_collation_faults(connection_, !tree_ || tables_.has_collations);
        if (!edits_.empty() || !unchained_.empty()) check_as_written();
        compile_edited();
        if (sqlite3_stmt_readonly(result_.statement.get()) == 0) throw not_a_query(original_);
        if (result_.columns.empty()) take_column_names(result_.statement.get());
        bind_parameters();
        result_.is_repeatable = !is_random() && !(sends_timestamps_ && reads_time_of_day(*tokens_));
        return std::move(result_);
    }

private:
    void parse() {
        tree_ = sql::parse_query(*tokens_);
        if (std::optional<std::string> text = tree_ ? sql::without_chains(*tree_->root) : std::nullopt) {
            unchained_ = std::move(*text);
            unchained_tokens_ = sql::tokenise(unchained_);
            tokens_ = &unchained_tokens_;
            tree_ = sql::parse_query(*tokens_);
        }
        if (const Token* chain = tree_ || !unchained_.empty() ? nullptr : sql::possible_chain(*tokens_)) {
            check_as_written();
            throw original_.error_at(
                chain->text.data(),
                "a chain of comparisons cannot be read in this statement; write it with AND");
        }
    }

    bool has_token(std::string_view word) const {
        return std::any_of(tokens_->begin(), tokens_->end(),
                           [&](const Token& token) { return token.is(word); });
    }

    void analyse_tree() {
        const sql::Node& root = *tree_->root;
        const Constants constants(connection_, *tokens_, parameters_,
                                  has_truth_words(root, tables_.schemas(), connection_));
        Analysis analysis = analyse(root, tables_.schemas(), constants);
        result_.stops_after = analysis.stops_after;
        sends_timestamps_ =
            std::any_of(analysis.references.begin(), analysis.references.end(), takes_timestamps);
        const bool is_plain = has_no_hazard(root, analysis);
        const Lineages lineages =
            is_plain ? Lineages() : trace_lineages(root, tables_.schemas(), connection_);
        // A mention of a source that the analysis does not cover keeps the unrestricted table of that name.
        const TableNames names =
            restrict_tables(analysis, lineages.sources.size() > analysis.references.size());
        if (is_plain) return;
        inline_ctes_over_details(root, analysis);
        tables_.has_collations = lineages.has_collations();
        remedy(find_hazards(root, lineages), names);
    }

    /// SQLite stores a WITH table that is used twice, and so reads columns that the statement may not need.
    void inline_ctes_over_details(const sql::Node& root, const Analysis& analysis) {
        const auto has_details = [](const Reference& reference) {
            const std::vector<Column>& columns = reference.schema->columns();
            return std::any_of(columns.begin(), columns.end(), std::mem_fn(&Column::is_detail));
        };
        inlines_ctes_ =
            std::any_of(analysis.references.begin(), analysis.references.end(), has_details) && !is_random();
        if (!inlines_ctes_) return;
        for (sql::Edit& edit : sql::inlining_ctes(root)) edits_.push_back(std::move(edit));
    }

    bool is_random() const { return has_token("random") || has_token("randomblob"); }

    /// Gives each reference a table of its own. Returns their names.
    TableNames restrict_tables(Analysis& analysis, bool spares_first_copy) {
        TableNames names;
        std::map<const Schema*, size_t> copies;
        for (Reference& reference : analysis.references) {
            const size_t copy = copies[reference.schema]++ + static_cast<size_t>(spares_first_copy);
            SourceTable& table = tables_.table(reference.schema->name(), copy);
            table.reference.restriction = std::move(reference.restriction);
            names.emplace(reference.item, table.name);
            if (copy == 0) continue;
            const std::string_view name = reference.item->child(Kind::Table)->tokens.back().text;
            const bool has_alias = reference.item->child(Kind::Alias) != nullptr;
            edits_.push_back({name, " " + enclosed(table.name, '"') +
                                        (has_alias ? "" : " AS " + std::string(name)) + " "});
        }
        return names;
    }

    /// Rewrites the conditions that have a remedy, and tells the tables of the other hazards.
    void remedy(const std::vector<HazardSite>& sites, const TableNames& names) {
        std::vector<std::pair<const sql::Node*, sql::Wrapping>> wrapped;
        for (const HazardSite& site : sites) {
            if (site.remedy) {
                wrapped.emplace_back(site.condition, *site.remedy);
                continue;
            }
            for (const ColumnOrigin& origin : site.columns) {
                const auto name = names.find(origin.item);
                tables_.hazards.add(site.hazard, name != names.end() ? name->second : origin.schema->name(),
                                    origin.column().name);
            }
        }
        for (sql::Edit& edit : sql::wrapping(wrapped)) edits_.push_back(std::move(edit));
    }

    /// Compiles `text`. Returns null if SQLite refuses it, and rethrows what a virtual table threw.
    SqliteStatement compile(std::string_view text) const {
        SqliteStatement statement = try_prepare(connection_, text);
        if (!statement && tables_.failure) std::rethrow_exception(tables_.failure);
        return statement;
    }

    /// Compiles with every plan accepted, so that only a mistake in the SQL itself can fail.
    SqliteStatement compile_permissively(std::string_view text) const {
        tables_.permissive = true;
        SqliteStatement statement = compile(text);
        tables_.permissive = false;
        return statement;
    }

    /// Takes errors and column names from the user's text, before any rewriting.
    void check_as_written() {
        const SqliteStatement statement = compile_permissively(original_.text());
        if (!statement) throw sql_error(connection_, original_, tables_.catalog(), true);
        take_column_names(statement.get());
    }

    void compile_edited() {
        const std::string_view text = sql::text_of(tokens_->front(), tokens_->back());
        const std::string edited = edits_.empty() ? "" : sql::edited(text, edits_);
        const std::string_view to_run = edits_.empty() ? text : edited;
        result_.statement = compile(to_run);
        if (result_.statement) return;

        // SQLite has no error code for "no plan was accepted". That is the cause if the statement compiles
        // once every plan is accepted.
        const std::optional<Error> refusal = tables_.refusal();
        if (!refusal || !compile_permissively(to_run))
            throw sql_error(connection_, original_, tables_.catalog(), edits_.empty() && unchained_.empty());
        result_.statement = compile_with_more_conditions(text);
        if (!result_.statement) throw Error(*refusal);
    }

    /// Tries the rewrites that bring more conditions to the scans, which may bind what the forms need.
    SqliteStatement compile_with_more_conditions(std::string_view text) const {
        if (!tree_) return nullptr;
        std::vector<sql::Edit> edits =
            inlines_ctes_ ? std::vector<sql::Edit>() : sql::inlining_ctes(*tree_->root);
        for (sql::Edit& edit : sql::keeping_false_conjunctions(*tree_->root))
            edits.push_back(std::move(edit));
        if (edits.empty()) return nullptr;
        edits.insert(edits.end(), edits_.begin(), edits_.end());
        return compile(sql::edited(text, edits));
    }

    void take_column_names(sqlite3_stmt* statement) {
        result_.columns.reserve(static_cast<size_t>(sqlite3_column_count(statement)));
        for (int i = 0; i < sqlite3_column_count(statement); ++i)
            result_.columns.emplace_back(sqlite3_column_name(statement, i));
    }

    void bind_parameters() const {
        sqlite3_stmt* statement = result_.statement.get();
        const int count = sqlite3_bind_parameter_count(statement);
        if (std::ssize(parameters_.positional) > count)
            throw usage_error("the statement has {}, and {} values were given",
                              counted(static_cast<size_t>(count), "parameter"),
                              parameters_.positional.size());
        for (int i = 1; i <= count; ++i) {
            const char* name = sqlite3_bind_parameter_name(statement, i);
            const Value* value = parameters_.find(name != nullptr ? name : "", static_cast<size_t>(i));
            if (value == nullptr)
                throw usage_error("the parameter {} has no value",
                                  name != nullptr ? name : std::to_string(i));
            if (bind_value(statement, i, *value) != SQLITE_OK)
                throw usage_error("parameter {}: {}", i, sqlite3_errmsg(connection_));
        }
    }

    sqlite3* connection_;
    SourceTables& tables_;
    const sql::Statement& original_;
    const Parameters& parameters_;
    const sql::Tokens* tokens_;  // The original tokens, or `unchained_tokens_` if chains were rewritten.
    std::string unchained_;
    sql::Tokens unchained_tokens_;
    std::optional<sql::Tree> tree_;
    std::vector<sql::Edit> edits_;
    bool inlines_ctes_ = false;
    Prepared result_;
    bool sends_timestamps_ = true;  // It is assumed of a statement beyond the grammar.
};

}  // namespace

Prepared prepare(sqlite3* connection, SourceTables& tables, const sql::Statement& statement,
                 const Parameters& parameters) {
    return Preparer(connection, tables, statement, parameters).prepare();
}

}  // namespace formsql
