#include "wrappers/planning/schedule.hpp"

#include "cache/index/held_views.hpp"
#include "cache/store/codec.hpp"
#include "wrappers/search/search.hpp"
#include "wrappers/site/search_fields.hpp"

namespace formsql {
namespace {

// Room in a URL for the paging field, and for what a form adds that is not known until it is loaded.
constexpr size_t kRoomForPaging = 300;
constexpr size_t kRoomForForm = 1000;

/// Of the columns that take a list, the one for which the searches have the most distinct values.
std::optional<size_t> list_column(const std::vector<NativeQuery>& searches) {
    std::map<size_t, std::set<Value>> values;
    for (const NativeQuery& search : searches) {
        for (const Term& term : search.terms) {
            if (term.op == Operator::In) values[term.column].insert(term.value);
        }
    }
    const auto largest = std::max_element(values.begin(), values.end(), [](const auto& a, const auto& b) {
        return a.second.size() < b.second.size();
    });
    return largest != values.end() ? std::optional(largest->first) : std::nullopt;
}

size_t bytes_without_list(const Description& description, const NativeQuery& search) {
    const RequestSpec& request = description.request;
    const Fields fields = search_fields(description, search.terms);
    return request.url.size() + form_encoded(fields, "UTF-8").size() +
           form_encoded(request.fields, "UTF-8").size() + kRoomForPaging + (request.form ? kRoomForForm : 0);
}

size_t bytes_in_list(const Description& description, const Term& term) {
    const std::string& separator = description.columns[term.column].separator;
    const std::string& name = description.schema[term.column].ops.at(term.op).name;
    return form_encoded(field_text(description, term)).size() +
           (separator.empty() ? form_encoded(name).size() + 2 : form_encoded(separator).size());
}

}  // namespace

std::vector<Term> PlannedSearch::terms() const {
    std::vector<Term> all = natives.front().terms;
    const auto shared = static_cast<ptrdiff_t>(all.size());
    for (size_t i = 1; i < natives.size(); ++i) {
        for (const Term& term : natives[i].terms) {
            if (std::find(all.begin(), all.begin() + shared, term) == all.begin() + shared)
                all.push_back(term);
        }
    }
    return all;
}

std::vector<NativeQuery> without_contained(const Schema& schema, std::vector<NativeQuery> searches) {
    if (searches.size() < 2) return searches;
    // The index holds one view without rows per search, whose id is the search's position.
    HeldViews index(schema);
    std::vector<bool> dropped(searches.size());
    const auto merge_into_other = [&](size_t position, Relation relation) {
        for (const ViewPtr& view : index.find(searches[position].region, relation, 8)) {
            const auto other = static_cast<size_t>(view->id);
            if (other == position || dropped[other]) continue;
            searches[other].filter = searches[other].filter.hull(searches[position].filter);
            return true;
        }
        return false;
    };
    for (size_t i = 0; i < searches.size(); ++i) {
        dropped[i] = merge_into_other(i, Relation::Same);
        if (!dropped[i])
            index.add(std::make_shared<const View>(View{static_cast<ViewId>(i), searches[i].region}));
    }
    for (size_t i = 0; i < searches.size(); ++i)
        dropped[i] = dropped[i] || merge_into_other(i, Relation::Containing);
    std::vector<NativeQuery> kept;
    for (size_t i = 0; i < searches.size(); ++i) {
        if (!dropped[i]) kept.push_back(std::move(searches[i]));
    }
    return kept;
}

std::vector<PlannedSearch> in_batches(const Description& description, std::vector<NativeQuery> searches) {
    struct OpenBatch {
        size_t position;
        size_t bytes;
    };
    const std::optional<size_t> column = list_column(searches);
    // The key is the terms that the searches of a batch share.
    std::map<std::string, OpenBatch> open;
    std::vector<PlannedSearch> batches;
    for (NativeQuery& search : searches) {
        const auto term = std::find_if(search.terms.begin(), search.terms.end(), [&](const Term& candidate) {
            return candidate.op == Operator::In && candidate.column == column;
        });
        if (term != search.terms.end()) {
            Row others;
            for (const Term& other : search.terms) {
                if (&other != &*term)
                    others.insert(others.end(), {static_cast<int64_t>(other.column),
                                                 static_cast<int64_t>(other.op), other.value});
            }
            const auto [batch, is_new] = open.try_emplace(encode_row(others));
            if (!is_new) batch->second.bytes += bytes_in_list(description, *term);
            if (!is_new && batch->second.bytes <= kMaxUrlBytes) {
                batches[batch->second.position].natives.push_back(std::move(search));
                continue;
            }
            batch->second = {batches.size(), bytes_without_list(description, search)};
        }
        batches.push_back({{std::move(search)}});
    }
    return batches;
}

}  // namespace formsql
