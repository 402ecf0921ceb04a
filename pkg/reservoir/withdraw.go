package reservoir

import (
	"cmp"
	"slices"
)

// PoolUsers lists the indexes of the demands that draw from the pool.
func (r *Reservoir) PoolUsers() (users []int) {
	for i := range r.Demands {
		if r.Demands[i].FromPool {
			users = append(users, i)
		}
	}
	return users
}

// A workspace is the memory that a stage needs for users on the pool and for protected shares.
type workspace struct {
	queue    []claim // in order of service
	isCapped bool    // whether most applies
	userState
}

// A userState is the part of a workspace that differs from one candidate to another.
//
//lanes:each
type userState struct {
	// By demand: the most that each user on the pool may take, and what it took.
	most, taken []float64
	lack        []float64 // by claim
	// lowestEnd is a storage below which no claim may draw the pool, on top of the intakes.
	lowestEnd float64

	rows *userStateRows
}

// newWorkspace has room for a reservoir with so many demands.
func newWorkspace(demands int) *workspace {
	return &workspace{userState: userState{
		most: make([]float64, demands), taken: make([]float64, demands), lack: make([]float64, 2*demands),
	}}
}

// bindUsers makes room for the claims if they need any, and queues them if a user draws from the pool.
func (s *Stage) bindUsers() {
	users, needsRoom := s.res.Demands, false
	for i := range users {
		s.hasPoolUsers = s.hasPoolUsers || users[i].FromPool
		needsRoom = needsRoom || users[i].FromPool || users[i].Protected > 0
	}
	if needsRoom && (s.scratch == nil || len(s.scratch.taken) < len(users)) {
		s.scratch = newWorkspace(len(users))
	}
	if !s.hasPoolUsers {
		return
	}
	w := s.scratch
	w.queue = w.queue[:0]
	for j := range s.res.claims() {
		w.queue = append(w.queue, s.res.claim(j))
	}
	slices.SortStableFunc(w.queue, s.compareClaims)
}

// compareClaims puts the deeper intake first within a turn, as one that is served holds the pool up.
func (s *Stage) compareClaims(a, b claim) int {
	return cmp.Or(cmp.Compare(a.turn(), b.turn()), cmp.Compare(s.intakeOf(a), s.intakeOf(b)))
}

func (s *Stage) intakeOf(c claim) float64 {
	if c.FromPool {
		return c.Intake
	}
	return s.res.Dead
}

// fromPool is what a claim asks of the pool directly.
func (s *Stage) fromPool(w wants, c claim) float64 {
	if !c.FromPool || c.Intake > s.period.MaxStorage {
		return 0
	}
	from, to := c.span(w)
	if s.scratch.isCapped {
		to = lesser(to, s.scratch.most[c.user])
	}
	return larger(to-from, 0)
}

// withdraw lets the users on the pool take their water out of what is available. It leaves enough for the
// fixed release and for the claims below the dam that come first, and holds the pool at the intakes in use.
func (s *Stage) withdraw(w wants) {
	taken := s.scratch.taken[:len(s.res.Demands)]
	clear(taken)
	var setAside float64 // for the users below the dam
	mostAside, crumb := s.supply, float64(100*roundingShare*s.available)
	if s.rule == TargetOnly && s.plant != nil {
		mostAside = 0
	}
	for queue := s.scratch.queue; len(queue) > 0; {
		var fromPool, fromRiver float64
		equals := 0
		for ; equals < len(queue) && s.compareClaims(queue[0], queue[equals]) == 0; equals++ {
			fromPool, fromRiver = fromPool+s.fromPool(w, queue[equals]), fromRiver+s.res.fromRiver(w, queue[equals])
		}
		fromRiver = lesser(fromRiver, mostAside-setAside)
		lowest, share := larger(s.dead, s.intakeOf(queue[0])), 1.0
		if water := s.available - larger(lowest, s.scratch.lowestEnd); fromPool > 0 {
			share = lesser(share, lesser((water-s.release)/fromPool, (water-setAside)/(fromPool+fromRiver)))
		}
		if granted := float64(share * fromPool); granted > 0 && (share == 1 || granted > crumb) {
			for _, c := range queue[:equals] {
				taken[c.user] = lesser(taken[c.user]+float64(share*s.fromPool(w, c)), w.amounts[c.user])
			}
			s.available, s.withdrawn, s.dead = s.available-granted, s.withdrawn+granted, lowest
		}
		setAside, queue = setAside+fromRiver, queue[equals:]
	}
}
