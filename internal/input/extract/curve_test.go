package extract

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/units"
)

func describeCurve(r *Reader, s Selector, level, storage string) string {
	c, err := r.Curve(s, Axis{Key: "level", Name: i18n.Verbatim("level"), Column: level},
		Axis{Key: "storage", Name: i18n.Verbatim("storage"), Column: storage})
	if err != nil {
		return err.Error()
	}
	var words []string
	for _, p := range c.Points {
		words = append(words, fmt.Sprint(p.X, ":", p.Y))
	}
	for i, h := range []Heading{c.X, c.Y} {
		if u, found, err := h.Unit([]units.Kind{units.Level, units.Volume}[i]); err != nil {
			return err.Error()
		} else if found {
			words = append(words, u.Name)
		}
	}
	return strings.Join(words, " ")
}

func TestCurves(t *testing.T) {
	const points = "10:1 20:4 30:9"
	for _, c := range []struct{ text, options, level, storage, want string }{
		{"30,9|10,1|20,4|10,1", "", "A", "B", points},
		{"库容/亿m³,水位/m|1,10||4,20|9,30", "", "", "", points + " m 1e8 m3"},
		{"水位库容曲线|单位：水位 m，库容 万m³|序号,水位,库容|1,10,1|2,20,4|3,30,9|注：1985国家高程", "", "水位", "库容", points + " m 1e4 m3"},
		{"z;v|10,0;1|20;4|30;9", "", "Z", "b", points},
		{"1,10|4,20|9,30", "", "B", "A", points},
		{"level (ft),10,20,30|area,5,6,7|storage (TAF),1,4,9", "", "", "", points + " ft TAF"},
		{"Curve||水位,10,20,30|库容,1,4,9", "", "水位", "库容", points},
		{"10\t20\t30|1\t4\t9", "", "1", "2", points},
		{"10\t20\t30|5\t6\t7|1\t4\t9", "", "1", "3", points},
		{"level,storage,,level,storage|1,2,,10,1|3,4,,20,4|,,,30,9", "range=D:E", "", "", points},
		{"dam,level,storage|a,1,2|b,10,1|b,20,4|b,30,9", "where=b", "", "", points},

		{"level,storage|10,1|20,|30,9", "", "", "", "t.csv, cell B3: has no value"},
		{",1|20,4|30,9", "", "A", "B", "t.csv, cell A1: has no value"},
		{"level,storage|1O,1|20,4|30,9", "", "", "", `t.csv, cell A2: "1O" is not a number`},
		{"level,storage|x,1|20,4|30,9", "", "level", "storage", `t.csv, cell A2: "x" is not a number`},
		{"level,storage|10,1|10,2|30,9", "", "", "", "t.csv, cell A3: 10 is also in cell A2"},
		{"level,storage|10,1|20,4||flow,level|50,5|60,6", "", "", "", "t.csv, cell A5: seems to head a second table"},
		{"10,1|20,4", "", "", "", "t.csv: it is unclear which column holds the level; set level to one of A, B"},
		{"5 6,1 2|20,4|30,9", "", "A", "B", `t.csv, cell A1: "5 6" is not a number`},
		{"a,b|10,1|20,4", "", "", "", "t.csv: it is unclear which column holds the level"},
		{"level,storage,level,storage|10,1,30,9|20,4,40,16", "", "", "", "t.csv: several columns may hold the level"},
		{"level,storage|10,1", "", "", "", "t.csv: has fewer than two points"},
	} {
		r, s := open(t, c.text, c.options)
		got := describeCurve(r, s, c.level, c.storage)
		isWantedError := strings.HasPrefix(c.want, "t.csv") && strings.HasPrefix(got, c.want)
		if got != c.want && !isWantedError {
			t.Errorf("%s: got %q, want %q", c.text, got, c.want)
		}
	}
}
