package spreadsheet

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// An element is the start of an XML element, with its name and attributes, or
// the end of one, with the name in closes and its text.
type element struct {
	name, closes, parent, text string
	attrs                      []xml.Attr
}

func (e element) attr(name string) string {
	for _, a := range e.attrs {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e element) flag(name string) bool { return e.attr(name) == "1" || e.attr(name) == "true" }

// isText reports the end of a run of text, other than a pronunciation guide.
func (e element) isText() bool { return e.closes == "t" && e.parent != "rPh" }

// walk calls visit at the start and at the end of each element of a part.
func (x *xlsxFile) walk(part string, visit func(element) error) error {
	const maxDepth, maxTokenBytes = 64, 1 << 20
	f := x.parts[strings.ToLower(part)]
	if f == nil {
		return msgMissingPart.With(part).Err()
	}
	if x.unpacked += f.UncompressedSize64; x.unpacked > maxUnpackedBytes { // a part may be named many times
		return errUnpacksTooLarge
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	limited := &io.LimitedReader{R: r}
	decoder := xml.NewDecoder(limited)
	open, text := []string{""}, ""
	for err == nil {
		var token xml.Token
		limited.N = maxTokenBytes
		token, err = decoder.Token()
		switch t := token.(type) {
		case xml.StartElement:
			if len(open) > maxDepth {
				return msgXMLTooDeep.Err()
			}
			err = visit(element{name: t.Name.Local, parent: open[len(open)-1], attrs: t.Attr})
			open, text = append(open, t.Name.Local), ""
		case xml.CharData:
			err = appendText(&text, string(t))
		case xml.EndElement:
			open = open[:len(open)-1]
			err = visit(element{closes: t.Name.Local, parent: open[len(open)-1], text: text})
			text = ""
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
