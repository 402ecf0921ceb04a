package document

import (
	"bytes"
	"errors"
	"io"

	"go.yaml.in/yaml/v4"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

func parseYAML(name string, text []byte) (*Node, error) {
	text = bytes.ReplaceAll(text, []byte("\u00a0"), []byte(" ")) // no-break spaces come with text copied from a page
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	root := &Node{Source: i18n.Verbatim(name), Line: 1}
	converter := yamlConverter{name: name}
	for {
		var parsed yaml.Node
		if err := decoder.Decode(&parsed); errors.Is(err, io.EOF) {
			return root, nil
		} else if err != nil {
			return nil, syntaxError(name, text, err)
		}
		for _, content := range parsed.Content {
			switch n, err := converter.convert(content, 0); {
			case err != nil:
				return nil, err
			case n.Kind == Empty:
			case root.Kind != Empty:
				return nil, invalid.At(n.Place(), msgSecondDocument)
			default:
				root = n
			}
		}
	}
}

// yamlConverter expands aliases, and stops at maxValues and maxDepth.
type yamlConverter struct {
	name   string
	values int
}

func (c *yamlConverter) convert(y *yaml.Node, depth int) (*Node, error) {
	n := &Node{Source: i18n.Verbatim(c.name), Line: y.Line}
	switch c.values++; {
	case c.values > maxValues:
		return nil, tooManyValues(i18n.Verbatim(c.name))
	case depth > maxDepth:
		return nil, tooDeep(n.Place())
	case y.Kind == yaml.AliasNode:
		return c.convert(y.Alias, depth+1)
	case y.Kind == yaml.ScalarNode:
		if y.ShortTag() != "!!null" {
			n.Kind, n.Text = Text, y.Value
		}
		return n, nil
	}
	children := make([]*Node, len(y.Content))
	for i, child := range y.Content {
		var err error
		if children[i], err = c.convert(child, depth+1); err != nil {
			return nil, err
		}
	}
	if y.Kind == yaml.SequenceNode {
		n.Kind, n.Items = List, children
		return n, nil
	}
	n.Kind = Map
	return n, n.setFields(children)
}

// setFields takes keys and values in turn. Under the key "<<" stand maps whose
// fields are added unless they are there already.
func (n *Node) setFields(children []*Node) error {
	var merged []*Node
	present := map[string]bool{}
	for i := 0; i+1 < len(children); i += 2 {
		switch key, value := children[i], children[i+1]; {
		case key.Kind != Text:
			return invalid.At(key.Place(), msgKeyNotAWord)
		case key.Text == "<<" && value.Kind == List:
			merged = append(merged, value.Items...)
		case key.Text == "<<":
			merged = append(merged, value)
		default:
			n.Fields = append(n.Fields, Field{Key: key, Value: value})
			present[key.Text] = true
		}
	}
	for _, other := range merged {
		if other.Kind != Map {
			return invalid.At(other.Place(), msgMergeNeedsMap)
		}
		for _, f := range other.Fields {
			if !present[f.Key.Text] {
				n.Fields = append(n.Fields, f)
				present[f.Key.Text] = true
			}
		}
	}
	return nil
}
