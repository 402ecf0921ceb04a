package i18n

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A sourceFile is one file of the product, outside its tests and generated code.
type sourceFile struct {
	*ast.File
	path      string
	positions *token.FileSet
}

func (f sourceFile) at(n ast.Node) token.Position { return f.positions.Position(n.Pos()) }

// name gives "package.variable" for an expression that may name a variable.
func (f sourceFile) name(e ast.Expr) string {
	if _, local := e.(*ast.Ident); local {
		return f.Name.Name + "." + types.ExprString(e)
	}
	return types.ExprString(e)
}

func readSource(t *testing.T) (files []sourceFile) {
	t.Helper()
	positions := token.NewFileSet()
	for _, root := range []string{"internal", "pkg", "services"} {
		err := filepath.WalkDir(filepath.Join("../..", root), func(path string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(positions, path, nil, parser.ParseComments)
			if err == nil && !ast.IsGenerated(file) {
				files = append(files, sourceFile{file, filepath.ToSlash(path), positions})
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return files
}

// literal reads a string, or a sum of strings.
func literal(e ast.Expr) (string, bool) {
	switch e := e.(type) {
	case *ast.BasicLit:
		text, err := strconv.Unquote(e.Value)
		return text, err == nil
	case *ast.BinaryExpr:
		left, okLeft := literal(e.X)
		right, okRight := literal(e.Y)
		return left + right, okLeft && okRight
	}
	return "", false
}

// defined returns the id and the formats of a call to Define or DefineCount, or nil.
func (f sourceFile) defined(n ast.Node) (texts []string) {
	if call, ok := n.(*ast.CallExpr); ok && slices.Contains([]string{"i18n.Define", "i18n.DefineCount"}, f.name(call.Fun)) {
		for _, arg := range call.Args {
			text, _ := literal(arg)
			texts = append(texts, text)
		}
	}
	return texts
}

var (
	verbPattern  = regexp.MustCompile(`%[.\d]*(?:\[(\d+)\])?(.)`)
	strayPercent = regexp.MustCompile(`%([^.\[sqdvfg]|$)`)
	han          = regexp.MustCompile(`\p{Han}`)
	prose        = regexp.MustCompile(`[a-z]{2} [a-z]{2}`)
)

// verbs maps the number of each argument that a format uses, from 1, to its verb.
func verbs(format string) map[int]string {
	used, next := map[int]string{}, 1
	for _, match := range verbPattern.FindAllStringSubmatch(format, -1) {
		if match[2] == "%" {
			continue
		}
		if n, err := strconv.Atoi(match[1]); err == nil {
			next = n
		}
		used[next] = match[2]
		next++
	}
	return used
}

// choosy are the messages of which each language uses only the arguments that it needs.
var choosy = []string{"words.again", "date.late_month", "casecheck.unit_spelling"}

func TestEveryMessageHasBothLanguages(t *testing.T) {
	ids := map[string]bool{}
	for _, f := range readSource(t) {
		for _, declaration := range f.Decls {
			_, inFunction := declaration.(*ast.FuncDecl)
			for n := range ast.Preorder(declaration) {
				texts := f.defined(n)
				if texts == nil || inFunction && f.Name.Name == "i18n" {
					continue
				}
				id, en, zh := texts[0], texts[len(texts)-2], texts[len(texts)-1]
				switch {
				case inFunction || ids[id] || slices.Contains(texts, "") || strings.Contains(en+zh, "${"):
					t.Errorf("%s: define a message once, at package level, from plain strings with no ${", f.at(n))
				case strayPercent.MatchString(strings.ReplaceAll(en+"\n"+zh, "%%", "")):
					t.Errorf("%s: write a percent sign as %%%%", f.at(n))
				case !maps.Equal(verbs(en), verbs(zh)) && !slices.Contains(choosy, id):
					t.Errorf("%s: %q and %q take different arguments", f.at(n), en, zh)
				case prose.MatchString(en) && !han.MatchString(zh) && !strings.HasSuffix(id, "_examples"):
					t.Errorf("%s: %q is not Chinese", f.at(n), zh)
				}
				ids[id] = true
			}
		}
	}
	if len(ids) < 500 {
		t.Errorf("found only %d messages; has the way to define one changed?", len(ids))
	}
}

// arities gives the number of arguments of each message that a variable holds.
func arities(files []sourceFile) map[string]int {
	all := map[string]int{}
	for _, f := range files {
		for n := range ast.Preorder(f.File) {
			spec, ok := n.(*ast.ValueSpec)
			if !ok || len(spec.Values) != 1 || f.defined(spec.Values[0]) == nil {
				continue
			}
			numbers := []int{0}
			for _, format := range f.defined(spec.Values[0])[1:] {
				numbers = slices.AppendSeq(numbers, maps.Keys(verbs(format)))
			}
			all[f.name(spec.Names[0])] = slices.Max(numbers)
		}
	}
	return all
}

func TestEveryUseGivesTheRightArguments(t *testing.T) {
	files := readSource(t)
	want, checked := arities(files), 0
	for _, f := range files {
		check := func(message ast.Expr, args []ast.Expr) {
			if n, known := want[f.name(message)]; known {
				_, spreads := slices.Concat(args, []ast.Expr{nil})[0].(*ast.CallExpr) // f(g()) may pass several
				if checked++; len(args) != n && (len(args) != 1 || !spreads || n == 0) {
					t.Errorf("%s: %s takes %d arguments, not %d", f.at(message), f.name(message), n, len(args))
				}
			}
		}
		for n := range ast.Preorder(f.File) {
			call, isCall := n.(*ast.CallExpr)
			if !isCall {
				continue
			}
			method, isMethod := call.Fun.(*ast.SelectorExpr)
			if !isMethod {
				continue
			}
			finished := call.Args // these must need no more arguments
			switch method.Sel.Name {
			case "With", "Err":
				check(method.X, call.Args)
			case "Say":
				check(call.Args[0], call.Args[1:])
				finished = call.Args[1:]
			case "Add", "AddAt", "New", "At", "fail", "failAt", "warn", "missing", "errorAt":
			default:
				finished = nil
			}
			for _, arg := range finished {
				check(arg, nil)
				if text, _ := literal(arg); prose.MatchString(text) && slices.Contains([]string{"With", "Say"}, method.Sel.Name) {
					t.Errorf("%s: %q would stay English; define a message for it", f.at(arg), text)
				}
			}
		}
	}
	if checked < 500 {
		t.Errorf("checked only %d uses; has the way to say a message changed?", checked)
	}
}

// The errors of these packages reach a dispatcher, so each must be a message.
var spokenPackages = regexp.MustCompile(`/internal/(input|calendar|curve|field|units|plan/compile|cli)/`)

func TestNoErrorAboutInputIsEnglishOnly(t *testing.T) {
	for _, f := range readSource(t) {
		for n := range ast.Preorder(f.File) {
			call, ok := n.(*ast.CallExpr)
			if ok && spokenPackages.MatchString(f.path) && slices.Contains([]string{"errors.New", "fmt.Errorf"}, f.name(call.Fun)) {
				t.Errorf("%s: define a message, and return its Err", f.at(n))
			}
		}
	}
}
