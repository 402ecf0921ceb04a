package table

import (
	"strconv"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

const longestFill = 366 // periods in a row

// fillGaps draws a straight line over each gap of at most so many periods. A
// cell that holds something other than a number is a slip, not a gap, and stays.
func (s *Series) fillGaps(option string) error {
	most, err := strconv.Atoi(option)
	switch {
	case option == "":
		return nil
	case err != nil || most < 0 || most > longestFill:
		return invalid.Errorf(s.Name(), "fill_gaps is %.40q; give a number of periods from 0 to %d", option, longestFill)
	case s.Timing != Dated || s.Step == "":
		return invalid.Errorf(s.Name(), "fill_gaps needs dates with years, a step apart; fill the gaps in the table")
	}
	var filled []Record
	lastGood := -1
	for _, r := range s.records {
		if r.problem == "" && lastGood >= 0 && len(filled) < maxValues {
			if line := s.bridge(filled[lastGood], r, most); len(line) > 0 {
				filled = append(filled[:lastGood+1], line...)
			}
		}
		filled = append(filled, r)
		if r.problem == "" {
			lastGood = len(filled) - 1
		} else if !r.isGap() {
			lastGood = -1
		}
	}
	s.records = filled
	return nil
}

// bridge returns the records between two, or none if there would be too many.
// They take the cell of the value before them.
func (s *Series) bridge(before, after Record, most int) (line []Record) {
	for day := before.To; day.Before(after.From); day = next(day, s.Step) {
		if len(line) == most {
			return nil
		}
		line = append(line, Record{From: day, To: next(day, s.Step), Cell: before.Cell})
	}
	for i := range line {
		line[i].Value = before.Value + float64((after.Value-before.Value)*(float64(i+1)/float64(len(line)+1)))
	}
	return line
}
