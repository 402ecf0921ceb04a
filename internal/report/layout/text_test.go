package layout_test

import (
	"fmt"

	"github.com/tailrace-hydro/tailrace/internal/report/layout"
	"github.com/tailrace-hydro/tailrace/internal/words"
)

func thousands(name string) layout.Column {
	return layout.Column{Name: name, Numeric: true, Cell: func(row int) layout.Cell {
		return layout.Cell{SI: float64(1000 * row), Scale: words.Counts}
	}}
}

func ExampleTable_Text() {
	t := &layout.Table{Rows: 2}
	t.AddKey(layout.Texts("User", func(row int) string { return []string{"灌溉", "town\n"}[row] }))
	t.AddOptional(thousands("a"))
	t.Add(thousands("b"))
	t.Add(layout.Grouped("F4", thousands("c"), thousands("d"))...)
	fmt.Println(t.Text(26)) // fits without the spare column
	fmt.Println(t.Text(25))
	// Output:
	//               ---- F4 ----
	// User       b      c      d
	// --------------------------
	// 灌溉       0      0      0
	// town   1,000  1,000  1,000
	//
	// User       a      b
	// -------------------
	// 灌溉       0      0
	// town   1,000  1,000
	//
	//        ---- F4 ----
	// User       c      d
	// -------------------
	// 灌溉       0      0
	// town   1,000  1,000
}

func ExampleWrap() {
	fmt.Print(layout.Wrap("* ", "Supply is met. 供水全部满足，没有弃水。", 14))
	// Output:
	// * Supply is
	//   met. 供水全
	//   部满足，没有
	//   弃水。
}
