//go:build browser

package browsercheck

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"
)

const (
	level  = "#storage label:first-child input"
	volume = "#storage label:last-child input"
	badBox = "[aria-invalid=true]"
)

// cell selects a cell of the grid, counting from 1.
func cell(row, column int) string {
	return fmt.Sprintf("#grid tbody tr:nth-child(%d) td:nth-of-type(%d) input", row, column)
}

func inBothLanguages(t *testing.T, test func(*user)) {
	for _, lang := range []string{"en", "zh"} {
		t.Run(lang, func(t *testing.T) { test(visit(t, lang)) })
	}
}

func TestFromUploadToWorkbook(t *testing.T) {
	inBothLanguages(t, func(u *user) {
		u.see("h1", u.say("Open a case", "打开算例"))
		u.picture("start")
		files := u.starter()
		table := files[len(files)-1]
		u.replaceIn(table, ",380,", ",38O,")
		u.upload(files...)
		u.see("#upload-problems tr", "series.csv")
		u.see("#upload-problems tr", "B3")
		u.see("#upload-problems tr", u.say(`"38O" is not a number`, `"38O" 不是数值`))
		u.picture("upload-problem")

		u.replaceIn(table, ",38O,", ",380.123456789,")
		u.upload(files...)
		u.see(cell(2, 1), "380.123")
		u.picture("editor")
		want := u.run()

		u.click("#nav-edit")
		u.paste(cell(3, 1), "1,234.5\t６００\r\n4I0\t\r\n")
		u.see("#problems li", "4I0")
		u.see(cell(4, 1)+badBox, "4I0")
		u.see(cell(4, 2)+badBox, "")
		u.see(cell(3, 2), "600")
		u.picture("bad-cells")
		u.click("#run")
		u.see(cell(4, 1)+":focus", "4I0") // and no job: the list below has two

		u.write(cell(4, 1), "410")
		u.write(cell(4, 2), "0")
		u.write(level, "190")
		u.see(level+badBox, "190")
		u.write(level, "140")
		u.see(volume, "21,000")
		u.seeNo("#problems .box")
		u.write("#name", u.say("Spring revision", "春季调整方案"))
		u.picture("edited")
		got := u.run()
		lake := &want.Case.Reservoirs[0]
		lake.Plan.Values[2], lake.Plan.Values[3] = 12_345_000, 4_100_000
		lake.Demands[0].Amount.Values[2], lake.Demands[0].Amount.Values[3] = 6_000_000, 0
		lake.Initial = map[string]float64{"level_m": 140}
		if !reflect.DeepEqual(got, want) {
			u.Errorf("the job's case is\n%v, want\n%v", got, want)
		}
		u.picture("report")
		u.page.MustElement("#report iframe").MustFrame().MustElement(`a[href="#inputs"]`).MustEval(`() => this.click()`)
		u.until("the report's links to scroll the page", `() => scrollY > 1000`)

		data := u.download("#workbook")
		book, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
		check(u.T, err)
		if sheets, err := fs.ReadFile(book, "xl/workbook.xml"); !strings.Contains(string(sheets), u.say("Revised plan", "调整后发电计划")) {
			u.Errorf("the workbook's sheets: %s, %v", sheets, err)
		}

		u.page.MustNavigate(u.url) // a new day
		u.see("#jobs tr:nth-child(2):last-child", "")
		u.picture("jobs")
		u.click("#jobs a")
		u.seeInReport(u.say("Spring revision", "春季调整方案"))
		u.click("#edit-again")
		u.see(cell(3, 1), "1,234.5")
		if again := u.run(); !reflect.DeepEqual(again, want) {
			u.Errorf("run again, the case is\n%v, want\n%v", again, want)
		}
	})
}

func TestProgressSurvivesARestartAndCancels(t *testing.T) {
	inBothLanguages(t, func(u *user) {
		u.click("#example")
		u.click("#settings summary")
		u.choose("[name=method]", "METHOD_PAPER")
		u.write("[name=particles]", "999999")
		u.write("[name=iterations]", "1000000")
		u.click("#run")
		u.see("#problems li", u.say("Particles", "粒子数"))
		u.picture("settings")
		u.write("[name=particles]", "1000")
		u.click("#run")
		u.see("#searching", u.say("evaluations", "已评价"))
		u.picture("running")

		u.stop()
		u.see("#failure", u.say("does not answer", "无法连接"))
		u.picture("offline")
		u.page.MustEval(`() => document.getElementById("searching").replaceChildren()`)
		u.serve(strings.Trim(strings.TrimPrefix(u.url, "http:"), "/"))
		u.seeNo("#failure")
		u.see("#searching", u.say("evaluations", "已评价"))

		u.click("#cancel")
		u.see("#job-state", u.say("cancelled", "已取消"))
		u.seeInReport(u.say("UNFINISHED", "未完成"))
		u.picture("cancelled")
		u.click("#edit-again")
		u.see("[name=iterations]", "1000000")

		u.click("#nav-start")
		u.click("#jobs button:last-child")
		u.see("#no-jobs", "")
		u.click("#nav-job")
		u.see("#failure", u.say("no such job", "没有这个任务"))
	})
}

func TestWorkbookAndLanguageSwitchBehindAToken(t *testing.T) {
	t.Setenv("TAILRACE_TOKEN", "right")
	u := visit(t, "en")
	u.upload(u.starter("--xlsx")...)
	u.write(cell(1, 1), "455")
	u.click("#language")
	u.lang = "zh"
	u.see("#grid thead", "发电计划")
	u.see(cell(1, 1)+".edited", "455")
	if job := u.run(); job.Case.Reservoirs[0].Plan.Values[0] != 4_550_000 {
		t.Errorf("the plan is %v", job.Case.Reservoirs[0].Plan)
	}
	u.page.MustNavigate(u.url)
	u.see("h1", "打开算例")
}

func TestFolderAndTooLargeAnUpload(t *testing.T) {
	u := visit(t, "en")
	files := u.starter()
	large := filepath.Join(t.TempDir(), "large.csv")
	check(t, errors.Join(os.WriteFile(large, nil, 0o600), os.Truncate(large, 49<<20)))
	u.upload(append(files, large)...)
	u.see("#upload-problems", "48 MiB")

	// A folder may hold other things.
	folder := filepath.Dir(files[0])
	check(t, os.Rename(large, filepath.Join(folder, "photograph.jpg")))
	u.page.MustElement("#folder").MustSetFiles(folder)
	u.see(cell(1, 1), "450")

	u.click("#nav-start")
	u.see("#drop", "")
	for _, kind := range []proto.InputDispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		data := &proto.InputDragData{Items: []*proto.InputDragDataItem{}, Files: []string{folder}, DragOperationsMask: 1}
		check(t, proto.InputDispatchDragEvent{Type: kind, X: 300, Y: 200, Data: data}.Call(u.page))
	}
	u.see(cell(1, 1), "450")
}

func TestScenariosAndRobustPlan(t *testing.T) {
	inBothLanguages(t, func(u *user) {
		u.upload("../../examples/robust.yaml", "../../examples/replan.yaml", "../../examples/tables/inflow-record.csv")
		u.see("#upload-problems button", "robust.yaml")
		u.picture("which-case")
		u.click("#upload-problems button:last-child")
		u.see("#shown", "")
		second := u.page.MustEval(`() => document.getElementById("shown").options[1].value`).Str()
		u.choose("#shown", second)
		u.write(cell(1, 5), "7777")
		u.choose("#scope", "robust")
		u.picture("scenarios")
		for name, inflow := range u.run().Case.Reservoirs[0].Inflow.ByScenario {
			if edited := inflow.Values[0] == 77_770_000; edited != (name == second) {
				u.Errorf("the inflow of %s starts with %v", name, inflow.Values[0])
			}
		}
		u.seeInReport(u.say("Robust plan for 30", "稳健调度方案（30"))
		u.picture("robust")

		u.click("#nav-start")
		u.upload("../../examples/replan.yaml")
		u.see(level, "126.5")
		u.picture("replan")
	})
}

func TestDraftingAPlan(t *testing.T) {
	inBothLanguages(t, func(u *user) {
		u.upload("../../internal/report/testdata/draft.yaml")
		u.see("#objective", "OBJECTIVE_ENERGY")
		u.until("no objective that needs a plan", `() => !document.querySelector("[value=OBJECTIVE_PLAN]")`)
		u.choose("#objective", "OBJECTIVE_FIRM")
		u.write(cell(1, 1), "650")
		u.picture("draft-editor")
		if town := u.run().Case.Reservoirs[0].Demands[0].Amount.Values; town[0] != 650e4 {
			u.Errorf("the town wants %v", town)
		}
		u.see("#job-facts", u.say("Highest firm output", "最小出力最大"))
		u.seeInReport(u.say("Least output is", "最小时段出力"))
		u.picture("draft")

		data := u.download("#save-plan")
		book, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
		check(u.T, err)
		if notes, err := fs.ReadFile(book, "xl/worksheets/sheet2.xml"); !strings.Contains(string(notes), "by_scenario") {
			u.Errorf("the plan's notes: %s, %v", notes, err)
		}
		u.click("#edit-again")
		u.see("#objective", "OBJECTIVE_FIRM")
	})
}

func TestCascadeKeysAndClipboard(t *testing.T) {
	u := visit(t, "en")
	u.upload("../../examples/cascade.yaml")
	u.see("#reservoir", "")
	u.choose("#reservoir", "2")
	u.seeNo(level) // run-of-river

	u.paste(cell(36, 1), "1\n2\n")
	u.see("#grid-status", "Nothing was pasted")
	u.seeNo("input.edited")
	u.picture("paste-too-big")
	u.paste(cell(1, 1), strings.Repeat("2\t", 35)+"3\n")
	u.see(cell(36, 1)+".edited", "3")
	u.see("#grid tfoot", "73")
	u.click("#undo")
	u.seeNo("input.edited")

	u.click(cell(1, 1))
	u.page.Keyboard.MustType(input.Digit1, input.Enter, input.ArrowRight, input.KeyX, input.Escape,
		input.ArrowLeft, input.Minus, input.Digit1, input.Enter)
	u.see(cell(2, 1)+badBox, "-1")
	u.seeNo(cell(2, 2) + ".edited")
	u.choose("#reservoir", "0")
	u.see("#problems button", "weir")
	u.picture("cascade")
	u.click("#problems button")
	u.write(cell(2, 1)+":focus", "1.5")
	u.click("#copy")
	u.see("#grid-status", "clipboard")
	if copied := u.page.MustEval(`() => navigator.clipboard.readText()`).Str(); !strings.Contains(copied, "11–20 Apr 2027\t1.500\t") {
		t.Errorf("copied %q", copied)
	}
	if plan := u.run().Case.Reservoirs[2].Plan.Values; !slices.Equal(plan[:2], []float64{1e6, 1.5e6}) {
		t.Errorf("the weir's plan is %v", plan)
	}

	u.click("#nav-edit")
	u.write(cell(3, 1), "900")
	u.see("#warnings", "above the plant's capacity")
	u.picture("warning")

	u.page.MustSetViewport(420, 860, 1, true)
	u.until("a page as narrow as a telephone", `() => document.documentElement.scrollWidth <= 420`)
	u.picture("narrow")
}

func TestPasteReachesRowsNotOnShow(t *testing.T) {
	u := visit(t, "en")
	files := u.starter()
	u.replaceIn(files[0], "step: month, periods: 12", "step: day, periods: 400")
	u.upload(files...)
	u.paste(cell(1, 1), strings.Repeat("12\n", 399)+"none\n")
	u.click("#problems button")
	u.see(cell(400-366, 1)+":focus", "none")
	u.picture("daily")
}

func TestNamesStayText(t *testing.T) {
	const name = `=<img src=x> & <b>"bold"</b>`
	u := visit(t, "en")
	files := u.starter()
	u.replaceIn(files[0], "name: town", "name: '"+name+"'")
	u.upload(files...)
	u.see("#grid thead", name)
	u.write(cell(1, 3), name)
	u.see("#problems", "“"+name+"”")
	u.click("#undo")
	u.write("#name", name)
	u.run()
	u.see("#job-title", name)
	u.seeInReport(name)
	u.until("no markup in the report", `() => !document.querySelector("iframe").contentDocument.querySelector("img")`)
	u.click("#nav-start")
	u.see("#jobs a", name)
	u.until("no markup in the page", `() => !document.querySelector("main img")`)
}
