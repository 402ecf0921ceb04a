package casefile_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

// The cap is on all that is allocated, which bounds the time taken too.
func TestOversizedFilesAreRefusedUnderAMemoryCap(t *testing.T) {
	const memoryCap = 256 << 20
	bomb, merges := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n", "a0: &a0 {x: 1}\n"
	scenarios := ""
	for i := 1; i < 12; i++ {
		aliases := strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9)
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, aliases)
		merges += fmt.Sprintf("a%d: &a%[1]d {<<: [%s]}\n", i, aliases)
	}
	for i := range 5000 {
		scenarios += fmt.Sprintf("s%d: 1 m3/s, ", i)
	}
	for _, tc := range []struct{ name, text, want string }{
		{"alias bomb", bomb, "counting an alias each time"},
		{"merge bomb", merges, "counting an alias each time"},
		{"alias in itself", "a: &a [*a]", "nested more than"},
		{"deep YAML", strings.Repeat("[", 500_000), "depth"},
		{"deep JSON", strings.Repeat("[", 5000) + strings.Repeat("]", 5000), "nested more than"},
		{"many values", "a: [" + strings.Repeat("1,", 4<<20) + "]", "more than 1000000 values"},
		{"many bytes", strings.Repeat("#", 17<<20), "larger than 16 MiB"},
		{"many periods", "horizon: {start: 2000-01-01, step: day, periods: 50000}\n" +
			"reservoirs: [{name: a, inflow: {by_scenario: {" + scenarios + "}}}]", "the series come to more than"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := loadText(tc.text)
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("%s: error = %.300v, want %q", tc.name, err, tc.want)
		}
		if used := after.TotalAlloc - before.TotalAlloc; used > memoryCap {
			t.Errorf("%s: allocated %d MiB", tc.name, used>>20)
		}
	}
}

func TestOneTableCannotBeReadWithoutEnd(t *testing.T) {
	table := "x\n1" + strings.Repeat("\n", 190_000) + "2\n"
	var parts []string
	for i := range 500 {
		parts = append(parts, fmt.Sprintf("{file: t.csv, column: c%d}", i))
	}
	_, err := lake(horizon("2024-01-01", "day", 1), "inflow: {sum: ["+strings.Join(parts, ", ")+"]}", table)
	if err == nil || !strings.Contains(err.Error(), "too many cells in all") {
		t.Errorf("error = %.300v", err)
	}
}
