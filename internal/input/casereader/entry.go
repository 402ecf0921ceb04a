package casereader

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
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
func (e *entry) place() i18n.Message {
	if e.key != nil && e.key.Line > 0 {
		return e.key.Place()
	}
	return e.Place()
}

// label names the entry for the file's author, as in "dalong.inflow.p50, value 3".
func (e *entry) label() i18n.Message {
	if e.parent == nil {
		return i18n.Message{}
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
		return i18n.Concat(above, "[", e.index+1, "]")
	}
	return invalid.NthValue.With(above, e.index+1)
}

func join(above i18n.Message, name string) i18n.Message {
	if above.IsZero() {
		return i18n.Verbatim(name)
	}
	return i18n.Concat(above, ".", name)
}

// A location is where something stands in the files, and what their author calls it.
type location struct{ place, label i18n.Message }

func (e *entry) location() location { return location{e.place(), e.label()} }

// fault says something of what stands at the location.
func (l location) fault(message i18n.Message) invalid.Fault {
	if !l.label.IsZero() {
		message = i18n.Concat(l.label, ": ", message)
	}
	return invalid.Fault{Place: l.place, Message: message}
}

// fail records a problem with an entry.
func (r *reader) fail(e *entry, message i18n.Message) { r.failAt(e, e.place(), message) }

// failAt records a problem with an entry at another place, such as a table's cell.
func (r *reader) failAt(e *entry, place, message i18n.Message) {
	r.report(location{place, e.label()}, message)
	r.blame(e)
}

// failWith records the problems of an entry's table.
func (r *reader) failWith(e *entry, err error) {
	faults := invalid.Faults(err)
	if faults == nil {
		r.fail(e, i18n.Of(err))
	}
	for _, f := range faults {
		if f.Place.IsZero() {
			r.report(location{}, f.Message)
		} else {
			r.failAt(e, f.Place, f.Message)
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

func (r *reader) report(at location, message i18n.Message) {
	fault := at.fault(message)
	r.bad.AddAt(fault.Place, fault.Message)
}

// overwhelmed reports that far more problems have been found than will be shown,
// so that reading on would only take time.
func (r *reader) overwhelmed() bool { return r.bad.Len() > 1000 }

// expect reports whether the entry is there and of a kind; want describes that.
func (r *reader) expect(e *entry, kind document.Kind, want i18n.Message) bool {
	if e == nil || e.Kind == kind {
		return e != nil
	}
	switch {
	case e.Kind == document.Empty:
		r.fail(e, msgEmptyValue.With(want))
	case e.Kind == document.Text && strings.ContainsAny(e.Text, "：，［｛"):
		r.fail(e, msgFullWidthPunctuation.With(e.Text))
	case e.Kind == document.Text:
		r.fail(e, msgTextInstead.With(e.Text, want))
	case e.Kind == document.List:
		r.fail(e, msgListInstead.With(want))
	default:
		r.fail(e, msgMapInstead.With(want))
	}
	return false
}

// object reports whether the entry is a map, and refuses keys that are doubled or
// not among the names.
func (r *reader) object(e *entry, names []string) bool {
	return r.advisedObject(e, names, func(string) i18n.Message { return i18n.Message{} })
}

// advisedObject is object with advice on an unknown key, which comes before that on its spelling.
func (r *reader) advisedObject(e *entry, names []string, advise func(key string) i18n.Message) bool {
	if !r.expect(e, document.Map, msgKeysFrom.With(strings.Join(names, ", "))) {
		return false
	}
	for _, f := range r.fields(e) {
		if slices.Contains(names, f.key.Text) || r.overwhelmed() {
			continue
		}
		advice := advise(f.key.Text)
		if advice.IsZero() {
			advice = suggest.Advice(f.key.Text, names)
		}
		r.report(location{f.key.Place(), e.label()}, msgUnknownKey.With(f.key.Text, advice))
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
			r.report(location{f.Key.Place(), e.label()}, msgDoubledKey.With(f.Key.Text, first.Place()))
			continue
		}
		seen[f.Key.Text] = f.Key
		all = append(all, e.child(f))
	}
	return all
}

// missing reports that a map lacks something, unless a key of it is misspelt: that
// is then the cause, and has been reported.
func (r *reader) missing(e *entry, message i18n.Message) {
	if len(r.misspelt[e.Node]) == 0 {
		r.fail(e, message)
	}
	r.blame(e)
}

// only refuses the keys of a table that a map has, but for those allowed beside leading.
func (r *reader) only(e *entry, table []key, leading i18n.Message, allowed ...string) {
	for _, k := range table {
		if other := e.get(k.name); other != nil && !slices.Contains(allowed, k.name) {
			r.failAt(e, other.place(), msgKeysClash.With(k.name, leading))
		}
	}
}

// each reads every item of a list.
func each[T any](r *reader, e *entry, want i18n.Message, read func(*entry) T) []T {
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
