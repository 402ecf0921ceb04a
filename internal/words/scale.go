package words

import (
	"math"
	"strconv"
	"strings"
)

// A Scale writes one kind of SI amount in the unit that people read it in.
type Scale struct {
	// Unit is the unit's label, such as "10⁴ m³"; empty for a pure number.
	Unit string
	// SI is the size of the unit.
	SI float64
	// Decimals is the number of places that all amounts of this kind share.
	Decimals int
	// Least is the smallest amount, in SI, that is more than rounding noise.
	Least float64
}

// Scales for numbers whose unit does not depend on the case.
var (
	Counts     = Scale{SI: 1}
	Shares     = Scale{Unit: "%", SI: 0.01, Decimals: 1, Least: 1e-9}
	Deviations = Scale{SI: 1, Decimals: 4, Least: 1e-7}
	WaterRates = Scale{Unit: "m³/kWh", SI: 1, Decimals: 2}
)

// In converts an SI amount to the scale's unit.
func (s Scale) In(si float64) float64 { return si / s.SI }

// Number writes an amount without its unit: "21,978".
func (s Scale) Number(si float64) string { return Fixed(s.In(si), s.Decimals) }

// IsReal tells whether an amount differs from zero by more than noise.
func (s Scale) IsReal(si float64) bool { return si != 0 && math.Abs(si) >= s.Least }

// Visible returns the scale with enough decimals that si does not round to zero,
// unless it is noise.
func (s Scale) Visible(si float64) Scale {
	if size := math.Abs(si); s.IsReal(si) && s.In(size)*math.Pow10(s.Decimals) <= 0.5 {
		s.Decimals = int(math.Ceil(-math.Log10(s.In(size)) - 1e-6)) // 0.00999… needs no more than 0.01
	}
	return s
}

// Apart returns the scale with enough decimals that two amounts which differ do not read the same.
func (s Scale) Apart(a, b float64) Scale {
	const mostDecimals = 12
	for a != b && s.Number(a) == s.Number(b) && s.Decimals < mostDecimals {
		s.Decimals++
	}
	return s
}

// Signed writes a change: "+37.2", "-4.0" or "0.0".
func (s Scale) Signed(si float64) string {
	text := s.Number(si)
	if si > 0 && !isZero(text) {
		return "+" + text
	}
	return text
}

// Amount writes an amount with its unit, and never a real one as zero:
// "37.2 × 10⁴ kWh", "37.2万kWh", "0.03 TAF".
func (s Scale) Amount(si float64) string { return s.withUnit(s.Visible(si).Number(si)) }

func (s Scale) withUnit(number string) string {
	switch {
	case s.Unit == "":
		return number
	case s.Unit == "%" || strings.IndexAny(s.Unit, "万亿") == 0:
		return number + s.Unit
	case s.Unit[0] >= '0' && s.Unit[0] <= '9':
		return number + " × " + s.Unit
	default:
		return number + " " + s.Unit
	}
}

// Fixed writes a number with these decimals, its thousands set off by commas,
// and no sign if it rounds to zero.
func Fixed(x float64, decimals int) string {
	digits := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	whole, _, _ := strings.Cut(digits, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if x < 0 && !isZero(digits) {
		return "-" + digits
	}
	return digits
}

func isZero(number string) bool { return strings.Trim(number, "0.") == "" }

// fitted returns the scale with the decimals that give largest four digits.
func (s Scale) fitted(largest float64) Scale {
	const digits, mostDecimals = 4, 9
	if s.IsReal(largest) {
		s.Decimals = min(max(digits-1-int(math.Floor(math.Log10(s.In(math.Abs(largest))))), 0), mostDecimals)
	}
	return s
}
