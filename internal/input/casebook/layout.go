// Package casebook reads and writes the one-workbook form of a case with a single
// reservoir. It turns the workbook into the document that a case file would be, so
// both forms are read by the same rules.
package casebook

import (
	"slices"
	"strings"
	"sync"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
)

// A term is a sheet, a row or a column of the workbook.
type term struct {
	// path and field tell the key that it stands for, if any. A path that starts with
	// reservoir leads to the one reservoir.
	path  string
	field *field.Field
	name  i18n.Message
}

const reservoir = "reservoir."

func (t term) in(lang i18n.Lang) string { return lang.Say(t.name) }

// is reports whether text names the term, in any case and spacing.
func (t term) is(text string) bool {
	key := spreadsheet.Key(text)
	return slices.ContainsFunc(i18n.Languages(), func(lang i18n.Lang) bool { return key == spreadsheet.Key(t.in(lang)) })
}

func find(terms []term, text string) (term, bool) {
	i := slices.IndexFunc(terms, func(t term) bool { return t.is(text) })
	if i < 0 {
		return term{}, false
	}
	return terms[i], true
}

// names lists the terms in the language that text is in.
func names(terms []term, text string) []string {
	lang := i18n.English
	if strings.ContainsFunc(text, func(r rune) bool { return r >= '一' }) {
		lang = i18n.Chinese
	}
	all := make([]string, len(terms))
	for i, t := range terms {
		all[i] = t.in(lang)
	}
	return all
}

var (
	caseSheet    = term{name: i18n.Define("workbook.case", "Case", "基本参数")}
	seriesSheet  = term{name: i18n.Define("workbook.series", "Series", "时段数据")}
	demandsSheet = term{name: i18n.Define("workbook.demands", "Demands", "用水需求")}
	usersSheet   = term{name: i18n.Define("workbook.users", "Users", "用水户")}

	userHeader    = term{name: i18n.Define("workbook.user", "User", "用水户")}
	settingHeader = term{name: i18n.Define("workbook.setting", "Setting", "项目")}
	valueHeader   = term{name: i18n.Define("workbook.value", "Value", "数值")}
	unitHeader    = term{name: i18n.Define("workbook.unit", "Unit", "单位")}
	noteHeader    = term{name: i18n.Define("workbook.note", "Note", "说明")}
)

// otherColumns hold dates or remarks, not series.
var otherColumns = []term{
	{name: i18n.Define("workbook.date", "Date", "日期")},
	{name: i18n.Define("workbook.year", "Year", "年")},
	{name: i18n.Define("workbook.year_number", "Year", "年份")},
	{name: i18n.Define("workbook.month", "Month", "月")},
	{name: i18n.Define("workbook.month_number", "Month", "月份")},
	{name: i18n.Define("workbook.day", "Day", "日")},
	{name: i18n.Define("workbook.ten_day", "Ten-day", "旬")},
	{name: i18n.Define("workbook.period", "Period", "时段")},
	{name: i18n.Define("workbook.time", "Time", "时间")},
	{name: i18n.Define("workbook.no", "No.", "序号")},
	{name: i18n.Define("workbook.total", "Total", "合计")},
	noteHeader,
	{name: i18n.Define("workbook.notes", "Notes", "备注")},
	{name: i18n.Define("workbook.remarks", "Remarks", "备注")},
}

// A setting is a row of caseSheet.
type setting struct {
	term
	note i18n.Message
}

// A form lists what a workbook may hold.
type form struct {
	settings []setting
	// columns are those of seriesSheet, and curves have a sheet each.
	columns, curves []term
	// userColumns are those of usersSheet.
	userColumns []term
}

// workbookForm lays out the fields that package field gives a place in the workbook.
var workbookForm = sync.OnceValue(func() *form {
	all := &form{}
	all.add("", field.Case)
	rank := func(s setting) int {
		if s.field.LastRow {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(all.settings, func(a, b setting) int { return rank(a) - rank(b) })
	return all
})

func (all *form) settingTerms() (terms []term) {
	for _, s := range all.settings {
		terms = append(terms, s.term)
	}
	return terms
}

// add adds the fields of an object, whose paths start with prefix.
func (all *form) add(prefix string, object *field.Object) {
	for _, f := range object.Fields {
		named := func(name i18n.Message) term { return term{prefix + f.Key, f, name} }
		if !f.Note.IsZero() {
			all.settings = append(all.settings, setting{named(f.Label), f.Note})
		}
		for _, header := range f.Headers {
			all.columns = append(all.columns, named(header))
		}
		switch {
		case f.Form == field.Series && f.Headers == nil && !f.Label.IsZero():
			all.columns = append(all.columns, named(f.Label))
		case f.Shape != nil:
			all.curves = append(all.curves, named(f.Shape.Sheet))
		case f.Of == field.Reservoir:
			all.add(reservoir, f.Of)
		case f.Of == field.Demand:
			for _, own := range f.Of.Fields {
				if !own.Label.IsZero() {
					all.userColumns = append(all.userColumns, term{own.Key, own, own.Label})
				}
			}
		case f.Form == field.Map:
			all.add(prefix+f.Key+".", f.Of)
		}
	}
}

// steps are the values of the row Step.
var steps = []term{
	{name: i18n.Define("workbook.step_month", "month", "月")},
	{name: i18n.Define("workbook.step_ten_day", "ten_day", "旬")},
	{name: i18n.Define("workbook.step_week", "week", "周")},
	{name: i18n.Define("workbook.step_day", "day", "日")},
}

// sources are the values of the column From.
var sources = []term{
	{name: i18n.Define("workbook.from_river", "river", "坝下")},
	{name: i18n.Define("workbook.from_river.channel", "river", "河道")},
	{name: i18n.Define("workbook.from_pool", "pool", "库内")},
	{name: i18n.Define("workbook.from_pool.in_full", "pool", "库内取水")},
	{name: i18n.Define("workbook.from_pool.reservoir", "pool", "水库")},
	{name: i18n.Define("workbook.from_pool.area", "pool", "库区")},
}

var yes = term{name: i18n.Define("workbook.yes", "yes", "是")}

var levelColumn = term{name: i18n.Define("workbook.level", "Level", "水位")}
