package planning

import "testing"

// CheckpointAlways makes every pause a checkpoint until the test ends.
func CheckpointAlways(t *testing.T) {
	paced = false
	t.Cleanup(func() { paced = true })
}
