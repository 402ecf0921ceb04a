package layout

import (
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/tailrace-hydro/tailrace/internal/words"
)

const gap = "  "

// Text prints the table, without its title, for a terminal of this many
// columns. One that is too wide is cut into blocks that each repeat the keys.
// The rules are ASCII, since terminals disagree on the width of box characters.
func (t *Table) Text(width int) string {
	widths := t.widths()
	for lean, kept := *t, widths; ; {
		roomy := slices.Clone(kept)
		if lean.makeRoomForGroups(roomy); joined(roomy) <= width {
			return lean.lines(roomy)
		}
		i := slices.IndexFunc(lean.Columns, func(c Column) bool { return c.spare })
		if i < 0 {
			break
		}
		lean.Columns, kept = slices.Concat(lean.Columns[:i], lean.Columns[i+1:]), slices.Concat(kept[:i], kept[i+1:])
	}
	// Narrow the blocks while that takes no more of them, so that they come out even.
	t.makeRoomForGroups(widths)
	cuts := t.cuts(widths, width)
	for narrower := width - 1; narrower > 0; narrower-- {
		if even := t.cuts(widths, narrower); len(even) == len(cuts) {
			cuts = even
		}
	}
	blocks := make([]string, len(cuts)-1)
	for i := range blocks {
		block := Table{Rows: t.Rows, Keys: t.Keys, Columns: slices.Concat(t.Columns[:t.Keys], t.Columns[cuts[i]:cuts[i+1]])}
		blocks[i] = block.lines(slices.Concat(widths[:t.Keys], widths[cuts[i]:cuts[i+1]]))
	}
	return strings.Join(blocks, "\n")
}

// cuts gives the column that begins each block, and then the number of columns.
func (t *Table) cuts(widths []int, width int) []int {
	keys := joined(widths[:t.Keys])
	cuts, used := []int{t.Keys}, keys
	for i := t.Keys; i < len(widths); i++ {
		if used > keys && used+len(gap)+t.needs(i, widths, width-keys-len(gap)) > width {
			cuts, used = append(cuts, i), keys
		}
		used += len(gap) + widths[i]
	}
	return append(cuts, len(widths))
}

// needs is the room that column i asks for: that of its whole group if it
// begins one that is no wider than most.
func (t *Table) needs(i int, widths []int, most int) int {
	for _, s := range t.Spans() {
		if whole := joined(widths[s.First : s.First+s.Size]); s.First == i && s.Group != "" && whole <= most {
			return whole
		}
	}
	return widths[i]
}

func (t *Table) widths() []int {
	widths := make([]int, len(t.Columns))
	for i, c := range t.Columns {
		widths[i] = max(Width(c.Name), Width(c.Unit), Width(c.Total.String()))
		for row := range t.Rows {
			widths[i] = max(widths[i], Width(c.Cell(row).String()))
		}
	}
	return widths
}

func (t *Table) makeRoomForGroups(widths []int) {
	for _, s := range t.Spans() {
		widths[s.First] += max(0, Width(s.Group)-joined(widths[s.First:s.First+s.Size]))
	}
}

func (t *Table) lines(widths []int) string {
	t.makeRoomForGroups(widths)
	var out strings.Builder
	end := func(cells []string) { out.WriteString(strings.TrimRight(strings.Join(cells, gap), " ") + "\n") }
	line := func(text func(Column) string) {
		cells := make([]string, len(t.Columns))
		for i, c := range t.Columns {
			cell := words.Plain(text(c))
			padding := strings.Repeat(" ", widths[i]-Width(cell))
			if cells[i] = cell + padding; c.Numeric {
				cells[i] = padding + cell
			}
		}
		end(cells)
	}
	rule := []string{strings.Repeat("-", joined(widths))}

	if spans := t.Spans(); spans != nil {
		groups := make([]string, len(spans))
		for i, s := range spans {
			groups[i] = banner(words.Plain(s.Group), joined(widths[s.First:s.First+s.Size]))
		}
		end(groups)
	}
	line(func(c Column) string { return c.Name })
	if slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Unit != "" }) {
		line(func(c Column) string { return c.Unit })
	}
	end(rule)
	for row := range t.Rows {
		if t.BreaksBefore(row) {
			end(nil)
		}
		line(func(c Column) string { return c.Cell(row).String() })
	}
	if t.HasTotal() {
		end(rule)
		line(func(c Column) string { return c.Total.String() })
	}
	return out.String()
}

// banner centres a group's heading over its columns: "--- F4 ---".
func banner(group string, width int) string {
	spare := width - Width(group)
	if group == "" || spare < 4 {
		return strings.Repeat(" ", spare) + group
	}
	return strings.Repeat("-", spare/2-1) + " " + group + " " + strings.Repeat("-", spare-spare/2-1)
}

// joined is the width of columns side by side.
func joined(widths []int) int {
	total := len(gap) * max(len(widths)-1, 0)
	for _, w := range widths {
		total += w
	}
	return total
}

// Width counts the terminal columns that a text takes; a Chinese character takes two.
func Width(text string) int {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) { // as most cells are
		return len(text)
	}
	return uniseg.StringWidth(words.Plain(text))
}

// Wrap prints a paragraph in lines of at most this width, the first after
// prefix and the others in line with it.
func Wrap(prefix, text string, width int) string {
	var out strings.Builder
	line, rest, state := prefix, words.Plain(text), -1
	for first := true; rest != ""; first = false {
		var word string
		word, rest, _, state = uniseg.FirstLineSegmentInString(rest, state)
		if !first && Width(strings.TrimRight(line+word, " ")) > width {
			out.WriteString(strings.TrimRight(line, " ") + "\n")
			line = strings.Repeat(" ", Width(prefix))
		}
		line += word
	}
	return out.String() + line + "\n"
}
