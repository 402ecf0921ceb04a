package casereader

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

	"github.com/tailrace-hydro/tailrace/internal/field"
)

var update = flag.Bool("update", false, "rewrite "+published)

const (
	published = "../../../docs/case.schema.json"
	frozen    = "../../../pkg/casefile/testdata/v*/*.yaml"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestPublishedSchemaIsCurrent(t *testing.T) {
	want := must(Schema())
	if *update {
		must(0, os.WriteFile(published, want, 0o644))
	}
	if !bytes.Equal(must(os.ReadFile(published)), want) {
		t.Error("the schema has changed; run go test ./internal/input/casereader -update")
	}
}

func TestSchemaAgreesWithTheReader(t *testing.T) {
	compiled := must(jsonschema.NewCompiler().Compile(published))
	validate := func(path string) error {
		var tree any
		must(0, yaml.Unmarshal(regexp.MustCompile(`\b(\d{4}): `).ReplaceAll(must(os.ReadFile(path)), []byte(`"$1": `)), &tree))
		return compiled.Validate(must(jsonschema.UnmarshalJSON(bytes.NewReader(must(json.Marshal(tree))))))
	}
	for _, pattern := range []string{frozen, "../../../examples/*.yaml", "../starter/*/case.yaml"} {
		paths := must(filepath.Glob(pattern))
		if len(paths) == 0 {
			t.Errorf("no file is %s", pattern)
		}
		for _, path := range paths {
			if err := validate(path); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
	for _, name := range []string{"unknown-keys", "newer-version", "horizon"} {
		if validate("../../../pkg/casefile/testdata/invalid/"+name+".yaml") == nil {
			t.Errorf("the schema lets %s pass", name)
		}
	}
}

func TestEveryKeyIsFrozenAndDocumented(t *testing.T) {
	var files string
	for _, path := range must(filepath.Glob(frozen)) {
		files += string(must(os.ReadFile(path)))
	}
	manual := string(must(os.ReadFile("../../../docs/case-files.md")))
	keys := regexp.MustCompile(`"(\w+)": \{\n(?:.*"\$ref".*\n)?\s*"description"`).FindAllStringSubmatch(string(must(Schema())), -1)
	if len(keys) < len(field.Reservoir.Fields) {
		t.Fatalf("found only %d keys", len(keys))
	}
	for _, match := range keys {
		if !strings.Contains(files, match[1]+":") {
			t.Errorf("no frozen file uses %s; add one that does", match[1])
		}
		if !regexp.MustCompile("[`{ ]" + match[1] + "[`:]").MatchString(manual) {
			t.Errorf("docs/case-files.md does not explain %s", match[1])
		}
	}
}
