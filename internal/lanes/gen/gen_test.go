package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	for _, dir := range []string{"../../../pkg/reservoir", "../../../pkg/swarm"} {
		files, err := generate(dir)
		if err != nil || len(files) == 0 {
			t.Fatalf("%s: %d files, %v", dir, len(files), err)
		}
		for name, want := range files {
			if got, _ := os.ReadFile(filepath.Join(dir, name)); !bytes.Equal(got, want) {
				t.Errorf("%s is stale: run go generate ./pkg/...", filepath.Join(dir, name))
			}
		}
	}
}

func writeFiles(t *testing.T, dir string, files map[string][]byte) {
	t.Helper()
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, content, 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

const refusedPrelude = `package m
var table = [...]struct{}{{}}
type machine struct { total float64; list []float64; state }
func (m *machine) count() { m.total++ }
//lanes:each
type state struct { a float64; rows *stateRows }

//lanes:kernel
`

func TestWhatCannotVaryIsRefusedWithItsPlace(t *testing.T) {
	for code, cause := range map[string]string{
		"m.total = x":                            "may assign only to",
		"n := 0; if x > 0 { n++ }; _ = n":        "make a int differ",
		"_ = m.list[int(x)]":                     "cannot convert a float64",
		"_ = min(x, 1)":                          "cannot call min",
		"defer m.run(x)":                         "such a statement",
		"var i int; for i = range 3 { _ = i }":   "such a statement",
		"_ = []float64{x}":                       "no literal but",
		"for range 2 { m.run(x) }":               "cannot recurse",
		"if x > 0 { m.run(-x) }":                 "cannot recurse",
		"switch { case x > 0: break }":           "no break",
		"for i := range table { _ = i; return }": "must run to its end",
		"saved := m.state; _ = saved":            "cannot copy a state",
		"p := &m.a; m.a = x; _ = *p":             "cannot take the address",
		"m.a = m.total; m.count()":               "which its call of count changes",
	} {
		dir := t.TempDir()
		writeFiles(t, dir, map[string][]byte{"m.go": []byte(refusedPrelude + "func (m *machine) run(x float64) { " + code + " }\n")})
		if _, err := generate(dir); err == nil || !strings.Contains(err.Error(), "m.go:9:") || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q on line 9", code, err, cause)
		}
	}
}
