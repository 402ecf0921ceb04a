package surrogate

// A firmOutput is the working memory for the least output of each scenario.
type firmOutput struct {
	// perKWh turns a period's energy into the worth of its output. usual is that worth when all targets are at their scale.
	perKWh []float64
	usual  float64
	// These are by scenario and period: the negative of that worth, what it counts for in the least, and the most that it may.
	losses, counts, caps [][]float64
}

func (s *Model) newFirmOutput() *firmOutput {
	m, f := s.exact, new(firmOutput)
	worth := m.FirmWorth() * s.perCost
	for _, p := range m.Scenarios[0].Periods[0] {
		f.perKWh = append(f.perKWh, worth/p.Hours())
	}
	for _, st := range s.sites {
		if st.res.Plant != nil {
			f.usual += st.scale * f.perKWh[st.t] / float64(m.Periods())
		}
	}
	for i := range m.Scenarios {
		caps := make([]float64, m.Periods())
		for t := range caps {
			if m.Scenarios[i].HasCapacity(t) {
				caps[t] = 1
			}
		}
		f.losses, f.counts = append(f.losses, make([]float64, len(caps))), append(f.counts, make([]float64, len(caps)))
		f.caps = append(f.caps, caps)
	}
	return f
}

// eachPlant visits the state of every plant, by period and scenario.
func (s *Model) eachPlant(visit func(t, scenario int, now *state)) {
	for k := range s.sites {
		_, states, _ := s.at(k)
		for i := 0; i < len(states) && s.sites[k].res.Plant != nil; i++ {
			visit(s.sites[k].t, i, &states[i])
		}
	}
}

// chargeLeastOutputs takes the worth of each scenario's least output off its cost.
func (s *Model) chargeLeastOutputs() {
	f := s.firm
	for _, losses := range f.losses {
		clear(losses)
	}
	s.eachPlant(func(t, i int, now *state) { f.losses[i][t] -= float64(now.has[energy] * f.perKWh[t]) })
	for i := range s.costs {
		s.costs[i] += worstMean(f.losses[i], f.caps[i], s.focus.Blur*f.usual, f.counts[i])
	}
}

// weighLeastOutputs adds their slopes to those in each energy, once it is known what each scenario counts for.
func (s *Model) weighLeastOutputs() {
	f := s.firm
	s.eachPlant(func(t, i int, now *state) { now.worth[energy] -= float64(s.counts[i] * f.counts[i][t] * f.perKWh[t]) })
}
