package words

import (
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

var schemes = map[v1.Scheme]struct {
	code          string
	name, meaning i18n.Message
}{
	v1.Scheme_SCHEME_F1_SUPPLY_ONLY: {
		"F1", i18n.Define("scheme.f1", "supply-only", "以水定电"),
		i18n.Define("scheme.f1_meaning", "F1 generates only with the water that users need.", "F1只用供水水量发电。"),
	},
	v1.Scheme_SCHEME_F2_PLAN_ONLY: {
		"F2", i18n.Define("scheme.f2", "plan-only", "以电定水"),
		i18n.Define("scheme.f2_meaning", "F2 follows the plan, whatever users need.", "F2只按发电计划放水。"),
	},
	v1.Scheme_SCHEME_F3_COMBINED: {
		"F3", i18n.Define("scheme.f3", "combined", "水电结合"),
		i18n.Define("scheme.f3_meaning", "F3 follows the plan, and raises it where users need more.", "F3按计划发电，供水不足时增发。"),
	},
	v1.Scheme_SCHEME_F4_OPTIMIZED: {
		"F4", i18n.Define("scheme.f4", "optimized", "优化调度"),
		i18n.Define("scheme.f4_meaning", "F4 looks ahead: supply first, then the least deviation.", "F4统筹整个调度期：先保供水，再使计划偏差最小。"),
	},
}

// draftMeanings stand for F4's own under the objectives that need no plan.
var draftMeanings = map[v1.Objective]i18n.Message{
	v1.Objective_OBJECTIVE_ENERGY: i18n.Define("scheme.f4_energy_meaning",
		"F4 looks ahead: supply first, then the most energy, weighed by any price.",
		"F4统筹整个调度期：先保供水，再使发电量（有电价时为发电效益）最大。"),
	v1.Objective_OBJECTIVE_FIRM: i18n.Define("scheme.f4_firm_meaning",
		"F4 looks ahead: supply first, then the highest least output, then the most energy.",
		"F4统筹整个调度期：先保供水，再使最小时段出力最大，其次发电量最大。"),
}

// Scheme gives a scheme's code ("F3"), its name with the code ("F3 combined"),
// and a sentence that says what it does.
func (f *Formatter) Scheme(s v1.Scheme) (code, name, meaning string) {
	scheme, known := schemes[s]
	if !known {
		return s.String(), s.String(), ""
	}
	if draft, drafts := draftMeanings[f.objective]; drafts && s == v1.Scheme_SCHEME_F4_OPTIMIZED {
		scheme.meaning = draft
	}
	return scheme.code, scheme.code + " " + f.Say(scheme.name), f.Say(scheme.meaning)
}
