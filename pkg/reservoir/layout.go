package reservoir

// A Layout tells where each objective stands in a candidate's score. They come in order of
// importance, after the overfill at index 0. One that the model does not have is at -1.
type Layout struct {
	// OutflowBreach sums the breaches of MaxOutflow, MaxFall and MaxRise.
	OutflowBreach, ReleaseCut int
	// Each of so many Ranks then has its Protected and its Shortage.
	Ranks                       int
	StorageBreach, EnergyBreach int
	EndDeficit, Cost            int

	firstRank, perRank int
}

// Shortage is the index of all that a rank lacks.
func (l Layout) Shortage(rank int) int { return l.firstRank + (rank+1)*l.perRank - 1 }

// Protected is the index of what a rank lacks of its protected shares.
func (l Layout) Protected(rank int) int {
	if l.perRank == 1 {
		return -1
	}
	return l.Shortage(rank) - 1
}

// AllShortage is that of all ranks in a score.
func (l Layout) AllShortage(score []float64) (sum float64) {
	for rank := range l.Ranks {
		sum += score[l.Shortage(rank)]
	}
	return sum
}

// Layout is that of the model's scores.
func (m *Model) Layout() Layout {
	l, next := Layout{perRank: 1}, 1
	place := func(present bool) int {
		if !present {
			return -1
		}
		next++
		return next - 1
	}
	for i := range m.Reservoirs {
		for _, d := range m.Reservoirs[i].Demands {
			if l.Ranks = max(l.Ranks, m.Rank(d)+1); d.Protected > 0 {
				l.perRank = 2
			}
		}
	}
	l.OutflowBreach, l.ReleaseCut = place(m.Limits.Outflow), place(m.AllObjectives)
	l.firstRank, next = next, next+l.Ranks*l.perRank
	l.StorageBreach, l.EnergyBreach = place(m.Limits.MinStorage), place(m.Limits.MinEnergy)
	l.EndDeficit, l.Cost = place(true), place(true)
	return l
}

// Objectives is the length of a candidate's score, which holds, in order of
// importance: overfill, the shortage of each rank, end storage below its goal,
// and the deviation from the plan. [Model.Layout] has what may add to these.
func (m *Model) Objectives() int { return m.Layout().Cost + 1 }

// ShortageObjective is the index of the objective that d's shortage counts in.
func (m *Model) ShortageObjective(d Demand) int { return m.Layout().Shortage(m.Rank(d)) }

// Rank is the one that d's shortage counts in.
func (m *Model) Rank(d Demand) int {
	if m.TotalShortage {
		return 0
	}
	return d.Rank
}
