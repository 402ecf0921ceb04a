package words

import (
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

var (
	msgTargetsAlone = i18n.Define("schedule.targets_alone",
		"The targets alone replay this schedule (simulate --scheme %s --targets, or --schedule).",
		"本方案仅凭目标电量即可重演（simulate --scheme %s --targets，或 --schedule）。")
	msgNeedsWaterDecisions = i18n.Define("schedule.needs_water_decisions",
		"This schedule needs its water decisions, so targets alone do not replay it (use simulate --schedule).",
		"本方案含水量决策，仅凭目标电量无法重演（请用 simulate --schedule）。")
)

// ScheduleKind says what it takes to replay an F4 schedule that ran under a rule.
func (f *Formatter) ScheduleKind(rule v1.Rule, noPlan bool) string {
	switch {
	case rule == v1.Rule_RULE_BYPASS_AT_LIMIT:
		return f.Say(msgTargetsAlone, "f4")
	case rule == v1.Rule_RULE_COVER_DEMAND && noPlan: // F1 has the rule of F3
		return f.Say(msgTargetsAlone, "f1")
	case rule == v1.Rule_RULE_COVER_DEMAND:
		return f.Say(msgTargetsAlone, "f3")
	default:
		return f.Say(msgNeedsWaterDecisions)
	}
}

var (
	msgLeastByPriority = i18n.Define("proof.least_by_priority", "the least shortage by priority", "各优先级的缺水量依次最小")
	msgLeastInTotal    = i18n.Define("proof.least_in_total", "the least total shortage", "总缺水量最小")

	msgProvedShortage = i18n.Define("proof.proved_shortage",
		"It is proved that no schedule can do better: this is %s, given that the maximum storage and any fixed release come first.",
		"已证明不存在供水更好的方案：在优先保证不超蓄和固定下泄的前提下，%s。")
	msgProvedCut = i18n.Define("proof.proved_cut",
		"It is proved that no schedule can do better: this is the least cut of the fixed release, "+
			"given that the maximum storage comes first.",
		"已证明不存在供水更好的方案：在优先保证不超蓄的前提下，固定下泄的欠放量最小。")
	msgProvedCutAndShortage = i18n.Define("proof.proved_cut_and_shortage",
		"It is proved that no schedule can do better: this is the least cut of the fixed release and then %s, "+
			"given that the maximum storage comes first.",
		"已证明不存在供水更好的方案：在优先保证不超蓄的前提下，固定下泄的欠放量最小，其次%s。")

	// LimitsComeFirst follows a proof in a case with such limits.
	LimitsComeFirst = i18n.Define("proof.limits_come_first",
		"It also takes as given the limits that rank above shortage: %s.",
		"证明还以优先于供水的下列约束为前提：%s。")

	msgNotProved = i18n.Define("proof.not_proved",
		"It is not proved that this is the best supply possible: %s.",
		"未能证明本方案的供水已是最优：%s。")
	openProofs = map[v1.SupplyProof]i18n.Message{
		v1.SupplyProof_SUPPLY_PROOF_OPEN_EVAPORATION: i18n.Define("proof.open_evaporation",
			"the proof is a linear programme, and evaporation is not linear in storage",
			"证明依据线性规划，而蒸发量与蓄水量不成线性关系"),
		v1.SupplyProof_SUPPLY_PROOF_OPEN_ROBUST: i18n.Define("proof.open_robust",
			"the proof needs one known inflow, and a robust plan must serve all scenarios with one schedule",
			"证明要求来水确定，而稳健方案须以同一方案应对全部情景"),
		v1.SupplyProof_SUPPLY_PROOF_OPEN_SPILL_CAPACITY: i18n.Define("proof.open_spill_capacity",
			"a spill capacity limits the outflow, and what the turbines can pass beside it depends on the head",
			"出库水量受泄流能力限制，而机组的过流能力又随水头变化"),
		v1.SupplyProof_SUPPLY_PROOF_OPEN_LEVEL_CHANGE: i18n.Define("proof.open_level_change",
			"a limit on the daily fall or rise has a part in it, and the level is not linear in storage",
			"水位日变幅限制对供水有影响，而水位与蓄水量不成线性关系"),
		v1.SupplyProof_SUPPLY_PROOF_OPEN_INCOMPLETE: i18n.Define("proof.open_incomplete",
			"the search was stopped, the case is too large for the proof, or the schedule did not reach the proof's bound",
			"寻优提前停止、算例规模过大，或方案未达到证明给出的下界"),
	}
)

// Proof says whether a schedule that cuts a fixed release or leaves a user short is proved
// to supply water as well as any can. It is "" if it does neither, or was not searched for.
func (f *Formatter) Proof(proof v1.SupplyProof, order v1.ShortageOrder, cut, short bool) string {
	least := msgLeastByPriority
	if order == v1.ShortageOrder_SHORTAGE_ORDER_TOTAL {
		least = msgLeastInTotal
	}
	switch {
	case proof == v1.SupplyProof_SUPPLY_PROOF_UNSPECIFIED, !cut && !short:
		return ""
	case proof != v1.SupplyProof_SUPPLY_PROOF_PROVED:
		why, known := openProofs[proof]
		if !known {
			why = msgUnknownCode.With(int32(proof))
		}
		return f.Say(msgNotProved, why)
	case cut && short:
		return f.Say(msgProvedCutAndShortage, least)
	case cut:
		return f.Say(msgProvedCut)
	default:
		return f.Say(msgProvedShortage, least)
	}
}
