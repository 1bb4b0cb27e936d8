#pragma once

#include <functional>
#include <mutex>

#include "serve/jobs/basics.hpp"

struct sqlite3;

namespace evenroute::serve {

struct Job {
    std::string id;
    std::string kind;  ///< "solve" or "sweep"
    std::string state = "queued";
    bool stopped = false;
    /// The `name`, `options`, `notes`, `warnings` and figures, as the API shows them.
    Json shown = Json::object();
    std::vector<std::string> arguments;  ///< of the command
    bool needs_roads = false;
    std::string thread;  ///< the id of the first of the jobs that follow each other, and share their events

    [[nodiscard]] bool is_on_map() const { return shown.value("on_map", false); }
    /// The command's words, with its map if it has one.
    [[nodiscard]] std::vector<std::string> with_map(const Settings& settings,
                                                    const std::vector<std::string>& words) const {
        return is_on_map() ? settings.on_map(words, shown.value("map", "")) : words;
    }
    /// Empty if it was not given that.
    [[nodiscard]] std::string option(const std::string& name) const {
        return shown.value(Json::json_pointer("/options/" + name + "/0"), "");
    }
};

/// Something that happened to a thread's period.
struct StoredEvent {
    long number = 0;  ///< it rises with each
    std::string key;
    Json content;
};

/// What one driver's link shows.
struct DriverLink {
    std::string token;
    std::string thread;
    std::string driver;
    Json content;
};

/// The plan of a thread that its drivers have been given.
struct Publication {
    std::string thread;
    std::string job;
    Json content;  ///< the plan's `tag`, when it was `published`, and the hours that were `planned`
};

/// The jobs with their files, events and links, and the desk's documents, in SQLite. Any thread may call.
/// docs/formats.md has the tables.
class Store {
public:
    /// Jobs that were running when the last server ended are queued again.
    explicit Store(const std::filesystem::path& file);

    /// Once this returns true, the job is on the disk. False if that many are queued already.
    bool add(const Job& job, const Files& files, int max_queue);
    /// All at once or not at all. A job that was forgotten meanwhile stays so.
    void update(const Job& job, const Files& files);
    /// The next that is queued, which is then running.
    std::optional<Job> claim();
    void mark_stopped(const std::string& id);
    void forget(const std::string& id);
    void forget_older_than(int days);

    std::optional<Job> find(const std::string& id);
    /// Of all, or of those that were made before that one.
    std::vector<Job> newest(int count, const std::string& before);
    std::optional<std::string> file(const std::string& id, const std::string& name);
    /// For what can be made again. Nothing happens if the job is gone.
    void keep_file(const std::string& id, const std::string& name, const std::string& content);
    int queued();
    /// The last of the thread that has a plan.
    std::optional<Job> latest_of(const std::string& thread);

    /// Once this returns, they are on the disk.
    void add_events(const std::string& thread, const std::vector<StoredEvent>& events);
    void forget_event(long number);
    /// In the order in which they came.
    std::vector<StoredEvent> events_of(const std::string& thread);

    // store_desk.cpp
    /// All at once, with what the links show.
    void publish(const Publication& publication, const std::vector<DriverLink>& links,
                 const std::vector<StoredEvent>& events);
    std::optional<Publication> publication_of(const std::string& thread);
    std::vector<DriverLink> links_of(const std::string& thread);
    std::optional<DriverLink> link(const std::string& token);
    void withdraw_link(const std::string& token);
    /// The job that stands for each thread, newest first: the one that is published, or else the last with a plan.
    std::vector<Job> periods(int count);
    std::optional<std::string> document(const std::string& name);
    void keep_document(const std::string& name, const std::string& content);

private:
    using Row = std::vector<std::string>;

    std::vector<Row> query(const std::string& sql, std::initializer_list<std::string_view> values = {});
    std::vector<Job> jobs_where(const std::string& condition, std::initializer_list<std::string_view> values = {});
    std::vector<DriverLink> links_where(const std::string& condition, std::string_view value);
    void insert_events(const std::string& thread, const std::vector<StoredEvent>& events);
    /// Deleting needs room for a while, which a full disk gets from the reserve.
    void delete_where(const std::string& condition, std::string_view value);
    void keep_reserve();
    /// All of it or nothing.
    void in_transaction(const std::function<void()>& work);
    void write(const std::string& sql, const Job& job, const Files& files);

    std::string name_;
    std::filesystem::path reserve_;
    std::uintmax_t reserve_bytes_ = 1 << 20;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_;
    std::recursive_mutex guard_;
};

}  // namespace evenroute::serve
