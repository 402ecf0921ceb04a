package extract

import "time"

// DayReadings reads a date under each order of day, month and year, for a caller who knows
// which days to expect. A month or a ten-day period stands for its first day. The zero time
// means that the text is no date, or has no year, in that order.
func DayReadings(text string) []time.Time {
	days := make([]time.Time, len(dateOrders()))
	for i, order := range dateOrders() {
		if l, ok := parseLabel(text, order); ok && l.year != 0 && l.month != 0 {
			days[i] = l.first()
		}
	}
	return days
}
