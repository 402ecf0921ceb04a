// This program runs the random kernels of random_test.go both ways. Its argument is the widest instruction set to try.
package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"

	"github.com/tailrace-hydro/tailrace/internal/lanes"
)

var instructionSet lanes.InstructionSet

type kernel struct {
	alone    func(*machine, lanes.Lane)
	together func(*machine, *frame, lanes.Mask)
}

type twin struct{ u, v float64 }

type machine struct {
	shared      float64
	missing     *float64
	on, off     bool
	row         int
	rare, other rare
	self        *machine
	out         [9][]float64
	state
}

//lanes:rare
type rare struct{ feature bool }

//lanes:each
type state struct {
	a, b float64
	flag bool
	list []float64

	rows *stateRows
}

func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

func (m *machine) constant(x float64) float64 { return x }

func twice(f func(float64) float64, x float64) float64 { return f(f(x)) }

func pointedTo(x *float64) float64 { return *x }

var steps = [...]struct{ do func(*machine) }{{(*machine).swap}, {}, {(*machine).halve}}

func (m *machine) swap()  { m.a, m.b = m.b, m.a }
func (m *machine) halve() { m.a /= 2 }

func (m *machine) runSteps() {
	for i := range steps {
		if steps[i].do != nil {
			steps[i].do(m)
		}
	}
}

func (m *machine) begin(c lanes.Lane) {
	m.a, m.b, m.flag = m.out[2][c], m.out[3][c], m.out[4][c] > 0
	for i := range m.list {
		m.list[i] = m.out[5+i][c]
	}
}

func (m *machine) end(x float64, ok bool, c lanes.Lane) {
	m.out[2][c], m.out[3][c], m.out[4][c], m.out[8][c] = m.a, m.b, x, 0
	for i := range m.list {
		m.out[5+i][c] = m.list[i]
	}
	if ok {
		m.out[8][c] += 1
	}
	if m.flag {
		m.out[8][c] += 2
	}
}

// newMachine has lanes that are all alike, all different, or in between.
func newMachine(seed uint64) *machine {
	random := rand.New(rand.NewPCG(seed, 0))
	m := &machine{shared: random.NormFloat64(), on: true, row: random.IntN(2), rare: rare{seed%2 == 0}}
	m.list = make([]float64, 3)
	m.self, m.other.feature = m, true
	m.widen()
	unlike := []float64{0, 0.05, 1}[seed%3]
	for i := range m.out {
		usual := float64(random.IntN(7) - 3)
		for range lanes.Count {
			if m.out[i] = append(m.out[i], usual); random.Float64() < unlike {
				m.out[i][len(m.out[i])-1] = float64(random.IntN(13)-6) / 2
			}
		}
	}
	return m
}

func main() {
	f := newFrame()
	for k, kernel := range kernels {
		for seed := range uint64(60) {
			want, n := newMachine(seed), lanes.Count-int(seed)
			for c := range lanes.Lane(n) {
				kernel.alone(want, c)
			}
			for instructionSet = lanes.AVX2; ; instructionSet++ {
				got := newMachine(seed)
				kernel.together(got, f, lanes.Leading(n))
				for i := range got.out {
					for c, x := range got.out[i][:n] {
						if y := want.out[i][c]; math.Float64bits(x) != math.Float64bits(y) && !(math.IsNaN(x) && math.IsNaN(y)) {
							fmt.Printf("kernel %d, seed %d, %v: row %d has %v in lane %d, not %v\n", k, seed, instructionSet, i, x, c, y)
							os.Exit(1)
						}
					}
				}
				if instructionSet.String() == os.Args[1] {
					break
				}
			}
		}
	}
	fmt.Println(len(kernels), "kernels agree")
}
