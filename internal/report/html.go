package report

import (
	"cmp"
	_ "embed" // for the page's template and style
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/tailrace-hydro/tailrace/internal/report/chart"
	"github.com/tailrace-hydro/tailrace/internal/report/layout"
	"github.com/tailrace-hydro/tailrace/internal/words"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
)

// isCollapsed tells whether a table is so long that only its title shows until it is opened.
func isCollapsed(t *layout.Table) bool {
	const maxOpenRows = 60
	return t.Rows > maxOpenRows && t.Title != ""
}

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"style": func() template.CSS { return template.CSS(pageStyle) },
		"plain": words.Plain,
		// Package chart escapes all text that it draws.
		"svg":    func(p picture) template.HTML { return template.HTML(p.SVG()) },
		"key":    func(p picture, s chart.Series) template.HTML { return template.HTML(p.Key(s)) },
		"cell":   func(c layout.Column, row int) layout.Cell { return c.Cell(row) },
		"folded": isCollapsed,
	}).Parse(pageSource))
})

// A picture is a chart or a diagram.
type picture interface {
	SVG() string
	Key(chart.Series) string
}

// A page is a report laid out for the template.
type page struct {
	Lang, Title, Subject, Horizon, Footer string
	Cautions                              []string
	VerdictTitle                          string
	Cards                                 []card
	Sections                              []section
}

// A card is a verdict with the findings that matter most.
type card struct {
	verdict
	Title, Link string
	Findings    []pageFinding
	Remark      string
}

type pageFinding struct {
	When, What string
	Harm       bool
}

// A section has a heading, and may have sections of its own.
type section struct {
	ID, Title, Text string
	Poster          *poster
	Charts          []*chart.Chart
	Tables          []*layout.Table
	Sections        []section
}

// A poster is one reservoir's rule chart, as it prints on one sheet.
type poster struct {
	Diagram *chart.Diagram
	Zones   *layout.Table
	// Duration is nil with no plant.
	Duration *chart.Chart
}

func (r *presenter) newPage(subject, span string, cards []card) page {
	return page{
		Lang: r.String(), Title: r.title(), Subject: subject, Horizon: span,
		Footer: "Tailrace " + r.result.GetVersion(), Cautions: r.cautions(),
		VerdictTitle: r.Say(words.Verdict), Cards: cards,
	}
}

func (r *report) writeHTML(w io.Writer) error {
	p := r.newPage(r.subject(), r.horizon(), r.cards())
	tables := r.summaryTables()
	if r.isComparison() { // the schemes side by side are what was asked for
		p.Sections, tables = []section{tablesSection("schemes", r.Say(words.Comparison, r.schemesCompared()), tables[0])}, tables[1:]
	}
	if r.study != nil {
		p.Sections = append(p.Sections, r.study.sections()...)
	}
	p.Sections = append(p.Sections, r.details()...)
	if len(tables) > 0 {
		p.Sections = append(p.Sections, tablesSection("summary", r.Say(words.Summary), tables...))
	}
	p.Sections = append(p.Sections, tablesSection("inputs", r.Say(words.Inputs), withoutNil(r.settingsTable(), r.limitsTable())...))
	return pageTemplate().Execute(w, p)
}

// tablesSection is a section of tables. One that is alone, or that has the
// section's title, goes without its own.
func tablesSection(id, title string, tables ...*layout.Table) section {
	if len(tables) == 1 || tables[0].Title == title {
		tables[0].Title = ""
	}
	return section{ID: id, Title: title, Tables: tables}
}

func scenarioID(n int) string { return fmt.Sprint("scenario-", n+1) }

// cards give the verdict of each scenario, or one for them all.
func (r *report) cards() []card {
	if r.detailedScenarios() == nil {
		return r.overallCards()
	}
	var cards []card
	for n, s := range r.scenarios {
		var findings []finding
		for _, res := range s.mainRun().GetReservoirs() {
			findings = append(findings, r.findings(res.GetName(), res.GetExplanations())...)
		}
		c := r.card(r.verdict(s), findings)
		if len(findings) == 0 && r.hasPlan() && !words.Deviations.IsReal(s.mainRun().GetDeviation()) {
			c.Remark = r.Say(words.PlanKept)
		}
		if search := s.mainRun().GetSearch(); words.StoppedShort(search) {
			c.add(r.Stopped(search))
		}
		if r.NamesScenarios {
			c.Title, c.Link = r.heading(s), scenarioID(n)
		}
		cards = append(cards, c)
	}
	return cards
}

func (r *report) overallCards() []card {
	var cards []card
	for _, v := range r.overallVerdicts() {
		cards = append(cards, card{verdict: v})
	}
	if r.robust == nil {
		cards[0].Remark = r.whyNoPeriods()
		return cards
	}
	var findings []finding
	for _, res := range r.robust.GetReservoirs() {
		findings = append(findings, r.findings(res.GetName(), res.GetExplanations())...)
	}
	if cards[0] = r.card(cards[0].verdict, findings); words.StoppedShort(r.robust.GetSearch()) {
		cards[0].add(r.Stopped(r.robust.GetSearch()))
	}
	return cards
}

// card keeps the largest findings, in their order. Up to half of them are
// harms, or more if there are few about energy.
func (r *report) card(v verdict, findings []finding) card {
	const maxFindings = 8
	size := func(f finding) float64 {
		kWh := math.Abs(f.total.GetChangeKwh()) + f.total.GetEnergyKwh()
		if isHarm(f.total) {
			return cmp.Or(f.total.GetVolumeM3(), kWh)
		}
		return kWh
	}
	bySize := slices.SortedStableFunc(slices.Values(findings), func(a, b finding) int { return cmp.Compare(size(b), size(a)) })
	harms := slices.DeleteFunc(slices.Clone(bySize), func(f finding) bool { return !isHarm(f.total) })
	changes := slices.DeleteFunc(bySize, func(f finding) bool { return isHarm(f.total) })
	harms = harms[:min(len(harms), max(maxFindings/2, maxFindings-len(changes)))]
	kept := slices.Concat(harms, changes[:min(len(changes), maxFindings-len(harms))])

	c := card{verdict: v}
	for _, f := range findings {
		if slices.Contains(kept, f) {
			when := r.withReservoir(f.reservoir, r.Period(f.start, f.days))
			c.Findings = append(c.Findings, pageFinding{when, r.Finding(f.total), isHarm(f.total)})
		}
	}
	if rest := len(findings) - len(kept); rest > 0 {
		c.Remark = r.Say(words.MoreFindings, rest)
	}
	return c
}

// details are the sections with charts and periods.
func (r *report) details() []section {
	if r.robust != nil {
		all := section{ID: "plan", Title: r.subject()}
		for i, res := range r.robust.GetReservoirs() {
			plan, releases := r.robustPlanTable(i), r.robustReleasesTable(i)
			if first := cmp.Or(plan, releases); first != nil {
				first.Add(r.reasonColumn(res.GetExplanations()))
			}
			tables := []*layout.Table{r.pastTable(r.reservoirs()[i]), plan, releases, r.risksTable(i)}
			all.Sections = append(all.Sections, r.reservoirSection(i, r.robustCharts(i), tables...))
		}
		all.Sections = append(all.Sections, r.searchSections(scenario{r.robustRun()})...)
		return []section{all}
	}
	if r.detailedScenarios() == nil && len(r.scenarios) > 1 {
		return []section{{ID: "scenarios", Title: r.Say(words.AllScenarios), Charts: r.scenarioCharts()}}
	}
	var sections []section
	for n, s := range r.detailedScenarios() {
		one := section{ID: scenarioID(n), Title: r.heading(s)}
		for i, res := range s.mainRun().GetReservoirs() {
			plan, releases := r.planTable(s.mainRun(), res), r.releasesTable(s.mainRun(), res)
			balance, supply := r.balanceTable(res), r.supplyTable(res)
			if plan == nil { // it would give the reasons
				cmp.Or(supply, releases, balance).Add(r.reasonColumn(res.GetExplanations()))
			}
			tables := []*layout.Table{
				r.pastTable(res), plan, releases, r.breachesTable(s.mainRun(), i), balance, supply, r.byChartTable(s, i),
			}
			if r.hasBenefit(res) {
				tables = append(tables, r.benefitTable(res))
			}
			one.Sections = append(one.Sections, r.reservoirSection(i, r.reservoirCharts(s, i), tables...))
		}
		one.Sections = append(one.Sections, r.searchSections(s)...)
		sections = append(sections, one)
	}
	return sections
}

func (r *report) reservoirSection(i int, charts []*chart.Chart, tables ...*layout.Table) section {
	s := section{Charts: charts, Tables: withoutNil(tables...)}
	for _, t := range s.Tables {
		if isCollapsed(t) {
			t.Title = r.Say(words.Folded, t.Title, count(t.Rows))
		}
	}
	if r.isCascade() {
		s.Title = r.Say(words.ReservoirNamed, r.reservoirs()[i].GetName())
		if len(r.detailedScenarios()) <= 1 { // with more, links to the scenarios are enough
			s.ID = fmt.Sprint("reservoir-", i+1)
		}
	}
	return s
}

// searchSections set a searched run against the other schemes, and tell how it was found.
func (r *report) searchSections(s scenario) []section {
	var sections []section
	if charts := r.totalsCharts(s); charts != nil {
		sections = append(sections, section{Title: r.Say(words.Comparison, r.schemesCompared()), Charts: charts})
	}
	if search := s.mainRun().GetSearch(); search != nil {
		sections = append(sections, section{
			Title: r.Say(words.Search), Text: r.searchSentences(s.mainRun()), Charts: r.convergenceCharts(search),
		})
	}
	return sections
}
