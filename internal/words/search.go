package words

import (
	"maps"
	"slices"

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
		"The search stopped at its limit of iterations after %s evaluations; a better result may exist.",
		"寻优达到迭代上限而停止，共评价%s次；可能存在更优方案。"),
	v1.StopReason_STOP_REASON_STALLED: i18n.Define("stop.stalled",
		"The search stalled after %s evaluations, short of convergence; a better result may exist.",
		"寻优停滞，未达到收敛条件，共评价%s次；可能存在更优方案。"),
	v1.StopReason_STOP_REASON_TIME_LIMIT: i18n.Define("stop.time_limit",
		"The search stopped at its time limit after %s evaluations; a longer one may do better.",
		"寻优达到时间限制而停止，共评价%s次；延长时间可能得到更优方案。"),
	v1.StopReason_STOP_REASON_INTERRUPTED: i18n.Define("stop.interrupted",
		"The search was interrupted after %s evaluations.",
		"寻优被中断，已评价%s次。"),
}

// Each of these takes the number of scenarios whose search ended so.
var stoppedShort = map[v1.StopReason]i18n.Message{
	v1.StopReason_STOP_REASON_ITERATIONS: i18n.Define("stop.iterations_in_some",
		"The search stopped at its limit of iterations in %s of the scenarios; better results may exist.",
		"有%s个情景的寻优达到迭代上限而停止；可能存在更优方案。"),
	v1.StopReason_STOP_REASON_STALLED: i18n.Define("stop.stalled_in_some",
		"The search stalled short of convergence in %s of the scenarios; better results may exist.",
		"有%s个情景的寻优停滞，未达到收敛条件；可能存在更优方案。"),
	v1.StopReason_STOP_REASON_TIME_LIMIT: i18n.Define("words.cut_short",
		"The time limit stopped the search in %s of the scenarios; a longer one may do better.",
		"有%s个情景的寻优因时间限制而停止；延长时间可能得到更优方案。"),
}

// StoppedShort reports whether a search gave its result without having converged.
func StoppedShort(s *v1.Search) bool {
	_, isShort := stoppedShort[s.GetStopReason()]
	return isShort
}

// StoppedShortIn says, for each such ending, in how many runs the search came to it.
func (f *Formatter) StoppedShortIn(runs []*v1.Run) (sentences []string) {
	times := map[v1.StopReason]float64{}
	for _, run := range runs {
		if StoppedShort(run.GetSearch()) {
			times[run.GetSearch().GetStopReason()]++
		}
	}
	for _, reason := range slices.Sorted(maps.Keys(times)) {
		sentences = append(sentences, f.Say(stoppedShort[reason], Fixed(times[reason], 0)))
	}
	return sentences
}

// Stopped says why a search ended.
func (f *Formatter) Stopped(s *v1.Search) string {
	sentence, known := stopReasons[s.GetStopReason()]
	if !known {
		sentence = stopReasons[v1.StopReason_STOP_REASON_UNSPECIFIED]
	}
	return f.Say(sentence, Fixed(float64(s.GetEvaluations()), 0))
}
