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
