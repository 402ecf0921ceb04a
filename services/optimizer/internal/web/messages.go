package web

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var (
	msgUnknownCell = i18n.Define("web.unknown_cell",
		"is not a cell of this case; open the case again",
		"不是本算例的单元格；请重新打开算例")
	msgLevelAndVolume = i18n.Define("web.level_and_volume",
		"is edited as a level and as a volume; give one of the two",
		"同时修改了水位和库容；请只填写其一")
	msgUnreadableRequest = i18n.Define("web.unreadable_request",
		"the request cannot be read: %s",
		"无法读取请求：%s")
	msgSameFileName = i18n.Define("web.same_file_name",
		"it has the same name as %s; upload the whole folder, so that the two can be told apart",
		"与 %s 同名；请上传整个文件夹，以便区分")
)
