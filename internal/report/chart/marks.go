package chart

import (
	"fmt"
	"math"
	"strings"
)

// series draws areas and bars first, so that they hide no line.
func (d *drawing) series() {
	var bars []Series
	stacked := make([]float64, len(d.Slots))
	for _, s := range d.Series {
		switch d.MarkOf(s) {
		case Band:
			d.band(s)
		case Stack:
			d.bars(s, stacked, 0, 1)
		case Bar:
			bars = append(bars, s)
		}
	}
	for i, s := range bars {
		d.bars(s, make([]float64, len(d.Slots)), i, len(bars))
	}
	for _, s := range d.Series {
		if mark := d.MarkOf(s); !mark.IsFilled() {
			d.line(s, mark)
		}
	}
}

// IsFilled tells an area from a line.
func (m Mark) IsFilled() bool { return m == Bar || m == Stack || m == Band }

// bars draws a series on top of base, which it raises, as the nth of perSlot
// bars in each slot. A small amount is still drawn minHeight high.
func (d *drawing) bars(s Series, base []float64, nth, perSlot int) {
	const minHeight, shareOfSlot = 1.5, 0.76
	filled := shareOfSlot * d.slotWidth()
	if d.IsDense() {
		filled = d.slotWidth()
	}
	width := filled / float64(perSlot)
	fmt.Fprintf(d, `<path fill="#%s" d="`, s.Color)
	for i, v := range s.Values {
		if !d.Scale.IsReal(v) {
			continue
		}
		from := d.y(base[i])
		base[i] += v
		height := d.y(base[i]) - from
		height = math.Copysign(max(math.Abs(height), minHeight), -v)
		fmt.Fprintf(d, "M%.2f %.1fv%.1fh%.2fv%.1fz", d.x(i)-filled/2+float64(nth)*width, from, height, width, -height)
	}
	d.WriteString(`"/>`)
	if d.Labelled {
		d.labels(s)
	}
}

// labels writes each value over its bar, in smaller type if they would touch.
func (d *drawing) labels(s Series) {
	labels, size := make([]string, len(s.Values)), 1.0
	for i, v := range s.Values {
		labels[i] = d.Scale.Visible(v).Number(v)
		size = min(size, d.slotWidth()/(textWidth(labels[i])+2*letterWidth))
	}
	fmt.Fprintf(d, `<g font-size="%.2fem">`, size)
	for i, v := range s.Values {
		d.text("tick", "middle", d.x(i), d.y(v)-4, labels[i])
	}
	d.WriteString("</g>")
}

func (d *drawing) band(s Series) {
	fmt.Fprintf(d, `<polygon fill="#%s" points="`, s.Color)
	for i, v := range s.Values {
		fmt.Fprintf(d, "%.1f,%.1f ", d.x(i), d.y(v))
	}
	for i := len(s.Low) - 1; i >= 0; i-- {
		fmt.Fprintf(d, "%.1f,%.1f ", d.x(i), d.y(s.Low[i]))
	}
	d.WriteString(`"/>`)
}

func (d *drawing) line(s Series, mark Mark) {
	const maxDots = 24
	var path, dots strings.Builder
	pen := "M"
	for i, v := range s.Values {
		switch {
		case math.IsNaN(v):
			pen = "M"
			continue
		case mark == Steps || len(s.Values) == 1 && d.X == nil:
			fmt.Fprintf(&path, "%s%.1f %.1fh%.2f", pen, d.x(i)-d.slotWidth()/2, d.y(v), d.slotWidth())
		default:
			fmt.Fprintf(&path, "%s%.1f %.1f", pen, d.x(i), d.y(v))
		}
		pen = "L"
		if mark == Line && len(s.Values) <= maxDots {
			fmt.Fprintf(&dots, `<circle cx="%.1f" cy="%.1f" r="2.4"/>`, d.x(i), d.y(v))
		}
	}
	fmt.Fprintf(d, `<path %s d="%s"/><g fill="#%s">%s</g>`, stroke(mark, s.Color, d.IsDense()), &path, s.Color, &dots)
}

func stroke(mark Mark, color Color, thin bool) string {
	width, dashes := 1.8, "none"
	switch mark {
	case Dashed:
		thin, dashes = true, "6 3"
	case Dotted:
		thin, dashes = true, "2 2"
	}
	if thin {
		width = 1.3
	}
	return fmt.Sprintf(`fill="none" stroke="#%s" stroke-width="%g" stroke-dasharray="%s" stroke-linejoin="round"`, color, width, dashes)
}

// Key draws the sample that stands for a series in a legend, as SVG.
func (c *Chart) Key(s Series) string {
	sample := fmt.Sprintf(`<rect x="4" width="14" height="10" fill="#%s"/>`, s.Color)
	if mark := c.MarkOf(s); !mark.IsFilled() {
		sample = fmt.Sprintf(`<path %s d="M0 5h18"/>`, stroke(mark, s.Color, false))
	}
	return `<svg viewBox="0 0 18 10" aria-hidden="true">` + sample + `</svg>`
}
