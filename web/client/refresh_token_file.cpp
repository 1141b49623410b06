#include "web/client/refresh_token_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "base/hash.hpp"
#include "base/system.hpp"
#include "base/text/files.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

constexpr size_t kReservedBytes = 16'384;

Error cannot_keep(const std::string& path) {
    return local_error(
        "cannot keep the refresh token in {}: {}; set XDG_STATE_HOME to a folder that can be written", path,
        errno_text());
}

void make_private_folders(const std::filesystem::path& folder) {
    std::filesystem::path path;
    for (const std::filesystem::path& part : folder) {
        path /= part;
        if (access(path.c_str(), F_OK) != 0 && mkdir(path.c_str(), S_IRWXU) != 0 && errno != EEXIST)
            throw cannot_keep(folder);
    }
}

int open_private(const std::string& path, int flags) {
    const int file = open(path.c_str(), flags | O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, S_IRUSR | S_IWUSR);
    if (file < 0) throw cannot_keep(path);
    return file;
}

bool write_from_start(int file, std::string_view bytes) {
    for (size_t done = 0; done < bytes.size();) {
        const ssize_t count =
            pwrite(file, bytes.data() + done, bytes.size() - done, static_cast<off_t>(done));
        if (count < 0 && errno != EINTR) return false;
        if (count > 0) done += static_cast<size_t>(count);
    }
    return true;
}

/// Makes a rename outlast a power cut. Some file systems cannot, and the token is in its place even so.
void sync_folder_of(const std::filesystem::path& file) {
    const int folder = open(file.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) return;
    fsync(folder);
    close(folder);
}

}  // namespace

RefreshTokenFile::RefreshTokenFile(const std::filesystem::path& folder, std::string_view series)
    : path_(folder / fmt::format("{:016x}", stable_hash(series))) {
    make_private_folders(folder);
    lock_ = open_private(path_ + ".lock", 0);
}

RefreshTokenFile::~RefreshTokenFile() {
    if (draft_ >= 0) {
        unlink(draft_path().c_str());
        close(draft_);
    }
    close(lock_);
}

bool RefreshTokenFile::try_lock() {
    if (flock(lock_, LOCK_EX | LOCK_NB) == 0) return true;
    if (errno != EWOULDBLOCK && errno != EINTR) throw cannot_keep(path_);
    return false;
}

std::optional<std::string> RefreshTokenFile::read() const {
    if (access(path_.c_str(), F_OK) != 0 && errno == ENOENT) return std::nullopt;
    try {
        const std::string token(trimmed(read_text_file(path_)));
        return token.empty() ? std::nullopt : std::optional(token);
    } catch (const Error& error) {
        throw local_error("{}; it should hold a refresh token, so repair it or set a new token",
                          error.what());
    }
}

void RefreshTokenFile::reserve() {
    unlink(draft_path().c_str());  // A process that was killed may have left one.
    draft_ = open_private(draft_path(), O_EXCL);
    if (!write_from_start(draft_, std::string(kReservedBytes, '\n'))) throw cannot_keep(path_);
}

void RefreshTokenFile::save(std::string_view token) {
    if (!write_from_start(draft_, token) || ftruncate(draft_, static_cast<off_t>(token.size())) != 0 ||
        fsync(draft_) != 0 || rename(draft_path().c_str(), path_.c_str()) != 0)
        throw cannot_keep(path_);
    close(std::exchange(draft_, -1));
    sync_folder_of(path_);
}

}  // namespace formsql
