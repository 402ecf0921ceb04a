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
		{Key: "file", Value: &s.File, Help: "CSV, TSV, text, .xlsx or .xls file"},
		{Key: "sheet", Value: &s.Sheet, Help: "sheet, if the workbook has several"},
		{Key: "range", Value: &s.Range, Help: "cells that hold the table with its headers, such as F1:I13"},
		{
			Key: "column", Value: &s.Column, Series: true,
			Help: "header or letter of the values; where periods run across, name or number of their row",
		},
		{Key: "date_column", Value: &s.DateColumn, Series: true, Help: "headers or letters of the dates, such as A or A,B"},
		{Key: "where", Value: &s.Where, Help: "read only the rows that hold this text, such as a station's name"},
		{Key: "encoding", Value: &s.Encoding, Help: "encoding of a text file, such as gbk or windows-1252"},
		{
			Key: "separator", Value: &s.Separator, Choices: []string{"comma", "semicolon", "tab", "pipe", "space", "none"},
			Help: "what parts the fields of a text file",
		},
		{Key: "decimal", Value: &s.Decimal, Choices: []string{"point", "comma"}, Help: "decimal mark"},
		{
			Key: "date_order", Value: &s.DateOrder, Series: true, Choices: dateOrders(),
			Help: "order of day, month and year in dates such as 03/04/2023",
		},
		{
			Key: "step", Value: &s.Step, Series: true, Choices: []string{stepDay, stepWeek, stepTenDay, stepMonth, stepYear},
			Help: "period that each value covers",
		},
		{
			Key: "start", Value: &s.Start, Series: true,
			Help: "first day of a table with no dates: 1986-01-01, or 10-01 to repeat it every year",
		},
		{
			Key: "water_year_name", Value: &s.WaterYearName, Series: true, Choices: []string{"start", "end", "calendar"},
			Help: "whether a water year is named after the year of its start or of its end",
		},
		{Key: "fill_gaps", Value: &s.FillGaps, Series: true, Help: "fill gaps of up to this many periods along a straight line"},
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
