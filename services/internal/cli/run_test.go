package cli

import (
	"strings"
	"testing"
)

// An outcome is what one command line printed, and its exit code.
type outcome struct {
	stdout, stderr string
	code           int
}

// tailrace runs a command line in this process, in English unless it says otherwise.
func tailrace(t *testing.T, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	code := Run(t.Context(), append([]string{"--lang=en"}, args...), &stdout, &stderr)
	return outcome{stdout.String(), stderr.String(), code}
}
