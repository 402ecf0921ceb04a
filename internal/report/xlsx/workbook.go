// Package xlsx writes tables and charts as an Excel workbook. Numbers are
// stored as numbers with a format, and text is never stored as a formula.
package xlsx

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/report/layout"
	"github.com/tailrace-hydro/tailrace/internal/words"
)

// A Workbook collects sheets. It keeps its first error, which Finish returns.
type Workbook struct {
	file   *excelize.File
	sheets []string
	styles map[style]int
	err    error
}

// New begins a workbook, which must be ended with Finish.
func New(title string, lang i18n.Lang) *Workbook {
	b := &Workbook{file: excelize.NewFile(), styles: map[style]int{}}
	b.check(b.file.SetDocProps(&excelize.DocProperties{Title: words.Plain(title), Creator: "Tailrace", Language: lang.String()}))
	return b
}

// Finish writes the workbook, unless something failed, and removes its
// temporary files.
func (b *Workbook) Finish(w io.Writer) error {
	if b.err == nil {
		b.check(b.file.Write(w))
	}
	b.check(b.file.Close())
	return b.err
}

func (b *Workbook) check(err error) {
	if b.err == nil && err != nil {
		b.err = fmt.Errorf("workbook: %w", err)
	}
}

// addSheet adds a sheet that prints one page wide, and returns its name: the
// nearest to the wanted one that Excel allows.
func (b *Workbook) addSheet(wanted string) string {
	const maxNameLength = 26 // Excel's 31, less room for a number
	base := []rune(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) {
			return '_'
		}
		return r
	}, words.Plain(wanted)))
	for len(utf16.Encode(base)) > maxNameLength {
		base = base[:len(base)-1]
	}
	name := string(base)
	for n := 2; slices.ContainsFunc(b.sheets, func(taken string) bool { return strings.EqualFold(taken, name) }); n++ {
		name = fmt.Sprintf("%s %d", string(base), n)
	}
	if b.sheets = append(b.sheets, name); len(b.sheets) == 1 {
		b.check(b.file.SetSheetName(b.file.GetSheetName(0), name))
	} else {
		_, err := b.file.NewSheet(name)
		b.check(err)
	}
	b.check(b.file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.file.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
	return name
}

const (
	fontSize = 11 // points

	textColor   = "1B2430"
	mutedColor  = "566170"
	alertColor  = "A84300"
	headingFill = "E3EBF2"
)

// A style is how a cell looks.
type style struct {
	format                         string
	bold, alert, muted             bool
	heading, total, right, wrapped bool
	size                           float64
}

func (b *Workbook) style(s style) int {
	if id, ok := b.styles[s]; ok {
		return id
	}
	look := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: max(s.size, fontSize), Bold: s.bold || s.heading || s.total || s.alert},
		Alignment: &excelize.Alignment{Vertical: "top", Horizontal: "left", WrapText: s.wrapped || s.heading},
	}
	if s.format != "" {
		look.CustomNumFmt = &s.format
	}
	if s.right {
		look.Alignment.Horizontal, look.Alignment.Indent = "right", 1
	}
	if s.alert {
		look.Font.Color = alertColor
	} else if s.muted {
		look.Font.Color = mutedColor
	}
	if s.heading {
		look.Fill = solid(headingFill)
	}
	if s.total {
		look.Border = []excelize.Border{{Type: "top", Color: mutedColor, Style: 1}}
	}
	id, err := b.file.NewStyle(look)
	b.check(err)
	b.styles[s] = id
	return id
}

func solid(color string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{color}}
}

// cell converts a table's cell, and gives it a style on top of s.
func (b *Workbook) cell(c layout.Cell, s style) excelize.Cell {
	var value any
	s.alert = s.alert || c.Alert
	switch {
	case c.IsNumber():
		value, s.format, s.right = c.Scale.In(c.SI), numberFormat(c.Scale.Decimals), true
		if c.Signed && c.String() != c.Scale.Number(0) {
			s.format = "+" + s.format + ";-" + s.format
		}
	case !c.Day.IsZero() && c.Day.Year() > 1900: // Excel has no earlier dates
		value, s.format = c.Day, "yyyy-mm-dd"
	case c.String() != "":
		value, s.format = c.String(), "@" // so that editing the cell leaves it text
	}
	return excelize.Cell{StyleID: b.style(s), Value: value}
}

func numberFormat(decimals int) string {
	return strings.TrimSuffix("#,##0."+strings.Repeat("0", decimals), ".")
}

// cellName names a cell by its column and row, both from 1.
func (b *Workbook) cellName(column, row int, absolute ...bool) string {
	name, err := excelize.CoordinatesToCellName(column, row, absolute...)
	b.check(err)
	return name
}
