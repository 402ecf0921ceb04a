package resample

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var (
	msgGap       = i18n.Define("resample.gap", "has no value for %s to %s", "缺少 %s 至 %s 的数据")
	msgOneDayGap = i18n.Define("resample.one_day_gap", "has no value for %s", "缺少 %s 的数据")
)
