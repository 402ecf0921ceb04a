package words

import v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"

// What the web page's server, and "tailrace serve", say.
var (
	Serving = Message{
		"Tailrace is ready at %s\nKeep this window open while you use it; Ctrl-C stops it.",
		"Tailrace已启动，请在浏览器中打开 %s\n使用期间请勿关闭本窗口；按Ctrl-C停止。",
	}

	InitialLevel    = Message{"Initial level", "起调水位"}
	InitialStorage  = Message{"Initial storage", "起调库容"}
	ObservedLevel   = Message{"Level on %s", "%s实测水位"}
	ObservedStorage = Message{"Storage on %s", "%s实测库容"}
	StorageRange    = Message{
		"Give either one. From dead to full: %s to %s %s, or %s to %s (%s).",
		"填写其一即可。死水位至最高蓄水位：%s～%s %s，相应库容%s～%s %s。",
	}

	EmptyCell    = Message{"is empty; write 0 if you mean none", "未填写；如确为零，请填0"}
	NotANumber   = Message{"“%s” is not a number; write the number alone, in %s", "“%s”不是数字；请只填数值，单位为%s"}
	NegativeCell = Message{"%s is negative; give zero or more", "%s为负数；请填零或正数"}
	HugeCell     = Message{"%s is too large to be real; check it and its unit", "%s过大；请核对数值和单位"}
	DecimalComma = Message{
		"the comma in “%s” may be a decimal mark; write decimals with a point, and thousands without a comma",
		"“%s”中的逗号可能是小数点；小数点请用“.”，并去掉千位分隔符",
	}
	OutOfRange = Message{"is outside the range of this reservoir; check it and its unit", "超出本水库的允许范围；请核对数值和单位"}

	NoCaseFile = Message{
		"None of these files is a case. Choose the case file (.yaml or .json) together with its tables, or one case workbook (.xlsx).",
		"所选文件中没有算例。请同时选择算例文件（.yaml或.json）及其表格，或选择一个算例工作簿（.xlsx）。",
	}
	ManyCaseFiles = Message{"Several of these files could be the case. Which is it?", "所选文件中有多个可能是算例，请选择一个："}
	OutsideUpload = Message{"is not a name inside the upload; choose the files again", "不是上传范围内的文件名；请重新选择文件"}
	UploadedTwice = Message{"was chosen twice; upload the whole folder to keep both", "有两个同名文件；如均需使用，请上传整个文件夹"}
	TooManyFiles  = Message{"An upload may hold %d files; choose only the case and its tables.", "一次最多上传%d个文件；请只选择算例及其表格。"}
	TooLarge      = Message{"This is more than the %d MiB allowed; choose only the case and its tables.", "超过%d MiB的上限；请只选择算例及其表格。"}
	NoSuchJob     = Message{"There is no such job; it may have been deleted.", "没有这个任务，可能已被删除。"}
	NoReport      = Message{"This job has no schedule to report.", "此任务没有可供报告的调度方案。"}
)

// Page gives the texts of the web page's script, by key. The script fills in {0},
// {1} and so on.
func (l Lang) Page() map[string]string {
	texts := map[string]string{}
	for _, part := range []map[string]Message{startTexts(), editTexts(), runTexts()} {
		for key, m := range part {
			texts[key] = l.Say(m)
		}
	}
	for number, name := range v1.JobState_name {
		texts[name] = l.JobState(v1.JobState(number))
	}
	return texts
}

func startTexts() map[string]Message {
	return map[string]Message{
		"tagline":     {"Reservoir scheduling", "水库优化调度"},
		"navStart":    {"Cases and jobs", "算例与任务"},
		"navEdit":     {"Edit and run", "编辑与计算"},
		"navJob":      {"Result", "计算结果"},
		"startTitle":  {"Open a case", "打开算例"},
		"uploadTitle": {"Your own reservoir", "上传算例"},
		"uploadText": {
			"Drop a case workbook (.xlsx) here, or a case file (.yaml, .json) together with all its tables.",
			"拖入一个算例工作簿（.xlsx），或算例文件（.yaml、.json）及其全部表格。",
		},
		"chooseFiles":  {"Choose files", "选择文件"},
		"chooseFolder": {"Choose a folder", "选择文件夹"},
		"exampleTitle": {"New here?", "初次使用？"},
		"exampleText": {
			"Try a reservoir with synthetic figures, or fill in the starter workbook with your own and upload it.",
			"可先试算示例水库（数据为虚构），或下载工作簿模板，填入实际数据后上传。",
		},
		"example":      {"Open the example", "打开示例"},
		"starter":      {"Download the starter workbook", "下载工作簿模板"},
		"reading":      {"Reading…", "正在读取…"},
		"uploadFailed": {"The case could not be opened", "无法打开算例"},
		"uploadAgain":  {"Mend this, then choose the case and all its tables again. Received: {0}", "请修改后重新选择算例及其全部表格。本次收到：{0}"},
		"where":        {"Where", "位置"},
		"what":         {"Problem", "问题"},
		"jobs":         {"Earlier jobs", "历史任务"},
		"noJobs":       {"No jobs yet. Every run is kept here.", "暂无任务。每次计算都会保存在这里。"},
		"moreJobs":     {"Show older jobs", "显示更早的任务"},
		"case":         Case,
		"state":        State,
		"submitted":    Submitted,
		"actions":      {"Actions", "操作"},
		"unnamed":      {"Unnamed case", "未命名算例"},
		"delete":       {"Delete", "删除"},
		"deleteSure":   {"Delete “{0}” and its result for good?", "确定永久删除“{0}”及其结果？"},
		"discardSure":  {"Discard the edits that have not been run?", "有尚未计算的修改，确定放弃？"},
		"offline":      {"Tailrace does not answer. Check that it is still running.", "无法连接Tailrace，请确认程序仍在运行。"},
		"comma":        Comma,
	}
}

func editTexts() map[string]Message {
	return map[string]Message{
		"caseName":  {"Name", "算例名称"},
		"reservoir": Reservoir,
		"period":    Period,
		"total":     Total,
		"past":      {"past", "已发生"},
		"shown":     {"Scenario shown", "显示情景"},
		"gridTitle": {"Plan, demands and inflow", "发电计划、需水与来水"},
		"gridHint": {
			"Each figure is the amount for its whole period. To paste from Excel, click the first cell and press Ctrl+V.",
			"各数值均为时段总量。从Excel粘贴：点选起始单元格，按Ctrl+V。",
		},
		"allScenarios": {"all scenarios", "各情景通用"},
		"skip":         {"Skip the table", "跳过表格"},
		"undo":         {"Undo", "撤销"},
		"copy":         {"Copy table", "复制表格"},
		"copied":       {"The table is on the clipboard.", "表格已复制到剪贴板。"},
		"notCopied":    {"The browser did not allow copying.", "浏览器不允许复制。"},
		"was":          {"Was {0}", "原值{0}"},
		"edited":       {"Cells edited: {0}", "已修改{0}处"},
		"pasted":       {"Pasted {0} × {1} cells (rows × columns).", "已粘贴{0}行{1}列。"},
		"pastedDown":   {"Pasted a row of {0} cells down this column.", "已将一行{0}个数值竖向粘贴到本列。"},
		"pasteTooBig": {
			"Nothing was pasted: you copied {0} × {1} cells (rows × columns), and from here there is room for {2} × {3}. Copy the numbers alone, without headings, dates or totals.",
			"未粘贴：复制的内容有{0}行{1}列，而此处只能容纳{2}行{3}列。请只复制数值，不含表头、日期和合计。",
		},
		"problems":   {"To mend first: {0}", "请先修改以下{0}处问题"},
		"more":       {"and {0} more", "另有{0}处"},
		"warnings":   {"Worth a second look", "请核对"},
		"understood": {"How the files were read", "文件读取详情（英文）"},
	}
}

func runTexts() map[string]Message {
	return map[string]Message{
		"runTitle":   {"Find a schedule", "求解调度方案"},
		"scope":      {"Schedule for", "计算范围"},
		"each":       {"Each scenario separately", "各情景分别求解"},
		"all":        {"All scenarios", "全部情景"},
		"robust":     {"Robust: one plan for all", "稳健方案：各情景通用"},
		"only":       {"Only {0}", "仅{0}"},
		"settings":   {"Search settings", "寻优设置"},
		"method":     Method,
		"auto":       {"Automatic", "自动"},
		"pso":        {"Particle swarm", "粒子群"},
		"paper":      {"The paper's swarm", "论文原版粒子群"},
		"dp":         {"Dynamic programming", "动态规划"},
		"discharge":  Discharge,
		"asInCase":   {"As in the case", "按算例设置"},
		"exact":      {"Exact", "精确解"},
		"powell":     {"Powell", "Powell法"},
		"twoPass":    {"Two-pass estimate", "两步估算"},
		"seed":       Seed,
		"particles":  Particles,
		"iterations": Iterations,
		"timeLimit":  {"Time limit (s)", "时间限制（秒）"},
		"worstShare": WorstShare,
		"run":        {"Run", "开始计算"},
		"runFailed":  {"The job was not started", "任务未能提交"},
		"job":        Job,
		"progress":   {"Progress", "计算进度"},
		"waiting":    {"Waiting for other jobs to end.", "正在等待其他任务结束。"},
		"searching":  {"Best so far: deviation {0}, after {1} evaluations.", "当前最优：计划偏差{0}，已评价{1}次。"},
		"mayLeave":   {"You may close this page; the job goes on.", "可以关闭本页，任务会继续计算。"},
		"cancel":     {"Cancel", "取消计算"},
		"editAgain":  {"Edit and run again", "修改后重算"},
		"workbook":   {"Download workbook", "下载Excel工作簿"},
		"saveReport": {"Download report", "下载报告"},
		"print":      {"Print", "打印"},
		"report":     {"Report", "调度报告"},
		"noReport":   {"The job ended before it had found a schedule.", "任务在得到调度方案之前已结束。"},
	}
}
