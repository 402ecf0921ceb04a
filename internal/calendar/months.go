package calendar

import (
	"time"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
)

var monthNames = [...]i18n.Message{
	time.January:   i18n.Define("calendar.january", "January", "1月"),
	time.February:  i18n.Define("calendar.february", "February", "2月"),
	time.March:     i18n.Define("calendar.march", "March", "3月"),
	time.April:     i18n.Define("calendar.april", "April", "4月"),
	time.May:       i18n.Define("calendar.may", "May", "5月"),
	time.June:      i18n.Define("calendar.june", "June", "6月"),
	time.July:      i18n.Define("calendar.july", "July", "7月"),
	time.August:    i18n.Define("calendar.august", "August", "8月"),
	time.September: i18n.Define("calendar.september", "September", "9月"),
	time.October:   i18n.Define("calendar.october", "October", "10月"),
	time.November:  i18n.Define("calendar.november", "November", "11月"),
	time.December:  i18n.Define("calendar.december", "December", "12月"),
}

var msgDayOfMonth = i18n.Define("calendar.day_of_month", "%d %s", "%[2]s%[1]d日")

// MonthName names a month in a message.
func MonthName(month time.Month) i18n.Message { return monthNames[month] }

// DayName names a day without its year: "2 January".
func DayName(day time.Time) i18n.Message {
	return msgDayOfMonth.With(day.Day(), MonthName(day.Month()))
}
