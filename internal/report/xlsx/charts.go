package xlsx

import (
	"fmt"
	"math"

	"github.com/xuri/excelize/v2"

	"github.com/tailrace-hydro/tailrace/internal/report/chart"
	"github.com/tailrace-hydro/tailrace/internal/report/layout"
	"github.com/tailrace-hydro/tailrace/internal/words"
)

// A chart's size in pixels, and the cells of default size that it covers.
const (
	chartWidth, chartHeight = 620, 340
	chartColumns, chartRows = 10, 19
)

// AddCharts adds a sheet of Excel's own charts, two to a row and each group on
// new rows, and a sheet with their numbers.
func (b *Workbook) AddCharts(name, dataName string, groups [][]*chart.Chart) {
	if len(groups) == 0 {
		return
	}
	name = b.addSheet(name)
	b.check(b.file.SetSheetView(name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	// Rows of a fixed height keep the charts apart whatever the default font.
	b.check(b.file.SetSheetProps(name, &excelize.SheetPropsOptions{DefaultRowHeight: new(15.0), CustomHeight: new(true)}))
	var widths []float64
	for _, charts := range groups {
		for _, c := range charts {
			widths = widen(widths, chartTable(c))
		}
	}
	data, top := b.beginSheet(dataName, widths), 1
	for _, charts := range groups {
		for i, c := range charts {
			t := chartTable(c)
			const extraRows = 3 // the title, the header and an empty row
			if data.row+t.Rows+extraRows > excelize.TotalRows {
				data.end()
				data = b.beginSheet(dataName, widths)
			}
			// The unit stands here and not in the header, which the legend repeats.
			data.write([]any{b.cell(layout.Cell{Text: c.Title + " · " + c.YTitle}, style{bold: true})})
			data.header(t)
			parts := b.excelCharts(c, data.name, data.row)
			for row := range t.Rows {
				data.tableRow(t, row)
			}
			data.row++
			b.check(b.file.AddChart(name, b.cellName(1+i%2*chartColumns, top+i/2*chartRows), parts[0], parts[1:]...))
		}
		top += (len(charts) + 1) / 2 * chartRows
	}
	data.end()
	const maxPageBreaks = 1026 // Excel's limit for a sheet, which excelize does not check
	for row := 1 + 2*chartRows; row < min(top, maxPageBreaks*2*chartRows); row += 2 * chartRows {
		b.check(b.file.InsertPageBreak(name, b.cellName(1, row)))
	}
}

// flatSeries gives a chart's series with each band as the lines of its two
// edges, since Excel has no bands.
func flatSeries(c *chart.Chart) []chart.Series {
	var flat []chart.Series
	for _, s := range c.Series {
		if s.Mark != chart.Band {
			flat = append(flat, s)
			continue
		}
		mark := chart.Dotted // for the outermost band
		if len(flat) > 0 && flat[len(flat)-1].Color == chart.Sky {
			mark = chart.Line
		}
		flat = append(flat,
			chart.Series{Name: s.Edges[0], Mark: mark, Color: chart.Sky, Values: s.Low},
			chart.Series{Name: s.Edges[1], Mark: mark, Color: chart.Sky, Values: s.Values})
	}
	return flat
}

func chartTable(c *chart.Chart) *layout.Table {
	t := &layout.Table{Rows: len(c.Slots)}
	numbers := func(name string, scale words.Scale, values []float64) layout.Column {
		return layout.Column{Name: name, Numeric: true, Cell: func(row int) layout.Cell {
			if math.IsNaN(values[row]) {
				return layout.Cell{}
			}
			return layout.Cell{SI: values[row], Scale: scale.Visible(values[row])}
		}}
	}
	if c.X != nil {
		t.AddKey(numbers(c.SlotTitle, words.Counts, c.X))
	} else {
		t.AddKey(layout.Texts(c.SlotTitle, func(row int) string { return c.Slots[row] }))
	}
	for _, s := range flatSeries(c) {
		t.Add(numbers(s.Name, c.Scale, s.Values))
	}
	return t
}

// excelCharts gives the bars and the lines of a chart whose table has its header in this row.
func (b *Workbook) excelCharts(c *chart.Chart, sheet string, header int) []*excelize.Chart {
	cells := func(column int) string {
		return fmt.Sprintf("'%s'!%s:%s", sheet, b.cellName(column, header+1, true), b.cellName(column, header+len(c.Slots), true))
	}
	bars, lines := emptyChart(c), emptyChart(c)
	bars.Type, lines.Type = excelize.Col, excelize.Line
	if c.X != nil {
		lines.Type = excelize.Scatter
	}
	for i, s := range flatSeries(c) {
		series := excelize.ChartSeries{
			Name:       fmt.Sprintf("'%s'!%s", sheet, b.cellName(i+2, header, true)),
			Categories: cells(1), Values: cells(i + 2), Fill: solid(string(s.Color)),
		}
		mark := c.MarkOf(s)
		if mark == chart.Stack {
			bars.Type, bars.Overlap = excelize.ColStacked, new(100)
		}
		if mark.IsFilled() {
			bars.Series = append(bars.Series, series)
			continue
		}
		series.Marker.Symbol = "none"
		series.Line = excelize.LineOptions{Type: excelize.LineSolid, Width: 1.5, Dash: map[chart.Mark]excelize.LineDashType{
			chart.Dashed: excelize.LineDashDash, chart.Dotted: excelize.LineDashSysDot,
		}[mark]}
		lines.Series = append(lines.Series, series)
	}
	switch {
	case bars.Series == nil:
		return []*excelize.Chart{lines}
	case lines.Series == nil:
		return []*excelize.Chart{bars}
	default:
		return []*excelize.Chart{bars, lines}
	}
}

// emptyChart has a chart's title, axes and legend, and no series.
func emptyChart(c *chart.Chart) *excelize.Chart {
	title := func(text string, size float64, bold bool) excelize.ChartTitle {
		font := &excelize.Font{Size: size, Bold: bold, Color: textColor}
		return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: words.Plain(text), Font: font}}}
	}
	axis := c.YAxis()
	f := &excelize.Chart{
		Dimension:  excelize.ChartDimension{Width: chartWidth, Height: chartHeight},
		Format:     excelize.GraphicOptions{AltText: words.Plain(c.Title)},
		Title:      title(c.Title, 12, true),
		Legend:     excelize.ChartLegend{Position: "bottom"},
		VaryColors: new(false), ShowBlanksAs: "gap", GapWidth: new(uint(50)),
		PlotArea: excelize.ChartPlotArea{ShowVal: c.Labelled},
		XAxis:    excelize.ChartAxis{Font: excelize.Font{Color: textColor}, TickLabelPosition: excelize.ChartTickLabelLow},
		YAxis: excelize.ChartAxis{
			Font: excelize.Font{Color: textColor}, MajorGridLines: true, Title: title(c.YTitle, 9, false),
			NumFmt: excelize.ChartNumFmt{CustomNumFmt: numberFormat(axis.Decimals())},
		},
	}
	if c.OmitZero || c.AxisIncludes > 0 {
		f.YAxis.Minimum, f.YAxis.Maximum = &axis.Min, &axis.Max
	}
	if c.X != nil {
		f.XAxis.Title = title(c.SlotTitle, 9, false) // excelize makes only the vertical axis logarithmic
	}
	if c.IsDense() {
		f.GapWidth = new(uint(0))
	}
	if len(c.Series) == 1 {
		f.Legend.Position = "none"
	}
	return f
}
