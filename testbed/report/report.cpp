#include "testbed/report/report.hpp"

#include "base/text/files.hpp"
#include "base/text/markup.hpp"
#include "testbed/experiments/records.hpp"
#include "testbed/report/figures.hpp"
#include "testbed/report/findings.hpp"

namespace formsql {
namespace {

constexpr std::string_view kHead = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Semantic caching: the experiments</title>
<style>
body { font: 16px/1.5 sans-serif; color: #222; background: #fff; max-width: 1260px; margin: 2em auto; padding: 0 1em }
p { max-width: 50em } svg { max-width: 100%; height: auto } h2 { margin-top: 1.8em }
table { border-collapse: collapse } th, td { padding: .3em 1.2em .3em 0; text-align: left; border-bottom: 1px solid #ddd }
</style></head><body>
<h1>Semantic caching: the experiments</h1>
)";

std::string html_of(const TextTable& table) {
    std::string html = "<table>\n";
    for (const auto& line : table) {
        html += "<tr>";
        for (const std::string& cell : line)
            html += fmt::format("<{0}>{1}</{0}>", &line == &table.front() ? "th" : "td", escape_markup(cell));
        html += "</tr>\n";
    }
    return html + "</table>\n";
}

std::string method(const Study& study) {
    const StudyOptions& options = study.options();
    const std::string site =
        options.sources.empty()
            ? fmt::format("the testbed's site over made-up data, which waits {} before each timed answer",
                          format_duration(options.latency))
            : "its own site";
    return fmt::format(
        "Section 5 of Lee and Chu, \u201CTowards Intelligent Semantic Caching for Web Sources\u201D, redone "
        "on the source {}, asked by HTTP at {}. "
        "Each test set has {} queries, and is drawn with {}. Plots show the mean, and the lowest and highest "
        "seed. "
        "Every answer was checked against the uncached one. The paper gives its plots no figures that could "
        "be set beside ours.",
        study.description().name(), site, options.count, counted(static_cast<size_t>(options.seeds), "seed"));
}

class ReportPage {
public:
    explicit ReportPage(std::filesystem::path folder) : folder_(std::move(folder)) {}

    void section(std::string_view title, std::string_view text, const std::vector<Figure>& figures,
                 const TextTable& table = {}) {
        html_ += fmt::format("<h2>{}</h2>\n<p>{}</p>\n{}", title, escape_markup(text),
                             table.empty() ? "" : html_of(table));
        for (const auto& [name, svg] : figures) {
            write_file(folder_ / (name + ".svg"), svg);
            html_ += svg;
        }
    }

    void finish() const { write_file(folder_ / "report.html", html_ + "</body></html>\n"); }

private:
    std::filesystem::path folder_;
    std::string html_{kHead};
};

}  // namespace

std::string write_report(const Study& study, const std::filesystem::path& folder) {
    TextTable verdicts{{"the paper finds", "reproduced", "measured here"}};
    std::string text;
    for (const auto& [claim, measured, reproduces] : findings_of(study)) {
        verdicts.push_back({claim, reproduces ? "yes" : "no", measured});
        text += fmt::format("{:<3}  {}: {}\n", verdicts.back()[1], claim, measured);
    }
    ReportPage page(folder);
    page.section("Findings", method(study), {}, verdicts);
    page.section("Table II: the query space",
                 "Computed from the domains. Each share of NUM is multiplied by its size.", {},
                 query_space_table(study));
    page.section(
        "Figure 7: access patterns",
        "The first queries of two sets. A mark means that the query has a condition on the attribute.",
        access_patterns(study));
    page.section("Figure 8: three kinds of cache",
                 "Semantic caching is the paper's extended matching, with one best view. Here and below, "
                 "fetching is narrow and the policy is LRU.",
                 caching_figures(study));
    page.section("Figure 9: cache size", "The size counts tuples once, and the views over them.",
                 size_figures(study));
    page.section("Figure 10: LRU and MRU", "On sets ten times as long, in a sliding window.",
                 long_run_figures(study));
    page.section("Table IV: match types", "With an unlimited cache. The paper's last line adds up to 104.8%.",
                 {}, match_type_table(study));
    page.section("Figure 11: knowledge",
                 "Rules are induced from all rows under each mandatory binding, and those that rest on the "
                 "most rows are used. "
                 "The cache is unlimited. A line goes flat where the rules run out.",
                 knowledge_figures(study));
    page.section("Replacement policies",
                 "With all views together, as formsql matches by default, and no rules. The set "
                 "\u201Cpareto\u201D is sem-sem with values by a Pareto distribution "
                 "of shape 0.5; in \u201Cvisits\u201D each query refines or pans the last. The clairvoyant "
                 "policy knows the queries to come.",
                 policy_figures(study), policy_table(study));
    page.finish();
    write_file(folder / "results.csv", records_text(study.outcomes(), "csv"));
    return text;
}

}  // namespace formsql
