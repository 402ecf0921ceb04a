package words

import (
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// Each of these takes the number of evaluations.
var stopReasons = map[v1.StopReason]i18n.Message{
	v1.StopReason_STOP_REASON_UNSPECIFIED: i18n.Define("stop.unspecified",
		"The search ended after %s evaluations.",
		"寻优结束，共评价%s次。"),
	v1.StopReason_STOP_REASON_CONVERGED: i18n.Define("stop.converged",
		"The search converged after %s evaluations.",
		"寻优已收敛，共评价%s次。"),
	v1.StopReason_STOP_REASON_ITERATIONS: i18n.Define("stop.iterations",
		"The search ran all its iterations, with %s evaluations.",
		"寻优已完成全部迭代，共评价%s次。"),
	v1.StopReason_STOP_REASON_TIME_LIMIT: i18n.Define("stop.time_limit",
		"The search stopped at its time limit after %s evaluations; a longer one may do better.",
		"寻优达到时间限制而停止，共评价%s次；延长时间可能得到更优方案。"),
	v1.StopReason_STOP_REASON_INTERRUPTED: i18n.Define("stop.interrupted",
		"The search was interrupted after %s evaluations.",
		"寻优被中断，已评价%s次。"),
}

// Stopped says why a search ended.
func (f *Formatter) Stopped(s *v1.Search) string {
	sentence, known := stopReasons[s.GetStopReason()]
	if !known {
		sentence = stopReasons[v1.StopReason_STOP_REASON_UNSPECIFIED]
	}
	return f.Say(sentence, Fixed(float64(s.GetEvaluations()), 0))
}
