package i18n

import (
	"errors"
	"fmt"
	"io/fs"
	"testing"
)

var (
	testPlace = Define("test.place", "%s, cell %s", "%s，单元格 %s")
	testYear  = Define("test.year", "%.5q ends in %d at %.1f %%", "%[2]d 年为 %.1[3]f%%：%.5[1]q")
	testDays  = DefineCount("test.days", "%d day", "%d days", "%d天")
	testCause = Define("test.cause", "failed: %v", "失败：%v")
)

func TestSay(t *testing.T) {
	for _, c := range []struct {
		message Message
		en, zh  string
	}{
		{Message{}, "", ""},
		{testYear.With("a; b: 100%s", 2023, 1234.56), `"a; b:" ends in 2023 at 1234.6 %`, `2023 年为 1234.6%："a; b:"`},
		{testPlace.With("%d days ${x}", testDays.With(1)), "%d days ${x}, cell 1 day", "%d days ${x}，单元格 1天"},
		{testDays.With(50_000), "50000 days", "50000天"},
		{Join(Comma, testDays.With(0), Verbatim("days")), "0 days, days", "0天、days"},
		{testCause.With(testDays.With(2).Err()), "failed: 2 days", "失败：2天"},
		{testCause.With(fs.ErrClosed), "failed: file already closed", "失败：file already closed"},
		{Of(errors.Join(testDays.With(2).Err(), fmt.Errorf("%w", testDays.With(3).Err()))), "2 days\n3 days", "2天\n3天"},
		{Of(fmt.Errorf("after %w", testDays.With(2).Err())), "after 2 days", "after 2 days"},
	} {
		if en, zh := c.message.English(), Chinese.Say(c.message); en != c.en || zh != c.zh {
			t.Errorf("got %q and %q, want %q and %q", en, zh, c.en, c.zh)
		}
	}
}

func TestErrorsMatchByID(t *testing.T) {
	err := fmt.Errorf("wrapped: %w", testDays.With(2).Err())
	if !errors.Is(err, testDays.With(3).Err()) || errors.Is(err, testCause.With("2 days").Err()) {
		t.Errorf("%v is matched by something other than its id", err)
	}
}

func TestParseLang(t *testing.T) {
	for _, c := range []struct {
		tag   string
		want  Lang
		known bool
	}{
		{"en", English, true}, {"en_GB.UTF-8", English, true}, {"zh", Chinese, true}, {"ZH-Hans", Chinese, true},
		{"zh_CN.GB18030", Chinese, true}, {"zhx", English, false}, {"C.UTF-8", English, false}, {"", English, false},
	} {
		if got, known := ParseLang(c.tag); got != c.want || known != c.known {
			t.Errorf("ParseLang(%q) = %v, %v; want %v, %v", c.tag, got, known, c.want, c.known)
		}
	}
}
