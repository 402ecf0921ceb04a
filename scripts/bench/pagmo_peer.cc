// pagmo's particle swarm, with its default parameters, on a native model of one reservoir.
//
// Usage: pagmo_peer PROBLEM PARTICLES ITERATIONS SEED one|all
//
// problem.py writes PROBLEM and says what the model leaves out. The best plan is printed as JSON.

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <pagmo/algorithms/pso.hpp>
#include <pagmo/algorithms/pso_gen.hpp>
#include <pagmo/batch_evaluators/thread_bfe.hpp>
#include <pagmo/bfe.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

namespace {

using Numbers = std::vector<double>;
using Rows = std::map<std::string, Numbers>;

Rows read_rows(const char *path) {
  Rows rows;
  std::ifstream file(path);
  for (std::string line, name; std::getline(file, line);) {
    std::istringstream words(line);
    words >> name;
    for (double value; words >> value;) rows[name].push_back(value);
  }
  return rows;
}

// A Curve gives level by storage. Buckets no wider than its narrowest segment spare it a search.
struct Curve {
  struct Segment {
    double from, to, level, slope;
    double at(double storage) const { return level + slope * (storage - from); }
  };
  std::vector<Segment> segments;
  std::vector<int> buckets;
  double first = 0, last = 0, per_width = 0;

  Curve() = default;
  Curve(const Numbers &x, const Numbers &y) : first(x.front()), last(x.back()) {
    for (size_t i = 1; i < x.size(); i++) {
      segments.push_back({x[i - 1], x[i], y[i - 1], (y[i] - y[i - 1]) / (x[i] - x[i - 1])});
      per_width = std::max(per_width, 1 / (x[i] - x[i - 1]));
    }
    segments.push_back({last, INFINITY, y.back(), 0});
    for (int i = 0; buckets.size() <= (last - first) * per_width; buckets.push_back(i))
      while (segments[i].to <= first + buckets.size() / per_width) i++;
  }
  const Segment *find(double storage) const {
    const Segment *s = &segments[buckets[int((std::clamp(storage, first, last) - first) * per_width)]];
    return s + (storage >= s->to);
  }
  double level(double storage) const { return find(storage)->at(storage); }
};

struct Outcome {
  double deviation = 0, shortage = 0, end_deficit = 0, penalty = 0;
};

class Reservoir {
 public:
  Reservoir() = default;
  explicit Reservoir(const Rows &r)
      : curve(r.at("storage"), r.at("level")), inflow(r.at("inflow")), max_storage(r.at("max_storage")),
        plan(r.at("plan")), capacity(r.at("capacity")), demands(r.at("demands")), total(plan.size()),
        weights(r.at("shortage_weights")), end_weight(r.at("end_weight")[0]), tailwater(r.at("tailwater")[0]),
        k(r.at("coefficient")[0] / 3600), loss_rate(r.at("loss_rate")[0]), dead(r.at("dead_storage")[0]),
        intake(r.at("min_storage")[0]), initial(r.at("initial_storage")[0]), goal(r.at("end_storage")[0]) {
    for (size_t i = 0; i < demands.size(); i++) total[i / weights.size()] += demands[i];
  }

  Outcome run(const Numbers &targets) const {
    Outcome o;
    double storage = initial;
    for (size_t t = 0; t < plan.size(); t++) {
      const double available = storage * (1 - loss_rate) + inflow[t];
      const double base = curve.level(available) / 2 - tailwater;  // the head, less half the end level
      const double forced = std::max(available - max_storage[t], 0.0);
      const double open = std::max(forced, std::min(total[t], available - dead));
      const double water = std::max(available - intake, 0.0);
      double outflow = std::max(water, open);
      double energy = k * water * (base + curve.level(available - outflow) / 2);
      if (targets[t] < std::min(energy, capacity[t]) * (1 - 1e-6)) {
        energy = targets[t];
        outflow = outflow_for(energy, available, base, forced);
      } else if (energy > capacity[t]) {
        energy = capacity[t];
        outflow = outflow_for(energy, available, base, open);
      }
      storage = available - outflow;
      const double miss = energy / plan[t] - 1;
      o.deviation += miss * miss;
      if (outflow < total[t]) ration(t, outflow, o);
    }
    o.end_deficit = std::max(goal - storage, 0.0);
    o.penalty += end_weight * o.end_deficit;
    return o;
  }

  Numbers fitness(const Numbers &targets) const {
    const Outcome o = run(targets);
    return {o.deviation + o.penalty};
  }
  std::pair<Numbers, Numbers> get_bounds() const { return {Numbers(plan.size()), capacity}; }
  pagmo::thread_safety get_thread_safety() const { return pagmo::thread_safety::constant; }

 private:
  // Gives the outflow, at least `least`, that delivers an energy. On a segment of the curve, water × head is a
  // quadratic in the water; the search for the segment starts from the water that the highest head would need.
  double outflow_for(double energy, double available, double base, double least) const {
    const double work = energy / k;
    const double estimate = work / (base + curve.level(available - least) / 2);
    if (estimate <= least) return least;
    const Curve::Segment *s = curve.find(available - estimate);
    while (s != curve.segments.data() && (available - s->from) * (base + s->level / 2) < work) s--;
    const double head = base + s->at(available) / 2;
    return 2 * work / (head + std::sqrt(head * head - 2 * s->slope * work));
  }

  void ration(size_t t, double water, Outcome &o) const {
    for (size_t user = 0; user < weights.size(); user++) {
      const double wanted = demands[t * weights.size() + user], got = std::min(water, wanted);
      water -= got;
      o.shortage += wanted - got;
      o.penalty += weights[user] * (wanted - got);
    }
  }

  Curve curve;
  Numbers inflow, max_storage, plan, capacity, demands, total, weights;
  double end_weight = 0, tailwater = 0, k = 0, loss_rate = 0, dead = 0, intake = 0, initial = 0, goal = 0;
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
  const Reservoir reservoir(read_rows(argv[1]));
  const auto search = std::string(argv[5]) == "all" ? on_all_cores : on_one_thread;
  const auto swarm = search(pagmo::problem(reservoir), std::stoul(argv[2]), std::stoul(argv[3]), std::stoul(argv[4]));
  const Numbers targets = swarm.champion_x();
  const Outcome o = reservoir.run(targets);
  std::printf(R"({"deviation": %.17g, "shortage_m3": %.17g, "end_deficit_m3": %.17g, "evaluations": %llu, "targets_kwh": )",
              o.deviation, o.shortage, o.end_deficit, swarm.get_problem().get_fevals());
  for (size_t t = 0; t < targets.size(); t++) std::printf("%s%.17g", t ? ", " : "[", targets[t]);
  std::puts("]}");
}
