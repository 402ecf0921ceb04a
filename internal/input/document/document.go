// Package document turns YAML or JSON text into a tree that remembers where each
// value stood. It leaves every value as text, so that the reader decides what it
// means, and it bounds the memory that a file can claim.
package document

import (
	"bytes"
	"encoding/json"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

const (
	// MaxBytes is the size of the largest file.
	MaxBytes = 16 << 20

	maxValues = 1_000_000 // with aliases expanded
	maxDepth  = 32
)

// A Kind is the form of a Node.
type Kind int

// The kinds of node.
const (
	Empty Kind = iota
	Text
	List
	Map
)

// A Node is a value in a document.
type Node struct {
	Kind Kind
	// Source names the file or, with no Line, the cell.
	Source i18n.Message
	Line   int
	Text   string
	Items  []*Node
	// Fields are in the file's order, doubled keys included.
	Fields []Field
}

// A Field is a key of a map with its value.
type Field struct {
	Key, Value *Node
}

// Place says where the node stands, such as "case.yaml:12".
func (n *Node) Place() i18n.Message {
	if n.Line == 0 {
		return n.Source
	}
	return i18n.Concat(n.Source, ":", n.Line)
}

// Field returns the first field with a key, and whether there is one.
func (n *Node) Field(key string) (Field, bool) {
	for _, f := range n.Fields {
		if f.Key.Text == key {
			return f, true
		}
	}
	return Field{}, false
}

// Parse reads UTF-8 text; name is for places. Its error is an *invalid.Error.
func Parse(name string, text []byte) (*Node, error) {
	// Every value but the first follows one of these marks, so counting them
	// refuses an oversized file before any tree is built.
	marks := 0
	for _, mark := range []string{",", ":", "[", "{", "?", "- ", "-\t", "-\n", "-\r"} {
		marks += bytes.Count(text, []byte(mark))
	}
	if marks > maxValues {
		return nil, tooManyValues(i18n.Verbatim(name))
	}
	if json.Valid(text) {
		return parseJSON(name, text)
	}
	return parseYAML(name, text)
}

func tooManyValues(place i18n.Message) error {
	return invalid.At(place, msgTooManyValues.With(maxValues))
}

func tooDeep(place i18n.Message) error {
	return invalid.At(place, msgTooDeep.With(maxDepth))
}
