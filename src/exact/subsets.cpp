#include "exact/subsets.hpp"

#include <bit>

namespace evenroute::exact {

Subsets::Subsets(const Plain& plain, int day, const MustStop& must_stop)
    : stops(plain.days[day].stops()), max_day_(plain.rules.max_day + method_tolerance) {
    for (int from = 0; from <= stops; ++from) {
        service_.push_back(plain.service(day, from));
        for (int to = 0; to <= stops; ++to) travel_.push_back(plain.travel(day, from, to));
    }
    find_routes(plain, day, must_stop);
    find_covers(must_stop);
}

double Subsets::service(Subset subset) const {
    double sum = 0;
    for (; subset != 0; subset &= subset - 1) sum += service_[std::countr_zero(subset) + 1];
    return sum;
}

/// Held and Karp's recursion, over the subsets that fit in a vehicle.
void Subsets::find_routes(const Plain& plain, int day, const MustStop& must_stop) {
    const std::size_t count = std::size_t{1} << stops;
    fill_.assign(count, 0);
    std::vector<bool> fits(count, true);
    std::vector<double> load(count);
    for (int dimension = 0; dimension < count_of(plain.capacity); ++dimension) {
        const double capacity = plain.capacity[dimension] + method_tolerance;
        for (Subset subset = 1; subset < count; ++subset) {
            load[subset] =
                load[subset & (subset - 1)] + plain.days[day].jobs[std::countr_zero(subset)]->demand[dimension];
            fits[subset] = fits[subset] && load[subset] <= capacity;
            fill_[subset] = std::max(fill_[subset], static_cast<float>(load[subset] / capacity));
        }
    }
    route_.assign(count, unlimited);
    route_[0] = 0;
    homeward_.reserve(count * stops);
    homeward_.resize(stops);
    for (Subset subset = 1; subset < count; ++subset) {
        if (subset % 4096 == 0 && must_stop()) throw OutOfTime{};
        homeward_.resize(homeward_.size() + stops, unlimited);
        if (!fits[subset]) continue;
        double* from = &homeward_[static_cast<std::size_t>(subset) * stops];
        double tour = unlimited;
        for (Subset left = subset; left != 0; left &= left - 1) {
            const int next = std::countr_zero(left) + 1;
            const double onward = homeward(next, subset ^ (Subset{1} << (next - 1)));
            tour = std::min(tour, travel(0, next) + onward);
            for (int stop = 1; stop <= stops; ++stop)
                from[stop - 1] = std::min(from[stop - 1], travel(stop, next) + onward);
        }
        if (tour + service(subset) <= max_day_) route_[subset] = tour + service(subset);
    }
}

void Subsets::find_covers(const MustStop& must_stop) {
    cover_.assign(route_.size(), unlimited);
    cover_[0] = 0;
    const auto cover = [&](Subset subset) {
        double least = unlimited;
        for_each_leading_subset(subset,
                                [&](Subset first) { least = std::min(least, route_[first] + cover_[subset ^ first]); });
        cover_[subset] = least;
    };
    for (Subset subset = 2; subset < all(); subset += 2) {
        if (subset % 256 == 0 && must_stop()) throw OutOfTime{};
        cover(subset);
    }
    if (stops > 0) cover(all());
}

double Subsets::at_least(Subset subset, int routes) const {
    if (subset == 0) return 0;
    if (routes <= 1) return routes == 1 ? route_[subset] : unlimited;
    const bool too_much = fill_[subset] > static_cast<float>(routes) * 1.0001F || cover_[subset] > routes * max_day_;
    return too_much ? unlimited : cover_[subset];
}

}  // namespace evenroute::exact
