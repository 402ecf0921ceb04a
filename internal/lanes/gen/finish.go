package main

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// givenName matches the names that newName makes.
var givenName = regexp.MustCompile(`\b[A-Za-z]\w*_\d+\b`)

// A finisher turns a builder's steps into Go. It drops what nothing needs, and finds a row of the frame for all that needs one.
type finisher struct {
	*builder
	placeOf map[*pass]int // among the steps
	// spans holds the first and last step of each Go loop.
	spans []span

	needed   map[*node]bool
	isUsed   map[string]bool
	hasCode  map[*block]bool
	lastUse  map[*node]int    // of a node that is used after its pass
	reloaded map[*node]bool   // those of them that are loads, and that the later use can simply repeat
	extents  map[string]*span // of the steps that use each row
	rowOf    map[string]int
}

type span struct{ from, to int }

func (b *builder) finish(r *routine) {
	f := &finisher{
		builder: b, placeOf: map[*pass]int{}, needed: map[*node]bool{}, isUsed: map[string]bool{}, lastUse: map[*node]int{},
		reloaded: map[*node]bool{}, extents: map[string]*span{}, rowOf: map[string]int{}, hasCode: map[*block]bool{},
	}
	r.writes = map[any]bool{}
	var open []int
	var within *block
	for i, s := range b.steps {
		if b.steps[i].within = within; s.encloses != nil && s.text == "}" {
			within = within.outer
		} else if s.encloses != nil && s.encloses != within {
			s.encloses.outer, within = within, s.encloses
		}
		f.placeOf[s.pass] = i
		maps.Copy(r.writes, s.writes)
		if s.nesting > 0 {
			open = append(open, i)
		} else if s.nesting < 0 {
			f.spans, open = append(f.spans, span{open[len(open)-1], i}), open[:len(open)-1]
		}
	}
	f.markNeeded()
	for n, last := range f.lastUse {
		f.reloaded[n] = n.op == opLoad && f.staysUntil(n, last)
	}
	lines := make([]string, len(b.steps))
	for i := range b.steps {
		lines[i] = f.lineOf(i)
	}
	for _, callee := range b.callees {
		r.rows = max(r.rows, callee.rows)
	}
	r.rows = f.allocateRows(lines, r.rows)
	r.code = f.join(lines)
}

// markNeeded finds all that the steps with an effect depend on.
func (f *finisher) markNeeded() {
	for before := -1; before < len(f.isUsed)+len(f.needed)+len(f.hasCode); {
		before = len(f.isUsed) + len(f.needed) + len(f.hasCode)
		for i, s := range slices.Backward(f.steps) {
			if s.pass != nil {
				f.markPass(s.pass, i)
			} else if f.isKept(s) {
				f.markNames(s.text, i)
				f.keep(s.within)
			}
		}
	}
}

func (f *finisher) isKept(s step) bool {
	if s.encloses != nil {
		return f.hasCode[s.encloses]
	}
	return !s.isPure || slices.ContainsFunc(s.results, func(name string) bool { return f.isUsed[name] })
}

// keep notes that a block has code, and so have those around it.
func (f *finisher) keep(b *block) {
	for ; b != nil; b = b.outer {
		f.hasCode[b] = true
	}
}

func (f *finisher) markPass(p *pass, at int) {
	for _, n := range slices.Backward(p.nodes) {
		if isWanted := n.op == opStore && !n.isOverwritten && (!n.home.isLocal || f.isUsed[n.home.text]); isWanted {
			f.needed[n] = true
		}
		if !f.needed[n] {
			continue
		}
		if n.home != nil && (n.op == opLoad || !n.home.isLocal) {
			f.markNames(n.home.text, at)
		}
		for _, arg := range n.args {
			if arg.pass == p {
				f.needed[arg] = true
			} else {
				f.markNames(outsideText(arg), at)
			}
		}
	}
	if mask := f.maskOf(p); mask != "" {
		f.markNames(mask, at)
		f.keep(f.steps[at].within)
	}
}

// maskOf is the Go for the lanes that need a pass: those of the smallest region around its nodes whose mask is known before it.
func (f *finisher) maskOf(p *pass) string {
	var smallest *region
	for _, n := range p.nodes {
		if f.needed[n] {
			smallest = cmp.Or(smallest, n.region).around(n.region)
		}
	}
	if smallest == nil {
		return ""
	}
	for smallest != p.guard && smallest.firstMask.pass == p {
		smallest = smallest.parent
	}
	if smallest == p.guard {
		return maskText(p.guard.mask)
	}
	return maskText(smallest.firstMask)
}

// outsideText is the Go for a node, outside its pass.
func outsideText(n *node) string {
	if n.isMask() {
		return maskText(n)
	} else if n.op == opNumber {
		return n.text
	}
	return n.name
}

func (f *finisher) markNames(text string, at int) {
	for _, name := range givenName.FindAllString(text, -1) {
		f.isUsed[name] = true
		if n, ok := f.named[name].(*node); ok {
			f.needed[n], f.lastUse[n] = true, max(f.lastUse[n], at)
		}
	}
}

// throughLoops extends the use at a step, of something from an earlier one, to the end of any loop that begins between them.
func (f *finisher) throughLoops(from, use int) span {
	extent := span{use, use}
	for _, loop := range f.spans {
		if loop.from >= from && loop.from < use && use < loop.to {
			extent = span{min(extent.from, loop.from), max(extent.to, loop.to)}
		}
	}
	return extent
}

// staysUntil reports whether nothing overwrites what a load has read until a step. A pass reads before it writes.
func (f *finisher) staysUntil(load *node, use int) bool {
	at := f.placeOf[load.pass]
	after := load.pass.nodes[slices.Index(load.pass.nodes, load):]
	if slices.ContainsFunc(after, func(n *node) bool { return n.op == opStore && n.home.class == load.home.class }) {
		return false
	}
	last := f.throughLoops(at, use).to
	if f.steps[last].pass != nil {
		last--
	}
	return !slices.ContainsFunc(f.steps[at+1:last+1], func(s step) bool { return s.writes[load.home.class] })
}

// lineOf is the Go for a step, in which rows still have their names. It is empty if the step is not needed.
func (f *finisher) lineOf(i int) string {
	s := f.steps[i]
	if s.pass != nil {
		s = f.callOf(s.pass)
	}
	if s.text == "" || !f.isKept(s) {
		return ""
	}
	text := givenName.ReplaceAllStringFunc(s.text, func(name string) string {
		if n, ok := f.named[name].(*node); ok && f.reloaded[n] {
			return n.home.text
		}
		return name
	})
	results, anyUsed := slices.Clone(s.results), false
	for i, name := range results {
		if f.isUsed[name] || !givenName.MatchString(name) || strings.Contains(name, ".") {
			anyUsed = true
		} else {
			results[i] = "_"
		}
	}
	if !anyUsed {
		return text
	}
	return strings.Join(results, ", ") + " " + s.operator + " " + text
}

// allocateRows gives each row that the lines name one of the frame's, from the first that is free. It returns how many that takes.
func (f *finisher) allocateRows(lines []string, first int) int {
	var names []string
	for i, line := range lines {
		for _, name := range givenName.FindAllString(line, -1) {
			declaredAt, isRow := f.declarationOf(name)
			if !isRow {
				continue
			}
			use := f.throughLoops(declaredAt, i)
			if f.extents[name] == nil {
				names, f.extents[name] = append(names, name), &use
			}
			f.extents[name].to = max(f.extents[name].to, use.to)
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return f.extents[a].from - f.extents[b].from })
	var busyUntil []int
	for _, name := range names {
		row := slices.IndexFunc(busyUntil, func(until int) bool { return until < f.extents[name].from })
		if row < 0 {
			row, busyUntil = len(busyUntil), append(busyUntil, 0)
		}
		f.rowOf[name], busyUntil[row] = first+row, f.extents[name].to
	}
	return first + len(busyUntil)
}

func (f *finisher) declarationOf(name string) (step int, isRow bool) {
	switch named := f.named[name].(type) {
	case *node:
		return f.placeOf[named.pass], !named.isMask()
	case *home:
		return named.declaredAt, !named.isBool
	}
	return 0, false
}

// join puts the lines together, after the declarations of the masks that change.
func (f *finisher) join(lines []string) string {
	var code strings.Builder
	for _, name := range slices.Sorted(maps.Keys(f.named)) {
		if h, ok := f.named[name].(*home); ok && h.isBool && f.isUsed[name] {
			fmt.Fprintf(&code, "var %s lanes.Mask\n", name)
		}
	}
	for _, line := range slices.DeleteFunc(lines, func(line string) bool { return line == "" }) {
		fmt.Fprintln(&code, givenName.ReplaceAllStringFunc(line, func(name string) string {
			if row, ok := f.rowOf[name]; ok {
				return fmt.Sprintf("&f.rows[%d]", row)
			}
			return name
		}))
	}
	return code.String()
}
