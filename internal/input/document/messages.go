package document

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var (
	msgTooManyValues = i18n.Define("document.too_many_values",
		"holds more than %d values, counting an alias each time it is used; move long series to a CSV file",
		"超过 %d 个值（别名每引用一次计一次）；请把长系列移到 CSV 文件中")
	msgTooDeep = i18n.Define("document.too_deep",
		"is nested more than %d deep; check the brackets, and that no alias stands inside its own anchor",
		"嵌套超过 %d 层；请检查括号，并确认别名没有出现在它自己的锚点内")
	msgBadJSON        = i18n.Define("document.bad_json", "is not valid JSON: %v", "不是有效的 JSON：%v")
	msgSecondDocument = i18n.Define("document.second_document",
		"starts a second document; keep one case to a file, or remove the --- line above",
		"此处开始了第二个文档；一个文件只能放一个算例，或请删去上方的 --- 行")
	msgBadYAML = i18n.Define("document.bad_yaml",
		"is not valid YAML or JSON: %v",
		"不是有效的 YAML 或 JSON：%v")
	msgWithinConstruct = i18n.Define("document.within_construct", "%s (%s from line %d)", "%s（%s，始于第 %d 行）")
	msgCheckSyntax     = i18n.Define("document.check_syntax",
		"check the indentation, that brackets and quotes are closed, and that a space follows each colon",
		"请检查缩进、括号和引号是否成对，以及每个冒号后是否有空格")
	msgRemoveFence     = i18n.Define("document.remove_fence", "remove the ``` of line %d", "请删去第 %d 行的 ```")
	msgCommentWithHash = i18n.Define("document.comment_with_hash",
		"start the comment on line %d with #",
		"第 %d 行的注释请以 # 开头")
	msgIndentWithSpaces = i18n.Define("document.indent_with_spaces",
		"indent line %d with spaces, not tabs",
		"第 %d 行请用空格缩进，不要用 Tab")
	msgFullWidthPunctuation = i18n.Define("document.full_width_punctuation",
		"line %d has a full-width colon, comma, bracket or space: type the ASCII one",
		"第 %d 行含全角冒号、逗号、括号或空格，请改用半角（英文）符号")
	msgBadYAMLWithFix = i18n.Define("document.bad_yaml_with_fix",
		"is not valid YAML or JSON: %s; %s",
		"不是有效的 YAML 或 JSON：%s；%s")
	msgKeyNotAWord = i18n.Define("document.key_not_a_word",
		"has a key that is not a word; write key: value",
		"有一个键不是单词；请按“键: 值”的形式书写")
	msgMergeNeedsMap = i18n.Define("document.merge_needs_map",
		"<< merges only maps; give it the alias of one",
		"<< 只能合并键值组；请给出键值组的别名")
)
