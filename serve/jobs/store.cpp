#include "serve/jobs/store.hpp"

#include <fcntl.h>
#include <sqlite3.h>
#include <unistd.h>

namespace evenroute::serve {
namespace {

constexpr std::string_view application_id = "1702262386";  // "evnr"

// A new store goes through every version.
constexpr std::array version_1{
    "CREATE TABLE jobs (id TEXT PRIMARY KEY, kind TEXT NOT NULL, state TEXT NOT NULL, stopped INTEGER NOT NULL, "
    "shown TEXT NOT NULL, arguments TEXT NOT NULL, needs_roads INTEGER NOT NULL, changed INTEGER NOT NULL)",
    "CREATE INDEX jobs_by_state ON jobs (state)",
    "CREATE TABLE files (job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE, name TEXT NOT NULL, "
    "content TEXT NOT NULL, PRIMARY KEY (job, name))"};
constexpr std::array version_2{
    "ALTER TABLE jobs ADD COLUMN thread TEXT NOT NULL DEFAULT ''", "UPDATE jobs SET thread = id",
    "CREATE INDEX jobs_by_thread ON jobs (thread)",
    "CREATE TABLE events (number INTEGER PRIMARY KEY AUTOINCREMENT, thread TEXT NOT NULL, key TEXT NOT NULL, "
    "content TEXT NOT NULL, UNIQUE (thread, key))",
    "CREATE TRIGGER last_of_thread AFTER DELETE ON jobs WHEN NOT EXISTS (SELECT 1 FROM jobs WHERE thread = old.thread) "
    "BEGIN DELETE FROM events WHERE thread = old.thread; END"};
constexpr std::array version_3{
    "CREATE TABLE publications (thread TEXT PRIMARY KEY, job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE, "
    "content TEXT NOT NULL)",
    "CREATE TABLE links (token TEXT PRIMARY KEY, thread TEXT NOT NULL REFERENCES publications ON DELETE CASCADE, "
    "driver TEXT NOT NULL, content TEXT NOT NULL, UNIQUE (thread, driver))",
    "CREATE TABLE documents (name TEXT PRIMARY KEY, content TEXT NOT NULL)"};
constexpr std::array<std::span<const char* const>, 3> versions{version_1, version_2, version_3};
constexpr int store_version = versions.size();

}  // namespace

Store::Store(const std::filesystem::path& file)
    : name_(file.string()), reserve_(file.parent_path() / "reserve"), database_(nullptr, sqlite3_close) {
    sqlite3* opened = nullptr;
    sqlite3_open(name_.c_str(), &opened);
    database_.reset(opened);
    // Another program, such as a backup, may hold the lock.
    sqlite3_busy_timeout(opened, 2000);
    try {
        const int version = std::stoi(query("PRAGMA user_version")[0][0]);
        const bool is_new = query("SELECT name FROM sqlite_master").empty();
        if (!is_new && query("PRAGMA application_id")[0][0] != application_id)
            refuse("{}: this is not a job store of evenroute", name_);
        if (version > store_version)
            refuse("{}: this evenroute reads job stores up to version {}; upgrade it to read version {}", name_,
                   store_version, version);
        for (const char* pragma : {"auto_vacuum = FULL", "journal_mode = WAL", "synchronous = FULL",
                                   "foreign_keys = ON", "journal_size_limit = 4000000"})
            query(std::string("PRAGMA ") + pragma);
        if (version < store_version) {
            in_transaction([&] {
                for (const auto statements : std::span(versions).subspan(is_new ? 0 : std::max(1, version))) {
                    for (const char* statement : statements) query(statement);
                }
                query(fmt::format("PRAGMA application_id = {}", application_id));
                query(fmt::format("PRAGMA user_version = {}", store_version));
            });
        }
        query(
            "UPDATE jobs SET state = 'queued', shown = json_set(shown, '$.restarted', json('true')) "
            "WHERE state = 'running'");
    } catch (const Refusal& failure) {
        refuse("{}: {}", name_, failure.what());
    }
    std::error_code absent;
    const std::uintmax_t kept = std::filesystem::file_size(reserve_, absent);
    if (!absent) reserve_bytes_ = std::max(reserve_bytes_, kept);
    keep_reserve();
}

std::vector<Store::Row> Store::query(const std::string& sql, std::initializer_list<std::string_view> values) {
    const std::lock_guard lock(guard_);
    sqlite3_stmt* prepared = nullptr;
    int result = sqlite3_prepare_v2(database_.get(), sql.c_str(), -1, &prepared, nullptr);
    const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(prepared, sqlite3_finalize);
    int position = 0;
    for (const std::string_view value : values) {
        if (result == SQLITE_OK)
            result = sqlite3_bind_text(prepared, ++position, value.data(), count_of(value), SQLITE_STATIC);
    }
    std::vector<Row> rows;
    while ((result == SQLITE_OK || result == SQLITE_ROW) && (result = sqlite3_step(prepared)) == SQLITE_ROW) {
        Row& row = rows.emplace_back();
        for (int column = 0; column < sqlite3_column_count(prepared); ++column) {
            const auto* bytes = static_cast<const char*>(sqlite3_column_blob(prepared, column));
            row.emplace_back(bytes, bytes + sqlite3_column_bytes(prepared, column));
        }
    }
    if (result != SQLITE_DONE)
        throw Refusal(503, fmt::format("the job store failed: {}", sqlite3_errmsg(database_.get())));
    return rows;
}

std::vector<Job> Store::jobs_where(const std::string& condition, std::initializer_list<std::string_view> values) {
    std::vector<Job> jobs;
    for (const Row& row :
         query("SELECT id, kind, state, stopped, shown, arguments, needs_roads, thread FROM jobs " + condition, values))
        jobs.push_back(
            {row[0], row[1], row[2], row[3] == "1", Json::parse(row[4]), Json::parse(row[5]), row[6] == "1", row[7]});
    return jobs;
}

void Store::in_transaction(const std::function<void()>& work) {
    const std::lock_guard lock(guard_);
    query("BEGIN IMMEDIATE");
    try {
        work();
        query("COMMIT");
    } catch (...) {
        sqlite3_exec(database_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
        throw;
    }
}

void Store::write(const std::string& sql, const Job& job, const Files& files) {
    const std::lock_guard lock(guard_);
    in_transaction([&] {
        const std::vector<Row> written =
            query(sql + " RETURNING id", {job.id, job.kind, job.state, text_of(job.shown), text_of(job.arguments),
                                          job.needs_roads ? "1" : "0", job.thread});
        for (const auto& [name, content] : files) {
            if (!written.empty()) query("REPLACE INTO files VALUES (?, ?, ?)", {job.id, name, content});
        }
    });
    // A job has a problem, a plan and an edited plan, and deleting them rewrites as much again.
    for (const auto& [name, content] : files)
        reserve_bytes_ = std::max<std::uintmax_t>(reserve_bytes_, 6 * content.size());
    keep_reserve();
}

void Store::keep_reserve() {
    const int file = ::open(reserve_.c_str(), O_CREAT | O_WRONLY | O_CLOEXEC, 0600);
    if (file < 0) return;
    // Where there is no room for it, the next write tries again.
    posix_fallocate(file, 0, static_cast<off_t>(reserve_bytes_));
    ::close(file);
}

void Store::delete_where(const std::string& condition, std::string_view value) {
    const std::lock_guard lock(guard_);
    const std::string statement = "DELETE FROM jobs WHERE " + condition;
    try {
        query(statement, {value});
    } catch (const Refusal&) {
        std::error_code absent;
        std::filesystem::remove(reserve_, absent);
        query(statement, {value});
    }
    // Only this gives the room back.
    if (sqlite3_changes(database_.get()) > 0)
        sqlite3_wal_checkpoint_v2(database_.get(), nullptr, SQLITE_CHECKPOINT_TRUNCATE, nullptr, nullptr);
    keep_reserve();
}

bool Store::add(const Job& job, const Files& files, int max_queue) {
    const std::lock_guard lock(guard_);
    if (queued() >= max_queue) return false;
    write("INSERT INTO jobs VALUES (?1, ?2, ?3, 0, ?4, ?5, ?6, unixepoch(), ?7)", job, files);
    return true;
}

void Store::update(const Job& job, const Files& files) {
    write(
        "UPDATE jobs SET kind = ?2, state = ?3, shown = ?4, arguments = ?5, needs_roads = ?6, changed = unixepoch(), "
        "thread = ?7 "
        "WHERE id = ?1",
        job, files);
}

std::optional<Job> Store::claim() {
    const std::lock_guard lock(guard_);
    std::vector<Job> next = jobs_where("WHERE state = 'queued' ORDER BY stopped DESC, rowid LIMIT 1");
    if (next.empty()) return std::nullopt;
    next.front().state = "running";
    query("UPDATE jobs SET state = 'running' WHERE id = ?", {next.front().id});
    return std::move(next.front());
}

void Store::mark_stopped(const std::string& id) {
    query("UPDATE jobs SET stopped = 1 WHERE id = ? AND state IN ('queued', 'running')", {id});
}

void Store::forget(const std::string& id) { delete_where("id = ?", id); }

void Store::forget_older_than(int days) {
    delete_where("state IN ('done', 'failed') AND changed < unixepoch() - 86400 * ?", std::to_string(days));
}

std::optional<Job> Store::find(const std::string& id) {
    std::vector<Job> found = jobs_where("WHERE id = ?", {id});
    return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

std::vector<Job> Store::newest(int count, const std::string& before) {
    const std::string order = fmt::format("ORDER BY rowid DESC LIMIT {}", count);
    if (before.empty()) return jobs_where(order);
    return jobs_where("WHERE rowid < (SELECT rowid FROM jobs WHERE id = ?) " + order, {before});
}

void Store::keep_file(const std::string& id, const std::string& name, const std::string& content) {
    query("REPLACE INTO files SELECT id, ?, ? FROM jobs WHERE id = ?", {name, content, id});
}

std::optional<std::string> Store::file(const std::string& id, const std::string& name) {
    std::vector<Row> found = query("SELECT content FROM files WHERE job = ? AND name = ?", {id, name});
    return found.empty() ? std::nullopt : std::optional(std::move(found[0][0]));
}

std::optional<Job> Store::latest_of(const std::string& thread) {
    std::vector<Job> found = jobs_where("WHERE thread = ? AND state = 'done' ORDER BY rowid DESC LIMIT 1", {thread});
    return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

void Store::insert_events(const std::string& thread, const std::vector<StoredEvent>& events) {
    for (const StoredEvent& event : events)
        query("INSERT OR IGNORE INTO events (thread, key, content) VALUES (?, ?, ?)",
              {thread, event.key, text_of(event.content)});
    // A period that is being driven is not forgotten for its age.
    query("UPDATE jobs SET changed = unixepoch() WHERE thread = ?", {thread});
}

void Store::add_events(const std::string& thread, const std::vector<StoredEvent>& events) {
    in_transaction([&] { insert_events(thread, events); });
}

void Store::forget_event(long number) { query("DELETE FROM events WHERE number = ?", {std::to_string(number)}); }

std::vector<StoredEvent> Store::events_of(const std::string& thread) {
    std::vector<StoredEvent> events;
    for (const Row& row : query("SELECT number, key, content FROM events WHERE thread = ? ORDER BY number", {thread}))
        events.push_back({std::stol(row[0]), row[1], Json::parse(row[2])});
    return events;
}

int Store::queued() { return std::stoi(query("SELECT count(*) FROM jobs WHERE state = 'queued'")[0][0]); }

}  // namespace evenroute::serve
