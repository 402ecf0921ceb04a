package words

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode"
)

// A Message can only be written in this package, so reading its source finds them all.
func TestEveryMessageExistsInBothLanguages(t *testing.T) {
	names, err := filepath.Glob("*.go")
	if err != nil {
		t.Fatal(err)
	}
	files, found := token.NewFileSet(), 0
	for _, name := range names {
		file, err := parser.ParseFile(files, name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			if literal, ok := node.(*ast.CompositeLit); ok {
				if kind, ok := literal.Type.(*ast.Ident); ok && kind.Name == "Message" {
					found++
					checkMessage(t, files.Position(literal.Pos()), literal)
				} else if types.ExprString(literal.Type) == "map[string]Message" { // its values do not name their type
					for _, entry := range literal.Elts {
						if value, ok := entry.(*ast.KeyValueExpr).Value.(*ast.CompositeLit); ok {
							checkMessage(t, files.Position(value.Pos()), value)
						}
					}
				}
			}
		}
	}
	if found < 40 {
		t.Errorf("found only %d messages; has the way to write one changed?", found)
	}
}

func checkMessage(t *testing.T, at token.Position, literal *ast.CompositeLit) {
	t.Helper()
	var texts []string
	for _, element := range literal.Elts {
		if text, ok := element.(*ast.BasicLit); ok && text.Value != `""` {
			texts = append(texts, text.Value)
		}
	}
	if len(texts) != 2 {
		t.Errorf("%s: want an English and a Chinese string, got %v", at, texts)
		return
	}
	en, zh := texts[0], texts[1]
	if !maps.Equal(verbs(en), verbs(zh)) {
		t.Errorf("%s: %s and %s take different arguments", at, en, zh)
	}
	hasHan := func(s string) bool {
		return strings.ContainsFunc(s, func(r rune) bool { return unicode.Is(unicode.Han, r) })
	}
	if hasHan(en) || (regexp.MustCompile(`[A-Za-z]{3}`).MatchString(en) && !hasHan(zh)) {
		t.Errorf("%s: %s and %s are not English and Chinese", at, en, zh)
	}
}

// verbs maps each argument that a format uses to its verb.
func verbs(format string) map[int]string {
	used, next := map[int]string{}, 1
	for _, m := range regexp.MustCompile(`%(?:\[(\d+)\])?(.)`).FindAllStringSubmatch(format, -1) {
		if m[2] == "%" {
			continue
		}
		if n, err := strconv.Atoi(m[1]); err == nil {
			next = n
		}
		used[next] = m[2]
		next++
	}
	return used
}

func TestParseLang(t *testing.T) {
	for _, c := range []struct {
		tag   string
		want  Lang
		known bool
	}{
		{"en", English, true}, {"en_GB.UTF-8", English, true}, {"zh", Chinese, true}, {"ZH-Hans", Chinese, true},
		{"zh_CN.GB18030", Chinese, true}, {"zhx", English, false}, {"C.UTF-8", English, false}, {"", English, false},
	} {
		if got, known := ParseLang(c.tag); got != c.want || known != c.known {
			t.Errorf("ParseLang(%q) = %v, %v; want %v, %v", c.tag, got, known, c.want, c.known)
		}
	}
}
