package reservoir

import "testing"

// WithoutVector switches the vector kernel off until the test ends, and reports
// whether it was on.
func WithoutVector(t testing.TB) bool {
	was := useVector
	useVector = false
	t.Cleanup(func() { useVector = was })
	return was
}

// LimitKinds lists the kind of each row that can lower the turbine limit.
func LimitKinds() (kinds []Limit) {
	for _, row := range limits {
		if row.lower != nil {
			kinds = append(kinds, row.kind)
		}
	}
	return kinds
}
