package frequency

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
)

// PearsonIII is a Pearson type III distribution, given as hydrologists give it.
type PearsonIII struct {
	Mean float64
	// Cv is the standard deviation over the mean, and Cs the skewness.
	Cv, Cs float64
}

// Fit estimates a distribution by the sample's moments, corrected for its size:
// Cv has n−1 and Cs has (n−1)(n−2)/n as its divisor. It needs three values that
// are not all the same, with a mean above zero.
func Fit(sample []float64) PearsonIII {
	mean, deviation := stat.MeanStdDev(sample, nil)
	return PearsonIII{Mean: mean, Cv: deviation / mean, Cs: stat.Skew(sample, nil)}
}

// Exceeded returns the value that is exceeded with probability p, for 0 < p < 1.
func (d PearsonIII) Exceeded(p float64) float64 { return d.Mean * (1 + d.Cv*frequencyFactor(d.Cs, p)) }

// frequencyFactor is Φ: the value exceeded with probability p, in
// standard deviations above the mean.
func frequencyFactor(cs, p float64) float64 {
	// Near zero skew the gamma shape 4/Cs² grows without bound, and the
	// Cornish–Fisher series is the more exact.
	const nearlyNormal = 0.01
	if math.Abs(cs) < nearlyNormal {
		z, k := -mathext.NormalQuantile(p), cs/6
		z2 := z * z
		return z + k*(z2-1) + k*k*z*(z2-7)/4 - k*k*k*(3*z2*z2+7*z2-16)/30
	}
	shape, inverse := 4/(cs*cs), mathext.GammaIncRegCompInv
	if cs < 0 { // the mirror image
		inverse = mathext.GammaIncRegInv
	}
	return (inverse(shape, p) - shape) * cs / 2
}
