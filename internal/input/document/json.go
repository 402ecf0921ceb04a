package document

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// jsonParser reads JSON, some of whose escapes and layouts YAML parsers refuse.
type jsonParser struct {
	name    string
	text    []byte
	decoder *json.Decoder
	offset  int64
	line    int
}

func parseJSON(name string, text []byte) (*Node, error) {
	p := jsonParser{name: name, text: text, decoder: json.NewDecoder(bytes.NewReader(text)), line: 1}
	p.decoder.UseNumber()
	return p.value(0)
}

func (p *jsonParser) value(depth int) (*Node, error) {
	token, err := p.decoder.Token()
	end := p.decoder.InputOffset()
	p.line += bytes.Count(p.text[p.offset:end], []byte("\n"))
	p.offset = end
	n := &Node{Source: i18n.Verbatim(p.name), Line: p.line}
	switch {
	case err != nil:
		return nil, invalid.At(n.Place(), msgBadJSON.With(err))
	case depth > maxDepth:
		return nil, tooDeep(n.Place())
	case token == json.Delim('['):
		n.Kind = List
		return n, p.children(n, depth+1)
	case token == json.Delim('{'):
		n.Kind = Map
		return n, p.children(n, depth+1)
	case token != nil:
		n.Kind, n.Text = Text, fmt.Sprint(token)
	}
	return n, nil
}

func (p *jsonParser) children(n *Node, depth int) error {
	for p.decoder.More() {
		first, err := p.value(depth)
		if err != nil {
			return err
		}
		if n.Kind == List {
			n.Items = append(n.Items, first)
			continue
		}
		value, err := p.value(depth)
		if err != nil {
			return err
		}
		n.Fields = append(n.Fields, Field{Key: first, Value: value})
	}
	_, err := p.value(depth - 1) // the closing bracket
	return err
}
