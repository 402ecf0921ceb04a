package casebook

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"io/fs"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/document"
	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	"github.com/tailrace-hydro/tailrace/internal/input/starter"
)

// A page is a sheet to write: a row of headers, rows under it, and a note.
type page struct {
	name   string
	rows   [][]string
	widths []float64 // the last goes for all further columns
	note   string
}

// WriteStarter writes the starter case as one workbook.
func WriteStarter(w io.Writer, lang i18n.Lang) error {
	files := starter.Files(lang)
	first, err := settingsPage(files, lang)
	if err != nil {
		return err
	}
	pages := []page{first}
	for _, t := range []struct {
		file  string
		sheet term
		note  i18n.Message
	}{
		{"series.csv", seriesSheet, msgSeriesNote},
		{"demands.csv", demandsSheet, msgDemandsNote},
		{"curve.csv", term{name: field.StorageCurve.Sheet}, msgCurveNote},
	} {
		data, err := fs.ReadFile(files, t.file)
		if err != nil {
			return err
		}
		rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff")))).ReadAll()
		if err != nil {
			return err
		}
		pages = append(pages, page{name: t.sheet.in(lang), rows: rows, widths: []float64{14, 24}, note: lang.Say(t.note)})
		if t.sheet.is(demandsSheet.in(lang)) {
			pages = append(pages, usersPage(rows[0][1:], lang))
		}
	}
	return write(w, pages)
}

// usersPage has an empty row for the user of each header of demandsSheet.
func usersPage(headers []string, lang i18n.Lang) page {
	columns := []string{userHeader.in(lang)}
	for _, t := range workbookForm().userColumns {
		if t.field.Form == field.Storage {
			t.name = i18n.Bracketed.With(t.name, "m")
		}
		columns = append(columns, t.in(lang))
	}
	p := page{name: usersSheet.in(lang), rows: [][]string{columns}, widths: []float64{18}, note: lang.Say(msgUsersNote)}
	for _, header := range headers {
		p.rows = append(p.rows, []string{extract.WithoutUnit(header)})
	}
	return p
}

// settingsPage lists every setting, with the values that the starter's case file has.
func settingsPage(files fs.FS, lang i18n.Lang) (page, error) {
	data, err := fs.ReadFile(files, starter.CaseFile)
	if err != nil {
		return page{}, err
	}
	root, err := document.Parse(starter.CaseFile, data)
	if err != nil {
		return page{}, err
	}
	p := page{name: caseSheet.in(lang), widths: []float64{20, 30, 10, 100}}
	p.rows = [][]string{{settingHeader.in(lang), valueHeader.in(lang), unitHeader.in(lang), noteHeader.in(lang)}}
	for _, s := range workbookForm().settings {
		value, unit := lookUp(root, s.path), ""
		if number, rest, ok := strings.Cut(value, " "); ok && strings.HasPrefix(s.path, reservoir) {
			value, unit = number, rest
		} else if value != "" && (s.field.Form == field.Storage || s.field.Form == field.StorageSeries) {
			unit = lookUp(root, "units.volume")
		} else if step, ok := find(steps, value); ok {
			value = step.in(lang)
		} else if value == "true" {
			value = yes.in(lang)
		}
		p.rows = append(p.rows, []string{s.in(lang), value, unit, lang.Say(s.note)})
	}
	return p, nil
}

// lookUp returns the text at a term's path, or "".
func lookUp(n *document.Node, path string) string {
	for key := range strings.SplitSeq(strings.Replace(path, reservoir, "reservoirs.", 1), ".") {
		f, ok := n.Field(key)
		if !ok {
			return ""
		}
		if n = f.Value; n.Kind == document.List {
			n = n.Items[0]
		}
	}
	return n.Text
}

func write(w io.Writer, pages []page) error {
	f := excelize.NewFile()
	defer f.Close()
	header, err := f.NewStyle(&excelize.Style{
		Font:      &excelize.Font{Bold: true},
		Fill:      excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"DDEBF7"}},
		Alignment: &excelize.Alignment{Horizontal: "center"},
	})
	errs := []error{err, f.SetSheetName(f.GetSheetName(0), pages[0].name)}
	for _, p := range pages {
		_, err := f.NewSheet(p.name)
		errs = append(errs, err)
		top := 1
		if p.note != "" {
			errs, top = append(errs, f.SetCellStr(p.name, "A1", p.note)), 3
		}
		for i, row := range p.rows {
			errs = append(errs, f.SetSheetRow(p.name, "A"+strconv.Itoa(top+i), new(cells(row))))
		}
		for col := range p.rows[0] {
			letter := string(rune('A' + col))
			errs = append(errs,
				f.SetColWidth(p.name, letter, letter, p.widths[min(col, len(p.widths)-1)]),
				f.SetCellStyle(p.name, letter+strconv.Itoa(top), letter+strconv.Itoa(top), header))
		}
	}
	if err := errors.Join(errs...); err != nil {
		return err
	}
	return f.Write(w)
}

// cells gives numbers as numbers, and nothing for an empty text.
func cells(row []string) []any {
	all := make([]any, len(row))
	for i, text := range row {
		if number, err := strconv.ParseFloat(text, 64); err == nil {
			all[i] = number
		} else if text != "" {
			all[i] = text
		}
	}
	return all
}
