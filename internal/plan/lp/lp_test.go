package lp_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	reference "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/tailrace-hydro/tailrace/internal/plan/lp"
)

const ample = 1 << 40

// A problem has free variables in [0, 10], and sums of them that must lie in [-5, 20]. It starts at 0.
type problem struct {
	sums  [][]float64
	costs []float64
}

func randomProblem(seed uint64) problem {
	random := rand.New(rand.NewPCG(seed, 1))
	row := func(n int, density float64) []float64 {
		values := make([]float64, n)
		for j := range values {
			if random.Float64() < density {
				values[j] = random.NormFloat64()
			}
		}
		return values
	}
	p := problem{costs: row(3+random.IntN(12), 1)}
	for range 2 + random.IntN(15) {
		p.sums = append(p.sums, row(len(p.costs), 0.4))
	}
	return p
}

func (p problem) build() (*lp.Program, []lp.Var, lp.Sum) {
	program, vars := &lp.Program{Budget: ample}, []lp.Var{}
	sumOf := func(coefficients []float64) (sum lp.Sum) {
		for j, c := range coefficients {
			sum = append(sum, vars[j].Times(c))
		}
		return sum
	}
	for range p.costs {
		vars = append(vars, program.Free(0, 0, 10))
	}
	for _, row := range p.sums {
		program.Define(0, -5, 20, sumOf(row))
	}
	return program, vars, sumOf(p.costs)
}

// optimum is Gonum's, with the variables of the bits in shut kept at 0.
func (p problem) optimum(t *testing.T, shut int) float64 {
	t.Helper()
	n := len(p.costs)
	m := n + 2*len(p.sums)
	a, b, costs := mat.NewDense(m, n+m, nil), make([]float64, m), make([]float64, n+m)
	var slacks []int
	for i := range m {
		a.Set(i, n+i, 1)
		slacks = append(slacks, n+i)
	}
	for j, cost := range p.costs {
		a.Set(j, j, 1)
		if b[j] = 10; shut>>j&1 == 1 {
			continue
		}
		costs[j] = cost
		for i, row := range p.sums {
			a.Set(n+2*i, j, row[j])
			a.Set(n+2*i+1, j, -row[j])
		}
	}
	for i := range p.sums {
		b[n+2*i], b[n+2*i+1] = 20, 5
	}
	least, _, err := reference.Simplex(costs, a, b, 1e-10, slacks)
	if err != nil {
		t.Fatal(err)
	}
	return least
}

func TestOptimaAgreeWithGonum(t *testing.T) {
	for seed := range uint64(200) {
		p := randomProblem(seed)
		program, _, objective := p.build()
		if err := program.Improve(t.Context(), []lp.Sum{objective}); err != nil {
			t.Fatal(err)
		}
		if got, want := program.Sum(objective), p.optimum(t, 0); math.Abs(got-want) > 1e-5 {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestBranchAndBoundFindsTheBestOfAllChoices(t *testing.T) {
	beatsLocal := 0
	for seed := range uint64(100) {
		p := randomProblem(seed)
		pairs, want := min(len(p.costs)/2, 3), math.Inf(1)
		for sides := range 1 << pairs {
			shut := 0
			for i := range pairs {
				shut |= 1 << (2*i + sides>>i&1)
			}
			want = min(want, p.optimum(t, shut))
		}
		build := func() (*lp.Program, lp.Sum) {
			program, vars, objective := p.build()
			for i := range pairs {
				program.Either(vars[2*i].AtLower(), vars[2*i+1].AtLower())
			}
			return program, objective
		}
		global, objective := build()
		local, _ := build()
		objectives := []lp.Sum{objective}
		if err := errors.Join(global.Solve(t.Context(), objectives, 1), local.Improve(t.Context(), objectives)); err != nil {
			t.Fatal(err)
		}
		if got := global.Sum(objective); math.Abs(got-want) > 2e-3 || local.Sum(objective) < want-2e-3 {
			t.Errorf("seed %d: got %v, and locally %v; want %v", seed, got, local.Sum(objective), want)
		}
		if local.Sum(objective) > want+0.1 {
			beatsLocal++
		}
	}
	if beatsLocal == 0 {
		t.Error("no problem needed branching")
	}
}

// A convex function is least where no point of the region lies further down its gradient.
func TestSquaresEndWhereTheirGradientGainsNothing(t *testing.T) {
	for seed := range uint64(100) {
		p := randomProblem(seed)
		program, vars, _ := p.build()
		var squares []lp.Square
		for j, v := range vars[1:] { // the first has no cost of its own
			squares = append(squares, lp.Square{Var: v, Weight: float64(1 + j%3), Centre: 5 + 6*p.costs[j]})
		}
		if err := program.Descend(t.Context(), nil, squares); err != nil {
			t.Fatal(err)
		}
		clear(p.costs)
		var here float64
		for j, s := range squares {
			p.costs[j+1] = 2 * s.Weight * (program.Value(s.Var) - s.Centre)
			here += p.costs[j+1] * program.Value(s.Var)
		}
		if least := p.optimum(t, 0); math.Abs(here-least) > 1e-3*(1+math.Abs(least)) {
			t.Errorf("seed %d: the gradient gives %v here, and %v at its least", seed, here, least)
		}
	}
}

func TestALaterObjectiveDoesNotUndoAnEarlier(t *testing.T) {
	p := &lp.Program{Budget: ample}
	town, mill, farm := p.Free(0, 0, 6), p.Free(0, 0, 6), p.Free(0, 0, 6)
	p.Define(0, 0, 10, lp.Total(town, mill, farm))
	err := p.Improve(t.Context(), []lp.Sum{lp.Total(town, mill).Times(-1), {farm.Times(-1000), mill.Times(-1)}})
	if got := [3]float64{p.Value(town), p.Value(mill), p.Value(farm)}; err != nil || got != [3]float64{4, 6, 0} {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestTheBudgetStopsASolve(t *testing.T) {
	program, _, objective := randomProblem(1).build()
	program.Budget = 1
	if err := program.Solve(t.Context(), []lp.Sum{objective}, 1); !errors.Is(err, lp.ErrUnsolved) {
		t.Errorf("got %v", err)
	}
}

// Each programme of the series has rows that the one before lacks, and other squares.
func TestAWarmStartEndsWhereAColdOneDoes(t *testing.T) {
	var warmWork, coldWork int64
	for seed := range uint64(50) {
		p, series := randomProblem(seed), new(lp.Program)
		for step := range 4 {
			solve := func(program *lp.Program) float64 {
				program.Restart(ample)
				vars, squares := make([]lp.Var, len(p.costs)), []lp.Square(nil)
				for j, cost := range p.costs {
					vars[j] = program.Free(0, 0, 10)
					squares = append(squares, lp.Square{Var: vars[j], Weight: 1, Centre: 5 + 6*cost + 0.1*float64(step)})
				}
				for i, row := range p.sums {
					if program.NextPart(); i == step {
						continue
					}
					var sum lp.Sum
					for j, c := range row {
						sum = append(sum, vars[j].Times(c))
					}
					program.Define(0, -5, 20, sum)
				}
				if err := program.Descend(t.Context(), nil, squares); err != nil {
					t.Fatal(err)
				}
				return program.Squares(squares)
			}
			alone := new(lp.Program)
			if warm, cold := solve(series), solve(alone); math.Abs(warm-cold) > 1e-3*(1+cold) {
				t.Errorf("seed %d, step %d: got %v, and %v alone", seed, step, warm, cold)
			}
			warmWork, coldWork = warmWork+series.Work, coldWork+alone.Work
		}
	}
	if warmWork >= coldWork {
		t.Errorf("the series took %d of work, and %d alone", warmWork, coldWork)
	}
}

func TestAMinorSquareMayHaveNoBound(t *testing.T) {
	p := &lp.Program{Budget: ample}
	water := p.Free(1, 0, math.Inf(1))
	energy := p.Define(1, 0, 10, lp.Total(water))
	err := p.Descend(t.Context(), nil, []lp.Square{{Var: energy, Weight: 3, Centre: 8}, {Var: water, Weight: 1, IsMinor: true}})
	if got := p.Value(water); err != nil || math.Abs(got-6) > 1e-3 {
		t.Errorf("got %v and %v, want 6", got, err)
	}
}
