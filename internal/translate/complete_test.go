package translate

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// sources are the files whose messages need Chinese, from the root of the module.
var sources = []string{
	"internal/calendar/*.go", "internal/input/casebook/*.go", "internal/report/casecheck/*.go", "internal/input/casereader/*.go",
	"internal/plan/compile/*.go", "internal/input/document/*.go", "internal/invalid/*.go", "internal/input/resample/*.go",
	"internal/input/spreadsheet/*.go", "internal/input/suggest/*.go", "internal/input/extract/*.go", "internal/units/*.go",
	"pkg/planning/planning.go", "pkg/planning/request.go",
}

// notMessages are strings that look like messages: places, lists of words, and parts
// of messages that another entry covers.
var notMessages = []string{
	"%s, cell %s", "%s, sheet %q", "%s, value %d", "%s, period from %s", " or of ", ", or set encoding", "the values run from ",
	"choose from %s, …", "level does not go with storage; remove one",
	"header or letter of the values; where periods run across, name or number of their row",
	"cuft cubicfeet", "ft3/s ft3s-1 cusec cusecs", "mcm Mm3", "st nd rd th of de m",
}

// prose is two words in a row that do not start with a capital, as help texts do.
var prose = regexp.MustCompile(`^[^A-Z(].*([a-z]{2} | [a-z]{2})|^[a-z]{2} |^ [a-z]{2}|^[A-Z].*%.*; `)

// spellings is a list of English and Chinese words, with no punctuation of a sentence.
var spellings = regexp.MustCompile(`^[^,;%]*\p{Han}[^,;%]*$`)

func TestEveryMessageHasChinese(t *testing.T) {
	all, messages := readSources(t)
	for _, e := range catalogue() {
		delete(messages, e.key)
		if !all[e.key] && e.file != "zh/pieces.txt" {
			t.Errorf("%s: the code no longer says this; reword or remove it:\n%s", e.file, e.key)
		}
	}
	for _, text := range slices.Sorted(maps.Keys(messages)) {
		if !slices.Contains(notMessages, text) {
			t.Errorf("%s: add this line and its Chinese to a file in internal/translate/zh, or to notMessages:\n%s", messages[text], text)
		}
	}
}

// readSources returns all strings of the sources, and the place of each that is prose.
func readSources(t *testing.T) (all map[string]bool, messages map[string]token.Position) {
	all, messages = map[string]bool{}, map[string]token.Position{}
	positions := token.NewFileSet()
	var read func(root ast.Node, listed bool)
	read = func(root ast.Node, listed bool) {
		ast.Inspect(root, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.CompositeLit: // the spellings and help texts in tables are not messages
				if node != root {
					_, named := node.Type.(*ast.Ident)
					_, imported := node.Type.(*ast.SelectorExpr)
					read(node, !named && !imported)
					return false
				}
			case *ast.BasicLit, *ast.BinaryExpr:
				text, others := asFormat(node.(ast.Expr))
				all[text] = true
				if prose.MatchString(text) && !spellings.MatchString(text) && (!listed || strings.Contains(text, "; ")) {
					messages[text] = positions.Position(node.Pos())
				}
				if len(others) == 1 && others[0] == node {
					return true
				}
				for _, other := range others {
					read(other, listed)
				}
				return false
			}
			return true
		})
	}
	for _, pattern := range sources {
		names, err := filepath.Glob(filepath.Join("../..", pattern))
		if err != nil || len(names) == 0 {
			t.Fatalf("%s names no files: %v", pattern, err)
		}
		for _, name := range names {
			if strings.HasSuffix(name, "_test.go") || strings.HasSuffix(filepath.ToSlash(name), "extract/words.go") {
				continue
			}
			file, err := parser.ParseFile(positions, name, nil, 0)
			if err != nil {
				t.Fatal(err)
			}
			read(file, false)
		}
	}
	return all, messages
}

// asFormat writes a sum of strings as a format, with %s for each of the other terms.
func asFormat(e ast.Expr) (text string, others []ast.Expr) {
	switch e := e.(type) {
	case *ast.BasicLit:
		if text, err := strconv.Unquote(e.Value); err == nil {
			return text, nil
		}
	case *ast.BinaryExpr:
		if e.Op == token.ADD {
			left, first := asFormat(e.X)
			right, second := asFormat(e.Y)
			return left + right, append(first, second...)
		}
	}
	return "%s", []ast.Expr{e}
}
