package casereader

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/input/document"
	"github.com/tailrace-hydro/tailrace/internal/input/suggest"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// An entry is a node with the way to it from the document's root. A nil entry is
// a key that the file leaves out, and reads as its zero value.
type entry struct {
	*document.Node
	parent *entry
	// key is the entry's key in its parent, or nil in a list.
	key   *document.Node
	index int
}

// get returns the value of a key, or nil.
func (e *entry) get(name string) *entry {
	if e == nil {
		return nil
	}
	f, ok := e.Field(name)
	if !ok {
		return nil
	}
	return e.child(f)
}

// getOrBlank returns the value of a key, or an empty map that stands for it.
func (e *entry) getOrBlank(name string) *entry {
	if value := e.get(name); value != nil {
		return value
	}
	return e.child(document.Field{
		Key:   &document.Node{Kind: document.Text, Text: name},
		Value: &document.Node{Kind: document.Map, Source: e.Source, Line: e.Line},
	})
}

func (e *entry) child(f document.Field) *entry { return &entry{Node: f.Value, parent: e, key: f.Key} }

func (e *entry) item(i int) *entry { return &entry{Node: e.Items[i], parent: e, index: i} }

func (e *entry) is(kind document.Kind) bool { return e != nil && e.Kind == kind }

// place is where the entry stands. A block starts on the line of its key.
func (e *entry) place() string {
	if e.key != nil && e.key.Line > 0 {
		return e.key.Place()
	}
	return e.Place()
}

// label names the entry for the file's author, as in "dalong.inflow.p50, value 3".
func (e *entry) label() string {
	if e.parent == nil {
		return ""
	}
	above := e.parent.label()
	if e.key != nil {
		if name := e.key.Text; name != "by_scenario" && name != "values" {
			return join(above, fmt.Sprintf("%.60s", name))
		}
		return above
	}
	if name := e.get("name"); name.is(document.Text) && name.Text != "" {
		return join(e.parent.parent.label(), fmt.Sprintf("%.60s", name.Text))
	}
	if e.Kind == document.Map {
		return fmt.Sprintf("%s[%d]", above, e.index+1)
	}
	return fmt.Sprintf("%s, value %d", above, e.index+1)
}

func join(above, name string) string {
	if above == "" {
		return name
	}
	return above + "." + name
}

// failf records a problem with an entry.
func (r *reader) failf(e *entry, format string, args ...any) {
	r.failAt(e, e.place(), fmt.Sprintf(format, args...))
}

// failAt records a problem with an entry at another place, such as a table's cell.
func (r *reader) failAt(e *entry, place, message string) {
	r.report(place, e.label(), message)
	r.blame(e)
}

// failWith records the problems of an entry's table.
func (r *reader) failWith(e *entry, err error) {
	bad, ok := errors.AsType[*invalid.Error](err)
	if !ok {
		r.failf(e, "%v", err)
		return
	}
	for _, p := range bad.Problems {
		if p.Place == "" {
			r.report("", "", p.Message)
		} else {
			r.failAt(e, p.Place, p.Message)
		}
	}
}

// blame notes that a problem with the entry has been reported, so that none that
// follows from it is.
func (r *reader) blame(e *entry) {
	r.failed[e.Node] = true
	r.taint(e)
}

func (r *reader) taint(e *entry) {
	for ; e != nil; e = e.parent {
		r.tainted[e.Node] = true
	}
}

func (r *reader) report(place, label, message string) {
	r.bad.Addf(place, "%s", labelled(label, message))
}

// overwhelmed reports that far more problems have been found than will be shown,
// so that reading on would only take time.
func (r *reader) overwhelmed() bool { return r.bad.Len() > 1000 }

func labelled(label, message string) string {
	if label == "" {
		return message
	}
	return label + ": " + message
}

// expect reports whether the entry is there and of a kind; want describes that.
func (r *reader) expect(e *entry, kind document.Kind, want string) bool {
	if e == nil || e.Kind == kind {
		return e != nil
	}
	switch {
	case e.Kind == document.Empty:
		r.failf(e, "has no value; give %s", want)
	case e.Kind == document.Text && strings.ContainsAny(e.Text, "：，［｛"):
		r.failf(e, "%.40q has a full-width colon, comma or bracket; type the ASCII one", e.Text)
	case e.Kind == document.Text:
		r.failf(e, "is %.40q; give %s", e.Text, want)
	case e.Kind == document.List:
		r.failf(e, "is a list; give %s", want)
	default:
		r.failf(e, "is a map of keys; give %s", want)
	}
	return false
}

// object reports whether the entry is a map, and refuses keys that are doubled or
// in none of the tables.
func (r *reader) object(e *entry, tables ...[]key) bool {
	if e == nil {
		return false
	}
	var names []string
	for _, k := range slices.Concat(tables...) {
		names = append(names, k.name)
	}
	if !r.expect(e, document.Map, "keys with values, from "+strings.Join(names, ", ")) {
		return false
	}
	for _, f := range r.fields(e) {
		if slices.Contains(names, f.key.Text) || r.overwhelmed() {
			continue
		}
		r.report(f.key.Place(), e.label(), fmt.Sprintf("unknown key %.40q; %s", f.key.Text, suggest.Advice(f.key.Text, names)))
		r.misspelt[e.Node] = append(r.misspelt[e.Node], suggest.Nearest(f.key.Text, names))
		r.taint(e)
	}
	return true
}

// fields returns a map's entries, and refuses doubled keys.
func (r *reader) fields(e *entry) []*entry {
	var all []*entry
	seen := map[string]*document.Node{}
	for _, f := range e.Fields {
		if r.overwhelmed() {
			break
		}
		if first := seen[f.Key.Text]; first != nil {
			r.report(f.Key.Place(), e.label(), fmt.Sprintf("the key %.40q is given twice, first at %s; keep one", f.Key.Text, first.Place()))
			continue
		}
		seen[f.Key.Text] = f.Key
		all = append(all, e.child(f))
	}
	return all
}

// missing reports that a map lacks something, unless a key of it is misspelt: that
// is then the cause, and has been reported.
func (r *reader) missing(e *entry, format string, args ...any) {
	if len(r.misspelt[e.Node]) == 0 {
		r.failf(e, format, args...)
	}
	r.blame(e)
}

// only refuses the keys of a map that do not go with its leading key.
func (r *reader) only(e *entry, table []key, leading string, allowed ...string) {
	for _, k := range table {
		if other := e.get(k.name); other != nil && k.name != leading && !slices.Contains(allowed, k.name) {
			r.failAt(e, other.place(), fmt.Sprintf("%s does not go with %s; remove one", k.name, leading))
		}
	}
}

// each reads every item of a list.
func each[T any](r *reader, e *entry, want string, read func(*entry) T) []T {
	if !r.expect(e, document.List, want) {
		return nil
	}
	all := make([]T, len(e.Items))
	for i := range all {
		if r.overwhelmed() {
			r.blame(e)
			return nil
		}
		all[i] = read(e.item(i))
	}
	return all
}
