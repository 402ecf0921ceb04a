// Package extract finds a series or a curve in a grid of cells, as people lay them
// out: under titles, beside other tables, as a list or as a matrix. It guesses
// nothing: what is ambiguous, missing or doubled is an *invalid.Error that names
// the cell and the way to settle it.
package extract

import (
	"slices"
	"strings"
)

// A Selector says which table to read, and settles what its file leaves open.
// Every field but File may be empty. Options describes them.
type Selector struct {
	File, Sheet, Range         string
	Column, DateColumn, Where  string
	Encoding, Separator        string
	Decimal, DateOrder         string
	Step, Start, WaterYearName string
	FillGaps                   string
}

// An Option is a field of a Selector as a case file or a command line names it.
type Option struct {
	// Key is the name in a case file.
	Key  string
	Help string
	// Choices lists the values allowed, if there is such a list.
	Choices []string
	// Series marks an option that means nothing for a curve.
	Series bool
	// Value points to the field.
	Value *string
}

// Options lists the fields of s, so that callers need not name them one by one.
func (s *Selector) Options() []Option {
	return []Option{
		{"file", "CSV, TSV, text, .xlsx or .xls file", nil, false, &s.File},
		{"sheet", "sheet, if the workbook has several", nil, false, &s.Sheet},
		{"range", "cells that hold the table with its headers, such as F1:I13", nil, false, &s.Range},
		{"column", "header or letter of the values; where periods run across, name or number of their row", nil, true, &s.Column},
		{"date_column", "headers or letters of the dates, such as A or A,B", nil, true, &s.DateColumn},
		{"where", "read only the rows that hold this text, such as a station's name", nil, false, &s.Where},
		{"encoding", "encoding of a text file, such as gbk or windows-1252", nil, false, &s.Encoding},
		{"separator", "what parts the fields of a text file", []string{"comma", "semicolon", "tab", "pipe", "space", "none"}, false, &s.Separator},
		{"decimal", "decimal mark", []string{"point", "comma"}, false, &s.Decimal},
		{"date_order", "order of day, month and year in dates such as 03/04/2023", dateOrders(), true, &s.DateOrder},
		{"step", "period that each value covers", []string{stepDay, stepWeek, stepTenDay, stepMonth, stepYear}, true, &s.Step},
		{"start", "first day of a table with no dates: 1986-01-01, or 10-01 to repeat it every year", nil, true, &s.Start},
		{"water_year_name", "whether a water year is named after the year of its start or of its end", []string{"start", "end", "calendar"}, true, &s.WaterYearName},
		{"fill_gaps", "fill gaps of up to this many periods along a straight line", nil, true, &s.FillGaps},
	}
}

// Usage is Help with the choices.
func (o Option) Usage() string {
	if o.Choices == nil {
		return o.Help
	}
	return o.Help + ": " + strings.Join(o.Choices, ", ")
}

// Check reports a value that is not among the option's choices.
func (o Option) Check() error {
	if *o.Value == "" || o.Choices == nil || slices.Contains(o.Choices, *o.Value) {
		return nil
	}
	return msgBadChoice.With(o.Key, *o.Value, strings.Join(o.Choices, ", ")).Err()
}
