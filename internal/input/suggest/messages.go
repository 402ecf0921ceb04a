package suggest

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var (
	msgDidYouMean = i18n.Define("suggest.did_you_mean", "did you mean %q?", "是否应为 %q？")
	msgChooseFrom = i18n.Define("suggest.choose_from", "choose from %s", "可选：%s")
)
