package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/lanes"
)

var (
	programSeed = flag.Uint64("seed", 1, "of the random kernels")
	kernelCount = flag.Int("kernels", 24, "how many random kernels to compile")
)

// TestRandomKernelsGiveTheBitsOfTheirSource holds the compiler to Go's own, on code that is nothing like the model.
func TestRandomKernelsGiveTheBitsOfTheirSource(t *testing.T) {
	if lanes.Widest() == lanes.Scalar {
		t.Skip("this processor has no AVX2")
	}
	runtime, err := os.ReadFile("../lanes.go")
	harness, err2 := os.ReadFile("testdata/harness.go")
	if err != nil || err2 != nil {
		t.Fatal(err, err2)
	}
	dir := t.TempDir()
	writeFiles(t, dir, map[string][]byte{
		"go.mod": []byte("module github.com/tailrace-hydro/tailrace\ngo 1.26\n"), "internal/lanes/lanes.go": runtime,
		"harness.go": harness, "kernels.go": []byte(randomKernels(*programSeed, *kernelCount)),
	})
	files, err := generate(dir)
	if err != nil {
		t.Fatal(err)
	}
	writeFiles(t, dir, files)
	run := exec.Command("go", "run", ".", lanes.Widest().String())
	run.Dir = dir
	if out, err := run.CombinedOutput(); err != nil || strings.TrimSpace(string(out)) != fmt.Sprint(*kernelCount, " kernels agree") {
		t.Fatalf("%v\n%s", err, out)
	}
}

// awkward are statements that the author would seldom or never come to by chance.
var awkward = []string{
	"x, m.a = m.a, x",
	"pair = twin{v: pair.u, u: m.b}",
	"m.list[0], m.list[m.row] = m.list[m.row], y",
	"{ i := 0; i, m.list[i] = 2, x; y = m.list[i] }",
	"for range 1 { m.b = m.shared; if m.flag { m.b = y } }", // the loop gives the two stores a pass of their own
	"switch { case x < y: x = m.a; case held, m.on: y = m.b; default: m.a = x }",
	"switch m.row { case 0: x = y; case 1: m.b = x }",
	"{ scaled := func(z float64) float64 { return float64(z * y) }; y = twice(scaled, x) }",
	"m.runSteps()",
	"if m.missing != nil { x = pointedTo(m.missing) }",
	"{ m.self.flag = x < y; held = m.flag; m.flag = m.a < x; if m.self.flag { y = m.self.a } }",
	"if m.other.feature { x = m.b }",
}

// An author writes random methods for the machine in testdata/harness.go.
type author struct {
	*rand.Rand
	callable []string
	// A terse kernel computes little and has few variables, so that its stores overwrite one another under masks that Go holds.
	isTerse bool
	// These are in scope.
	numbers, indexes []string
	names            int
}

func randomKernels(seed uint64, count int) string {
	a := &author{Rand: rand.New(rand.NewPCG(seed, 0))}
	code, list := "package main\nimport (\"math\"; "+lanesImport+")\nvar _ = math.Abs\n", ""
	for k := range count {
		a.callable, a.isTerse = nil, k%2 == 1
		for i := range 3 {
			name := fmt.Sprintf("f%dx%d", k, i)
			a.numbers = []string{"x", "y", "pair.u", "pair.v", "m.a", "m.b", "m.out[0][c]", "m.out[m.row][c]"}
			if a.isTerse {
				a.numbers = []string{"m.a", "x"}
			}
			code += fmt.Sprintf("%s\nfunc (m *machine) %s(x, y float64, c lanes.Lane) (float64, bool) {\n"+
				"pair, held := twin{y, 1}, x < y\n_, _ = pair, held\n%s%s\n}\n",
				a.pick("", "//lanes:outline"), name, a.block(3, false), a.leave())
			a.callable = append(a.callable, name)
		}
		code += fmt.Sprintf("//lanes:kernel\nfunc (m *machine) k%d(c lanes.Lane) {\nm.begin(c)\n"+
			"x, ok := m.%s(m.a, m.b, c)\nm.end(x, ok, c)\n}\n", k, a.callable[2])
		list += fmt.Sprintf("{(*machine).k%d, (*machine).k%[1]dTogether},\n", k)
	}
	return code + "var kernels = []kernel{\n" + list + "}\n"
}

func (a *author) pick(choices ...string) string { return choices[a.IntN(len(choices))] }

func (a *author) place() string {
	if a.IntN(8) == 0 {
		return "m.list[" + a.pick(append(slices.Clone(a.indexes), "1")...) + "]"
	}
	return a.pick(a.numbers...)
}

func (a *author) number(depth int) string {
	if a.isTerse {
		return a.pick("m.shared", "m.constant(1)", "m.constant(2)", "y")
	} else if depth == 0 || a.IntN(4) == 0 {
		return a.pick(a.place(), a.place(), a.place(), "m.shared", "m.constant(1)")
	}
	form := a.pick("(%s + %s)", "(%s - %s)", "float64(%s * %s)", "(%s / %s)", "lesser(%s, %s)", "(math.Sqrt(math.Abs(%s)) + -%s)")
	return fmt.Sprintf(form, a.number(depth-1), a.number(depth-1))
}

func (a *author) condition(depth int) string {
	switch choice := a.IntN(8); {
	case choice == 0:
		return a.pick("m.on", "m.off", "m.shared > 0", "m.rare.feature")
	case choice == 1 || a.isTerse && choice < 7:
		return a.pick("held", "m.flag", "m.flag", "(m.missing != nil && *m.missing < x)")
	case choice < 4 && depth > 0:
		return fmt.Sprintf(a.pick("(%s && %s)", "(%s || %s)", "!(%s && %s)", "((%s) != (%s))"), a.condition(depth-1), a.condition(depth-1))
	}
	return a.place() + a.pick(" < ", " <= ", " > ", " >= ", " < ", " != ", " == ") + a.number(1)
}

func (a *author) call() string {
	return fmt.Sprintf("m.%s(%s, %s, c)", a.pick(a.callable...), a.number(1), a.number(0))
}

func (a *author) leave() string {
	if a.callable != nil && a.IntN(4) == 0 {
		return "return " + a.call()
	}
	return fmt.Sprintf("return %s, %s", a.number(1), a.condition(0))
}

func (a *author) block(depth int, inLoop bool) (code string) {
	defer func(numbers []string) { a.numbers = numbers }(a.numbers)
	for range 1 + a.IntN(3) {
		code += a.statement(depth, inLoop) + "\n"
	}
	return code
}

// branch is a block that may end by leaving.
func (a *author) branch(depth int, inLoop bool) string {
	ends := []string{"", "", "", a.leave()}
	if inLoop {
		ends = append(ends, "break", "continue")
	}
	return a.block(depth, inLoop) + a.pick(ends...) + "\n"
}

func (a *author) statement(depth int, inLoop bool) string {
	a.names++
	name := fmt.Sprint("v", a.names)
	switch choice := a.IntN(7 + 6*min(depth, 1)); {
	case choice == 0:
		defer func() { a.numbers = append(slices.Clip(a.numbers), name) }()
		return fmt.Sprintf("%s := %s\n_ = %[1]s", name, a.number(2))
	case choice == 1:
		return a.pick("held", "m.flag") + " = " + a.condition(1)
	case choice == 2 && a.callable != nil:
		return fmt.Sprintf("%s, %s = %s", a.pick("x", "y", "m.a", "pair.u"), a.pick("held", "m.flag"), a.call())
	case choice == 3 || choice == 4:
		return a.pick(awkward...)
	case choice < 7:
		return a.place() + a.pick(" = ", " += ") + a.number(2)
	case choice < 9:
		return fmt.Sprintf("if %s {\n%s}", a.condition(2), a.branch(depth-1, inLoop))
	case choice < 11:
		return fmt.Sprintf("if %s {\n%s} else {\n%s}", a.condition(1), a.branch(depth-1, inLoop), a.branch(depth-1, inLoop))
	}
	header := a.pick("for "+name+" := range 3", fmt.Sprintf("for %s := 0; %[1]s < 3 && %s; %[1]s++", name, a.condition(0)))
	a.indexes = append(a.indexes, name)
	defer func() { a.indexes = a.indexes[:len(a.indexes)-1] }()
	return fmt.Sprintf("%s {\n_ = %s\n%s}", header, name, a.block(depth-1, true))
}
