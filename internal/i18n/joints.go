package i18n

// Ways to join messages that several packages need.
var (
	Comma     = Define("i18n.comma", ", ", "、")
	Semicolon = Define("i18n.semicolon", "; ", "；")
	Qualified = Define("i18n.qualified", "%s, %s", "%s，%s")
	Bracketed = Define("i18n.bracketed", "%s (%s)", "%s（%s）")
	FromTo    = Define("i18n.from_to", "%s to %s", "%s至%s")
)
