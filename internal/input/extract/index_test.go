package extract

import (
	"fmt"
	"strings"
	"testing"
)

// manyColumns has a series for each of n scenarios, side by side or one under another.
func manyColumns(n int, across bool) string {
	cell := func(period, scenario int) string {
		switch {
		case period == 0 && scenario == 0:
			return "month"
		case period == 0:
			return fmt.Sprintf("s%d (m3/s)", scenario)
		case scenario == 0:
			return fmt.Sprintf("2024-%02d", period)
		}
		return fmt.Sprint(1000*period + scenario)
	}
	rows, cols := monthsInYear, n
	if across {
		rows, cols = cols, rows
	}
	var lines []string
	for row := range rows + 1 {
		var cells []string
		for col := range cols + 1 {
			if across {
				cells = append(cells, cell(col, row))
			} else {
				cells = append(cells, cell(row, col))
			}
		}
		lines = append(lines, strings.Join(cells, ","))
	}
	return strings.Join(lines, "|")
}

// Allocations stand in for time, which a test cannot rely on.
func TestReadingEveryColumnTakesWorkInProportion(t *testing.T) {
	for _, across := range []bool{false, true} {
		work := func(n int) float64 {
			text := manyColumns(n, across)
			return testing.AllocsPerRun(1, func() {
				r, s := open(t, text, "")
				for i := 1; i <= n; i++ {
					s.Column = fmt.Sprint("s", i)
					series, err := r.Series(s)
					if err != nil || series.records[2].Value != float64(3000+i) {
						t.Fatalf("%s: %v, %v", s.Column, series, err)
					}
				}
			})
		}
		if few, many := work(20), work(80); many > 5*few {
			t.Errorf("across = %v: 20 series take %.0f allocations, and 80 take %.0f", across, few, many)
		}
	}
}

func TestOneReadingDoesNotChangeTheNext(t *testing.T) {
	// Column A may be months, unless it is asked for. With where, only some rows count.
	const text = "1,5,x|2,6,x|3,7,y|4,8,y|5,1,y|6,2,y|7,3,y|8,4,y|9,5,y|10,6,y|11,7,y|12,8,y"
	all := []string{"column=B", "column=A", "column=B;where=x", "column=B;date_column=A", "column=A;where=y", "column=B;range=A1:B3"}
	shared, _ := open(t, text, "")
	for _, options := range all {
		fresh, s := open(t, text, options)
		if got, want := fmt.Sprint(describe(shared, s)), fmt.Sprint(describe(fresh, s)); got != want {
			t.Errorf("%s: %s, but read first it is %s", options, got, want)
		}
	}
}
