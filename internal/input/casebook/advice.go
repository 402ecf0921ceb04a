package casebook

import (
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/suggest"
)

// leastFlows are the usual names of a limit that a case states as a user.
var leastFlows = []term{
	{name: i18n.Define("workbook.min_outflow", "Min outflow", "最小下泄流量")},
	{name: i18n.Define("workbook.min_flow", "Min flow", "生态流量")},
}

// adviceOnSetting tells what to do about a row of caseSheet with an unknown name.
func adviceOnSetting(name string) i18n.Message {
	if _, isLeastFlow := find(leastFlows, name); isLeastFlow {
		return msgLeastFlowIsAUser.With(demandsSheet.name)
	}
	if t, isColumn := find(workbookForm().columns, name); isColumn && t.field.Form == field.StorageSeries { // headed as a level
		return msgLevelAsStorage.With(t.field.Label)
	}
	return suggest.Advice(name, names(workbookForm().settingTerms(), name))
}

// adviceOnColumn tells what to do about a column of seriesSheet with an unknown name.
func adviceOnColumn(name string) i18n.Message {
	if _, isLeastFlow := find(leastFlows, name); isLeastFlow {
		return msgLeastFlowIsAUser.With(demandsSheet.name)
	}
	choices := slices.Compact(names(workbookForm().columns, name))
	if _, isSetting := find(workbookForm().settingTerms(), name); isSetting {
		return msgSettingAsColumn.With(caseSheet.name, strings.Join(choices, ", "))
	}
	return suggest.Advice(name, choices)
}
