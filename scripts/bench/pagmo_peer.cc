// pagmo's particle swarm, with its default parameters, on a native model of one reservoir.
//
// Usage: pagmo_peer PROBLEM PARTICLES ITERATIONS SEED one|all
//
// The model has curves of level, tailwater, area and output by head, the mean_available head, a head loss that grows
// with flow, and the rule bypass_at_limit. It takes energy to rise with turbine water up to the plant's limits, and
// spill to have no limit. The best plan is printed as JSON.

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>
#include <utility>
#include <vector>

#include <pagmo/algorithms/pso.hpp>
#include <pagmo/algorithms/pso_gen.hpp>
#include <pagmo/batch_evaluators/thread_bfe.hpp>
#include <pagmo/bfe.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

#include "problem.h"

namespace {

// The order of objectives, as penalties per m³. The least is far above what a m³ can gain in deviation.
constexpr double kEndWeight = 1e-5, kRankFactor = 100;
// A target this close to the turbine limit runs at the limit, as in tailrace.
constexpr double kLimitTolerance = 1e-6;
// The solvers stop at an error in the head, in m, or after a step of Newton's method by a share of the water. Both
// leave the water good to 1e-9, as tailrace's is.
constexpr double kHeadError = 1e-8, kLastStep = 1e-6;
constexpr int kMostSteps = 50;

// A Point is a function's value and slope, with the range about it that has no corner.
struct Point {
  double value, slope, from = -INFINITY, to = INFINITY;
};

// A Curve is piecewise linear. Buckets no wider than its narrowest segment spare it a search.
class Curve {
 public:
  Curve() = default;
  // A curve that the reservoir lacks is a constant.
  Curve(const Rows &r, const std::string &name, double otherwise = 0) {
    const bool given = r.count(name + "_x");
    const Numbers x = given ? r.at(name + "_x") : Numbers{0}, y = given ? r.at(name + "_y") : Numbers{otherwise};
    first = x.front(), last = x.back();
    for (size_t i = 1; i < x.size(); i++) {
      segments.push_back({x[i - 1], x[i], y[i - 1], (y[i] - y[i - 1]) / (x[i] - x[i - 1])});
      per_width = std::max(per_width, 1 / (x[i] - x[i - 1]));
    }
    segments.push_back({last, INFINITY, y.back(), 0});
    for (int i = 0; buckets.size() <= (last - first) * per_width; buckets.push_back(i))
      while (segments[i].to <= first + buckets.size() / per_width) i++;
  }

  Point at(double x) const {
    if (x >= last) return {segments.back().value, 0, last};
    if (x < first) return {segments.front().value, 0, -INFINITY, first};
    const Segment *s = &segments[buckets[int((x - first) * per_width)]];
    s += x >= s->to;
    return {s->value + s->slope * (x - s->from), s->slope, s->from, s->to};
  }

 private:
  struct Segment {
    double from, to, value, slope;
  };
  std::vector<Segment> segments;
  std::vector<int> buckets;
  double first = 0, last = 0, per_width = 0;
};

struct Period {
  double seconds, per_second, hours;
  double inflow, loss_share, evaporation, max_storage, max_turbine, capacity, per_plan, demand;
};

// A State is a period whose start storage is known.
struct State {
  const Period &period;
  double available;
  double half_level;  // half the level at the available storage
  double top;         // the most turbine water
};

struct Release {
  double outflow, energy;
};

struct Outcome {
  double deviation = 0, shortage = 0, end_deficit = 0, penalty = 0;
};

class Reservoir {
 public:
  Reservoir() = default;
  explicit Reservoir(const Rows &r)
      : level(r, "level"), tailwater(r, "tailwater"), area(r, "area"), power(r, "power", 1e12),
        demands(r.at("demands")), capacity(r.at("capacity")), users(demands.size() / capacity.size()),
        k(r.at("coefficient")[0] / 3600), per_k(1 / k), fixed_loss(r.at("fixed_head_loss")[0]),
        quadratic_loss(r.at("quadratic_head_loss")[0]), lowest_tail(tailwater.at(0).value),
        dead(r.at("dead_storage")[0]), intake(r.at("min_storage")[0]), initial(r.at("initial_storage")[0]),
        goal(r.at("end_storage")[0]) {
    for (size_t t = 0; t < capacity.size(); t++) {
      const auto of = [&](const char *name) { return r.at(name)[t]; };
      periods.push_back({of("seconds"), 1 / of("seconds"), of("seconds") / 3600, of("inflow"), of("loss_share"),
                         of("evaporation"), of("max_storage"), of("max_turbine"), of("capacity"), 1 / of("plan"),
                         of("demand")});
    }
    for (size_t user = 0; user < users; user++) weights.push_back(kEndWeight * std::pow(kRankFactor, users - user));
  }

  Outcome run(const Numbers &targets) const {
    Outcome o;
    double storage = initial;
    for (size_t t = 0; t < periods.size(); t++) {
      const Period &p = periods[t];
      const double evaporated = p.evaporation == 0 ? 0 : p.evaporation * area.at(storage).value;
      const double available = storage * (1 - p.loss_share) + p.inflow - evaporated;
      const double top = std::clamp(available - intake, 0.0, p.max_turbine);
      const Release r = release({p, available, level.at(available).value / 2, top}, targets[t]);
      storage = available - r.outflow;
      const double miss = r.energy * p.per_plan - 1;
      o.deviation += miss * miss;
      if (r.outflow < p.demand) ration(t, r.outflow, o);
    }
    o.end_deficit = std::max(goal - storage, 0.0);
    o.penalty += kEndWeight * o.end_deficit;
    return o;
  }

  Numbers fitness(const Numbers &targets) const {
    const Outcome o = run(targets);
    return {o.deviation + o.penalty};
  }
  std::pair<Numbers, Numbers> get_bounds() const { return {Numbers(capacity.size()), capacity}; }
  pagmo::thread_safety get_thread_safety() const { return pagmo::thread_safety::constant; }

 private:
  // Gives what a target leads to. The turbine limit is worked out only if the target may reach it.
  Release release(const State &s, double target) const {
    const double forced = std::max(s.available - s.period.max_storage, 0.0);
    const double open = std::max(forced, std::min(s.period.demand, s.available - dead));
    double net_head = 2 * s.half_level - lowest_tail - fixed_loss;  // with no outflow, and so the highest
    const double most = most_energy(s, net_head).value;
    if (target >= most) return at_limit(s, open, std::min(most * per_k / net_head, s.top));
    const double water = water_for(s, target, forced, net_head);
    const Release delivered{std::max(water, forced), target};
    const double clear = 0.999;
    const bool well_under_limit = water < clear * s.top && target < clear * most_energy(s, net_head).value;
    if (well_under_limit && water >= open) return delivered;
    const Release limit = at_limit(s, open, water);
    return target < limit.energy * (1 - kLimitTolerance) ? delivered : limit;
  }

  // Gives the net head by turbine water, where at least `least` flows out.
  Point head(const State &s, double water, double least) const {
    const double outflow = std::max(water, least), per_second = s.period.per_second, flow = water * per_second;
    const Point pool = level.at(s.available - outflow), tail = tailwater.at(outflow * per_second);
    const double value = s.half_level + pool.value / 2 - tail.value - fixed_loss - quadratic_loss * flow * flow;
    const double slope = -2 * quadratic_loss * flow * per_second;
    if (water < least) return {value, slope, 0, least};
    return {value, slope - pool.slope / 2 - tail.slope * per_second,
            std::max({least, s.available - pool.to, tail.from * s.period.seconds}),
            std::min(s.available - pool.from, tail.to * s.period.seconds)};
  }

  // Gives the energy that the plant may deliver, by head.
  Point most_energy(const State &s, double net_head) const {
    const Point kw = power.at(net_head);
    const Point by_head{kw.value * s.period.hours, kw.slope * s.period.hours};
    return by_head.value < s.period.capacity ? by_head : Point{s.period.capacity, 0};
  }

  // Gives the turbine water that delivers an energy, or the most there is, and lowers net_head to the head there. Each
  // step takes the head to be linear, which makes water × head a quadratic.
  double water_for(const State &s, double energy, double least, double &net_head) const {
    const double work = energy * per_k;
    double water = work / net_head;
    for (int i = 0; i < kMostSteps && water < s.top; i++) {
      const Point h = head(s, water, least);
      const double at_zero = h.value - h.slope * water, before = water;
      water = 2 * work / (at_zero + std::sqrt(at_zero * at_zero + 4 * h.slope * work));
      net_head = at_zero + h.slope * water;
      const double moved = (water - before) * s.period.per_second;
      if (h.from <= water && water <= h.to && quadratic_loss * moved * moved < kHeadError) break;
    }
    return water < s.top ? water : s.top;  // also if there is no root
  }

  // Finds where the energy meets what the plant may deliver, or the water runs out, by Newton's method from a guess.
  Release at_limit(const State &s, double open, double water) const {
    for (int i = 0;; i++) {
      const Point h = head(s, water, open), most = most_energy(s, h.value);
      const double energy = k * water * h.value, rise = k * (h.value + water * h.slope);
      const double step = std::clamp((most.value - energy) / (rise - most.slope * h.slope), -water, s.top - water);
      water += step;
      if (std::abs(step) <= kLastStep * water || i == kMostSteps) return {std::max(water, open), energy + rise * step};
    }
  }

  void ration(size_t t, double water, Outcome &o) const {
    for (size_t user = 0; user < users; user++) {
      const double wanted = demands[t * users + user], got = std::min(water, wanted);
      water -= got;
      o.shortage += wanted - got;
      o.penalty += weights[user] * (wanted - got);
    }
  }

  Curve level, tailwater, area, power;
  std::vector<Period> periods;
  Numbers demands, capacity, weights;
  size_t users = 0;
  double k = 0, per_k = 0;  // k is the energy of a m³ that falls 1 m
  double fixed_loss = 0, quadratic_loss = 0, lowest_tail = 0, dead = 0, intake = 0, initial = 0, goal = 0;
};

pagmo::population on_one_thread(const pagmo::problem &problem, unsigned particles, unsigned iterations, unsigned seed) {
  pagmo::pso swarm(iterations);
  swarm.set_seed(seed);
  return swarm.evolve(pagmo::population(problem, particles, seed));
}

// Only the generational swarm takes a batch evaluator.
pagmo::population on_all_cores(const pagmo::problem &problem, unsigned particles, unsigned iterations, unsigned seed) {
  const pagmo::bfe threads{pagmo::thread_bfe{}};
  pagmo::pso_gen swarm(iterations);
  swarm.set_seed(seed);
  swarm.set_bfe(threads);
  return swarm.evolve(pagmo::population(problem, threads, particles, seed));
}

}  // namespace

int main(int argc, char **argv) {
  if (argc != 6) {
    std::fputs("usage: pagmo_peer PROBLEM PARTICLES ITERATIONS SEED one|all\n", stderr);
    return 2;
  }
  const Reservoir reservoir(read_reservoirs(argv[1])[0]);
  const auto search = std::string(argv[5]) == "all" ? on_all_cores : on_one_thread;
  const auto swarm = search(pagmo::problem(reservoir), std::stoul(argv[2]), std::stoul(argv[3]), std::stoul(argv[4]));
  const Numbers targets = swarm.champion_x();
  const Outcome o = reservoir.run(targets);
  std::printf(R"({"deviation": %.17g, "shortage_m3": %.17g, "end_deficit_m3": %.17g, "targets_kwh": )",
              o.deviation, o.shortage, o.end_deficit);
  for (size_t t = 0; t < targets.size(); t++) std::printf("%s%.17g", t ? ", " : "[", targets[t]);
  std::puts("]}");
}
