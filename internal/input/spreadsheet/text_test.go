package spreadsheet

import (
	"math"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	utf "golang.org/x/text/encoding/unicode"
)

// dump writes a grid's cells with "|" between them and "/" between its rows.
func dump(g *Grid) string {
	var rows []string
	for row := range g.Rows() {
		var cells []string
		for col := range g.Fields(row) {
			cells = append(cells, g.At(Address{row, col}).Text)
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	return strings.Join(rows, "/")
}

func TestDecode(t *testing.T) {
	unicodes := []encoding.Encoding{
		utf.UTF8, utf.UTF8BOM, simplifiedchinese.GB18030,
		utf.UTF16(utf.LittleEndian, utf.UseBOM), utf.UTF16(utf.BigEndian, utf.UseBOM),
		utf.UTF16(utf.LittleEndian, utf.IgnoreBOM), utf.UTF16(utf.BigEndian, utf.IgnoreBOM),
	}
	check := func(text, name string, enc encoding.Encoding) {
		t.Helper()
		data, err := enc.NewEncoder().String(text + "\r\n1,2\r3,4\n")
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Decode([]byte(data), name); got != text+"\n1,2\n3,4\n" || err != nil {
			t.Errorf("%s in %v: got %q, %v", text, enc, got, err)
		}
	}
	for _, enc := range unicodes {
		for _, text := range []string{"月份,入库水量/万m³", "水位,q", "水头", "month,inflow (m³/s)", "a,万kW·h", "一月,三峡"} {
			check(text, "", enc)
		}
	}
	for _, text := range []string{"mês,vazão (m³/s)", "Situação,Débit", "März,Größe", "inflow hm³,kW·h", "été,°C"} {
		check(text, "", charmap.Windows1252)
		check(text, "", utf.UTF8)
	}
	check("月份,入庫水量", "big5", traditionalchinese.Big5)
	check("万m³", "GBK", simplifiedchinese.GB18030)
	check("万m³", "gbk", utf.UTF8BOM) // the mark wins
}

func TestTextTables(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n\n1, \"2,5\"\n":                "a|b//1|2,5",
		"Flows, 2023\na;b\n1,5;2,5\n3;":      "Flows, 2023/a|b/1,5|2,5/3|",
		"a\tb\n\t2,5\n1\t2":                  "a|b/|2,5/1|2",
		"sep=;\n1,5;2":                       "/1,5|2",
		"\"a\nb\",c\n1,2":                    "a\nb|c/1|2",
		"12\" pipe,b\n1,2":                   "12\" pipe|b/1|2",
		"a,b\n2023-01\t,=\"5\"":              "a|b/2023-01|5",
		"月，量\n1，2":                           "月|量/1|2",
		"z  q (1e4 m3)\n 1   2\n3 4":         "z|q (1e4 m3)/1|2/3|4",
		"1.5  2.5\t3\n4\t5\t6":               "1.5|2.5|3/4|5|6",
		"1 500\t3\n4\t5":                     "1 500|3/4|5",
		"Gauge 1 of 2\nSince 1951\nm,q\n1,5": "Gauge 1 of 2/Since 1951/m|q/1|5",
		"Flows 2023\n1\n2\n3\n4":             "Flows 2023/1/2/3/4",
		"net inflow\n1\n2":                   "net inflow/1/2",
		"a,b\r\r\n1,2\r\r\n\x1a":             "a|b/1|2",
	} {
		book, err := Parse("t.csv", []byte(text), Options{})
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := dump(book.Grids[0]); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestUnreadableFiles(t *testing.T) {
	for data, want := range map[string]string{
		"a,b\n1,\"2\n3,4\n":                   "line 2 has a quotation mark",
		"月份,入库水量\n1,\xff\n":                   "line 2 holds bytes",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR": "not a text file",
		"q (m³)\n1,\xff\n":                    "line 2 holds bytes",
		"<html><table></table></html>":        "save as .xlsx",
		"PK\x03\x04 cut short":                "damaged",
		"\xd0\xcf\x11\xe0 cut short":          "damaged",
	} {
		if _, err := Parse("t.csv", []byte(data), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

func TestParseNumber(t *testing.T) {
	no := math.Inf(1)
	for text, want := range map[string][2]float64{ // with a point, with a comma
		"12": {12, 12}, "+1.5": {1.5, no}, "−1,5": {no, -1.5}, ".5": {0.5, no},
		"1.5E+03": {1500, no}, "1,5e-1": {no, 0.15}, "１２．５": {12.5, no},
		"1,234": {1234, 1.234}, "1.234": {1.234, 1234}, "0,123": {no, 0.123}, "1234,567": {no, 1234.567}, "1,234,567.5": {1234567.5, no},
		"1.234.567,5": {no, 1234567.5}, "1\u00a0234,5": {no, 1234.5}, "1'234.5": {1234.5, no}, "12,34,567": {1234567, no}, "'12": {12, 12},
		"": {no, no}, "-": {no, no}, ".": {no, no}, "1 2": {no, no},
		"1,23,4": {no, no}, "1e999": {no, no}, "NaN": {no, no}, "0x10": {no, no},
		"1_000": {no, no}, "--1": {no, no}, "2023-01": {no, no}, "1.2.2023": {no, no}, "5%": {no, no},
	} {
		for i, mark := range []Mark{Point, Comma} {
			if got, ok := ParseNumber(text, mark); ok != (want[i] != no) || ok && got != want[i] {
				t.Errorf("%q with %c: got %v, %v; want %v", text, mark, got, ok, want[i])
			}
		}
	}
}

func FuzzParseNumber(f *testing.F) {
	f.Add("1,234.5e-2", 1234.5)
	f.Fuzz(func(t *testing.T, text string, v float64) {
		swapped := strings.NewReplacer(".", ",", ",", ".").Replace(Fold(text))
		if got, ok := ParseNumber(swapped, Comma); ok {
			if want, ok := ParseNumber(text, Point); !ok || got != want || math.IsNaN(got) || math.IsInf(got, 0) {
				t.Errorf("%q is %v, but %q is %v, %v", swapped, got, text, want, ok)
			}
		}
		if got, _ := ParseNumber(strconv.FormatFloat(v, 'g', -1, 64), Point); got != v && !math.IsNaN(v) && !math.IsInf(v, 0) {
			t.Errorf("%v is read as %v", v, got)
		}
	})
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xd4\xc2\xb7\xdd,m\xb3\r\n"))
	f.Add([]byte("\xff\xfea\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := Decode(data, ""); err == nil && (!utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00")) {
			t.Errorf("got %q", text)
		}
	})
}

func FuzzParseRange(f *testing.F) {
	f.Add("$a$1:XFD1048576")
	f.Add("3:20")
	f.Fuzz(func(t *testing.T, text string) {
		if r, err := ParseRange(text); err == nil {
			if again, err := ParseRange(r.First.String() + ":" + r.Last.String()); again != r || err != nil {
				t.Errorf("%q is %v, and then %v, %v", text, r, again, err)
			}
		}
	})
}
