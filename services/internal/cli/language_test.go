package cli

import (
	"strings"
	"testing"
)

func TestProblemsAndCheckFollowTheLanguage(t *testing.T) {
	const bad, good = "../../../pkg/casefile/testdata/invalid/many-at-once.yaml", "../../../examples/dalong.yaml"
	t.Setenv("LC_ALL", "zh_CN.UTF-8")
	for _, c := range []struct {
		args []string
		code int
		want string
	}{
		{[]string{"check", bad}, exitBadInput, `many-at-once.yaml:7: lake: 无法识别键 "dead_storag"；是否应为 "dead_storage"？`},
		{[]string{"optimize", bad}, exitBadInput, "lake.plan，第2个值: 为负值"},
		{[]string{"check", bad, "--lang", "en"}, exitBadInput, "lake.plan, value 2: is negative"},
		{[]string{"check", good}, exitOK, "算例检查通过"},
		{[]string{"check", good, "--lang", "en"}, exitOK, "The case is valid"},
	} {
		var out strings.Builder
		if code := Run(t.Context(), c.args, &out, &out); code != c.code || !strings.Contains(out.String(), c.want) {
			t.Errorf("%v exits with %d and says\n%swant %d and %s", c.args, code, &out, c.code, c.want)
		}
	}
}
