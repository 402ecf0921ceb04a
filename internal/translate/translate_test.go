package translate

import (
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/input/casereader"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/words"
)

func TestMessage(t *testing.T) {
	for _, c := range []struct{ english, chinese string }{
		{"lake.plan, value 2: is negative; give zero or more", "lake.plan，第2个值: 为负值；请填写不小于 0 的数"},
		{`lake: unknown key "hed"; did you mean "head"?`, `lake: 无法识别键 "hed"；是否应为 "head"？`},
		{"has no value; fill it in, with 0 if it is zero (1 May to 10 May)", "未填写；请补上，为零时填 0（5月1日至5月10日）"},
		{
			`has no column "q"; set column to one of B ("flow"), C; if these are garbled, set encoding`,
			`找不到列 "q"；请把 column 设为以下之一：B ("flow"), C；若显示为乱码，请设置 encoding`,
		},
		{
			"9 scenarios × 8 periods × 70 demands is over the limit of 500; use fewer scenarios or longer periods",
			"9 个情景 × 8 个时段 × 70 个用水户，超过上限 500；请减少情景数或加大时段长",
		},
		{"is missing; give something new", "未填写；请给出something new"},
	} {
		if got := Message(words.Chinese, c.english); got != c.chinese {
			t.Errorf("%s\ngives %s\n want %s", c.english, got, c.chinese)
		}
		if got := Message(words.English, c.english); got != c.english {
			t.Errorf("in English, %s became %s", c.english, got)
		}
	}
}

func TestUnknownMessagesStayEnglish(t *testing.T) {
	for _, text := range []string{
		"", "lake: is new; set it to 5", "is new; choose from a: volume", `is "a: is negative; give zero or more"`,
		strings.Repeat("x to 2, (", 800),
	} {
		if got := Message(words.Chinese, text); got != text {
			t.Errorf("%.80s became %.80s", text, got)
		}
	}
}

func TestUsersTextIsKept(t *testing.T) {
	for _, name := range []string{
		"level", "May", "1 to 2", "lake (level)", "a, from the table", "choose from x", "100%s {%d}", "上库", "a: volume", `say "row`,
		"is negative; give zero or more", `x"; choose from level`,
	} {
		quoted := strconv.Quote(name)
		if got, want := Message(words.Chinese, "unknown key "+quoted+"; did you mean "+quoted+"?"), "无法识别键 "+quoted+"；是否应为 "+quoted+"？"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		for _, format := range []string{
			"%s.plan: is negative; give zero or more", "lake.inflow.%s: is empty; list the values",
			`there is no reservoir "sea"; choose from %s`, `unknown column "sea"; choose from %s`,
		} {
			if got := Message(words.Chinese, fmt.Sprintf(format, name)); !strings.Contains(got, name) {
				t.Errorf("%q is altered in %s", name, got)
			}
		}
	}
}

func TestErrorKeepsPlacesAndWrapping(t *testing.T) {
	err := fmt.Errorf("job 7: %w", invalid.Errorf(`a.xlsx, sheet "level", cell B2`, "is empty; list the values"))
	if got, want := Error(words.Chinese, err), `job 7: a.xlsx, sheet "level", cell B2: 为空；请列出各值`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// Each entry must use its English verbs, and be reached rather than hidden by another.
func TestEntries(t *testing.T) {
	seen := map[string]bool{}
	for _, e := range catalogue() {
		if seen[e.key] {
			t.Errorf("%s: %q stands twice", e.file, e.key)
		}
		seen[e.key] = true
		slots := slices.SortedFunc(slices.Values(e.chinese.slots), func(a, b slot) int { return a.arg - b.arg })
		if !slices.Equal(slots, e.english.slots) {
			t.Errorf("%s: the Chinese of %q has other verbs", e.file, e.key)
			continue
		}
		var english, chinese []string
		for i, s := range slots {
			en, zh := strconv.Itoa(10+i), strconv.Itoa(10+i)
			switch {
			case s.ours:
				en, zh = "area", "面积"
			case s.verb == 'q':
				en, zh = strconv.Quote(en), strconv.Quote(zh)
			}
			english, chinese = append(english, en), append(chinese, zh)
		}
		if got, want := Message(words.Chinese, e.english.fill(english)), e.chinese.fill(chinese); got != want {
			t.Errorf("%s: %q gives %s, want %s", e.file, e.key, got, want)
		}
	}
}

func TestInvalidFilesComeOutInChinese(t *testing.T) {
	dir := os.DirFS("../../pkg/casefile/testdata/invalid")
	names, err := fs.Glob(dir, "*.yaml")
	if err != nil || len(names) == 0 {
		t.Fatalf("found %d files: %v", len(names), err)
	}
	quoted := regexp.MustCompile(`"[^"]*"|'[^']*'`)
	english := regexp.MustCompile(`[a-z]{2,} [a-z]{2,}|; |\d to \d|value \d`)
	for _, name := range names {
		_, err := casereader.LoadFS(dir, name)
		if err == nil {
			t.Fatalf("%s is valid", name)
		}
		for line := range strings.Lines(Error(words.Chinese, err)) {
			t.Log(strings.TrimSpace(line))
			if english.MatchString(quoted.ReplaceAllString(line, "")) {
				t.Errorf("English is left in %s", line)
			}
		}
	}
}
