package compile

import (
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

var rules = map[v1.Rule]reservoir.Rule{
	v1.Rule_RULE_TARGET_ONLY:     reservoir.TargetOnly,
	v1.Rule_RULE_COVER_DEMAND:    reservoir.CoverDemand,
	v1.Rule_RULE_BYPASS_AT_LIMIT: reservoir.BypassAtLimit,
	v1.Rule_RULE_SCHEDULED:       reservoir.Scheduled,
}

// Rule is the model's rule for that of the API, if there is one.
func Rule(rule v1.Rule) (reservoir.Rule, bool) {
	found, ok := rules[rule]
	return found, ok
}

// RuleMessage is the API's name for a rule. Repair is a form of bypass_at_limit there.
func RuleMessage(rule reservoir.Rule) v1.Rule {
	for name, known := range rules {
		if known == rule {
			return name
		}
	}
	return v1.Rule_RULE_BYPASS_AT_LIMIT
}
