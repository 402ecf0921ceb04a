package casefile_test

import (
	"path/filepath"
	"testing"

	"github.com/tailrace-hydro/tailrace/pkg/casefile"
)

func TestExamplesLoad(t *testing.T) {
	paths, _ := filepath.Glob("../../examples/*.yaml")
	for _, path := range append(paths, "../../internal/example/en/case.yaml", "../../internal/example/zh/case.yaml") {
		if _, err := casefile.Load(path); err != nil {
			t.Error(err)
		}
	}
}
