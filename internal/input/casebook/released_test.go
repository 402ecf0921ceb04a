package casebook_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
)

// Each workbook in testdata was written by a release, and the JSON beside it is what that
// release read from it. Edit neither: the test fails if a label is reworded.
func TestReleasedWorkbooksStillOpen(t *testing.T) {
	paths, err := filepath.Glob("testdata/v*/*.xlsx")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found %d workbooks: %v", len(paths), err)
	}
	for _, path := range paths {
		want := &v1.OptimizeRequest{}
		data, err := os.ReadFile(strings.TrimSuffix(path, "xlsx") + "json")
		if err == nil {
			err = protojson.Unmarshal(data, want)
		}
		if err != nil {
			t.Fatal(err)
		}
		if got, err := casefile.Load(path); err != nil || !proto.Equal(got, want.GetCase()) {
			t.Errorf("%s gives %v, %v\nwant %v", path, got, err, want.GetCase())
		}
	}
}
