#include "authoring/learn/prober.hpp"

#include "wrappers/extract/row_builder.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {
namespace {

constexpr int64_t kMaxRequests = 60;

}  // namespace

Fields with_field(Fields fields, const std::string& name, const std::optional<std::string>& value) {
    if (value) {
        override_fields(fields, {{name, *value}});
    } else {
        std::erase_if(fields, [&](const Field& field) { return field.name == name; });
    }
    return fields;
}

bool Prober::can_spend(int64_t requests) const {
    return client_.requests() + requests <= kMaxRequests;
}

HttpResponse Prober::submit(const Fields& fields) {
    Submission submission = target_.submission;
    for (const Control& control : target_.controls)
        submission.fields = with_field(std::move(submission.fields), control.name, std::nullopt);
    override_fields(submission.fields, fields);
    return client_.load(submission.request());
}

void Prober::renew_form() {
    HttpResponse response = client_.load({target_.submission.page});
    if (std::optional<SearchTarget> fresh = search_target_in(HtmlPage(response), options_))
        target_.submission = std::move(fresh->submission);
}

Sample& Prober::search(const Fields& fields) {
    for (Sample& known : samples_) {
        if (known.follows == nullptr &&
            std::is_permutation(known.sent.begin(), known.sent.end(), fields.begin(), fields.end()))
            return known;
    }
    HttpResponse response = submit(fields);
    if (!target_.form_selector.empty() &&
        (response.status == 403 || response.status == 419 || response.status == 440)) {
        renew_form();
        response = submit(fields);
    }
    samples_.push_back({fields, std::move(response)});
    read(samples_.back());
    return samples_.back();
}

Sample& Prober::follow(const Sample& from, const std::string& url) {
    samples_.push_back({.sent = from.sent, .response = client_.load({url}), .follows = &from});
    read(samples_.back());
    return samples_.back();
}

void Prober::set_layout(ListLayout layout) {
    layout_ = std::move(layout);
    Draft draft{.request = {{"url", toml_text("http://unused/")}},
                .results = {{"format", toml_text(layout_.format)}, {"rows", toml_text(layout_.rows)}},
                .columns = layout_.columns};
    reader_ = parse_description("draft", draft.toml(), "the draft");
    documents_.clear();
    for (Sample& sample : samples_) read(sample);
}

void Prober::read(Sample& sample) const {
    sample.rows.clear();
    if (!reader_ || !sample.response.ok()) return;
    try {
        HttpResponse copy = sample.response;
        documents_[&sample] = reader_->results.format->parse(copy);
        const std::unique_ptr<Document>& document = documents_.at(&sample);
        RowBuilder rows(*reader_);
        document->read_rows(*reader_, rows);
        sample.rows = std::move(rows).finish();
    } catch (const Error&) {
        // The response is not a page of results, so it has no rows.
    }
}

std::optional<std::string> Prober::find(const Sample& sample, const std::string& locator,
                                        bool is_link) const {
    const auto document = documents_.find(&sample);
    if (document == documents_.end() || !document->second) return std::nullopt;
    return find_in_response(
        read_locator(Setting::parse("pick = " + locator, "the draft").at("pick"), *reader_->results.format),
        is_link, sample.response.headers, *document->second);
}

}  // namespace formsql
