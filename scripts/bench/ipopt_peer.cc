// Ipopt, with exact sparse first and second derivatives, on a line of reservoirs.
//
// Usage: ipopt_peer PROBLEM SPILL_PRICE
//
// The variables are each period's end storage, turbine water and spill. The objective is the deviation from the plan.
// Supply comes first, as a lower bound on turbine water, and the end storage is a bound too. The constraints are the
// water balance and the plant's capacity. The head is that at the mean storage, less a fixed loss. The search starts
// from F3's schedule, and the best one is printed as JSON. Options in a file ipopt.opt override those set here.
//
// The problem differs from tailrace's in three ways:
//  - The corners of the curves are rounded, as Ipopt needs smooth functions. The printed targets are the energy of its
//    flows on the true curves, so that a replay has the same flows.
//  - The pool stays above the turbines' intake, where tailrace may draw it lower with the turbines shut.
//  - Tailrace spills only from a full pool. Here each unit of spill costs SPILL_PRICE, and a high price leaves only
//    what cannot be avoided. At a price of 0 it may spill at will: the textbook's problem, and a looser one.

#include <algorithm>
#include <array>
#include <cstdio>
#include <string>
#include <vector>

#include <IpIpoptApplication.hpp>
#include <IpSolveStatistics.hpp>
#include <IpTNLP.hpp>

#include "problem.h"

namespace {

using Ipopt::Index;

constexpr double kUnit = 1e7;  // m³ in a unit of the variables, which brings them near 1
// Rounding the curves by more costs deviation, and by less costs iterations. With none, Ipopt does not converge.
constexpr double kRounding = 0.01;
constexpr double kUnbounded = 1e20;

// A Curve is piecewise linear, with a parabola in place of each corner. The parabola spans the share `rounding` of the
// shorter segment on either side.
class Curve {
 public:
  struct Point {
    double value, slope, bend;
  };

  Curve(const Numbers &x, const Numbers &y, double rounding) {
    const auto slope = [&](size_t i) { return (y[i + 1] - y[i]) / (x[i + 1] - x[i]); };
    add(x[0], {y[0], slope(0), 0});
    for (size_t i = 1; i + 1 < x.size(); i++) {
      const double reach = rounding * std::min(x[i] - x[i - 1], x[i + 1] - x[i]);
      const double before = slope(i - 1), after = slope(i);
      if (reach > 0) add(x[i] - reach, {y[i] - before * reach, before, (after - before) / (2 * reach)});
      add(x[i] + reach, {y[i] + after * reach, after, 0});
    }
  }

  Point at(double x) const {
    const size_t i = std::upper_bound(starts.begin() + 1, starts.end(), x) - starts.begin() - 1;
    const Point &p = pieces[i];
    const double d = x - starts[i];
    return {p.value + d * (p.slope + d * p.bend / 2), p.slope + d * p.bend, p.bend};
  }

 private:
  void add(double start, Point piece) {
    starts.push_back(start);
    pieces.push_back(piece);
  }

  Numbers starts;
  std::vector<Point> pieces;
};

struct Curves {
  Curve level, tailwater;

  Curves(const Rows &r, double rounding)
      : level(r.at("level_x"), r.at("level_y"), rounding),
        tailwater(r.at("tailwater_x"), r.at("tailwater_y"), rounding) {}
};

// The variables on which one period's energy depends.
enum Local { kStart, kEnd, kTurbine, kSpill, kLocals };

// A Cell is one period of one reservoir.
struct Cell {
  std::array<Index, kLocals> variables;
  size_t reservoir;
  double seconds, plan, coefficient, head_loss, capacity;
  double kept;    // the share of the start storage that is not lost
  double inflow;  // local inflow, less what the users above take, in units
};

// Delivery is a cell's energy as a share of its plan, with its derivatives.
struct Delivery {
  double share;
  double gradient[kLocals], hessian[kLocals][kLocals];
};

Delivery deliver(const Cell &c, const Curves &curves, const double *x) {
  const auto local = [&](Local i) { return x[c.variables[i]]; };
  const double turbine = local(kTurbine), to_storage = kUnit / 2, to_flow = kUnit / c.seconds;
  const Curve::Point pool = curves.level.at((local(kStart) + local(kEnd)) * to_storage);
  const Curve::Point tail = curves.tailwater.at((turbine + local(kSpill)) * to_flow);
  const double head = pool.value - tail.value - c.head_loss;
  const double rise = pool.slope * to_storage, fall = -tail.slope * to_flow;
  const double head_gradient[kLocals] = {rise, rise, fall, fall};
  const double scale = c.coefficient / 3600 * kUnit / c.plan;

  Delivery d;
  d.share = scale * turbine * head;
  for (int i = 0; i < kLocals; i++) {
    d.gradient[i] = scale * (turbine * head_gradient[i] + (i == kTurbine) * head);
    for (int j = 0; j <= i; j++) {
      double bend = 0;
      if (i <= kEnd) bend = pool.bend * to_storage * to_storage;
      if (j >= kTurbine) bend = -tail.bend * to_flow * to_flow;
      d.hessian[i][j] =
          scale * (turbine * bend + (i == kTurbine) * head_gradient[j] + (j == kTurbine) * head_gradient[i]);
    }
  }
  return d;
}

// Triplets takes a sparse matrix's entries. Ipopt asks once for their places, and from then on for their values.
struct Triplets {
  Index *rows = nullptr, *columns = nullptr;
  double *values = nullptr;
  Index count = 0;

  void add(Index row, Index column, double value) {
    if (values) values[count] = value;
    if (rows) rows[count] = row, columns[count] = column;
    count++;
  }
};

// Cascade is the programme. Cell i has constraint 2i for its water balance, and 2i + 1 for its capacity.
class Cascade : public Ipopt::TNLP {
 public:
  Cascade(const std::vector<Rows> &reservoirs, double spill_price)
      : periods(reservoirs[0].at("plan").size()), spill_price(spill_price) {
    for (size_t i = 0; i < reservoirs.size(); i++) add_reservoir(reservoirs[i], i ? &reservoirs[i - 1] : nullptr);
    deliveries.resize(cells.size());
  }

  void print(Index iterations) const {
    std::printf(R"({"deviation": %.17g, "iterations": %d, "targets_kwh": )", deviation, iterations);
    for (size_t i = 0; i < cells.size(); i++) {
      const Cell &c = cells[i];
      std::printf("%s%.17g", i ? ", " : "[", c.plan * deliver(c, exact[c.reservoir], solution.data()).share);
    }
    std::puts("]}");
  }

  bool get_nlp_info(Index &n, Index &m, Index &in_jacobian, Index &in_hessian, IndexStyleEnum &style) override {
    n = start.size(), m = 2 * cells.size(), style = C_STYLE;
    in_jacobian = jacobian({}), in_hessian = hessian({}, 0, nullptr);
    return true;
  }

  bool get_bounds_info(Index, double *x_low, double *x_high, Index, double *g_low, double *g_high) override {
    std::copy(low.begin(), low.end(), x_low);
    std::copy(high.begin(), high.end(), x_high);
    for (size_t i = 0; i < cells.size(); i++) {
      g_low[2 * i] = g_high[2 * i] = cells[i].inflow;
      g_low[2 * i + 1] = -kUnbounded, g_high[2 * i + 1] = cells[i].capacity / cells[i].plan;
    }
    return true;
  }

  bool get_starting_point(Index, bool, double *x, bool, double *, double *, Index, bool, double *) override {
    std::copy(start.begin(), start.end(), x);
    return true;
  }

  bool eval_f(Index, const double *x, bool moved, double &f) override {
    update(x, moved);
    f = deviation;
    for (const Cell &c : cells) f += spill_price * x[c.variables[kSpill]];
    return true;
  }

  bool eval_grad_f(Index n, const double *x, bool moved, double *gradient) override {
    update(x, moved);
    std::fill_n(gradient, n, 0);
    for (size_t i = 0; i < cells.size(); i++) {
      const Delivery &d = deliveries[i];
      for (int j = 0; j < kLocals; j++) gradient[cells[i].variables[j]] += 2 * (d.share - 1) * d.gradient[j];
      gradient[cells[i].variables[kSpill]] += spill_price;
    }
    return true;
  }

  bool eval_g(Index, const double *x, bool moved, Index, double *g) override {
    update(x, moved);
    for (size_t i = 0; i < cells.size(); i++) {
      g[2 * i] = 0, g[2 * i + 1] = deliveries[i].share;
      balance(i, [&](Index variable, double factor) { g[2 * i] += factor * x[variable]; });
    }
    return true;
  }

  bool eval_jac_g(Index, const double *x, bool moved, Index, Index, Index *rows, Index *columns,
                  double *values) override {
    if (values) update(x, moved);
    jacobian({rows, columns, values});
    return true;
  }

  bool eval_h(Index, const double *x, bool moved, double weight, Index, const double *multipliers, bool, Index,
              Index *rows, Index *columns, double *values) override {
    if (values) update(x, moved);
    hessian({rows, columns, values}, weight, multipliers);
    return true;
  }

  void finalize_solution(Ipopt::SolverReturn, Index n, const double *x, const double *, const double *, Index,
                         const double *, const double *, double, const Ipopt::IpoptData *,
                         Ipopt::IpoptCalculatedQuantities *) override {
    solution.assign(x, x + n);
    update(x, true);
  }

 private:
  Index add_variable(double least, double most, double first) {
    low.push_back(least / kUnit), high.push_back(std::min(most / kUnit, kUnbounded)), start.push_back(first / kUnit);
    return start.size() - 1;
  }

  void add_reservoir(const Rows &r, const Rows *above) {
    const double initial = r.at("initial_storage")[0], intake = r.at("min_storage")[0];
    Index storage = add_variable(initial, initial, initial);
    for (size_t t = 0; t < periods; t++) {
      const auto of = [&](const char *name) { return r.at(name)[t]; };
      const double least = t + 1 < periods ? intake : std::max(intake, r.at("end_storage")[0]);
      const Index end = add_variable(least, of("max_storage"), of("f3_storage"));
      const Index turbine = add_variable(of("demand"), of("max_turbine"), of("f3_turbine"));
      const Index spill = add_variable(0, kUnbounded * kUnit, 0);
      const double inflow = of("inflow") - (above ? above->at("consumed")[t] : 0);
      cells.push_back({{storage, end, turbine, spill}, exact.size(), of("seconds"), of("plan"), r.at("coefficient")[0],
                       r.at("fixed_head_loss")[0], of("capacity"), 1 - of("loss_share"), inflow / kUnit});
      storage = end;
    }
    exact.emplace_back(r, 0);
    smooth.emplace_back(r, kRounding);
  }

  void update(const double *x, bool moved) {
    if (!moved) return;
    deviation = 0;
    for (size_t i = 0; i < cells.size(); i++) {
      deliveries[i] = deliver(cells[i], smooth[cells[i].reservoir], x);
      deviation += (deliveries[i].share - 1) * (deliveries[i].share - 1);
    }
  }

  // balance visits the terms of a cell's water balance, which add up to its inflow.
  template <class Visit>
  void balance(size_t i, Visit term) const {
    term(cells[i].variables[kStart], -cells[i].kept);
    for (Local j : {kEnd, kTurbine, kSpill}) term(cells[i].variables[j], 1);
    if (i < periods) return;
    for (Local j : {kTurbine, kSpill}) term(cells[i - periods].variables[j], -1);
  }

  Index jacobian(Triplets out) const {
    for (size_t i = 0; i < cells.size(); i++) {
      balance(i, [&](Index variable, double factor) { out.add(2 * i, variable, factor); });
      for (int j = 0; j < kLocals; j++) out.add(2 * i + 1, cells[i].variables[j], deliveries[i].gradient[j]);
    }
    return out.count;
  }

  // hessian gives the lower triangle of the Lagrangian's. Ipopt adds up entries that share a place.
  Index hessian(Triplets out, double weight, const double *multipliers) const {
    for (size_t i = 0; i < cells.size(); i++) {
      const Delivery &d = deliveries[i];
      const double bend = 2 * weight * (d.share - 1) + (multipliers ? multipliers[2 * i + 1] : 0);
      for (int j = 0; j < kLocals; j++)
        for (int k = 0; k <= j; k++)
          out.add(cells[i].variables[j], cells[i].variables[k],
                  2 * weight * d.gradient[j] * d.gradient[k] + bend * d.hessian[j][k]);
    }
    return out.count;
  }

  const size_t periods;
  const double spill_price;
  std::vector<Cell> cells;
  std::vector<Curves> exact, smooth;
  Numbers low, high, start, solution;

  // These are for the point that Ipopt asked about last.
  std::vector<Delivery> deliveries;
  double deviation = 0;
};

}  // namespace

int main(int argc, char **argv) {
  if (argc != 3) {
    std::fputs("usage: ipopt_peer PROBLEM SPILL_PRICE\n", stderr);
    return 2;
  }
  const Ipopt::SmartPtr<Cascade> cascade = new Cascade(read_reservoirs(argv[1]), std::stod(argv[2]));
  const Ipopt::SmartPtr<Ipopt::IpoptApplication> ipopt = IpoptApplicationFactory();
  const auto options = ipopt->Options();
  options->SetIntegerValue("print_level", 0, true, true);
  options->SetStringValue("sb", "yes");
  options->SetStringValue("jac_c_constant", "yes");
  options->SetNumericValue("bound_relax_factor", 0);  // or users would go short by a hair
  options->SetIntegerValue("mumps_pivot_order", 0);   // approximate minimum degree
  options->SetIntegerValue("min_refinement_steps", 0);
  auto status = ipopt->Initialize();
  if (status == Ipopt::Solve_Succeeded) status = ipopt->OptimizeTNLP(GetRawPtr(cascade));
  if (status != Ipopt::Solve_Succeeded) {
    std::fprintf(stderr, "Ipopt ended with status %d\n", status);
    return 1;
  }
  cascade->print(ipopt->Statistics()->IterationCount());
}
