package spreadsheet

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"html"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

func fixture(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestWorkbooks(t *testing.T) {
	for _, name := range []string{"1900.xlsx", "1904.xlsx", "1900.xls", "1904.xls"} {
		book, err := Parse(name, fixture(t, name), Options{})
		if err != nil {
			t.Fatal(err)
		}
		g, err := book.Grid("入库")
		if err != nil {
			t.Fatal(err)
		}
		if got, want := dump(g), "流量表/2024-02-29|2024-02-29|12.5|TRUE/7|-7|0.25|18.62|-1.01|0.3333333333333333|123874000000"; got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
		if c1 := (Address{0, 2}); g.Shown(c1).Text != "流量表" || g.At(c1).Kind != Empty || g.Shown(Address{0, 3}).Kind != Empty {
			t.Errorf("%s: A1:C1 is not merged", name)
		}
		if only, err := book.Grid(""); only != g { // the others hold no numbers
			t.Errorf("%s with no sheet named: got %v", name, err)
		}
	}
}

func TestXLSTextsAcrossRecords(t *testing.T) {
	book, err := Parse("t.xls", fixture(t, "1900.xls"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for row := range 60 {
		want := strconv.Itoa(row) + strings.Repeat([]string{"水", "w"}[row%2], 200)
		if got := book.Grids[1].At(Address{row, 0}).Text; got != want {
			t.Fatalf("row %d: got %q", row, got)
		}
	}
}

// biff writes a record with little-endian fields.
func biff(kind uint16, fields ...any) []byte {
	var body []byte
	for _, field := range fields {
		body, _ = binary.Append(body, binary.LittleEndian, field)
	}
	return append(binary.LittleEndian.AppendUint32(nil, uint32(kind)|uint32(len(body))<<16), body...)
}

func formulaStream() []byte {
	bof, eof := biff(recBOF, uint16(0x0600)), biff(recEOF)
	formula := func(col uint16, value uint64) []byte {
		return biff(recFormula, []uint16{0, col, 0}, value, make([]byte, 8))
	}
	return slices.Concat(
		bof, biff(recBoundSheet8, uint32(23), []byte{0, 0, 1, 0, 's'}), eof,
		bof, formula(0, math.Float64bits(2.5)), formula(1, 0xffff<<48), biff(recString, []byte{2, 0, 0, 'o', 'k'}),
		formula(2, 0xffff<<48|0x07<<16|2),
		bof, biff(recNumber, []uint16{0, 0, 0}, 99.0), eof, // a chart's copy of its data
		eof)
}

func TestXLSFormulasAndCharts(t *testing.T) {
	grids, err := readBIFF(formulaStream())
	if err != nil {
		t.Fatal(err)
	}
	if got := dump(grids[0]); !strings.HasPrefix(got, "2.5|ok|#DIV/0!") || grids[0].At(Address{Col: 2}).Kind != Broken {
		t.Errorf("got %s", got)
	}
	if _, err := readBIFF(append(biff(recBOF, uint16(0x0600)), biff(recFilePass)...)); !errors.Is(err, errPassword) {
		t.Errorf("with a password: got %v", err)
	}
	if _, err := readBIFF(biff(recBOF, uint16(0x0500))); !errors.Is(err, errOldXLS) {
		t.Errorf("from Excel 95: got %v", err)
	}
}

// workbook packs one sheet, "s 1", as a program that leaves formulas to Excel does.
func workbook(t testing.TB, sheet ...string) []byte {
	t.Helper()
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for name, pieces := range map[string][]string{
		"xl/workbook.xml":            {`<workbook><sheet name="s 1" id="1"/><calcPr fullCalcOnLoad="1"/></workbook>`},
		"xl/_rels/workbook.xml.rels": {`<Relationship Id="1" Type="a/worksheet" Target="s.xml"/>`},
		"xl/s.xml":                   sheet,
	} {
		w, err := archive.Create(name)
		for i := 0; i < len(pieces) && err == nil; i++ {
			_, err = io.WriteString(w, pieces[i])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func formulaSheet(formula, saved string) string {
	return `<row><c><v>2</v></c><c><f>A1*3</f></c><c t="inlineStr"><is><t>x</t><rPh><t>y</t></rPh></is></c></row>` +
		`<row><c><f>` + html.EscapeString(formula) + `</f><v>` + saved + `</v></c></row>`
}

func TestFormulas(t *testing.T) {
	for _, c := range []struct{ formula, saved, want string }{
		{"VLOOKUP(1,A:B,2)", "41", "41"}, {"B1+1", "", "7"}, {"B1+1", "0", "7"},
		{"-2^2+2^3^2", "", "68"}, {"($A$1 + 1)/4*50%", "", "0.375"},
		{"SUM(A1:D1,1E-1)", "", "8.1"}, {"AVERAGE('s 1'!A1:C1)", "", "4"}, {"ROUND(1.005,2)+MAX(A1,B1)-MIN(1:1)", "", "5.01"},
		{"VLOOKUP(1,A:B,2)", "", ""}, {"VLOOKUP(1,A:B,2)", "0", ""},
		{"A2+1", "", ""}, {"SUM(A:A)", "", ""}, {"D1+1", "", ""}, {"C1", "", ""},
		{"1/(1/0)", "", ""}, {"D1^0", "", ""}, {"other!A1", "", ""}, {"A1&B1", "", ""}, {"", "", ""}, {"A1:B1", "", ""},
	} {
		book, err := Parse("t.xlsx", workbook(t, formulaSheet(c.formula, c.saved)), Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := book.Grids[0].At(Address{1, 0})
		if c.want == "" && got.Kind != Broken || c.want != "" && got.Text != c.want {
			t.Errorf("=%s saved as %q: got %+v, want %q", c.formula, c.saved, got, c.want)
		}
	}
}

func TestSmallFilesCannotClaimMuchMemory(t *testing.T) {
	var wide strings.Builder
	for row := range 5000 {
		fmt.Fprintf(&wide, `<row><c r="XFD%d"><v>1</v></c></row>`, row+1)
	}
	bomb := workbook(t, "<a/>")
	header := bytes.LastIndex(bomb, []byte("xl/s.xml")) - 46 // in the archive's directory
	binary.LittleEndian.PutUint32(bomb[header+24:], 1<<31)
	liar := workbook(t, strings.Repeat("<a/>", 100_000))
	binary.LittleEndian.PutUint32(liar[bytes.LastIndex(liar, []byte("xl/s.xml"))-46+24:], 100)
	for _, c := range []struct {
		name string
		data []byte
		want string
	}{
		{"a part of 2 GiB", bomb, "unpacks to more than"},
		{"a part longer than it claims", liar, "damaged"},
		{"far cells", workbook(t, wide.String()), "spans more than"},
		{
			"a vast merge", workbook(t, `<row><c r="XFD1"><v>1</v></c><c r="A9999"><v>1</v></c></row><mergeCell ref="A1:XFD9999"/>`),
			"spans more than",
		},
		{"deep XML", workbook(t, strings.Repeat("<a>", 1000)), "nested"},
		{"one long token", workbook(t, "<a b='", strings.Repeat("x", 2<<20), "'/>"), "damaged"},
		{"a line of commas", []byte("1" + strings.Repeat(",", 1<<20)), "spans more than"},
		{"blank lines", []byte(strings.Repeat("\n", 2<<20) + "1"), "spans more than"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Parse("t", c.data, Options{})
		runtime.ReadMemStats(&after)
		if taken := (after.TotalAlloc - before.TotalAlloc) >> 20; err == nil || !strings.Contains(err.Error(), c.want) || taken > 256 {
			t.Errorf("%s: got %v after %d MiB; want %q", c.name, err, taken, c.want)
		}
	}
}

func TestReadFileRefuses(t *testing.T) {
	dir := t.TempDir()
	large := filepath.Join(dir, "large.csv")
	if err := errors.Join(os.WriteFile(large, nil, 0o600), os.Truncate(large, MaxFileBytes+1)); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"large.csv": "larger than 32 MiB", "none.csv": "no such file", ".": "folder"} {
		if _, err := ReadFile(os.DirFS(dir), name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

// checkGrids holds for whatever is read.
func checkGrids(t *testing.T, grids []*Grid) {
	for _, g := range grids {
		for _, row := range g.rows {
			for _, c := range row {
				if math.IsNaN(c.Number) || math.IsInf(c.Number, 0) || (c.Text == "") != (c.Kind == Empty) || len(row) > g.Columns() {
					t.Fatalf("got the cell %+v in a row of %d", c, len(row))
				}
			}
		}
	}
}

func checkFile(t *testing.T, data []byte) {
	if book, err := Parse("t", data, Options{}); err == nil {
		checkGrids(t, book.Grids)
	} else if _, ok := errors.AsType[*invalid.Error](err); !ok {
		t.Fatalf("%v is not an input error", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("sep=;\na;\"b\nc\"\n1,5;2"))
	f.Add([]byte("z q (m)\n1 2"))
	f.Add(fixture(f, "1904.xls"))
	f.Add(fixture(f, "1904.xlsx"))
	f.Fuzz(checkFile)
}

func FuzzSheetXML(f *testing.F) {
	f.Add(formulaSheet("SUM(A1:B1)", "0") + `<mergeCell ref="A1:B2"/>`)
	f.Fuzz(func(t *testing.T, sheet string) { checkFile(t, workbook(t, sheet)) })
}

func FuzzFormula(f *testing.F) {
	f.Add("ROUND(-SUM('s 1'!A1:B1)^2,1)/5%")
	f.Fuzz(func(t *testing.T, text string) {
		g := &Grid{Sheet: "s 1", columns: 2, rows: [][]Cell{{numberCell(2), errorCell("#N/A")}, {errorCell("#N/A")}}}
		calculate([]*Grid{g}, map[reference]formula{{g, Address{1, 0}}: {text: text}, {g, Address{0, 1}}: {text: "A1*3"}})
		checkGrids(t, []*Grid{g})
	})
}

func FuzzBIFF(f *testing.F) {
	stream, err := workbookStream(fixture(f, "1904.xls"))
	if err != nil {
		f.Fatal(err)
	}
	f.Add(stream)
	f.Add(formulaStream())
	f.Fuzz(func(t *testing.T, stream []byte) {
		if grids, err := readBIFF(stream); err == nil {
			checkGrids(t, grids)
		}
	})
}
