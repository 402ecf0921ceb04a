package lp

// An ordering finds an order in which to eliminate the rows of A × Aᵀ that keeps the factors sparse: each
// time a row with the fewest neighbours (Tinney and Walker, 1967). As in the approximate minimum degree
// of Amestoy, Davis and Duff (1996), the graph is held as cliques. Each column of A is one, and
// eliminating a row merges all its cliques into a new one.
type ordering struct {
	cliques []clique
	rows    []orderedRow
	// members holds the rows of all cliques, and memberships the cliques of all rows.
	members, memberships []int32
	byDegree             [][]int32
	lowest               int32 // no row has a lower degree
	order                []int32
}

type clique struct {
	first, size int32 // in members; the size is 0 once it has been merged
	// outside counts the members that the newest clique lacks, if seenBy is that one.
	outside, seenBy int32
}

type orderedRow struct {
	first, count int32 // in memberships
	degree       int32 // −1 once it is eliminated
	seenBy       int32
}

// find sets the order for a matrix that is given both by rows and by columns.
func (o *ordering) find(rows, columns *matrix) {
	o.load(rows, columns)
	for len(o.order) < len(o.rows) {
		for len(o.byDegree[o.lowest]) == 0 {
			o.lowest++
		}
		queue := o.byDegree[o.lowest]
		row := queue[len(queue)-1]
		if o.byDegree[o.lowest] = queue[:len(queue)-1]; o.rows[row].degree == o.lowest {
			o.eliminate(row)
		}
	}
}

func (o *ordering) load(rows, columns *matrix) {
	o.cliques, o.rows = zeroed(o.cliques, columns.lines()), zeroed(o.rows, rows.lines())
	o.members, o.memberships, o.order, o.lowest = o.members[:0], o.memberships[:0], o.order[:0], 0
	for degree := range o.byDegree {
		o.byDegree[degree] = o.byDegree[degree][:0]
	}
	for j := range o.cliques {
		column := columns.line(int32(j))
		o.cliques[j] = clique{first: int32(len(o.members)), size: int32(len(column))}
		for _, e := range column {
			o.members = append(o.members, e.index)
		}
	}
	for i := range int32(len(o.rows)) {
		row, degree := &o.rows[i], int32(0)
		row.first, row.seenBy = int32(len(o.memberships)), ^i
		for _, e := range rows.line(i) {
			if o.cliques[e.index].size == 1 {
				continue
			}
			o.memberships, row.count = append(o.memberships, e.index), row.count+1
			for _, other := range o.membersOf(e.index) {
				if o.rows[other].seenBy != ^i {
					o.rows[other].seenBy, degree = ^i, degree+1
				}
			}
		}
		o.enqueue(i, degree)
	}
}

func (o *ordering) membersOf(c int32) []int32 {
	return o.members[o.cliques[c].first:][:o.cliques[c].size]
}

func (o *ordering) cliquesOf(row int32) []int32 {
	return o.memberships[o.rows[row].first:][:o.rows[row].count]
}

func (o *ordering) enqueue(row, degree int32) {
	for len(o.byDegree) <= int(degree) {
		o.byDegree = append(o.byDegree, nil)
	}
	o.rows[row].degree, o.byDegree[degree], o.lowest = degree, append(o.byDegree[degree], row), min(o.lowest, degree)
}

func (o *ordering) eliminate(pivot int32) {
	merged, first := int32(len(o.cliques)), len(o.members)
	o.order, o.rows[pivot].degree, o.rows[pivot].seenBy = append(o.order, pivot), -1, merged
	for _, c := range o.cliquesOf(pivot) {
		for _, row := range o.membersOf(c) {
			if o.rows[row].seenBy != merged {
				o.rows[row].seenBy, o.members = merged, append(o.members, row)
			}
		}
		o.cliques[c].size = 0
	}
	neighbours := o.members[first:]
	for _, row := range neighbours {
		for _, at := range o.cliquesOf(row) {
			c := &o.cliques[at]
			if c.seenBy != merged {
				c.seenBy, c.outside = merged, c.size
			}
			c.outside--
		}
	}
	left := neighbours[:0]
	for _, row := range neighbours {
		r, kept := &o.rows[row], o.cliquesOf(row)[:0]
		r.degree = 0
		for _, at := range o.cliquesOf(row) {
			if c := &o.cliques[at]; c.outside > 0 {
				kept, r.degree = append(kept, at), r.degree+c.outside
			} else {
				c.size = 0
			}
		}
		if addsNoFill := len(kept) == 0; addsNoFill {
			o.order, r.degree = append(o.order, row), -1
			continue
		}
		// There is room for this, as the row has lost a clique that it shared with the pivot.
		r.count, left = int32(len(append(kept, merged))), append(left, row)
	}
	o.members, o.cliques = o.members[:first+len(left)], append(o.cliques, clique{first: int32(first), size: int32(len(left))})
	for _, row := range left {
		o.enqueue(row, o.rows[row].degree+int32(len(left))-1)
	}
}
