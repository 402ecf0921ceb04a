package calendar

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var (
	msgNoHorizon = i18n.Define("calendar.no_horizon",
		"is missing; give start, step and periods",
		"未填写；请给出 start、step 和 periods")
	msgPeriodsOutOfRange = i18n.Define("calendar.periods_out_of_range",
		"is %d; give a number from 1 to %d",
		"当前为 %d；请填写 1 至 %d 的数")
	msgStartTooLateInMonth = i18n.Define("calendar.start_too_late_in_month",
		"not every month has a day %d; start by the 28th, or list the boundaries",
		"并非每月都有 %d 日；起始日请不晚于 28 日，或用 boundaries 列出时段分界")
	msgStartInsideTenDays = i18n.Define("calendar.start_inside_ten_days",
		"day %d starts no ten-day period; start on the 1st, 11th or 21st",
		"%d 日不是旬初；请从 1 日、11 日或 21 日开始")
	msgNoStep = i18n.Define("calendar.no_step",
		"is missing or unknown; choose month, ten_day, week or day",
		"未填写或无法识别；请选用 month（月）、ten_day（旬）、week（周）或 day（日）")
	msgHorizonTooLate = i18n.Define("calendar.horizon_too_late",
		"the horizon runs past the year %d; give fewer periods",
		"调度期超过了 %d 年；请减少时段数")
	msgBoundariesBesideStep = i18n.Define("calendar.boundaries_beside_step",
		"stands beside start, step or periods; give the boundaries alone",
		"不能与 start、step 或 periods 同时使用；请只给出 boundaries")
	msgBoundaryCount = i18n.Define("calendar.boundary_count",
		"has %d dates; give each period's first day and the day after the last, 2 to %d dates",
		"有 %d 个日期；请给出各时段的起始日及末时段结束的次日，共 2 至 %d 个")
	msgBoundariesOutOfOrder = i18n.Define("calendar.boundaries_out_of_order",
		"%s is not after %s; list the dates in rising order",
		"%s 不晚于 %s；请按时间先后排列")
	// NotADate takes the text that should have been one.
	NotADate = i18n.Define("calendar.not_a_date",
		"%.40q is not a date; write it as YYYY-MM-DD, such as 2023-01-01",
		"%.40q 不是日期；请按 YYYY-MM-DD 填写，如 2023-01-01")
)
