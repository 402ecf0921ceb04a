package cli

import (
	"fmt"
	"io"
	"math"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/frequency"
	"github.com/tailrace-hydro/tailrace/internal/report/layout"
	"github.com/tailrace-hydro/tailrace/internal/units"
	"github.com/tailrace-hydro/tailrace/internal/words"
)

// writeFit prints the fit and the quantiles for people.
func writeFit(w io.Writer, a *frequency.Analysis, unit units.Unit, lang i18n.Lang) error {
	const width, digits = 100, 5
	volumes := words.Scale{Unit: lang.Say(unit.Label()), SI: unit.SI}
	volumes.Decimals = max(0, digits-1-int(math.Floor(math.Log10(a.Curve.Mean/unit.SI))))
	numbers := func(name i18n.Message, scale words.Scale, value func(frequency.Typical) float64) layout.Column {
		return layout.Column{Name: lang.Say(name), Unit: scale.Unit, Numeric: true, Cell: func(row int) layout.Cell {
			return layout.Cell{SI: value(a.Typical[row]), Scale: scale}
		}}
	}
	t := &layout.Table{Rows: len(a.Typical)}
	t.AddKey(layout.Texts(lang.Say(words.Scenario), func(row int) string { return a.Typical[row].Name }))
	t.Add(
		layout.Texts(lang.Say(words.Exceedance), func(row int) string { return fmt.Sprintf("%v %%", a.Typical[row].Percent) }),
		numbers(words.DesignVolume, volumes, func(t frequency.Typical) float64 { return t.Volume }),
		layout.Texts(lang.Say(words.ModelYear), func(row int) string { return a.Typical[row].Model.Name }),
		numbers(words.ModelVolume, volumes, func(t frequency.Typical) float64 { return t.Model.Volume }),
		numbers(words.ScaledBy, words.Scale{SI: 1, Decimals: 4}, func(t frequency.Typical) float64 { return t.Factor }),
	)
	_, err := fmt.Fprintf(w, "%s\n%s\n\n%s",
		lang.Say(words.FittedYears, len(a.Years), a.Years[0].Name, a.Years[len(a.Years)-1].Name),
		lang.Say(words.FittedCurve, volumes.Amount(a.Curve.Mean), a.Curve.Cv, a.Curve.Cs, a.Curve.Cs/a.Curve.Cv, a.SampleCs),
		t.Text(width))
	return err
}
