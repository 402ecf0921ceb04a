package resample

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
)

func date(year, month, day int) time.Time {
	return time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
}

// cut divides the days from one date to another at random.
func cut(random *rand.Rand, from, to time.Time) calendar.Calendar {
	longest := 1 + random.IntN(45)
	c := calendar.Calendar{}
	for day := from; day.Before(to); day = day.AddDate(0, 0, 1+random.IntN(longest)) {
		c = append(c, day)
	}
	return append(c, to)
}

func TestOntoAgreesWithCountingDayByDay(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		from := date(2023, 1, 1+random.IntN(700))
		to := from.AddDate(0, 0, 1+random.IntN(500))
		source, target := cut(random, from.AddDate(0, 0, -random.IntN(9)), to.AddDate(0, 0, random.IntN(9))), cut(random, from, to)
		for _, rule := range []Rule{Sum, Mean, Last} {
			var spans []Span
			daily := map[time.Time]float64{}
			for i := range source.Periods() {
				s := Span{From: source[i], To: source[i+1], Value: random.Float64(), Total: rule == Sum && random.IntN(2) == 0}
				spans = append(spans, s)
				for day := s.From; day.Before(s.To); day = day.AddDate(0, 0, 1) {
					if daily[day] = s.Value; s.Total {
						daily[day] /= float64(source.Days(i))
					}
				}
			}
			got, err := Onto(target, spans, rule)
			if err != nil {
				t.Fatal(err)
			}
			for p := range got {
				var sum, last float64
				for day := target[p]; day.Before(target[p+1]); day = day.AddDate(0, 0, 1) {
					sum, last = sum+daily[day], daily[day]
				}
				want := map[Rule]float64{Sum: sum, Mean: sum / float64(target.Days(p)), Last: last}[rule]
				if math.Abs(got[p]-want) > 1e-12 {
					t.Fatalf("rule %d, period from %s: %g, want %g", rule, target.Date(p), got[p], want)
				}
			}
		}
	}
}

func TestAGapIsNeverZero(t *testing.T) {
	spans := []Span{{From: date(2024, 1, 2), To: date(2024, 2, 29)}, {From: date(2024, 3, 1), To: date(2024, 3, 20)}}
	for want, c := range map[string]calendar.Calendar{
		"has no value for 2024-01-01":               {date(2024, 1, 1), date(2024, 2, 1)},
		"has no value for 2024-02-29":               {date(2024, 2, 1), date(2024, 3, 1)},
		"has no value for 2024-03-20 to 2024-03-31": {date(2024, 3, 1), date(2024, 4, 1)},
	} {
		if _, err := Onto(c, spans, Sum); err == nil || err.Error() != want {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
}

func TestShiftKeepsEachDayOnItsDate(t *testing.T) {
	days := func(year int, total bool) (spans []Span) {
		for day := date(year, 2, 27); day.Before(date(year, 3, 3)); day = day.AddDate(0, 0, 1) {
			spans = append(spans, Span{From: day, To: day.AddDate(0, 0, 1), Value: float64(day.Day()), Total: total})
		}
		return spans
	}
	for _, tc := range []struct {
		from, to int
		total    bool
		want     []float64
	}{
		{1976, 2027, false, []float64{27, 28, 1, 2}},
		{1976, 2027, true, []float64{27, 28 + 29, 1, 2}},
		{1977, 2028, false, []float64{27, 28, 28, 1, 2}},
		{1977, 2028, true, []float64{27, 14, 14, 1, 2}},
		{1976, 2028, true, []float64{27, 28, 29, 1, 2}},
		{2000, 2100, false, []float64{27, 28, 1, 2}},
	} {
		var c calendar.Calendar
		for _, s := range days(tc.to, false) {
			c = append(c, s.From)
		}
		got, err := Onto(append(c, date(tc.to, 3, 3)), Shift(days(tc.from, tc.total), tc.to-tc.from), Sum)
		if err != nil || !slices.Equal(got, tc.want) {
			t.Errorf("%+v: got %v, %v", tc, got, err)
		}
	}
}
