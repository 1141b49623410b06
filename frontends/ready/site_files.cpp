#include "frontends/ready/site_files.hpp"

#include "base/text/files.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

namespace fs = std::filesystem;

std::string in_capitals(std::string text) {
    for (char& c : text) c = is_letter(c) ? static_cast<char>(fold(c) - 'a' + 'A') : c;
    return text;
}

/// SQL ignores letter case, so a table cannot stand beside a file whose name differs only in that, nor beside
/// a view of its name. Either would make the whole folder unusable.
void refuse_namesakes(const fs::path& table) {
    std::error_code no_folder;
    for (const fs::path& other : fs::directory_iterator(table.parent_path(), no_folder)) {
        if (other.filename() != table.filename() &&
            equal_folded(other.stem().string(), table.stem().string()) &&
            has_word(".toml .sql", folded(other.extension().string())))
            throw usage_error("{} has taken the name {}; choose other names with --prefix", other.string(),
                              table.stem().string());
    }
}

}  // namespace

SiteFiles::SiteFiles(const Kind& kind, std::string root, const std::string& prefix, const fs::path& folder)
    : root_(std::move(root)), prefix_(prefix.empty() ? replace_all(kind.name, "-", "_") : prefix) {
    if (!Regex("[A-Za-z][A-Za-z0-9_]*").matches_whole(prefix_))
        throw usage_error("--prefix takes a letter and then letters, digits and _, as in --prefix our_site");
    // The tables' names get their _ anyway.
    prefix_.erase(prefix_.find_last_not_of('_') + 1);
    add_file(folder / "common" / (prefix_ + ".toml"), kind.common);
    for (const auto& [name, text] : kind.tables) {
        add_file(folder / fmt::format("{}_{}.toml", prefix_, name), text);
        refuse_namesakes(files_.back().path);
    }
}

void SiteFiles::add_file(const fs::path& path, std::string_view text) {
    File file{path, filled_in(text), State::Absent};
    std::error_code error;
    if (fs::exists(fs::symlink_status(path, error))) {
        const bool is_same = fs::is_regular_file(path, error) && read_text_file(path) == file.text;
        file.state = is_same ? State::Same : State::Different;
    }
    files_.push_back(std::move(file));
}

std::string SiteFiles::filled_in(std::string_view text) const {
    // The URL comes last, since it may itself hold something that looks like a mark.
    const std::string named =
        replace_all(replace_all(text, "@PREFIX@", prefix_), "@VARIABLE@", in_capitals(prefix_));
    return replace_all(named, "@URL@", root_);
}

void SiteFiles::write(bool replace) const {
    std::vector<std::string> in_the_way;
    for (const File& file : files_) {
        if (file.state == State::Different) in_the_way.push_back(file.path.string());
    }
    if (!replace && !in_the_way.empty())
        throw usage_error(
            "nothing was written, since it would replace {}\nFor a second site, choose other names with "
            "--prefix NAME. To replace what is there, add --force.",
            join(in_the_way, ", "));
    const fs::path common = files_.front().path.parent_path();
    std::error_code error;
    fs::create_directories(common, error);
    if (error) throw local_error("cannot make the folder {}: {}", common.string(), error.message());
    for (const File& file : files_) {
        if (file.state != State::Same) write_file(file.path, file.text);
    }
}

}  // namespace formsql
