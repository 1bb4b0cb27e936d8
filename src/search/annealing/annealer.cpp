#include "search/annealing/annealer.hpp"

#include <numeric>

#include "search/annealing/cooling.hpp"

namespace evenroute::search {
namespace {

// A change to any of these needs a benchmark.
constexpr double evening_chance = 0.05;
constexpr double room_chance = 0.1;
constexpr double rough_chance = 0.99;
constexpr double blink_chance = 0.01;
constexpr double closing_charge = 3;
constexpr double adaptation_rate = 0.05;
constexpr double closing_from = 0.85;

/// Quantiles of the exponential distribution: a logarithm costs as much as an insertion.
const std::array<float, 512>& thresholds() {
    static const auto table = [] {
        std::array<float, 512> values{};
        for (std::size_t i = 0; i < values.size(); ++i) values[i] = -std::log((static_cast<float>(i) + 0.5F) / 512);
        return values;
    }();
    return table;
}

int stops_gained(const Routes& routes) {
    int gained = 0;
    for (const Routes::Touched& entry : routes.touched) {
        const Route& route = routes.routes[entry.route];
        gained += (route.size - route.reloads) - (entry.before.size - entry.before.reloads);
    }
    return gained;
}

}  // namespace

Annealer::Annealer(const Instance& instance, Deadline& deadline)
    : instance_(instance),
      deadline_(deadline),
      routes_(instance),
      period_(routes_),
      balance_(period_.balance),
      gaps_(period_.gaps),
      insertion_(routes_, period_, random_),
      ruin_(routes_, random_),
      recreate_(routes_, balance_, insertion_, random_),
      perturbation_(routes_, balance_, ruin_, insertion_, recreate_, random_),
      thoroughness_(routes_, period_, deadline),
      sharing_(routes_, period_, random_),
      completion_(routes_, ruin_, insertion_, recreate_, sharing_) {}

Solution Annealer::anneal(const Solution& start, const Run& run) {
    const double began = deadline_.elapsed();
    run_ = &run;
    random_ = Random(run.seed);
    begin(start);
    const int routes_in_use = routes_.in_use();
    const Tuning& tuning = instance_.tuning;
    bool in_last_part = !run.keep_late;
    // Where fairness has a price, half the runs spend what an even plan may, and half what an uneven one may.
    const bool expects_even = run.seed % 2 == 0;
    for (double done = 0; done < run.effort.iterations && perturbation_.has_seeds() && !deadline_.passed();) {
        const double progress =
            std::max(done / run.effort.iterations, (deadline_.elapsed() - began) / run.effort.seconds);
        if (!(progress < 1) || is_hopeless(progress) || (run.squeeze && best_.missing.empty())) break;
        if (!in_last_part && progress > 0.8) {
            in_last_part = true;
            to_beat_.cost = unlimited;
        }
        straighten_if_due({progress, done, run.effort.seconds - (deadline_.elapsed() - began)});
        if (run.until_even && best_.score.found() && best_.score.spread_excess == 0) break;
        const double temperature = temperature_at(run, tuning, progress);
        const int count = static_cast<int>(std::min<double>(stride, std::ceil(run.effort.iterations - done)));
        // While routes are still forming, some may stay overloaded. On a day of many, all would rarely fit at once.
        const double forming = run.focus.empty() && !run.strict ? std::max(0.0, 1 - progress / 0.7) : 0;
        const int may_be_overloaded = static_cast<int>(tuning.overloaded_while_forming * routes_in_use * forming);
        const int may_be_late = static_cast<int>(tuning.late_while_forming * routes_in_use * forming);
        const double may_be_uneven = unevenness_allowed(run, instance_.spacing, temperature, progress);
        perturbation_.adapt(temperature);
        collecting_ = run.collect && (progress > 0.2 || !run.focus.empty());
        Kept kept;
        int made = 0;
        // With every rule on, a whole stride can take seconds.
        for (; made < count && !(made % 8 == 7 && instance_.traits.path != Path::plain && deadline_.passed()); ++made) {
            iterate(temperature);
            kept.served += static_cast<int>(backlog_.weight() <= best_.score.missing);
            kept.overload += static_cast<int>(routes_overloaded_ <= may_be_overloaded);
            kept.excess_time += static_cast<int>(routes_over_time_ <= may_be_late);
            kept.gap += static_cast<int>(gaps_.excess() == 0);
            kept.balance +=
                static_cast<int>(imbalance_ <= may_be_uneven || instance_.over_price(cost_, expects_even) > 0);
        }
        done += made;
        iterations += made;
        if (run.on_best && iterations % (16 * stride) < stride) run.on_best(best_.score);
        adapt_penalties(kept, progress, done);
    }
    straighten_if_due({});
    collecting_ = false;
    for (int route = 0; run.collect && route < count_of(routes_.routes); ++route) collect(route);
    best_.penalties = usual_penalties_;
    if (!run.soft) {
        best_.penalties.overload = start.penalties.overload;
        best_.penalties.excess_time = start.penalties.excess_time;
    }
    if (run.free_of_cost) best_.penalties.balance = start.penalties.balance;
    return best_;
}

/// Most repairs fail, and it shows early: what a repair can still gain falls about as one over its progress.
bool Annealer::is_hopeless(double progress) const {
    if (!limited(run_->cutoff) || progress < 0.1) return false;
    double cost = balance_.weight * imbalance_;
    for (const Route& route : routes_.routes) cost += route.price;
    return cost > run_->cutoff + instance_.spacing * (2.5 * (1 / progress - 1) + 0.5);
}

void Annealer::begin(const Solution& start) {
    Penalties penalties = start.penalties;
    if (!run_->soft) penalties.overload = penalties.excess_time = hard_weight;
    if (run_->territories && run_->focus.empty()) penalties.balance = least_territory_weight;
    penalties.balance = run_->free_of_cost ? 1e-7 : std::min(penalties.balance, run_->most_balance_weight);
    routes_.reset(start.tours, penalties);
    usual_penalties_ = penalties;
    recreate_.mend_all();
    balance_.set_team(run_->team);
    balance_.tilt = run_->territories ? 1 + 0.3 * count_of(run_->team) : 1;
    balance_.weight = 0;
    backlog_.begin(*run_, completion_.run(start, run_->soft));
    thoroughness_.begin(*run_);
    insertion_.reset();
    perturbation_.reset(run_->focus, backlog_.jobs());

    // On a handful of stops the best plan may be one that no greedy insertion builds.
    const int stops_a_day = instance_.stops / std::max(1, instance_.model.days() - instance_.first_day);
    has_handful_ = stops_a_day <= 8;
    erratic_chance_ = has_handful_ ? 0.3 : stops_a_day <= 20 ? 0.1 : backlog_.empty() ? 0 : 0.02;
    next_sharing_ = 0;
    hope_ = 0;

    best_ = {.tours = start.tours, .score = {}};
    to_beat_ = {};
    mark_all_unsaved();
    take_stock();
    remember_if_best();
    if (balance_.active() && !instance_.tied_to_drivers()) {
        const auto keep = [&] {
            new_imbalance_ = balance_.measure(true);
            const bool is_free = costs_nothing();
            if (is_free) {
                accept();
            } else {
                routes_.rollback();
            }
            return is_free;
        };
        sharing_.even_all(routes_.days_matter() ? Sharing::Keep(keep) : nullptr);
        keep();
        share_routes(run_->kicks);
    }
}

void Annealer::straighten_if_due(Thoroughness::Stage stage) {
    stage.serves_all = backlog_.empty();
    stage.keeps_rules = stage.serves_all && imbalance_ == 0 && routes_overloaded_ + routes_over_time_ == 0;
    stage.has_valid_plan = to_beat_.valid();
    if (!thoroughness_.advance(stage)) return;
    insertion_.reset();
    mark_all_unsaved();
    take_stock();
    remember_if_best();
}

void Annealer::mark_all_unsaved() {
    is_unsaved_.assign(routes_.routes.size(), 1);
    unsaved_.resize(routes_.routes.size());
    std::iota(unsaved_.begin(), unsaved_.end(), 0);
}

void Annealer::take_stock() {
    cost_ = routes_.new_driver_costs + retiming_.reset();
    routes_overloaded_ = routes_over_time_ = 0;
    for (const Route& route : routes_.routes) {
        cost_ += route.cost;
        routes_overloaded_ += static_cast<int>(route.overload > 0);
        routes_over_time_ += static_cast<int>(route.excess_time > 0);
    }
    if (instance_.gap_rule) gaps_.reset();
    if (balance_.active()) balance_.measures.reset();
    imbalance_ = balance_.active() ? balance_.measure(true) : 0;
    balance_.keep_band();
    balance_.weight = balance_.active() ? routes_.penalties.balance : 0;
}

void Annealer::iterate(double temperature) {
    const Penalties& penalties = routes_.penalties;
    if (balance_.active() && !instance_.tied_to_drivers() && random_.chance(evening_chance) &&
        sharing_.even_random_pair()) {
        new_imbalance_ = balance_.measure();
        accept_if_no_less_even();
    }
    ruin_.removed.clear();
    recreate_.clear();
    backlog_.pick_retried();
    const std::span<const int> retried = backlog_.retried();
    const bool must_serve_more = !retried.empty() && !run_->shelves;
    const int seed = !retried.empty() && random_.chance(0.5)
                         ? random_.pick(instance_.visits_of_job[retried.back()])
                         : perturbation_.pick_seed(imbalance_ > 0, routes_overloaded_ + routes_over_time_ > 0);
    double allowance =
        temperature * random_.pick(thresholds()) + penalties.balance * imbalance_ + penalties.gap * gaps_.excess();
    // A change is tried roughly, and timed exactly only if it may well be taken.
    const bool refines = instance_.traits.may_time_roughly && !thoroughness_.is_rough() && erratic_chance_ < 0.1 &&
                         random_.chance(rough_chance);
    if (refines) routes_.evaluator.time_roughly(true);
    const bool room_made =
        must_serve_more && random_.chance(room_chance) && perturbation_.make_room_for(retried.back());
    const double refund = run_->shelves ? backlog_.price_of(retried) : 0;
    if (!room_made) perturbation_.apply(seed, allowance + refund);
    routes_.link_days();
    for (const int job : retried) recreate_.add_job(job);

    const bool erratic = erratic_chance_ > 0 && random_.chance(erratic_chance_);
    Recreate::Settings settings{.budget = must_serve_more || erratic ? unlimited : allowance + refund + hope_,
                                .blink = erratic ? 0.15 + 0.6 * random_.unit() : blink_chance,
                                .may_leave_out = must_serve_more || run_->shelves,
                                .exhaustive = erratic,
                                .reckless = erratic && !run_->soft,
                                .shelf_prices = backlog_.prices()};
    if (instance_.has_prizes && random_.chance(0.5))
        settings.boldness = (erratic ? 20 : 3) * instance_.spacing * random_.unit();
    const double lure = instance_.traits.routes_live_on_prizes ? lure_at(*run_, temperature) : 0;
    settings.boldness += lure;
    settings.budget += 3 * lure;
    // Where a limit is met only by one odd plan among a few hundred, a random walk finds it sooner than descent.
    if (erratic && has_handful_ && !run_->free_of_cost && random_.chance(0.15)) allowance = ceiling;
    if (balance_.active()) balance_.relief_cap = 0.9 * random_.unit();
    const bool ranks_jobs = must_serve_more || (!retried.empty() && instance_.weights_add_up);
    recreate_.sort_at_random(room_made || (ranks_jobs && random_.chance(0.7)));

    bool taken = recreate_.run(settings);
    if (refines) routes_.evaluator.time_roughly(false);
    if (taken && settings.may_leave_out) {
        allowance = backlog_.allowance_for(recreate_.left_out, allowance, temperature);
        taken = allowance > -unlimited && !closes_route_by_shelving();
    }
    if (taken && refines) taken = refine(allowance);
    if (lure > 0) allowance += lure * stops_gained(routes_);
    if (taken && instance_.has_prizes && !instance_.traits.routes_live_on_prizes)
        allowance -= closing_charge * temperature * ruin_.stops_a_route * routes_closed();
    if (!taken || !penalties_allow(allowance)) return routes_.rollback();
    if (settings.may_leave_out) backlog_.replace_retried(recreate_.left_out);
    if (instance_.gap_rule) gaps_.keep_measure();
    accept();
    const bool worth_sharing =
        imbalance_ > 0 && routes_overloaded_ + routes_over_time_ == 0 && (cost_ < to_beat_.cost || !to_beat_.valid());
    if (worth_sharing && !instance_.tied_to_drivers() && --next_sharing_ <= 0) {
        next_sharing_ = 10;
        share_routes(3);
    }
}

/// What a vehicle saves would pay for any shelf, and the jobs would then have no way back.
bool Annealer::closes_route_by_shelving() const {
    const std::size_t shelved = backlog_.jobs().size() - backlog_.retried().size() + recreate_.left_out.size();
    return run_->shelves && shelved > 0 && routes_closed() > 0;
}

/// Heat makes a route look dearer than it will be, and no one prize would pay for opening it again.
int Annealer::routes_closed() const {
    int closed = 0;
    for (const Routes::Touched& entry : routes_.touched)
        closed += static_cast<int>(entry.before.size > 0) - static_cast<int>(routes_.routes[entry.route].size > 0);
    return std::max(0, closed);
}

/// Times the changed routes exactly, unless they are too dear even with nothing broken.
bool Annealer::refine(double allowance) {
    const int count = count_of(routes_.touched);
    const double most = allowance;
    for (const Routes::Touched& entry : routes_.touched) allowance += entry.price - routes_.routes[entry.route].cost;
    if (allowance + hope_ < routes_.new_driver_costs_change - tolerance) return false;
    const double estimate = routes_.change();
    if (instance_.traits.times_are_estimates && !instance_.traits.walks_are_dear && estimate > most + hope_)
        return false;
    for (int i = 0; i < count; ++i) routes_.settle(routes_.touched[i].route);
    routes_.link_days();
    if (instance_.traits.times_are_estimates)
        hope_ += 0.02 * (2 * std::clamp(estimate - routes_.change(), 0.0, 20 * instance_.spacing) - hope_);
    return true;
}

/// A fixed cost can be so high that no penalty would ever bring the route back.
bool Annealer::saves_by_breaking_rules() const {
    double saved = 0;
    bool feasible = routes_overloaded_ + routes_over_time_ == 0;
    for (const Routes::Touched& entry : routes_.touched) {
        const Route& route = routes_.routes[entry.route];
        saved += route.limits->rates.per_route *
                     (static_cast<int>(route.size == 0) - static_cast<int>(entry.before.size == 0)) +
                 entry.before.hiring_cost - route.hiring_cost;
        feasible = feasible && route.feasible();
    }
    return !feasible && saved > 200 * instance_.spacing;
}

/// Whether the change in cost and the penalties that span routes, together, stay within the allowance.
bool Annealer::penalties_allow(double allowance) {
    if (routes_.change() > allowance || (instance_.chooses_fleet && run_->soft && saves_by_breaking_rules()))
        return false;
    allowance -= retiming_.change(false);
    if (instance_.gap_rule) allowance -= routes_.penalties.gap * gaps_.measure(ruin_.removed);
    if (!balance_.active()) return routes_.change() <= allowance;

    const auto same_as_before = [&](const Routes::Touched& entry) {
        const Route& route = routes_.routes[entry.route];
        return route.size == entry.before.size && std::abs(route.price - entry.price) < 1e-10 &&
               route.demand == entry.before.demand;
    };
    if (!instance_.gap_rule && erratic_chance_ == 0 && backlog_.retried().empty() && recreate_.left_out.empty() &&
        std::ranges::all_of(routes_.touched, same_as_before))
        return false;
    const auto within = [&] {
        new_imbalance_ = balance_.measure();
        return routes_.change() + routes_.penalties.balance * new_imbalance_ <= allowance;
    };
    const auto within_after_passing_on = [&] {
        return within() || (!instance_.tied_to_drivers() && sharing_.pass_on_changed_routes() && within());
    };
    // Straightening is the dear step, so it is kept for changes that would otherwise be taken.
    return within_after_passing_on() && (!thoroughness_.straighten_touched() || within_after_passing_on());
}

void Annealer::accept() {
    cost_ += routes_.new_driver_costs_change + retiming_.change(true);
    for (const Routes::Touched& entry : routes_.touched) {
        const Route& route = routes_.routes[entry.route];
        cost_ += route.cost - entry.before.cost;
        routes_overloaded_ += static_cast<int>(route.overload > 0) - static_cast<int>(entry.before.overload > 0);
        routes_over_time_ += static_cast<int>(route.excess_time > 0) - static_cast<int>(entry.before.excess_time > 0);
        if (std::exchange(is_unsaved_[entry.route], 1) == 0) unsaved_.push_back(entry.route);
        if (collecting_ && route.cost != entry.before.cost) collect(entry.route);
    }
    if (balance_.active()) {
        imbalance_ = new_imbalance_;
        balance_.keep_band();
    }
    insertion_.commit();
    remember_if_best();
}

/// Routes that only change hands come to the same, unless their new drivers' other days get in the way.
bool Annealer::costs_nothing() const {
    if (!routes_.days_matter()) return true;
    double rise = 0;
    for (const Routes::Touched& entry : routes_.touched) {
        if (routes_.routes[entry.route].excess_time > entry.before.excess_time) return false;
        rise += routes_.routes[entry.route].cost - entry.before.cost;
    }
    return rise <= tolerance;
}

void Annealer::accept_if_no_less_even() {
    const bool is_no_worse = new_imbalance_ <= imbalance_ && costs_nothing();
    if (is_no_worse) {
        accept();
    } else {
        routes_.rollback();
    }
}

void Annealer::share_routes(int kicks) {
    for (int kick = 0; kick < kicks && imbalance_ > 0; ++kick) {
        if (kick >= 8 && deadline_.passed()) break;
        sharing_.kick();
        new_imbalance_ = balance_.measure(true);
        accept_if_no_less_even();
    }
}

void Annealer::adapt_penalties(const Kept& kept, double progress, double done) {
    backlog_.adapt_prices(kept.served, progress);
    const bool late_in_repair = limited(run_->cutoff) && progress > 0.35;
    if (run_->soft && routes_overloaded_ > 0)
        adapt_factors(routes_, &Route::overload_factor, &Route::overload, late_in_repair && kept.overload == 0);
    if (run_->soft && routes_over_time_ > 0 && instance_.timed)
        adapt_factors(routes_, &Route::excess_time_factor, &Route::excess_time,
                      late_in_repair && kept.excess_time == 0);
    // Until the rules are met, even a short run must have time to raise the weights as far as that takes.
    const bool hurry =
        run_->is_brief || (balance_.active() && (!to_beat_.valid() || run_->territories) && !limited(run_->cutoff));
    const double strides = progress > 0 ? done / stride / progress : unlimited;
    const double rate = hurry ? std::clamp(40 / strides, adaptation_rate, 0.6) : adaptation_rate;
    const bool balances = balance_.active() && !run_->free_of_cost;
    // A run that keeps no plan on its way must end with every rule kept at once.
    const bool is_closing = (thoroughness_.is_put_off() || run_->is_brief) && progress > closing_from;
    const Penalties penalties = is_closing ? stiffened_penalties(routes_.penalties, *run_, kept)
                                           : adapted_penalties(routes_, *run_, kept, balances, rate);
    if (!is_closing) usual_penalties_ = penalties;
    if (balances) {
        balance_.weight = penalties.balance;
        imbalance_ = balance_.measure(true);
        balance_.keep_band();
    }
    routes_.set_penalties(penalties);
}

void Annealer::collect(int route) {
    const Route& candidate = routes_.routes[route];
    if (candidate.size == 0 || !candidate.feasible()) return;
    routes_.copy_visits(route, collected_);
    seen.add(instance_.vehicles[candidate.driver].kind, candidate.cost, collected_);
}

void Annealer::remember_if_best() {
    if (!thoroughness_.is_thorough() || routes_overloaded_ + routes_over_time_ > 0) return;
    if (imbalance_ == 0) thoroughness_.note_plan();
    if (to_beat_.valid() && cost_ >= to_beat_.cost) return;
    Score score{backlog_.weight(), gaps_.excess(), balance_.active() ? balance_.spread_excess() : 0, cost_};
    score.over_price = instance_.over_price(cost_, score.spread_excess == 0);
    if (!(score < to_beat_)) return;
    best_.score = to_beat_ = score;
    best_.score.workload = instance_.plain ? cost_ : std::reduce(routes_.hours.begin(), routes_.hours.end());
    best_.missing = backlog_.jobs();
    for (const int route : unsaved_) {
        best_.tours[route].driver = routes_.routes[route].driver;
        routes_.copy_visits(route, best_.tours[route].visits);
        is_unsaved_[route] = 0;
    }
    unsaved_.clear();
}

}  // namespace evenroute::search
